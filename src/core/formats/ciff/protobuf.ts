import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import { type VByteDialect, vbyte } from '../../codecs/byte/vbyte';
import { unlessDamaged } from '../../codecs/shared/mismatch';
import { readVarint } from '../../bits/varint';
import { Damage } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import type { FieldNote, Trace } from '../../decode/trace';
import { formatInt, plural } from '../../wording';

/**
 * A Protocol Buffers message is a series of fields, each a tag and a body. Every number is a LEB128 varint.
 *
 *     0 0001 000   1 0101100  0 0000010        kind 0: a varint       kind 1: 8 bytes
 *       │    └ kind 0   └ the body, 300        kind 2: a length and that many bytes
 *       └ field 1                              kind 5: 4 bytes
 */
export const VARINT = 0;
export const FIXED64 = 1;
export const DELIMITED = 2;
const FIXED32 = 5;

const LEB128: VByteDialect = { groups: 'low-first', stop: 0, width: 64 };
const KIND_NAMES: Readonly<Record<number, string>> = {
  [VARINT]: 'a varint',
  [FIXED64]: '8 bytes',
  [DELIMITED]: 'a length and that many bytes',
  [FIXED32]: '4 bytes',
};

export function tagOf(fieldNumber: number, kind: number): number {
  return fieldNumber * 8 + kind;
}

export interface WireField {
  readonly tag: number;
  readonly tagSpan: Span;
  /** A varint's value, or else the size of the body in bytes. */
  readonly number: number;
  /** The varint that holds `number`; empty where the kind fixes the size. */
  readonly numberSpan: Span;
  /** The bytes after the numbers; empty for a varint. */
  readonly body: Span;
}

/** Reads a field, stepping over its body. Throws `Damage`, and then has not moved. */
export function readField(from: BitReader): WireField {
  const start = from.position;
  try {
    return readFieldParts(from);
  } catch (error) {
    from.position = start;
    throw error;
  }
}

function readFieldParts(reader: BitReader): WireField {
  const tag = readVarint(reader);
  const tagSpan = reader.last;
  const kind = tag % 8;
  if (tag < 8 || !(kind in KIND_NAMES)) {
    throw new Damage({
      kind: 'unused-selector',
      message: 'A tag names no field that can be read or skipped.',
      expected: 'a field from 1, of kind 0, 1, 2 or 5',
      found: `field ${formatInt(Math.floor(tag / 8))} of kind ${kind}`,
      span: tagSpan,
    });
  }
  const numberStart = reader.position;
  let number = kind === FIXED64 ? 8 : 4;
  if (kind === VARINT || kind === DELIMITED) number = readVarint(reader);
  const numberSpan = reader.span(numberStart);
  const bodyBits = kind === VARINT ? 0 : number * 8;
  reader.require(bodyBits, 'a field');
  reader.skip(bodyBits);
  return { tag, tagSpan, number, numberSpan, body: reader.last };
}

/** A message that is preceded by its length. */
export interface Message {
  readonly lengthSpan: Span;
  /** The bytes of its fields are `[from, to)`, which may reach past the end of the file. */
  readonly from: number;
  readonly to: number;
}

/** Undefined where not even the length can be read. */
export function messageAt(reader: BitReader, offset: number): Message | undefined {
  reader.position = offset * 8;
  const bytes = unlessDamaged(() => readVarint(reader));
  if (bytes === undefined) return undefined;
  const from = reader.position / 8;
  return { lengthSpan: reader.last, from, to: from + bytes };
}

/** The fields of a message, as far as they can be read. */
export function* fieldsOf(reader: BitReader, message: Message): Generator<WireField> {
  const inner = reader.fork(message.from * 8, message.to * 8);
  while (inner.remaining > 0) {
    const field = unlessDamaged(() => readField(inner));
    if (!field) return;
    yield field;
  }
}

