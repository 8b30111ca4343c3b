import type { BitWriter } from '../../bits/writer';
import { IntList } from '../../int-list';
import { MAX_UINT32, bitLength, powerOfTwo } from '../../integers';
import { bitsToTell } from '../shared/header-codes';
import type { Bitmap } from './bit-array';
import { writeBitmap } from './bitvector';
import { writeHighBits, writeLowBits } from './elias-fano';
import type { EliasFanoShape } from './elias-fano-shape';
import { type SampleLayout, sampleBits, samplesAt } from './samples';
import type { Subset } from './subset';

/**
 * Elias-Fano and bitmaps as ds2i and PISA lay them out. The context gives the count and the universe, and
 * every size follows from those two. Each member is the distance between two samples, or Infinity for none.
 *
 *     Elias-Fano   [ select₀ samples ] [ select₁ samples ] [ 0, then the high bits ] [ low bits ]
 *     bitmap       [ rank samples ] [ select₁ samples ] [ a bit for each value of the universe ]
 */
export type Sampling = Readonly<Record<'highZeros' | 'highOnes' | 'bitmapRanks' | 'bitmapOnes', number>>;

function sampleEvery(bits: number, ones: number): Sampling {
  return { highZeros: bits, highOnes: ones, bitmapRanks: bits, bitmapOnes: ones };
}

export const STANDARD_SAMPLING = sampleEvery(512, 256);
export const NO_SAMPLING = sampleEvery(Infinity, Infinity);

function lowWidthOf(count: number, universe: number): number {
  if (universe <= count) return 0;
  // The search for the best cuts asks this dozens of times a value, and `clz32` rounds down by itself.
  if (universe <= MAX_UINT32) return 31 - Math.clz32(universe / count);
  return bitLength(Math.floor(universe / count)) - 1;
}

/** The zero in front, and one for each bucket up to that of `universe` itself. */
function zerosOf(universe: number, lowWidth: number): number {
  return Math.floor(universe / powerOfTwo(lowWidth)) + 2;
}

function highSamples(count: number, zeros: number, sampling: Sampling): [SampleLayout, SampleLayout] {
  const width = bitsToTell(count + zeros);
  return [
    { kind: 'select₀', items: zeros, period: sampling.highZeros, width },
    { kind: 'select₁', items: count, period: sampling.highOnes, width },
  ];
}

function bitmapSamples(count: number, universe: number, sampling: Sampling): [SampleLayout, SampleLayout] {
  return [
    { kind: 'rank₁', items: universe, period: sampling.bitmapRanks, width: bitsToTell(count + 1) },
    { kind: 'select₁', items: count, period: sampling.bitmapOnes, width: bitsToTell(universe) },
  ];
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

/** The arrays whose samples begin at `position`. `lane` goes in front of the lanes of those samples. */
export function eliasFanoAt(
  position: number,
  { count, base, universe }: Subset,
  { sampling, order, lane }: { sampling: Sampling; order: EliasFanoShape['order']; lane?: string },
): EliasFanoShape {
  const lowWidth = lowWidthOf(count, universe);
  const [zeros, ones] = highSamples(count, zerosOf(universe, lowWidth), sampling);
  const onesStart = position + sampleBits(zeros);
  const high = {
    start: onesStart + sampleBits(ones),
    length: count + zeros.items,
    zeros: samplesAt(position, zeros, lane ? `${lane} sel₀` : 'select₀'),
    ones: samplesAt(onesStart, ones, lane ? `${lane} sel₁` : 'select₁'),
  };
  return { count, high, guard: 1, lowWidth, lowStart: high.start + high.length, base, order };
}

export function bitmapAt(position: number, { count, base, universe }: Subset, sampling: Sampling): Bitmap {
  const [ranks, ones] = bitmapSamples(count, universe, sampling);
  const onesStart = position + sampleBits(ranks);
  return {
    start: onesStart + sampleBits(ones),
    length: universe,
    base,
    ranks: samplesAt(position, ranks, 'rank'),
    ones: samplesAt(onesStart, ones, 'select₁'),
  };
}

/** Where `items` is a multiple of the period, the last slot is for an item that does not exist, and holds 0. */
function writeSamples(out: BitWriter, layout: SampleLayout, answerOf: (item: number) => number): void {
  const { items, period, width } = layout;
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

/** `values` never decrease, and lie below `universe`. */
export function writeEliasFano(
  out: BitWriter,
  values: Float64Array,
  universe: number,
  sampling: Sampling,
): void {
  const lowWidth = lowWidthOf(values.length, universe);
  const bucketSize = powerOfTwo(lowWidth);
  const [zeros, ones] = highSamples(values.length, zerosOf(universe, lowWidth), sampling);
  const rankOf = rankerOf(values);
  writeSamples(out, zeros, (zero) => zero + rankOf(zero * bucketSize));
  writeSamples(out, ones, (one) => Math.floor(values[one] / bucketSize) + one + 1);
  out.write(0, 1);
  writeHighBits(out, IntList.view(values), lowWidth, zeros.items - 1);
  writeLowBits(out, IntList.view(values), lowWidth);
}

export function writeSampledBitmap(
  out: BitWriter,
  values: Float64Array,
  set: Subset,
  sampling: Sampling,
): void {
  const [ranks, ones] = bitmapSamples(set.count, set.universe, sampling);
  const rankOf = rankerOf(values);
  writeSamples(out, ranks, (bit) => rankOf(set.base + bit));
  writeSamples(out, ones, (one) => values[one] - set.base);
  writeBitmap(out, values, set.base, set.universe);
}
