import { type Int, bitLength, maxOfWidth, shiftLeft, subtract } from '../../integers';
import { orderOf } from '../../layout/domain';
import { formatInt } from '../../wording';
import type { Work } from '../../work';
import type { GapBar, Summary } from './report';
import type { SampledPiece, Sample } from './sample';

/** From here on, Stirling's series is exact to ten digits. */
const LEAST_FOR_STIRLING = 32;
const VALUES_PER_YIELD = 2 ** 15;
const NEGATIVE = -1;

/** log2 of the number of ways to choose `chosen` of `total`. */
export function log2Binomial(total: number, chosen: number): number {
  const few = Math.min(chosen, total - chosen);
  if (few < LEAST_FOR_STIRLING) {
    let sum = 0;
    for (let taken = 0; taken < few; taken++) sum += Math.log2((total - taken) / (few - taken));
    return sum;
  }
  // Written with ratios, since the factorials of a 64-bit universe would cancel to nothing.
  const rest = total - few;
  const correction = (n: number): number => 1 / (12 * n) - 1 / (360 * n ** 3);
  const leading = few * Math.log(total / few) - rest * Math.log1p(-few / total);
  const root = Math.log(total / (2 * Math.PI * few * rest)) / 2;
  return (leading + root + correction(total) - correction(few) - correction(rest)) / Math.LN2;
}

export function* summarise(sample: Sample): Work<Summary> {
  const { pieces, values, currentBits } = sample;
  const counts = new Map<Int, number>();
  let bound: number | undefined = 0;
  let seen = 0;
  for (const piece of pieces) {
    const order = sample.part.mayBeSorted ? orderOf(piece.values) : 'any';
    const isBounded = order !== 'any' && piece.values.get(0) >= 0;
    bound =
      isBounded && bound !== undefined ? bound + piece.weight * boundOf(piece, sample, order) : undefined;
    for (let index = 0; index < piece.values.length; index++) {
      const before = order === 'any' || index === 0 ? 0 : piece.values.get(index - 1);
      const gap = subtract(piece.values.get(index), before);
      counts.set(gap, (counts.get(gap) ?? 0) + piece.weight);
      if (++seen % VALUES_PER_YIELD === 0) yield Math.min(1, seen / values);
    }
  }

  let entropy = 0;
  for (const count of counts.values()) entropy += (count / values) * Math.log2(values / count);
  const perValue = (bits: number | undefined): number | undefined =>
    bits === undefined || values === 0 ? undefined : bits / values;
  return {
    lists: sample.lists,
    values,
    sampleNote: sample.note,
    currentBitsPerValue: perValue(currentBits),
    boundBitsPerValue: perValue(bound),
    entropyBitsPerValue: Math.max(0, entropy),
    gaps: histogramOf(counts),
  };
}

/** The universe is the file's where it states one, and else what the values reach. */
function boundOf({ values, base, isWholeList }: SampledPiece, { file }: Sample, order: string): number {
  const reached = Number(values.get(values.length - 1)) + (base === 0 ? 1 : 0);
  const universe = Math.max(reached, isWholeList ? (file.universe ?? 0) : 0);
  // With repeats, the lists to tell apart are multisets.
  return log2Binomial(order === 'increasing' ? universe : universe + values.length - 1, values.length);
}

/** A bar for each width in bits, from the narrowest gap to the widest. */
function histogramOf(counts: Map<Int, number>): GapBar[] {
  const byWidth = new Map<number, number>();
  let lowest: Int = 0;
  for (const [gap, count] of counts) {
    const width = gap < 0 ? NEGATIVE : bitLength(gap);
    byWidth.set(width, (byWidth.get(width) ?? 0) + count);
    if (gap < lowest) lowest = gap;
  }
  const bars: GapBar[] = [];
  for (let width = Math.min(...byWidth.keys()); width <= Math.max(...byWidth.keys()); width++) {
    const min = width <= 0 ? (width === 0 ? 0 : lowest) : shiftLeft(1, width - 1);
    const max = width === NEGATIVE ? -1 : maxOfWidth(width);
    const range = min === max ? formatInt(min) : `${formatInt(min)}–${formatInt(max)}`;
    const label = width === NEGATIVE ? 'below 0' : range;
    bars.push({ label, min: String(min), max: String(max), count: Math.round(byWidth.get(width) ?? 0) });
  }
  return bars;
}
