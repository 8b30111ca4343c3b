import type { IntList } from '../../int-list';

/** The search takes the square of this in time and memory. */
export const MAX_EDITS = 384;
const UNREACHED = -(2 ** 30);

/** Values taken from each side by one edit, and the equal values that follow it. */
export interface ListEdit {
  readonly left: number;
  readonly right: number;
  readonly kept: number;
}

export interface EditScript {
  readonly edits: ListEdit[];
  /** Whether it stopped at `MAX_EDITS`, before the end of either list. */
  readonly isCutShort: boolean;
}

/**
 * The fewest changes, deletions and insertions that take two lists, which differ in their first value, to the
 * end of either (Ukkonen's method). `reach[d][k + d]` is the furthest left index that d edits reach on the
 * diagonal k = right index − left index.
 */
export function shortestEdits(left: IntList, right: IntList, endsTogether: boolean): EditScript {
  const reach = [Int32Array.of(0)];
  const reachOf = (edits: number, diagonal: number): number =>
    Math.abs(diagonal) > edits ? UNREACHED : reach[edits][diagonal + edits];

  /** The best last edit into a diagonal, as the values it takes and the left index it arrives at. */
  const arrival = (edits: number, diagonal: number): { move: (typeof MOVES)[number]; at: number } => {
    let best = { move: MOVES[0], at: UNREACHED };
    for (const move of MOVES) {
      const at = reachOf(edits - 1, diagonal - move.right + move.left) + move.left;
      if (at > best.at && at >= 0 && at <= left.length && at + diagonal <= right.length) best = { move, at };
    }
    return best;
  };

  const traceBack = (lastDiagonal: number): ListEdit[] => {
    const edits: ListEdit[] = [];
    for (let count = reach.length - 1, diagonal = lastDiagonal; count > 0; count--) {
      const { move, at } = arrival(count, diagonal);
      edits.push({ ...move, kept: reachOf(count, diagonal) - at });
      diagonal -= move.right - move.left;
    }
    return edits.reverse();
  };

  let furthest = { diagonal: 0, length: 0 };
  for (let edits = 1; edits <= MAX_EDITS; edits++) {
    const row = new Int32Array(2 * edits + 1).fill(UNREACHED);
    reach.push(row);
    furthest = { diagonal: 0, length: 0 };
    for (let diagonal = -edits; diagonal <= edits; diagonal++) {
      let { at } = arrival(edits, diagonal);
      if (at === UNREACHED) continue;
      at += equalRun(left, at, right, at + diagonal);
      row[diagonal + edits] = at;
      const ends = [at === left.length, at + diagonal === right.length];
      if (endsTogether ? ends[0] && ends[1] : ends[0] || ends[1]) {
        return { edits: traceBack(diagonal), isCutShort: false };
      }
      if (2 * at + diagonal > furthest.length) furthest = { diagonal, length: 2 * at + diagonal };
    }
  }
  return { edits: traceBack(furthest.diagonal), isCutShort: true };
}

/** A change comes first, so that it wins a tie. */
const MOVES = [
  { left: 1, right: 1 },
  { left: 1, right: 0 },
  { left: 0, right: 1 },
];

/** How many values are equal from these two indexes on. */
export function equalRun(left: IntList, leftFrom: number, right: IntList, rightFrom: number): number {
  const most = Math.min(left.length - leftFrom, right.length - rightFrom);
  let count = 0;
  while (count < most && left.get(leftFrom + count) === right.get(rightFrom + count)) count++;
  return count;
}
