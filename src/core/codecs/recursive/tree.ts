import type { BitWriter } from '../../bits/writer';
import { type OffsetCode, codewordLength } from './offset-codes';

/**
 * Interpolative coding writes the middle value of a range within the bounds that its place leaves it,
 * then the left half, then the right. For 3 4 7 13 14 within 0..14:
 *
 *     7 in 2..12 ─┬─ 4 in 1..6 ──── 3 in 0..3
 *                 └─ 14 in 9..14 ── 13 in 8..13         written: 5 3 3 5 5
 */
export interface Dialect {
  readonly code: OffsetCode;
  /** The least distance between neighbours: 1, or 0 where values may repeat. */
  readonly gap: 0 | 1;
}

/** `count` values from index `first` on, all within `low..high`. */
export interface Range {
  readonly first: number;
  readonly count: number;
  readonly low: number;
  readonly high: number;
  readonly depth: number;
}

/** How far the middle value of a range can move. At 0 all its values are known: a run. */
export function slackOf({ count, low, high }: Range, { gap }: Dialect): number {
  return high - low - gap * (count - 1);
}

/** The number of values to the left of the middle one. */
export function halfOf(count: number): number {
  return count >>> 1;
}

/** Calls `visit` for each node that takes bits, in the order they are written. */
function visitNodes(
  values: Float64Array,
  range: Range,
  gap: number,
  visit: (offset: number, slack: number) => void,
): void {
  const visitRange = (first: number, count: number, low: number, high: number): void => {
    const slack = high - low - gap * (count - 1);
    if (count === 0 || slack === 0) return;
    const half = halfOf(count);
    const value = values[first + half];
    visit(value - low - gap * half, slack);
    visitRange(first, half, low, value - gap);
    visitRange(first + half + 1, count - half - 1, value + gap, high);
  };
  visitRange(range.first, range.count, range.low, range.high);
}

export function writeTree(out: BitWriter, values: Float64Array, range: Range, { code, gap }: Dialect): void {
  visitNodes(values, range, gap, (offset, slack) => code.write(out, offset, slack));
}

export function treeBits(values: Float64Array, range: Range, { code, gap }: Dialect): number {
  let bits = 0;
  visitNodes(values, range, gap, (offset, slack) => (bits += codewordLength(code, offset, slack)));
  return bits;
}
