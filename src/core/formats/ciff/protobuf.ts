import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import { type VByteDialect, flagNote, joinGroups } from '../../codecs/byte/vbyte';
import { readVarint } from '../../bits/varint';
import { Damage, mismatch, unlessDamaged } from '../../decode/diagnostic';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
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

/** Parses the next field without moving, so that one that is damaged stays unread. Throws `Damage`. */
export function peekField(reader: BitReader): WireField {
  const start = reader.position;
  try {
    return parseField(reader);
  } finally {
    reader.position = start;
  }
}

/** Moves past a field, and explains nothing. Throws `Damage`. */
export function parseField(reader: BitReader): WireField {
  const tag = readVarint(reader);
  const tagSpan = reader.last;
  const kind = tag % 8;
  if (tag < 8 || !(kind in KIND_NAMES)) {
    const found = `field ${formatInt(Math.floor(tag / 8))} of kind ${kind}`;
    const sides = { expected: 'a field from 1, of kind 0, 1, 2 or 5', found };
    throw new Damage(
      mismatch('unused-selector', 'A tag names no field that can be read or skipped.', sides, tagSpan),
    );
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
    const field = unlessDamaged(() => parseField(inner));
    if (!field) return;
    yield field;
  }
}

/** The first field with this tag, wherever in the message it stands. */
export function findField(reader: BitReader, message: Message, tag: number): WireField | undefined {
  const inner = reader.fork(message.from * 8, message.to * 8);
  while (inner.remaining > 0) {
    skipShortFields(inner, tag);
    const field = inner.remaining > 0 ? unlessDamaged(() => parseField(inner)) : undefined;
    if (!field || field.tag === tag) return field;
  }
  return undefined;
}

/** Hops over fields with a tag and a length of one byte each, such as postings, of which there may be millions. */
function skipShortFields(reader: BitReader, wantedTag: number): void {
  const { view, start, end } = reader.pageAt(reader.position);
  let at = (reader.position - start) / 8;
  while (at + 2 <= end) {
    const tag = view.getUint8(at);
    const length = view.getUint8(at + 1);
    if (tag === wantedTag || (tag & 0x87) !== DELIMITED || length >= 0x80 || at + 2 + length > end) break;
    at += 2 + length;
  }
  reader.position = start + at * 8;
}

export function endOf({ body }: WireField): number {
  return (body.start + body.length) / 8;
}

/** What a field stands for. */
export interface FieldMeaning {
  /** Short enough to be a label. */
  readonly name: string;
  /** The note for its number or its body. Without one, the body is left for the caller to explain. */
  readonly content?: Note;
  /** As in a `Note`, for its tag and its length. */
  readonly governs?: number;
}

/** A field that describes the file or a list. */
export function headerField({ tag, number }: WireField, name: string, meaning: string): FieldMeaning {
  return { name, content: { role: 'header', label: tag % 8 === VARINT ? formatInt(number) : name, meaning } };
}

export function unknownField(field: WireField): FieldMeaning {
  return headerField(field, 'unknown', 'not part of CIFF version 1, so readers skip it');
}

/** Reads the field that `peekField` found. `describe` runs only when someone listens. */
export function readField(r: Reader, field: WireField, describe: (field: WireField) => FieldMeaning): void {
  if (r.explain) {
    const { tag } = field;
    const { name, content, governs } = describe(field);
    const meaning = `field ${formatInt(Math.floor(tag / 8))} (${name}): ${KIND_NAMES[tag % 8]}`;
    readNumber(r, 'tag', () => ({ role: 'selector', label: name, meaning, tag, governs }));
    if (tag % 8 === DELIMITED) readLength(r, governs);
    if (content && tag % 8 === VARINT) readNumber(r, name, () => content);
    else if (content) r.skip(field.body.length, name, content);
  }
  r.position = endOf(field) * 8;
}

/** Reads the number of bytes in a message or a field's body. */
export function readLength(r: Reader, governs?: number): number {
  return readNumber(r, 'length', (bytes) => {
    const meaning = plural(bytes, 'byte follows', 'bytes follow');
    return { role: 'length', label: `${formatInt(bytes)} B`, meaning, governs };
  });
}

/** Reads a varint, and shows its flags and groups as VByte does. It belongs to a value only if its note says so. */
function readNumber(r: Reader, name: string, describe: (value: number) => Note): number {
  const start = r.position;
  const value = readVarint(r.raw);
  if (!r.explain) return value;

  // Every group's note mentions the whole number, so the bytes are read again now that it is known.
  const bytes = (r.position - start) / 8;
  const note = describe(value);
  const { owner = 'none' } = note;
  r.position = start;
  const groups = Array.from({ length: bytes }, (_, place) => {
    r.bits(1, 'flag', (flag) => ({
      ...flagNote(flag === 0, place, 8),
      name: `${name}, byte ${place}`,
      owner,
    }));
    return r.bits(7, bytes === 1 ? name : `${name}, group ${place}`, (group) => ({
      ...note,
      owner,
      meaning: bytes === 1 ? note.meaning : `${formatInt(group)} (joined: ${note.meaning})`,
      label: (place === 0 ? note.label : undefined) ?? formatInt(group),
      governs: place === 0 ? note.governs : undefined,
    }));
  });
  if (owner !== 'none') joinGroups(r, groups, LEB128);
  return value;
}
