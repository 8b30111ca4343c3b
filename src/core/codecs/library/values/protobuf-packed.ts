import { readVarintInt, writeVarint } from '../../../bits/varint';
import { BitWriter } from '../../../bits/writer';
import type { Decoder } from '../../../decode/decoder';
import { openDecoder } from '../../../decode/decoder-cursor';
import { unlessDamaged } from '../../../decode/diagnostic';
import type { Reader } from '../../../decode/reader';
import { signText } from '../../../decode/transform';
import {
  type Int,
  MAX_UINT32,
  lowBits,
  rangeOf,
  shiftRight,
  wrapSigned,
  wrapUnsigned,
  zigzagDecode,
  zigzagEncode,
} from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { LEB128, readVByte, vbyte } from '../../byte/vbyte';
import { bulkVByte } from '../../byte/vbyte-bulk';
import { defineCodec } from '../../codec';
import { choice, integer } from '../../options';

interface ElementType {
  readonly bits: 32 | 64;
  readonly isSigned: boolean;
  readonly form: 'varint' | 'zigzag' | 'word';
}

const TYPES = {
  int64: { bits: 64, isSigned: true, form: 'varint' },
  int32: { bits: 32, isSigned: true, form: 'varint' },
  uint64: { bits: 64, isSigned: false, form: 'varint' },
  uint32: { bits: 32, isSigned: false, form: 'varint' },
  sint64: { bits: 64, isSigned: true, form: 'zigzag' },
  sint32: { bits: 32, isSigned: true, form: 'zigzag' },
  fixed64: { bits: 64, isSigned: false, form: 'word' },
  fixed32: { bits: 32, isSigned: false, form: 'word' },
  sfixed64: { bits: 64, isSigned: true, form: 'word' },
  sfixed32: { bits: 32, isSigned: true, form: 'word' },
  enum: { bits: 32, isSigned: true, form: 'varint' },
} satisfies Record<string, ElementType>;

/** The wire type of a record that has a length. */
const LENGTH_DELIMITED = 2;

function writeElement(out: BitWriter, value: Int, { bits, form }: ElementType): void {
  if (form === 'word') out.word(wrapUnsigned(value, bits), bits / 8);
  // A negative int32 is extended to 64 bits too.
  else writeVarint(out, form === 'zigzag' ? zigzagEncode(value) : wrapUnsigned(value, 64));
}

function readElement(r: Reader, { bits, isSigned, form }: ElementType): Int {
  const start = r.position;
  const stored = form === 'word' ? r.uint64(bits, 'little', 'value') : readVByte(r, LEB128);
  const storedBits = form === 'word' ? bits : 64;
  let exact = stored;
  if (form === 'zigzag') {
    exact = zigzagDecode(stored);
    r.explain?.derive('zigzag', `${formatInt(stored)} → ${formatInt(exact)}`);
  } else if (isSigned) {
    exact = wrapSigned(stored, storedBits);
    if (exact < 0) r.explain?.derive('sign', signText(stored, storedBits, exact));
  }
  const value = isSigned ? wrapSigned(exact, bits) : wrapUnsigned(exact, bits);
  if (value === exact) return value;
  r.explain?.derive(`in ${bits} bits`, `${formatInt(exact)} wraps to ${formatInt(value)}`);
  const span = r.span(start);
  if (stored <= MAX_UINT32) {
    const message = 'A negative int32 is not extended to 64 bits. Read as an int64, it would be positive.';
    const found = plural(span.length / 8, 'byte');
    r.report('overflow', message, { expected: '10 bytes', found, span, severity: 'warning' });
  } else {
    const sides = { expected: `at most ${bits} bits`, found: exact, span };
    r.report('overflow', 'A value is too wide for the type of the field.', sides);
  }
  return value;
}

const ELEMENTS: Decoder<unknown, ElementType> = {
  unit: (r, _state, type) => r.emit(readElement(r, type)),
  bulk(batch, state, { form }) {
    const { data, filled } = batch;
    if (form !== 'word') bulkVByte(batch, state, LEB128);
    for (let at = filled; form === 'zigzag' && at < batch.filled; at++)
      data[at] = (data[at] >>> 1) ^ -(data[at] & 1);
  },
};

function readTag(r: Reader): Int {
  const tag = r.varint('tag', (tag) => {
    const [field, wireType] = [formatInt(shiftRight(tag, 3)), lowBits(tag, 3)];
    const meaning = `${formatInt(tag)} = ${field} × 8 + ${wireType}: field ${field}, wire type ${wireType}`;
    return { role: 'header', label: `field ${field}`, meaning };
  });
  if (lowBits(tag, 3) === LENGTH_DELIMITED && tag >= 8) return tag;
  throw r.damage('header', 'The data does not start with the tag of a packed field.', {
    expected: `a field from 1 up, of wire type ${LENGTH_DELIMITED}`,
    found: `field ${formatInt(shiftRight(tag, 3))}, of wire type ${lowBits(tag, 3)}`,
  });
}

/**
 * A packed repeated field of Protocol Buffers. A writer may split it into several records.
 *
 *     [ tag: field × 8 + 2 ] [ length in bytes ] [ the values ]      tag and length are varints
 */
export const protobufPacked = defineCodec({
  id: 'protobuf-packed',
  title: 'Protobuf packed field',
  algorithm: vbyte.title,
  summary: 'A packed repeated field of Protocol Buffers: its tag, its length in bytes, and the values.',
  traits: { isSelfChecking: true, optionKinds: { field: 'encoder-only' } },
  options: {
    type: choice(
      Object.keys(TYPES) as (keyof typeof TYPES)[],
      'The type of the field, which the bytes do not name.',
    ),
    field: integer(1, 1, 2 ** 29 - 1, 'The field number to write. Any is read.'),
  },
  domain: ({ type }) => ({ ...rangeOf(TYPES[type].bits, TYPES[type].isSigned), order: 'any' }),
  countSource: () => 'implied',
  encode(values, out, { type, field }) {
    if (values.length === 0) return;
    const elements = new BitWriter();
    for (let index = 0; index < values.length; index++)
      writeElement(elements, values.get(index), TYPES[type]);
    writeVarint(out, field * 8 + LENGTH_DELIMITED);
    writeVarint(out, elements.length / 8);
    out.append(elements);
  },
  joinsSteps: true,
  endsItself: true,
  state: (): { tag?: Int; end: number } => ({ end: 0 }),
  unit(r, record, { type }) {
    const goesOn =
      record.tag === undefined
        ? !r.hasNoBits
        : unlessDamaged(() => readVarintInt(r.raw.fork())) === record.tag;
    if (!goesOn) {
      r.finish();
      return;
    }
    r.explain?.unit('Record', { shape: 'block' });
    record.tag = readTag(r);
    const bytes = r.varint('length', (bytes) => {
      const label = plural(bytes, 'byte');
      return { role: 'header', label, meaning: `the values take ${label}` };
    });
    record.end = r.position + 8 * Number(bytes);
    r.embed(openDecoder(ELEMENTS, { reader: r.raw.fork(r.position, record.end) }, TYPES[type]));
  },
  afterEmbedded: (r, { end }) => r.need(end - r.position, 'the last values that the length announces'),
});
