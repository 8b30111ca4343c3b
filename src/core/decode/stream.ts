import type { ByteSource } from '../bits/source';
import { InputError } from '../errors';
import { IntList } from '../int-list';
import { formatInt } from '../wording';
import { OVERRUN } from './batch';
import type { BoundedCursor } from './bounded-cursor';
import { type Cursor, MAX_STEP_VALUES } from './cursor';
import type { Diagnostic } from './diagnostic';
import { Sink } from './sink';

/** The most values held in memory as one list: 512 MB of them. */
export const MAX_LIST_VALUES = 2 ** 26;
const BATCH_VALUES = 2 ** 14;
export const MAX_SHORT_VALUES = 2 ** 12;
/** Work on short lists may pause this seldom. */
export const SHORT_LISTS_PER_YIELD = 8;
/** Damage can make a layout take any number of steps without a value. */
const MAX_SHORT_STEPS = 4 * MAX_SHORT_VALUES;
const LEAST_BULK_VALUES = 3;

/** The ids of documents that have been deleted, and are still in the lists. */
export interface Deletions {
  has(id: number): boolean;
}

/** One encoded sequence of integers, somewhere in a source. */
export interface Stream {
  readonly source: ByteSource;
  /** The file that `source` is, in a format whose lists lie in several. */
  readonly path?: string;
  /** For a list of ids. */
  readonly deletions?: Deletions;
  /** The layout as a spec, or the format's own name for it. */
  readonly layout: string;
  /** The number of values, where it is known without decoding them. */
  readonly count: number | undefined;
  /** The bits `[start, end)` of the source that the stream lies in. */
  readonly start: number;
  readonly end: number;
  /** The size of the encoded values, without a container's bookkeeping. */
  readonly bitLength: number;
  /** What `bitLength` measures, where that is more than the values: "the whole column, as stored". */
  readonly sizeRemark?: string;
  /** Why it is empty, for a part that other lists of its file have and this one lacks. */
  readonly absence?: string;
  /** Where the offsets of values do not rise: the index of a value at or before those that a byte holds. */
  indexNear?(byte: number): number;
  open(): BoundedCursor;
  /** A tuned form of `decodeIfShort`, which may decline any list. */
  bulk?(out: Sink): boolean;
}

export interface Decoded {
  readonly values: IntList;
  readonly diagnostics: Diagnostic[];
}

/**
 * Decodes until the cursor has passed `index` values, or is done. The step that passes it is a real step,
 * never one that a tuned loop took; the result is the index at which that step began.
 */
export function decodeUntil(cursor: Cursor, out: Sink, index: number): number {
  let stepStart = cursor.index;
  while (!cursor.done && cursor.index < index) {
    cursor.bulk?.(out, Math.min(BATCH_VALUES, index - cursor.index - 1));
    stepStart = out.index = cursor.index;
    cursor.step(out);
  }
  return stepStart;
}

/**
 * Decodes a short list at one go into `out`, which it empties first. Returns false for a list that is long, has
 * no count or has any problem. Most lists of an index are short, and the generators that let long work pause
 * would cost more than their values do.
 */
export function decodeIfShort(stream: Stream, out: Sink): boolean {
  const { count = Infinity } = stream;
  return count <= MAX_SHORT_VALUES && (stream.bulk?.(out) || runShort(stream.open(), count, out));
}

/** Runs a fresh cursor to its end. Returns whether it gave `count` values, few enough to be short, and no problem. */
export function runShort(cursor: Cursor, count: number, out: Sink): boolean {
  if (count > MAX_SHORT_VALUES) return false;
  const { values, diagnostics } = out;
  out.clear();
  for (let steps = 0; !cursor.done && steps < MAX_SHORT_STEPS && cursor.index <= count; steps++) {
    out.index = cursor.index;
    if (count - cursor.index > LEAST_BULK_VALUES) cursor.bulk?.(out, count - cursor.index);
    cursor.step(out);
  }
  return cursor.done && diagnostics.length === 0 && values.length === count;
}

