import type { Reader } from '../../decode/reader';
import { constant } from '../../decode/state';
import { type Int, add, bitLength, shiftLeft, shiftRight } from '../../integers';
import { formatBinary, formatInt } from '../../wording';
import type { Stated } from '../shared/stated';
import type { BitArray } from './bit-array';

/** Where the two arrays of an Elias-Fano list lie, and how a layout reads them. */
export interface EliasFanoShape {
  readonly count: number;
  readonly high: BitArray;
  /** 1 where the high bits begin with a zero that closes no bucket. */
  readonly guard: 0 | 1;
  readonly lowWidth: number;
  readonly lowStart: number;
  /** Added to every value, for a partition that stores values less its base. */
  readonly base: number;
  /** `less-index` stores an increasing list as value − index, which only never decreases. */
  readonly order: 'non-decreasing' | 'increasing' | 'less-index';
  /** Whether to point out unary runs that trip simple decoders. Libraries' own decoders read them. */
  readonly notesLongRuns?: boolean;
}

export interface EliasFanoState {
  readonly shape: EliasFanoShape;
  /** At the low bits of the next value. */
  readonly low: Reader;
  /** The last value, where a header states it. */
  readonly stated: Stated | undefined;
  /** The latest value; undefined if a seek passed it. */
  last: Int | undefined;
  /** The least that the next value may be. */
  floor: Int;
  /** The tuned loop rests until this index, because a wrong sample lies before it that `unit` must report. */
  bulkFrom: number;
}

/** Moves `r` to the start of the high bits, and returns the state to read the arrays with. */
export function enterArrays(r: Reader, shape: EliasFanoShape, stated?: Stated): EliasFanoState {
  r.count = shape.count;
  r.position = shape.high.start;
  return {
    shape: constant(shape),
    low: r.at(shape.lowStart),
    stated,
    last: undefined,
    floor: 0,
    bulkFrom: 0,
  };
}

export function bucketsOf(largest: Int, lowWidth: number): number {
  return Number(shiftRight(largest, lowWidth)) + 1;
}

/** The bucket that a reader of the high bits stands in: the zeros behind it, less the guard. */
export function bucketAt(r: Reader, { high, guard }: EliasFanoShape): number {
  return r.position - high.start - r.index - guard;
}

export function highLeft(r: Reader, { high }: EliasFanoShape): number {
  return high.start + high.length - r.position;
}

/** The least distance from one value to the next. */
export function leastGapOf({ order }: EliasFanoShape): number {
  return order === 'non-decreasing' ? 0 : 1;
}

/** One value, split into its bucket and its low bits. */
export interface SplitValue {
  readonly index: number;
  readonly bucket: number;
  readonly low: Int;
}

export function join(shape: EliasFanoShape, { index, bucket, low }: SplitValue): Int {
  const offset = shape.base + (shape.order === 'less-index' ? index : 0);
  return add(add(shiftLeft(bucket, shape.lowWidth), low), offset);
}

function lastBucketOf({ high, count, guard }: EliasFanoShape): number {
  return Math.max(0, high.length - count - guard - 1);
}

function bucketInBinary(shape: EliasFanoShape, bucket: number): string {
  return formatBinary(bucket, Math.max(1, bitLength(lastBucketOf(shape))));
}

export function bucketLabel(shape: EliasFanoShape, bucket: number): string {
  return lastBucketOf(shape) < 16 ? bucketInBinary(shape, bucket) : formatInt(bucket);
}

/** "001·101 = 13". */
export function describeJoin(shape: EliasFanoShape, split: SplitValue): string {
  const { lowWidth, base, order } = shape;
  const terms = [
    bucketInBinary(shape, split.bucket) + (lowWidth === 0 ? '' : `·${formatBinary(split.low, lowWidth)}`),
    ...(base === 0 ? [] : [`base ${formatInt(base)}`]),
    ...(order === 'less-index' ? [`index ${formatInt(split.index)}`] : []),
  ];
  return `${terms.join(' + ')} = ${formatInt(join(shape, split))}`;
}

/** "4 − 3 = 1": the position of a value's one, less the ones before it. */
export function describeBucket({ guard }: EliasFanoShape, index: number, bucket: number): string {
  const position = formatInt(bucket + index + guard);
  return `${position} − ${formatInt(index)}${guard === 0 ? '' : ' − 1'} = ${formatInt(bucket)}`;
}
