import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import type { CursorInput } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import { MAX_UINT32, bitLength } from '../../integers';
import { formatInt, plural } from '../../wording';
import { writeGamma } from '../bit/gamma';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, choice } from '../options';
import { type Body, HeadedCursor, isEmptyList } from '../shared/headed-cursor';
import { noteCountField, noteHeader, readGammaNumber } from '../shared/header-codes';
import { checkStoredCount, mismatch } from '../shared/mismatch';
import { OFFSET_CODES } from './offset-codes';
import { type Range, writeTree } from './tree';
import { TreeCursor, type TreeShape } from './tree-cursor';
import type { Bound } from './tree-nodes';

/** Pibiri's header gives the width of each number, less one, in this many bits. */
const WIDTH_BITS = 5;

/** What a layout stores in front of the tree. An empty list has no bits at all. */
interface Header {
  /** Returns the values that are left for the tree. */
  write(out: BitWriter, values: Float64Array): Range;
  read(input: CursorInput, out: Sink): TreeShape | undefined;
}

/**
 *     [ width − 1: 5 bits ] [ last ] [ width − 1: 5 bits ] [ count ] [ tree of the others, within 0..last ]
 */
const pibiri: Header = {
  write(out, values) {
    const last = values[values.length - 1];
    for (const number of [last, values.length]) {
      const width = Math.max(1, bitLength(number));
      out.write(width - 1, WIDTH_BITS);
      out.write(number, width);
    }
    return { first: 0, count: values.length - 1, low: 0, high: last, depth: 0 };
  },
  read({ reader, count: given }, out) {
    const last = { value: readSized(reader, 'last value', out), span: reader.last, name: 'last value' };
    const count = readSized(reader, 'count', out);
    noteCount(reader, given, count, out);
    noteBound(last, count - 1, `${formatInt(last.value)}, which bounds all the others`, out);
    if (count === 0) return undefined;
    requireRoom(count, last.value + 1, reader);
    return { last, range: { first: 0, count: count - 1, low: 0, high: last.value, depth: 0 } };
  },
};

/**
 *     [ γ(count) ] [ γ(first) ] [ γ(last − first), if count > 1 ] [ tree of those between ]     ones first
 */
const puglisi: Header = {
  write(out, values) {
    const first = values[0];
    const last = values[values.length - 1];
    writeGamma(out, values.length, 'ones');
    writeGamma(out, first, 'ones');
    if (values.length > 1) writeGamma(out, last - first, 'ones');
    return between(first, last, values.length);
  },
  read({ reader, count: given }, out) {
    const count = readGammaNumber(reader, 'ones');
    noteCount(reader, given, count, out);
    const first = readBound(reader, 'first value', 0);
    noteBound(first, 0, `γ(${formatInt(first.value)})`, out);
    if (count === 1) return { last: first, range: { ...between(0, 0, 0), first: 0 } };
    const last = readBound(reader, 'last value', first.value);
    noteBound(
      last,
      count - 1,
      `γ(${formatInt(last.value - first.value)}), to be added to the first value`,
      out,
    );
    requireRoom(count, last.value - first.value + 1, reader);
    return { first, last, range: between(first.value, last.value, count) };
  },
};

const HEADERS = { pibiri, puglisi };

function between(first: number, last: number, count: number): Range {
  return { first: 1, count: Math.max(0, count - 2), low: first + 1, high: last - 1, depth: 0 };
}

function readSized(reader: BitReader, name: string, out: Sink): number {
  reader.require(WIDTH_BITS, 'the header');
  const width = reader.read(WIDTH_BITS) + 1;
  noteHeader(reader, out, () => ({
    name: `width of the ${name}`,
    label: String(width),
    meaning: `${width - 1} + 1: the ${name} takes ${plural(width, 'bit')}`,
    tag: width,
  }));
  reader.require(width, 'the header');
  return reader.read(width);
}

function readBound(reader: BitReader, name: string, previous: number): Bound {
  const value = previous + readGammaNumber(reader, 'ones');
  if (value <= MAX_UINT32) return { value, span: reader.last, name };
  const sides = { expected: 'at most 32 bits', found: plural(bitLength(value), 'bit') };
  throw new Damage(mismatch('overflow', `The ${name} overflows the declared width.`, sides, reader.last));
}

function noteCount(reader: BitReader, given: number | undefined, count: number, out: Sink): void {
  noteCountField(reader, count, out);
  checkStoredCount(given, count, reader.last, out);
}

function requireRoom(count: number, room: number, reader: BitReader): void {
  if (count <= room) return;
  const message = 'The header counts more values than fit within its bounds.';
  throw new Damage(
    mismatch('count', message, { expected: `at most ${formatInt(room)}`, found: count }, reader.last),
  );
}

function noteBound({ span, name, value }: Bound, offset: number, meaning: string, out: Sink): void {
  out.trace?.field(span, {
    role: 'header',
    name,
    label: formatInt(value),
    meaning,
    value: out.index + offset,
  });
}

export const bic = defineCodec({
  id: 'bic',
  title: 'Binary interpolative',
  family: 'recursive',
  summary: 'The middle value within known bounds, then each half likewise. A run of values takes no bits.',
  traits: { acceptsAnyBytes: () => true, optionKinds: { code: 'compared' } },
  options: {
    code: choice(
      ['centered', 'leftmost', 'binary'],
      'How an offset is written: minimal with the short codewords in the middle or first, or plain binary.',
    ),
    layout: choice(
      ['pibiri', 'puglisi'],
      'The header: the last value and the count in binary, or the count, first and last in gamma (no 0 then).',
    ),
    ...BIT_STREAM_OPTIONS,
  },
  domain: ({ layout }) => ({ min: layout === 'puglisi' ? 1 : 0, max: MAX_UINT32, order: 'increasing' }),
  countSource: () => 'stored',
  packing: bitStreamPacking,
  encode(values, out, { code, layout }) {
    if (values.length === 0) return;
    const numbers = values.numbers();
    writeTree(out, numbers, HEADERS[layout].write(out, numbers), { code: OFFSET_CODES[code], gap: 1 });
  },
  open: (input, { code, layout }) =>
    new HeadedCursor(input, (header, out): Body | undefined => {
      if (isEmptyList(header)) return undefined;
      out.trace?.unit('Header', { shape: 'word' });
      const shape = HEADERS[layout].read(header, out);
      if (!shape) return undefined;
      return { cursor: new TreeCursor(header.reader, shape, { code: OFFSET_CODES[code], gap: 1 }) };
    }),
});
