import type { Cursor, Target } from '../../decode/cursor';
import { Sink } from '../../decode/sink';
import { type Stream, decodeUntil } from '../../decode/stream';
import type { IntList } from '../../int-list';
import type { Int } from '../../integers';
import { orderOf } from '../../layout/domain';
import { formatInt } from '../../wording';
import type { Work } from '../../work';
import { type DecodedRange, type QueryResult, Walker } from './walker';

/** Far enough that any layout which can seek by value would do so. */
const TRIAL_DISTANCE = 1024;
const CHECKED_PER_YIELD = 2 ** 14;
/** A target is a plain number. A lower one only skips less. */
const MAX_TARGET = 2 ** 52;

export function valueTarget(value: Int): Target {
  return { kind: 'value', value: Math.min(Number(value), MAX_TARGET) };
}

/** The position of the first of `values`, from `from` on, that is not below `bound`; else their length. */
export function firstAtLeast(values: IntList, bound: Int, from = 0): number {
  let position = from;
  while (position < values.length && values.get(position) < bound) position++;
  return position;
}

/** Succ(x): the first value that is not below `bound`. In a sorted list it is also the smallest such value. */
export function* successor(stream: Stream, bound: Int): Work<QueryResult> {
  const walker = new Walker(stream);
  const holdsAnswer = ({ values }: DecodedRange): boolean => firstAtLeast(values, bound) < values.length;
  const found = (index: number, value: Int): QueryResult =>
    walker.finish(
      `The first value that is at least ${formatInt(bound)} is ${formatInt(value)}, at index ${formatInt(index)}.`,
      {
        index,
        value,
      },
    );

  // Up to this index, a binary search has been tried or ruled out.
  let settled = 0;
  while (!walker.cursor.done) {
    if (walker.seek(valueTarget(bound))) settled = Math.max(settled, walker.cursor.index + TRIAL_DISTANCE);
    const { cursor } = walker;
    if (cursor.index >= settled && canAccess(cursor, cursor.index)) {
      const plan = yield* planSearch(cursor);
      settled = plan.end;
      const hit = plan.isSearchable ? yield* binarySearch(walker, bound, plan.end) : undefined;
      if (hit) return found(hit.index, hit.value);
      if (plan.isSearchable && plan.end === cursor.count) break;
      if (plan.isSearchable) walker.seek({ kind: 'index', index: plan.end });
    }
    const { first, values } = walker.advance(holdsAnswer);
    const position = firstAtLeast(values, bound);
    if (position < values.length) return found(first + position, values.get(position));
    yield walker.progress;
  }
  return walker.finish(`No value is at least ${formatInt(bound)}.`);
}

function canAccess(cursor: Cursor, index: number): boolean {
  return index < (cursor.count ?? Infinity) && cursor.access?.(index) !== undefined;
}

/** Whether to search the values up to `end` by Access: only if they are sorted, and cannot be sought by value. */
function* planSearch(cursor: Cursor): Work<{ end: number; isSearchable: boolean }> {
  const nearEnd = endOfAccess(cursor, cursor.index + TRIAL_DISTANCE);
  const trial = cursor.fork();
  trial.seek?.(valueTarget(cursor.access?.(nearEnd - 1) ?? 0));
  if (trial.progress > cursor.progress || trial.index > cursor.index)
    return { end: nearEnd, isSearchable: false };

  const end = endOfAccess(cursor, cursor.count ?? Number.MAX_SAFE_INTEGER);
  return { end, isSearchable: yield* isSorted(cursor.fork(), end) };
}

/** The end of the stretch, at most `limit`, that Access reaches from here: a segment, block or partition. */
function endOfAccess(cursor: Cursor, limit: number): number {
  let reached = cursor.index + 1;
  for (let beyond = limit + 1; beyond - reached > 1;) {
    const middle = reached + Math.floor((beyond - reached) / 2);
    if (canAccess(cursor, middle - 1)) reached = middle;
    else beyond = middle;
  }
  return reached;
}

/** Such a layout holds any list, and does not say whether it is sorted. This reading is no part of the trace. */
function* isSorted(cursor: Cursor, end: number): Work<boolean> {
  const out = new Sink();
  while (!cursor.done && cursor.index < end) {
    decodeUntil(cursor, out, Math.min(end, cursor.index + CHECKED_PER_YIELD));
    const { values } = out;
    if (values.length === 0 || orderOf(values) === 'any') return false;
    values.set(0, values.get(values.length - 1));
    values.truncate(1);
    yield 0;
  }
  return true;
}

function* binarySearch(
  walker: Walker,
  bound: Int,
  end: number,
): Work<{ index: number; value: Int } | undefined> {
  let hit: { index: number; value: Int } | undefined;
  for (let low = walker.cursor.index, high = end; low < high;) {
    const index = low + Math.floor((high - low) / 2);
    const lead = `Binary search in ${formatInt(low)} to ${formatInt(high - 1)}: Access(${formatInt(index)})`;
    const value = walker.probe(
      index,
      (probed) =>
        `${lead} = ${formatInt(probed)}, which is ${probed < bound ? 'below' : 'at least'} ${formatInt(bound)}.`,
    );
    if (value !== undefined && value >= bound) {
      hit = { index, value };
      high = index;
    } else {
      low = index + 1;
    }
    yield walker.progress;
  }
  return hit;
}
