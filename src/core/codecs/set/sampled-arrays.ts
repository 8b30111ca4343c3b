import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import { IntList } from '../../int-list';
import { MAX_UINT32, bitLength, powerOfTwo } from '../../integers';
import { bitsToTell } from '../shared/header-codes';
import { type BitmapShape, writeBitmap } from './bitmap';
import { writeHighBits, writeLowBits } from './elias-fano';
import type { EliasFanoShape } from './elias-fano-shape';
import { SampleTable } from './samples';

/**
 * Elias-Fano and bitmaps as Ottaviano and Venturini lay them out, and ds2i and PISA after them.
 * The context gives the count and the universe, and every size follows from those two.
 *
 *     Elias-Fano   [ select₀ samples ] [ select₁ samples ] [ 0, then the high bits ] [ low bits ]
 *     bitmap       [ rank samples ] [ select₁ samples ] [ a bit for each value of the universe ]
 */
export interface Sampling {
  /** Each is the distance between two samples, or Infinity for none. */
  readonly highZeros: number;
  readonly highOnes: number;
  readonly bitmapRanks: number;
  readonly bitmapOnes: number;
}

export const STANDARD_SAMPLING: Sampling = {
  highZeros: 512,
  highOnes: 256,
  bitmapRanks: 512,
  bitmapOnes: 256,
};
export const NO_SAMPLING: Sampling = {
  highZeros: Infinity,
  highOnes: Infinity,
  bitmapRanks: Infinity,
  bitmapOnes: Infinity,
};

/** `count` values within `[base, base + universe)`. */
export interface Subset {
  readonly count: number;
  readonly base: number;
  readonly universe: number;
}

function lowWidthOf(count: number, universe: number): number {
  if (universe <= count) return 0;
  // The search for the best cuts asks this dozens of times a value, and `clz32` rounds down by itself.
  return universe <= MAX_UINT32
    ? 31 - Math.clz32(universe / count)
    : bitLength(Math.floor(universe / count)) - 1;
}

/** The guard, and a zero for each bucket up to that of `universe` itself. */
function zerosOf(universe: number, lowWidth: number): number {
  return Math.floor(universe / powerOfTwo(lowWidth)) + 2;
}

export function eliasFanoBits(count: number, universe: number, sampling: Sampling): number {
  const lowWidth = lowWidthOf(count, universe);
  const zeros = zerosOf(universe, lowWidth);
  const bits = count * (lowWidth + 1) + zeros;
  if (zeros < sampling.highZeros && count < sampling.highOnes) return bits;
  const samples = Math.floor(zeros / sampling.highZeros) + Math.floor(count / sampling.highOnes);
  return bits + samples * bitsToTell(count + zeros);
}

export function bitmapBits(count: number, universe: number, sampling: Sampling): number {
  if (universe < sampling.bitmapRanks && count < sampling.bitmapOnes) return universe;
  const ranks = Math.floor(universe / sampling.bitmapRanks) * bitsToTell(count + 1);
  return ranks + Math.floor(count / sampling.bitmapOnes) * bitsToTell(universe) + universe;
}

/** The arrays that start at the reader's position. `lane` goes in front of the lanes of their samples. */
export function eliasFanoShapeAt(
  reader: BitReader,
  { count, base, universe }: Subset,
  style: { readonly sampling: Sampling; readonly order: EliasFanoShape['order']; readonly lane?: string },
): EliasFanoShape {
  const { sampling, order, lane } = style;
  const lowWidth = lowWidthOf(count, universe);
  const zeroCount = zerosOf(universe, lowWidth);
  const length = count + zeroCount;
  const width = bitsToTell(length);
  const zeroSamples = Math.floor(zeroCount / sampling.highZeros);
  const oneSamples = Math.floor(count / sampling.highOnes);
  const zeros = SampleTable.of(reader, {
    kind: 'select₀',
    start: reader.position,
    count: zeroSamples,
    width,
    period: sampling.highZeros,
    lane: lane ? `${lane} sel₀` : 'select₀',
  });
  const ones = SampleTable.of(reader, {
    kind: 'select₁',
    start: reader.position + zeroSamples * width,
    count: oneSamples,
    width,
    period: sampling.highOnes,
    lane: lane ? `${lane} sel₁` : 'select₁',
  });
  const start = reader.position + (zeroSamples + oneSamples) * width;
  return {
    count,
    high: { start, length, zeros, ones },
    guard: 1,
    lowWidth,
    lowStart: start + length,
    base,
    order,
  };
}

export function bitmapShapeAt(
  reader: BitReader,
  { count, base, universe }: Subset,
  sampling: Sampling,
): BitmapShape {
  const rankLayout = {
    kind: 'rank₁',
    start: reader.position,
    count: Math.floor(universe / sampling.bitmapRanks),
    width: bitsToTell(count + 1),
    period: sampling.bitmapRanks,
    lane: 'rank',
  } as const;
  const ones = SampleTable.of(reader, {
    kind: 'select₁',
    start: rankLayout.start + rankLayout.count * rankLayout.width,
    count: Math.floor(count / sampling.bitmapOnes),
    width: bitsToTell(universe),
    period: sampling.bitmapOnes,
    lane: 'select₁',
  });
  const start = reader.position + bitmapBits(count, universe, sampling) - universe;
  return { start, length: universe, base, count, ones, ranks: SampleTable.of(reader, rankLayout) };
}

/** A slot for an item that does not exist, because `items` is a multiple of the period, holds 0. */
function writeSamples(
  out: BitWriter,
  table: { items: number; period: number; width: number },
  answerOf: (item: number) => number,
): void {
  const { items, period, width } = table;
  for (let item = period; item <= items; item += period) out.write(item < items ? answerOf(item) : 0, width);
}

/** Counts the values below limits that only rise. */
function rankerOf(values: Float64Array): (limit: number) => number {
  let rank = 0;
  return (limit) => {
    while (rank < values.length && values[rank] < limit) rank++;
    return rank;
  };
}

/** `numbers` never decrease, and lie below `universe`. */
export function writeEliasFano(
  out: BitWriter,
  numbers: Float64Array,
  universe: number,
  sampling: Sampling,
): void {
  const count = numbers.length;
  const lowWidth = lowWidthOf(count, universe);
  const scale = powerOfTwo(lowWidth);
  const zeros = zerosOf(universe, lowWidth);
  const width = bitsToTell(count + zeros);
  const rankOf = rankerOf(numbers);
  writeSamples(
    out,
    { items: zeros, period: sampling.highZeros, width },
    (zero) => zero + rankOf(zero * scale),
  );
  const positionOf = (one: number): number => Math.floor(numbers[one] / scale) + one + 1;
  writeSamples(out, { items: count, period: sampling.highOnes, width }, positionOf);
  const list = IntList.view(numbers);
  out.write(0, 1);
  writeHighBits(out, list, lowWidth, zeros - 1);
  writeLowBits(out, list, lowWidth);
}

export function writeSampledBitmap(
  out: BitWriter,
  values: Float64Array,
  subset: Subset,
  sampling: Sampling,
): void {
  const { count, base, universe } = subset;
  const rankOf = rankerOf(values);
  const ranks = { items: universe, period: sampling.bitmapRanks, width: bitsToTell(count + 1) };
  writeSamples(out, ranks, (bit) => rankOf(base + bit));
  const ones = { items: count, period: sampling.bitmapOnes, width: bitsToTell(universe) };
  writeSamples(out, ones, (one) => values[one] - base);
  writeBitmap(out, values, base, universe);
}
