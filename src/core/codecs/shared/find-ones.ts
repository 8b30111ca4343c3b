import { popcount } from '../../bits/popcount';
import { type PageBits, lowestOne } from './page-bits';

const WORD_BITS = 32;
/** `findOnes` may write this many entries past the ones that were wanted. */
export const ONES_OVERRUN = WORD_BITS + 4;

export interface OnesSearch {
  /** The bits `[from, from + length)` of the page, which must hold them. */
  readonly from: number;
  readonly length: number;
  /** What the first of these bits stands for. Each further bit stands for one more. */
  readonly base: number;
  /** The search may stop once it has found this many. */
  readonly wanted: number;
}

/** Writes what each one stands for from `data[at]` on, and returns how many it found. */
export function findOnes(page: PageBits, search: OnesSearch, data: Float64Array, at: number): number {
  const from = search.from | 0;
  const end = (from + search.length) | 0;
  const stop = (at + Math.min(search.wanted, search.length)) | 0;
  const origin = search.base - from;
  let filled = at | 0;
  let mask = -1 << (from & 7);
  for (let bit = from & ~7; bit < end && filled < stop; bit += WORD_BITS, mask = -1) {
    if (end - bit < WORD_BITS) mask &= ~(-1 << (end - bit));
    let word = page.wordFirstBitLowest(bit >>> 3) & mask;
    const base = origin + bit;
    const next = filled + popcount(word);
    // Four a turn: surplus entries cost less than the branch that an exact loop would mispredict.
    for (; filled < next; filled += 4) {
      data[filled] = base + lowestOne(word);
      word &= word - 1;
      data[filled + 1] = base + lowestOne(word);
      word &= word - 1;
      data[filled + 2] = base + lowestOne(word);
      word &= word - 1;
      data[filled + 3] = base + lowestOne(word);
      word &= word - 1;
    }
    filled = next;
  }
  return filled - at;
}
