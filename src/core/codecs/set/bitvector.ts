import { popcount } from '../../bits/popcount';
import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import type { Cursor } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import type { Reader } from '../../decode/reader';
import { MAX_UINT32 } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, choice } from '../options';
import { lowestOne, reverseBits } from '../shared/page-bits';
import { type Bitmap, STRETCH_BITS, WORD_BITS } from './bit-array';
import { bulkBitmap, bulkStretch } from './bitvector-bulk';
import { BITMAP_QUERIES } from './bitvector-seek';
import { describeOffset, rangeText } from './subset';

/**
 * The characteristic bit vector of a set, or bitmap, as in Pibiri's lecture "List Compressors": a bit for each
 * possible value, set where the value is present. The other codecs of this folder use it for dense values.
 *
 *     stands for   1 2 3 4 5 6 7 8 9 10 11 12 13
 *     bits         0 1 1 1 1 1 1 0 0  1  1  0  1
 */
export function writeBitmap(out: BitWriter, values: Float64Array, base: number, length: number): void {
  let next = base;
  for (const value of values) {
    out.writeRun(0, value - next);
    out.write(1, 1);
    next = value + 1;
  }
  out.writeRun(0, base + length - next);
}

/** Reads the next `length` bits of a bitmap, of which at most `maxOnes` may be set. */
export function readStretch(r: Reader, bitmap: Bitmap, length: number, maxOnes: number): void {
  const origin = bitmap.base - bitmap.start;
  if (!r.explain && bulkStretch(r, origin + r.position, length, maxOnes)) return;
  for (const end = r.position + length, stop = r.index + maxOnes; r.position < end;) {
    const start = r.position;
    const width = Math.min(WORD_BITS, end - start);
    let word = peekWord(r, width, stop - r.index);
    nameBits(r, origin + start, width);
    for (; word !== 0; word &= word - 1) {
      readZeros(r, origin + r.position, start + lowestOne(word) - r.position);
      readOne(r, bitmap.base, r.position - bitmap.start);
    }
    readZeros(r, origin + r.position, start + width - r.position);
  }
}

/** The next bits, with the first of them lowest. */
function peekWord(r: Reader, width: number, maxOnes: number): number {
  r.need(width, 'a bitmap');
  const word = r.raw.read(width);
  r.position -= width;
  if (popcount(word) <= maxOnes) return r.order === 'msb' ? reverseBits(word, width) : word;
  const sides = {
    expected: plural(maxOnes, 'more one'),
    found: popcount(word),
    span: r.span(r.position, width),
  };
  throw r.damage('count', 'A bitmap holds more ones than its count says.', sides);
}

function nameBits(r: Reader, first: number, length: number): void {
  r.explain?.unit(`Bits for ${rangeText(first, length)}`, { caption: rangeText(first, length) });
}

function readZeros(r: Reader, first: number, length: number): void {
  const meaning = r.explain && `${rangeText(first, length)} ${length === 1 ? 'is' : 'are'} absent`;
  r.skip(length, 'absent', { role: 'absent', label: '', meaning });
}

function readOne(r: Reader, base: number, bit: number): void {
  const meaning = r.explain && `is set, so ${formatInt(base + bit)} is present`;
  r.skip(1, r.explain && `bit ${formatInt(bit)}`, { role: 'member', label: '', meaning });
  if (base !== 0) r.explain?.derive('position', describeOffset(base, bit));
  r.emit(base + bit);
}

/** At the end of a bitmap, throws unless it held `count` ones. */
export function checkOnes(r: Reader, { start, length }: Bitmap, count: number, found: number): void {
  if (found >= count) return;
  const sides = { expected: plural(count, 'one'), found, span: r.span(start, length) };
  throw r.damage('count', 'A bitmap holds fewer ones than its count says.', sides);
}

/** Explains and checks the stored samples from the bit `from`, which has `onesBefore` ones before it, to the reader. */
function checkSamples(r: Reader, bitmap: Bitmap, from: number, onesBefore: number): void {
  const { start, ranks, ones } = bitmap;
  const again = (): BitReader => r.raw.fork(start + from);
  ranks?.check(r, from, r.position - start, (bit) =>
    r.index === onesBefore ? onesBefore : onesBefore + again().countOnes(bit - from),
  );
  ones?.check(r, onesBefore, r.index, (one) => {
    const bits = again();
    bits.pass(1, one - onesBefore + 1);
    return bits.position - 1 - start;
  });
}

/** A unit reaches to the end of a stretch, or of any number of stretches that hold only zeros. */
const BITMAP: Decoder<{ bulkFrom: number }, Bitmap> = {
  state: () => ({ bulkFrom: 0 }),
  endsItself: true,
  unit(r, _state, bitmap) {
    const from = r.position - bitmap.start;
    const onesBefore = r.index;
    const bitsLeft = bitmap.length - from;
    const zeros = r.peekRun(0, bitsLeft);
    if (zeros < STRETCH_BITS) {
      readStretch(r, bitmap, Math.min(STRETCH_BITS - (from % STRETCH_BITS), bitsLeft), r.left);
    } else {
      const length = zeros - ((from + zeros) % STRETCH_BITS);
      nameBits(r, bitmap.base + from, length);
      readZeros(r, bitmap.base + from, length);
    }
    if (bitmap.ranks || bitmap.ones) checkSamples(r, bitmap, from, onesBefore);
    if (r.position < bitmap.start + bitmap.length) return;
    checkOnes(r, bitmap, r.count ?? 0, r.index);
    bitmap.ranks?.checkUnused?.(r, bitmap.length);
    bitmap.ones?.checkUnused?.(r, r.index);
    r.finish();
  },
  bulk: bulkBitmap,
  ...BITMAP_QUERIES,
};

/** `count` is the number of ones, where something else states it. */
export function openBitmap(reader: BitReader, bitmap: Bitmap, count: number | undefined): Cursor {
  return openDecoder(BITMAP, { reader: reader.fork(bitmap.start), count }, bitmap);
}

export const bitvector = defineCodec({
  id: 'bitvector',
  title: 'Bit vector',
  family: 'set',
  summary: 'One bit for every possible value, set where the value is present.',
  traits: { acceptsAnyBytes: () => true },
  options: { first: choice([0, 1], 'The value that the first bit stands for.'), ...BIT_STREAM_OPTIONS },
  domain: ({ first }) => ({ min: first, max: MAX_UINT32, order: 'increasing' }),
  countSource: () => 'implied',
  packing: bitStreamPacking,
  encode(values, out, { first }) {
    const numbers = values.numbers();
    if (numbers.length > 0) writeBitmap(out, numbers, first, numbers[numbers.length - 1] - first + 1);
  },
  header(r, _state, { first }) {
    // The vector ends with the bit of its last value, so any zeros after that may be padding.
    const tail = r.raw.fork(Math.max(r.position, r.raw.end - r.maxPadding));
    let end = tail.position;
    while (tail.pass(1, 1) === 1) end = tail.position;
    r.embedBody(openBitmap(r.raw, { start: r.position, length: end - r.position, base: first }, r.count));
  },
});
