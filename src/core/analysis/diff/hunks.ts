/** The indexes `[from, to)`. */
export interface IndexRange {
  readonly from: number;
  readonly to: number;
}

export type Side = 'left' | 'right';

/** Values of the left list that the right one replaces. Between two hunks the lists are equal. */
export interface Hunk {
  /** `inserted` has an empty left range, and `deleted` an empty right one. */
  readonly kind: 'inserted' | 'deleted' | 'changed';
  readonly left: IndexRange;
  readonly right: IndexRange;
}

/** The index on the other side that faces `index` on this one. */
export function mapIndex(hunks: readonly Hunk[], side: Side, index: number): number {
  const position = countUpTo(hunks, side, index) - 1;
  if (position < 0) return index;
  const own = hunks[position][side];
  const other = hunks[position][side === 'left' ? 'right' : 'left'];
  if (index >= own.to) return other.to + index - own.to;
  return Math.max(other.from, Math.min(other.from + index - own.from, other.to - 1));
}

/** The first hunk that starts after `index`. */
export function nextHunk(hunks: readonly Hunk[], side: Side, index: number): Hunk | undefined {
  return hunks.at(countUpTo(hunks, side, index));
}

/** The last hunk that starts before `index`. */
export function previousHunk(hunks: readonly Hunk[], side: Side, index: number): Hunk | undefined {
  const count = countUpTo(hunks, side, index - 1);
  return count === 0 ? undefined : hunks[count - 1];
}

/** The number of hunks that start at or before `index`. */
function countUpTo(hunks: readonly Hunk[], side: Side, index: number): number {
  let low = 0;
  let high = hunks.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (hunks[middle][side].from <= index) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Follows an alignment from the start of both lists, and joins adjacent edits into hunks. */
export class HunkBuilder {
  readonly hunks: Hunk[] = [];
  private left = 0;
  private right = 0;

  keep(count: number): void {
    this.left += count;
    this.right += count;
  }

  replace(leftCount: number, rightCount: number): void {
    if (leftCount + rightCount === 0) return;
    const latest = this.hunks.at(-1);
    const joined = latest?.left.to === this.left ? this.hunks.pop() : undefined;
    const left = { from: joined?.left.from ?? this.left, to: (this.left += leftCount) };
    const right = { from: joined?.right.from ?? this.right, to: (this.right += rightCount) };
    this.hunks.push({ kind: kindOf(left, right), left, right });
  }
}

function kindOf(left: IndexRange, right: IndexRange): Hunk['kind'] {
  if (left.from === left.to) return 'inserted';
  return right.from === right.to ? 'deleted' : 'changed';
}
