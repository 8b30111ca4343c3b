// Where a decoder stands in an interpolative tree, and the three moves that it can make.
import type { Span } from '../../bits/span';
import type { Stated } from '../shared/stated';
import type { OffsetCode } from './offset-codes';

export interface TreeDialect {
  readonly code: OffsetCode;
  /** The least distance between neighbours: 1, or 0 where values may repeat. */
  readonly leastGap: 0 | 1;
}

/** `count` values from index `first` on, all within `low..high`. */
export interface Range {
  readonly first: number;
  readonly count: number;
  readonly low: number;
  readonly high: number;
  readonly depth: number;
  /** The range that it is one side of, and the value at which that was split. Only pictures need them. */
  readonly parent?: Range;
  readonly cut?: number;
}

/** A value that is stored outside the tree, such as the last one. Its span is empty if the context gives it. */
export interface Bound extends Stated<number> {
  readonly name: string;
}

/** The values of a list: `first` if there is one, those of the tree, and `last`. */
export interface TreeShape {
  readonly first?: Bound;
  readonly range: Range;
  readonly last: Bound;
  readonly dialect: TreeDialect;
}

/** A value that has been read, and waits until those to its left have come out. */
export interface Node extends Bound {
  readonly index: number;
  /** The range that it is the middle of; none for a bound. */
  readonly range: Range | undefined;
  /** The values between it and `next`, the node that comes out after it. */
  readonly right: Range | undefined;
  readonly next: Node | undefined;
}

export interface Tree {
  /** The unread values that come before the waiting node. */
  range: Range | undefined;
  waiting: Node | undefined;
  /** The latest value to come out. */
  previous: number;
}

export function treeOf({ first, range, last }: TreeShape): Tree {
  const lastNode = nodeOf(last, range.first + range.count);
  if (!first) return { range: unlessEmpty(range), waiting: lastNode, previous: -1 };
  return { range: undefined, waiting: nodeOf(first, 0, unlessEmpty(range), lastNode), previous: -1 };
}

function nodeOf({ name, value, span }: Bound, index: number, right?: Range, next?: Node): Node {
  return { name, value, span, index, range: undefined, right, next };
}

function unlessEmpty(range: Range): Range | undefined {
  return range.count === 0 ? undefined : range;
}

/** The number of values to the left of the middle one. */
export function halfOf(count: number): number {
  return count >>> 1;
}

/** The least that the middle value can be, with room below it for the values to its left. */
export function leastOf({ low, count }: Range, { leastGap }: TreeDialect): number {
  return low + leastGap * halfOf(count);
}

/** How far above its least the middle value can lie. At 0 the range is a run: all its values are known. */
export function maxOffsetOf({ count, low, high }: Range, { leastGap }: TreeDialect): number {
  return high - low - leastGap * (count - 1);
}

/** Splits a range at its middle value, which was read from `span`, and goes on in the left half. */
export function split(tree: Tree, range: Range, value: number, span: Span, { leastGap }: TreeDialect): Node {
  const { first, count, low, high } = range;
  const [half, depth] = [halfOf(count), range.depth + 1];
  const index = first + half;
  const right = unlessEmpty({
    first: index + 1,
    count: count - half - 1,
    low: value + leastGap,
    high,
    depth,
    parent: range,
    cut: value,
  });
  tree.range = unlessEmpty({
    first,
    count: half,
    low,
    high: value - leastGap,
    depth,
    parent: range,
    cut: value,
  });
  return (tree.waiting = { name: 'node', value, span, index, range, right, next: tree.waiting });
}

/** Goes past the waiting node, into its right half. */
export function passNode(tree: Tree, { value, right, next }: Node): void {
  tree.previous = value;
  tree.range = right;
  tree.waiting = next;
}

/** Goes past the first `count` values of a run. */
export function passRun(tree: Tree, run: Range, count: number, { leastGap }: TreeDialect): void {
  const low = run.low + leastGap * count;
  tree.previous = low - leastGap;
  tree.range = unlessEmpty({ ...run, first: run.first + count, count: run.count - count, low });
}
