import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import type { QueryLog } from '../../decode/trace';
import type { IntList } from '../../int-list';
import { type Int, add, bitLength, lowBits, shiftLeft, shiftRight } from '../../integers';
import { formatBinary, formatInt } from '../../wording';
import { type BitArray, type Place, select } from './bit-array';

/**
 * The two arrays of an Elias-Fano list, wherever a layout puts them:
 *
 *     values   3   4   7    13  14  15    21
 *     high     1   1   1 0  1   1   1 0   1 0     a one for each value, a zero to close each bucket
 *     low      011 100 111  101 110 111   101
 */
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

/** The two parts of one value. */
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
export function describeBucket({ guard }: EliasFanoShape, { index, bucket }: SplitValue): string {
  const position = formatInt(bucket + index + guard);
  return `${position} − ${formatInt(index)}${guard === 0 ? '' : ' − 1'} = ${formatInt(bucket)}`;
}

/** Access: the low part by its index, and the high part by select. Undefined where bits are missing. */
export function accessSplit(
  reader: BitReader,
  shape: EliasFanoShape,
  wanted: { readonly index: number; readonly from: Place },
  log?: QueryLog,
): SplitValue | undefined {
  const { index, from } = wanted;
  const { lowWidth, lowStart, high, guard } = shape;
  const lowReader = reader.fork(lowStart + index * lowWidth);
  if (index >= shape.count || lowReader.remaining < lowWidth) return undefined;
  const low = lowReader.readInt(lowWidth);
  const rank = log ? formatInt(index) : '';
  if (lowWidth > 0) {
    log?.step(
      `Read low part ${rank}, at bit ${rank} × ${lowWidth}: ${formatBinary(low, lowWidth)} = ${formatInt(low)}.`,
      [lowReader.last],
    );
  }
  const one = select(reader, high, { bit: 1, number: index, from }, log);
  if (!one || one.position < index + guard) return undefined;
  const split = { index, bucket: one.position - index - guard, low };
  log?.step(
    `select₁(${rank}) = ${formatInt(one.position)}, so the high part is ${describeBucket(shape, split)}.`,
    [one.scanned],
  );
  log?.step(`Join them: ${describeJoin(shape, split)}.`, [
    reader.span(high.start + one.position, 1),
    lowReader.last,
  ]);
  return split;
}
