import type { BitReader } from '../../bits/reader';
import type { CursorInput } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import { readPadding } from '../../decode/padding';
import type { Sink } from '../../decode/sink';
import { type Int, MAX_UINT64, roundUp, shiftLeft, shiftRight } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, type ValuesOf, bitStreamPacking, choice, integerOrAuto } from '../options';
import { type Body, HeadedCursor, isEmptyList } from '../shared/headed-cursor';
import { noteHeader } from '../shared/header-codes';
import { checkLastValue, mismatch } from '../shared/mismatch';
import { readVarintInt, writeVarint } from '../shared/varint';
import { EliasFanoArrays } from './elias-fano-arrays';
import { writeHighBits, writeLowBits } from './elias-fano-shape';

/**
 *     [ low width: 8 bits ] [ last value: varint ] [ high bits ] [ low bits ]
 *       if low=auto           if universe=auto
 *
 * High bits come first by default, so that a list that is cut short still has readable values.
 */
const OPTIONS = {
  low: integerOrAuto(0, 64, 'Low bits of each value; auto stores ⌈log2(universe / count)⌉ in a byte.'),
  universe: integerOrAuto(
    1,
    Number.MAX_SAFE_INTEGER,
    'All values lie below this; auto stores the last value.',
  ),
  first: choice(['high', 'low'], 'The array that comes first.'),
  align: choice([1, 8, 32, 64], 'The first array is padded to a multiple of this many bits.'),
  ...BIT_STREAM_OPTIONS,
};
type EliasFanoOptions = ValuesOf<typeof OPTIONS>;

/** The least width at which there are no more buckets than values. */
export function chooseLowWidth(count: number, largest: Int): number {
  let width = 0;
  while (shiftLeft(count, width) <= largest) width++;
  return width;
}

export function bucketsOf(largest: Int, lowWidth: number): number {
  return Number(shiftRight(largest, lowWidth)) + 1;
}

function readHeader(input: CursorInput, options: EliasFanoOptions, out: Sink): Body | undefined {
  const { reader } = input;
  if (isEmptyList(input)) return undefined;
  out.trace?.unit('Header', { shape: 'block' });
  const lowWidth = options.low === 'auto' ? readLowWidth(reader, out) : options.low;
  const largest = options.universe === 'auto' ? readLast(reader, out) : options.universe - 1;
  const stated = options.universe === 'auto' ? { value: largest, span: reader.last } : undefined;
  const buckets = bucketsOf(largest, lowWidth);
  const count = input.count ?? countOnes(reader, buckets);

  const length = count + buckets;
  const firstLength = options.first === 'high' ? length : count * lowWidth;
  const firstStart = reader.position;
  const secondStart = firstStart + roundUp(firstLength, options.align);
  const [start, lowStart] = options.first === 'high' ? [firstStart, secondStart] : [secondStart, firstStart];
  if (secondStart <= reader.end) {
    const gap = reader.fork(firstStart + firstLength);
    readPadding(gap, secondStart - gap.position, out, { lane: 'between' });
  }
  const cursor = new EliasFanoArrays(reader, {
    count,
    high: { start, length },
    guard: 0,
    lowWidth,
    lowStart,
    base: 0,
    order: 'non-decreasing',
    notesLongRuns: true,
  });
  return { cursor, close: stated && ((last, _reader, sink) => checkLastValue(stated, last, sink)) };
}

function readLowWidth(reader: BitReader, out: Sink): number {
  reader.require(8, 'the header');
  const width = reader.read(8);
  noteLowWidth(reader, width, out);
  return width;
}

/** Explains and checks a low width that was just read. */
export function noteLowWidth(reader: BitReader, width: number, out: Sink): void {
  noteHeader(reader, out, () => ({
    name: 'low width',
    label: `${width} low`,
    meaning: `${plural(width, 'low bit')} a value, chosen as ⌈log2(universe / count)⌉`,
    tag: width,
  }));
  if (width <= 64) return;
  const sides = { expected: 'at most 64 bits', found: plural(width, 'bit') };
  throw new Damage(mismatch('header', 'The low parts are wider than any value.', sides, reader.last));
}

function readLast(reader: BitReader, out: Sink): Int {
  const last = readVarintInt(reader);
  noteLastValue(reader, last, out);
  return last;
}

export function noteLastValue(reader: BitReader, last: Int, out: Sink): void {
  noteHeader(reader, out, () => ({
    name: 'last value',
    label: `last ${formatInt(last)}`,
    meaning: `the last value is ${formatInt(last)}, which fixes the number of buckets`,
  }));
}

/** The high bits end with the zero of their last bucket, so the ones before it give the count. */
function countOnes(reader: BitReader, buckets: number): number {
  const high = reader.fork();
  const zeros = high.pass(0, buckets);
  return high.position - reader.position - zeros;
}

export const eliasFano = defineCodec({
  id: 'elias-fano',
  title: 'Elias-Fano',
  family: 'set',
  summary: 'The low bits of each value as they are, and the high bits as bucket sizes in unary.',
  traits: { optionKinds: { low: 'low-width', universe: 'universe' } },
  options: OPTIONS,
  domain: ({ universe }) => ({
    min: 0,
    max: universe === 'auto' ? MAX_UINT64 : universe - 1,
    order: 'non-decreasing',
  }),
  countSource: ({ first }) => (first === 'high' ? 'implied' : 'needed'),
  packing: bitStreamPacking,
  encode(values, out, options) {
    if (values.length === 0) return;
    const largest = options.universe === 'auto' ? values.get(values.length - 1) : options.universe - 1;
    const lowWidth = options.low === 'auto' ? chooseLowWidth(values.length, largest) : options.low;
    if (options.low === 'auto') out.write(lowWidth, 8);
    if (options.universe === 'auto') writeVarint(out, largest);

    const writeHigh = (): void => writeHighBits(out, values, lowWidth, bucketsOf(largest, lowWidth));
    const writeLow = (): void => writeLowBits(out, values, lowWidth);
    const [writeFirst, writeSecond] =
      options.first === 'high' ? [writeHigh, writeLow] : [writeLow, writeHigh];
    const start = out.length;
    writeFirst();
    out.writeRun(0, roundUp(out.length - start, options.align) - (out.length - start));
    writeSecond();
  },
  open: (input, options) => new HeadedCursor(input, (header, out) => readHeader(header, options, out)),
});
