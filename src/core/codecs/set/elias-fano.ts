import { writeVarint } from '../../bits/varint';
import type { BitWriter } from '../../bits/writer';
import type { Decoder } from '../../decode/decoder';
import type { Reader } from '../../decode/reader';
import type { IntList } from '../../int-list';
import { type Int, MAX_UINT64, add, lowBits, roundUp, shiftLeft, shiftRight } from '../../integers';
import { defineCodec } from '../codec';
import { bitStreamPacking } from '../options';
import { bulkEliasFano } from './elias-fano-bulk';
import { ELIAS_FANO_OPTIONS, readHeader } from './elias-fano-header';
import * as notes from './elias-fano-notes';
import { ELIAS_FANO_QUERIES } from './elias-fano-seek';
import { type EliasFanoState, bucketAt, bucketsOf, highLeft, join, leastGapOf } from './elias-fano-shape';
import { closeBucket, readEmptyBuckets, readGuard } from './elias-fano-zeros';

/**
 * Elias-Fano (Elias, 1974; Fano, 1971), as in Pibiri's lecture "List Compressors". Each value of a sorted list
 * is split in two. Its low bits are stored as they are. The rest, `value >> lowWidth`, is its bucket.
 *
 *     values   3   4   7    13  14  15    21
 *     high     1   1   1 0  1   1   1 0   1 0     a one for each value, a zero to close each bucket
 *     low      011 100 111  101 110 111   101
 *
 * The low width is the least at which there are no more buckets than values.
 */
export function chooseLowWidth(count: number, largest: Int): number {
  let width = 0;
  while (shiftLeft(count, width) <= largest) width++;
  return width;
}

export function writeHighBits(out: BitWriter, values: IntList, lowWidth: number, buckets: number): void {
  let bucket = 0;
  for (let index = 0; index < values.length; index++) {
    const next = Number(shiftRight(values.get(index), lowWidth));
    out.writeRun(0, next - bucket);
    out.write(1, 1);
    bucket = next;
  }
  out.writeRun(0, buckets - bucket);
}

export function writeLowBits(out: BitWriter, values: IntList, lowWidth: number): void {
  for (let index = 0; index < values.length; index++)
    out.write(lowBits(values.get(index), lowWidth), lowWidth);
}

/** Reads the values of one bucket. `r` goes through the high bits, and `state.low` through the low bits. */
function readBucket(r: Reader, state: EliasFanoState): void {
  const { shape, low } = state;
  // The bucket is the number of zeros so far: the position in the high bits, less the ones that were values.
  const bucket = bucketAt(r, shape);
  r.need(1, 'the high bits');
  notes.nameBucket(r, shape, bucket);
  const ones = r.peekRun(1, Math.min(r.room, highLeft(r, shape)));
  for (let taken = 0; taken < ones; taken++) {
    const { index } = r;
    notes.needValue(r, state);
    r.skip(1, 'high', () => notes.highNote(shape, index, bucket));
    const split = { index, bucket, low: low.bits64(shape.lowWidth, 'low', notes.lowNote) };
    // This is `bucket << lowWidth | low`, plus the base of a partition.
    const value = join(shape, split);
    if (r.explain) notes.explainJoin(r, shape, split);
    notes.checkOrder(r, state, value);
    state.last = value;
    // The next value must be at least this, or the low bits of the bucket are out of order.
    state.floor = add(value, leastGapOf(shape));
    r.emit(value);
  }
  closeBucket(r, shape, ones);
}

/** The two arrays, wherever a layout puts them. A unit is a bucket that holds values, after any empty ones. */
export const ELIAS_FANO_ARRAYS: Decoder<EliasFanoState> = {
  endsItself: true,
  unit(r, state) {
    const { shape } = state;
    // Some libraries open the high bits with a zero that closes no bucket.
    if (bucketAt(r, shape) < 0) readGuard(r);
    readEmptyBuckets(r, shape);
    if (highLeft(r, shape) > 0) readBucket(r, state);
    if (r.left === 0) readEmptyBuckets(r, shape);
    if (highLeft(r, shape) > 0) return;
    notes.checkEnd(r, state);
    r.finish();
  },
  end(r, { shape, low }) {
    const isLowLast = shape.lowStart > shape.high.start;
    return isLowLast && (r.isFinished || r.index > 0) ? low.position : r.position;
  },
  progress: (r, { shape }) => r.position + r.index * shape.lowWidth,
  bulk: bulkEliasFano,
  ...ELIAS_FANO_QUERIES,
};

export const eliasFano = defineCodec({
  id: 'elias-fano',
  title: 'Elias-Fano',
  family: 'set',
  summary: 'The low bits of each value as they are, and the high bits as bucket sizes in unary.',
  traits: { optionKinds: { low: 'low-width', universe: 'universe' } },
  options: ELIAS_FANO_OPTIONS,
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
  ...ELIAS_FANO_ARRAYS,
  start: readHeader,
});
