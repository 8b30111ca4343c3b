import type { IntList } from '../../int-list';
import { type Int, bitLength, maxOfWidth, shiftLeft, subtract } from '../../integers';
import type { Order } from '../../layout/domain';
import { formatInt } from '../../wording';
import type { Piece } from './piece-reader';
import type { GapBar, Summary } from './report';

/** From here on, Stirling's series is exact to ten digits. */
const LEAST_FOR_STIRLING = 32;
/** Gaps below this are counted in an array, which is much faster than a map. */
const SMALL_GAPS = 2 ** 17;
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

/** Sums up the gaps of pieces, or the values of those that are not sorted. */
export class Statistics {
  private readonly smallCounts = new Float64Array(SMALL_GAPS);
  private readonly otherCounts = new Map<Int, number>();
  private bound: number | undefined = 0;

  constructor(private readonly universe: number | undefined) {}

  /** The universe is the file's where it states one, and else what the values reach. */
  addBound({ values, base, isWholeList }: Piece, order: Order, weight: number): void {
    if (order === 'any' || values.data[0] < 0) this.bound = undefined;
    if (this.bound === undefined) return;
    const reached = values.data[values.length - 1] + (base === 0 ? 1 : 0);
    const universe = Math.max(reached, isWholeList ? (this.universe ?? 0) : 0);
    // With repeats, the lists to tell apart are multisets.
    this.bound +=
      weight * log2Binomial(order === 'increasing' ? universe : universe + values.length - 1, values.length);
  }

  /** Takes the values `[from, to)`. */
  addGaps(values: IntList, order: Order, weight: number, from: number, to: number): void {
    const { smallCounts, otherCounts } = this;
    const { data, hasWideValues } = values;
    for (let index = from; index < to; index++) {
      const isGap = order !== 'any' && index > 0;
      const rounded = isGap ? data[index] - data[index - 1] : data[index];
      const isExact = !hasWideValues && Number.isSafeInteger(rounded);
      const gap = isExact ? rounded : subtract(values.get(index), isGap ? values.get(index - 1) : 0);
      if (typeof gap === 'number' && gap >= 0 && gap < SMALL_GAPS) smallCounts[gap] += weight;
      else otherCounts.set(gap, (otherCounts.get(gap) ?? 0) + weight);
    }
  }

  /** `values` is the number that all pieces stand for. */
  describe(values: number): Pick<Summary, 'boundBitsPerValue' | 'entropyBitsPerValue' | 'gaps'> {
    const { bound, smallCounts, otherCounts: counts } = this;
    smallCounts.forEach((count, gap) => count > 0 && counts.set(gap, count));
    let entropy = 0;
    for (const count of counts.values()) entropy += (count / values) * Math.log2(values / count);
    return {
      boundBitsPerValue: bound === undefined || values === 0 ? undefined : bound / values,
      entropyBitsPerValue: Math.max(0, entropy),
      gaps: histogramOf(counts),
    };
  }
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