/** Like `decodeUntil`, but keeps no values and seeks where the layout can. */
export function skipUntil(cursor: Cursor, index: number): number {
  const scratch = new Sink();
  let stepStart = cursor.index;
  // Short hops first: a header must be read before its layout can seek.
  for (let hop = 1; !cursor.done && cursor.index < index; hop = Math.min(hop * 2, BATCH_VALUES)) {
    const before = cursor.index;
    cursor.seek?.({ kind: 'index', index: index - 1 });
    if (cursor.index > before) hop = 1;
    scratch.values.truncate(0);
    stepStart = decodeUntil(cursor, scratch, Math.min(index, cursor.index + hop));
  }
  return stepStart;
}

/** As much of `skipUntil` as takes only a moment, for callers that must pause. */
export function skipTowards(cursor: Cursor, index: number): void {
  cursor.seek?.({ kind: 'index', index });
  skipUntil(cursor, Math.min(index, cursor.index + BATCH_VALUES));
}

/** The place from which to reach a value: a checkpoint where one is known, else the start. */
export type Resume = (index: number) => Cursor;

export interface Slice {
  readonly from?: number;
  readonly limit?: number;
  readonly resume?: Resume;
}

/**
 * The values of a slice, a batch at a time in a list that is reused. Problems join `diagnostics`.
 * On the way to the slice the batches are empty, so that the caller can pause.
 */
export function* batchesOf(stream: Stream, diagnostics: Diagnostic[], slice: Slice = {}): Generator<IntList> {
  const { from = 0, limit = Infinity } = slice;
  const to = from + limit;
  const safeStart = Math.max(0, from - MAX_STEP_VALUES);
  const cursor = slice.resume?.(safeStart) ?? stream.open();
  // Most lists are short and read from their start, where a fork would cost more than their values.
  const before = safeStart > 0 ? cursor.fork() : undefined;
  while (!cursor.done && cursor.index < safeStart) {
    skipTowards(cursor, safeStart);
    yield new IntList(0);
  }
  const out = new Sink(undefined, new IntList(), diagnostics);
  if (before && cursor.done) {
    // The list ended before the slice. Say why, if damage is the reason.
    while (!before.done) {
      out.values.truncate(0);
      decodeUntil(before, out, before.index + BATCH_VALUES);
      yield new IntList(0);
    }
    return;
  }

  // A slice that reaches the last value reads on, to the checks at the end of the list.
  while (!cursor.done && (cursor.index < to || cursor.index === cursor.count)) {
    out.values.truncate(0);
    const first = cursor.index;
    const isAtEdge = first < from || first >= to - MAX_STEP_VALUES;
    if (isAtEdge) {
      out.index = first;
      cursor.step(out);
      const batch = out.values.slice(Math.max(0, from - first), Math.max(0, to - first));
      if (batch.length > 0) yield batch;
    } else {
      decodeUntil(cursor, out, Math.min(first + BATCH_VALUES, to - MAX_STEP_VALUES));
      yield out.values;
    }
  }
}

function checkListLength(length: number): void {
  if (length <= MAX_LIST_VALUES) return;
  throw new InputError(
    `This needs the whole list in memory, and the limit is ${formatInt(MAX_LIST_VALUES)} values. Choose a part of it.`,
  );
}

/** Decodes straight into the result, which a slice cannot. */
function decodeWhole(stream: Stream, cursor: Cursor): Decoded {
  // The count may be damaged, so it is trusted only as far as a value for every bit.
  const likely = Math.min(stream.count ?? 0, stream.end - stream.start, MAX_LIST_VALUES);
  const out = new Sink(undefined, new IntList(likely + OVERRUN));
  while (!cursor.done) {
    decodeUntil(cursor, out, cursor.index + BATCH_VALUES);
    checkListLength(out.values.length);
  }
  return { values: out.values, diagnostics: out.diagnostics };
}

/** A whole list or a slice of it, in memory. Refuses more than `MAX_LIST_VALUES`. */
export function decodeStream(stream: Stream, slice: Slice = {}): Decoded {
  const { from = 0, limit = Infinity, resume } = slice;
  if (from === 0 && limit === Infinity) return decodeWhole(stream, resume?.(0) ?? stream.open());
  const decoded: Decoded = { values: new IntList(), diagnostics: [] };
  for (const batch of batchesOf(stream, decoded.diagnostics, slice)) {
    checkListLength(decoded.values.length + batch.length);
    decoded.values.append(batch);
  }
  return decoded;
}