/** The first field with this tag, wherever in the message it stands. */
export function findField(reader: BitReader, message: Message, tag: number): WireField | undefined {
  const inner = reader.fork(message.from * 8, message.to * 8);
  while (inner.remaining > 0) {
    skipShortFields(inner, tag);
    const field = inner.remaining > 0 ? unlessDamaged(() => readField(inner)) : undefined;
    if (!field || field.tag === tag) return field;
  }
  return undefined;
}

/** Hops over fields with a tag and a length of one byte each, such as postings, of which there may be millions. */
function skipShortFields(reader: BitReader, wantedTag: number): void {
  const { bytes, start } = reader.window();
  let at = 0;
  while (bytes[at] !== wantedTag && (bytes[at] & 0x87) === DELIMITED && bytes[at + 1] < 0x80) {
    if (at + 2 + bytes[at + 1] > bytes.length) break;
    at += 2 + bytes[at + 1];
  }
  reader.position = start + at * 8;
}

export function endOf({ body }: WireField): number {
  return (body.start + body.length) / 8;
}

/** What a varint stands for. Without a label it is a value of the list, and its groups show their own. */
export type VarintNote = Pick<FieldNote, 'role' | 'name' | 'meaning' | 'label' | 'value' | 'governs' | 'tag'>;

/** Explains the fields of messages that have been read. */
export class WireExplainer {
  constructor(
    private readonly reader: BitReader,
    readonly trace: Trace,
  ) {}

  /** Lets the VByte decoder divide the bits, and names its fields after what the number is for. */
  varint(span: Span, note: VarintNote): void {
    const { trace } = this;
    const { name, value, governs } = note;
    const isOneByte = span.length === 8;
    let groups = 0;
    const renaming: Trace = {
      unit: () => undefined,
      gap: () => undefined,
      derive: (_, line, text) => (value === undefined ? undefined : trace.derive(value, line, text)),
      field(spans, part) {
        if (part.role === 'continuation') {
          // A card has room for the flags of the value itself, and not for those of its framing.
          trace.field(spans, { ...part, name: `${name}, ${part.name}`, value });
          return;
        }
        const isFirst = groups++ === 0;
        trace.field(spans, {
          ...note,
          name: isOneByte ? name : `${name}, ${part.name}`,
          meaning: isOneByte ? note.meaning : `${part.meaning} (joined: ${note.meaning})`,
          label: note.label === undefined || !isFirst ? part.label : note.label,
          governs: isFirst ? governs : undefined,
        });
      },
    };
    const reader = this.reader.fork(span.start, span.start + span.length);
    vbyte.open({ reader, count: 1 }, LEB128).step(new Sink(renaming));
  }

  /** The tag of a field, and its length where it has one. `name` is short enough to be a label. */
  frame(field: WireField, name: string, governs?: FieldNote['governs']): void {
    const { tag, number } = field;
    const meaning = `field ${formatInt(Math.floor(tag / 8))} (${name}): ${KIND_NAMES[tag % 8]}`;
    this.varint(field.tagSpan, { role: 'selector', name: 'tag', label: name, meaning, tag, governs });
    if (tag % 8 === DELIMITED) this.length(field.numberSpan, number, governs);
  }

  length(span: Span, bytes: number, governs?: FieldNote['governs']): void {
    const meaning = plural(bytes, 'byte follows', 'bytes follow');
    this.varint(span, { role: 'length', name: 'length', label: `${formatInt(bytes)} B`, meaning, governs });
  }

  /** A whole field that describes the file or a list. */
  header(field: WireField, name: string, meaning: string): void {
    this.frame(field, name);
    if (field.tag % 8 === VARINT) {
      this.varint(field.numberSpan, { role: 'header', name, label: formatInt(field.number), meaning });
    } else if (field.body.length > 0) {
      this.trace.field(field.body, { role: 'header', name, label: name, meaning });
    }
  }

  unknown(field: WireField): void {
    this.header(field, 'unknown', 'not part of CIFF version 1, so readers skip it');
  }
}
