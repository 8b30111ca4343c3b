import type { IntList } from '../../int-list';
import { orderOf } from '../../layout/domain';
import { type Work, within } from '../../work';
import { type ListEdit, MAX_EDITS, equalRun, shortestEdits } from './edit-script';
import { type Hunk, HunkBuilder } from './hunks';
import type { Lookahead } from './lookahead';

/** Lists that have nothing in common would otherwise be searched to their ends. */
const MAX_FAILED_SEARCHES = 64;
/** After a long stretch without a match, this many equal values in a row bring the lists back in step. */
const ANCHOR_VALUES = 16;

export interface Alignment {
  readonly hunks: Hunk[];
  /** Whether the last hunk stands for all the rest, which was not aligned. */
  readonly isCapped: boolean;
}

/** Aligns two lists of any length, holding only a `Lookahead` of each in memory. */
export function* align(left: Lookahead, right: Lookahead, maxHunks: number): Work<Alignment> {
  const builder = new HunkBuilder();
  let isCapped = false;
  for (let failedSearches = 0; ;) {
    for (const side of [left, right]) yield* within(side.fill(), left.progress, left.progress);
    const [leftCount, rightCount] = [left.values.length, right.values.length];
    if (leftCount + rightCount === 0) return { hunks: builder.hunks, isCapped };

    let edits: ListEdit[] = [{ left: leftCount, right: rightCount, kept: 0 }];
    if (!isCapped && leftCount > 0 && rightCount > 0) {
      edits = nextEdits(left, right);
      failedSearches =
        edits.length > 1 && !areInStep(edits) && !areSorted(left, right) ? failedSearches + 1 : 0;
    }
    const taken = { left: 0, right: 0 };
    for (const edit of edits) {
      builder.replace(edit.left, edit.right);
      isCapped ||= builder.hunks.length > maxHunks || failedSearches > MAX_FAILED_SEARCHES;
      const kept = isCapped ? 0 : edit.kept;
      builder.keep(kept);
      taken.left += edit.left + kept;
      taken.right += edit.right + kept;
      if (isCapped) break;
    }
    left.drop(taken.left);
    right.drop(taken.right);
    yield left.progress;
  }
}

function nextEdits(left: Lookahead, right: Lookahead): ListEdit[] {
  const kept = equalRun(left.values, 0, right.values, 0);
  if (kept > 0) return [{ left: 0, right: 0, kept }];
  if (areSorted(left, right)) return mergeEdits(left.values, right.values);
  const { edits, isCutShort } = shortestEdits(left.values, right.values, left.isFinal && right.isFinal);
  const anchor = isCutShort && !areInStep(edits) ? editToAnchor(left.values, right.values) : undefined;
  return anchor ? [anchor] : edits;
}

function areSorted(left: Lookahead, right: Lookahead): boolean {
  return orderOf(left.values) !== 'any' && orderOf(right.values) !== 'any';
}

/** Lists of small numbers match here and there by chance. Lists that are in step match in long runs. */
function areInStep(edits: ListEdit[]): boolean {
  return edits.length < MAX_EDITS || edits.some(({ kept }) => kept >= ANCHOR_VALUES);
}

/** In sorted lists the smaller of two values cannot come later on the other side. */
function mergeEdits(left: IntList, right: IntList): ListEdit[] {
  const edits: ListEdit[] = [];
  for (let leftAt = 0, rightAt = 0; leftAt < left.length && rightAt < right.length;) {
    const [leftFrom, rightFrom] = [leftAt, rightAt];
    while (leftAt < left.length && rightAt < right.length && left.get(leftAt) !== right.get(rightAt)) {
      if (left.get(leftAt) < right.get(rightAt)) leftAt++;
      else rightAt++;
    }
    const kept = equalRun(left, leftAt, right, rightAt);
    edits.push({ left: leftAt - leftFrom, right: rightAt - rightFrom, kept });
    leftAt += kept;
    rightAt += kept;
  }
  return edits;
}

/** One edit up to the nearest place where the lists agree again. */
function editToAnchor(left: IntList, right: IntList): ListEdit | undefined {
  const firstPlaces = new Map<number, number>();
  for (let at = right.length - ANCHOR_VALUES; at >= 0; at--) firstPlaces.set(hashAt(right, at), at);
  let best: ListEdit | undefined;
  for (let at = 0; at + ANCHOR_VALUES <= left.length && !(best && at >= best.left + best.right); at++) {
    const place = firstPlaces.get(hashAt(left, at));
    if (place === undefined || (best && at + place >= best.left + best.right)) continue;
    const kept = equalRun(left, at, right, place);
    if (kept >= ANCHOR_VALUES) best = { left: at, right: place, kept };
  }
  return best;
}

function hashAt({ data }: IntList, from: number): number {
  let hash = 0;
  for (let at = from; at < from + ANCHOR_VALUES; at++) hash = Math.imul(hash ^ data[at], 0x01000193) + 1;
  // Thirty bits keep the keys of the map small integers.
  return hash >> 2;
}
