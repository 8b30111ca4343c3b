import { type Cursor, MAX_STEP_VALUES } from '../decode/cursor';
import type { Diagnostic } from '../decode/diagnostic';
import { MAX_DIAGNOSTICS, Sink } from '../decode/sink';
import { type Resume, type Stream, skipTowards } from '../decode/stream';
import type { IndexFile } from '../formats/format';
import type { IntList } from '../int-list';
import type { Work } from '../work';

/** A run takes a few milliseconds at most, under the slowest codec. */
const MAX_RUN_VALUES = 2 ** 14;
const MAX_TRACED_RUN_VALUES = 2 ** 11;
const MAX_RUN_STEPS = 2 ** 12;

/** Values with consecutive indexes. The next run reuses its memory. */
export interface Run {
  readonly first: number;
  readonly values: IntList;
  readonly diagnostics: readonly Diagnostic[];
  /** The fraction of the whole stream that lies behind. */
  readonly progress: number;
}

export interface Stretch {
  readonly from?: number;
  readonly to?: number;
  readonly resume?: Resume;
}

/**
 * Decodes a stretch in runs that each take a moment, so that the caller can yield between them. Runs may be
 * empty and may reach a little outside the stretch. Where damage loses values, the next run starts after them.
 */
export function* runsOf(stream: Stream, stretch: Stretch = {}, out = new Sink()): Generator<Run> {
  const { from = 0, to = Infinity, resume } = stretch;
  const safeStart = Math.max(0, from - MAX_STEP_VALUES);
  const cursor = resume?.(safeStart) ?? stream.open();
  const runFrom = (first: number): Run => {
    const { values, diagnostics } = out;
    return { first, values, diagnostics, progress: progressOf(stream, cursor) };
  };

  while (!cursor.done && cursor.index < safeStart) {
    skipTowards(cursor, safeStart);
    yield runFrom(cursor.index);
  }
  // Short runs first, since many searches end at once.
  const longest = out.trace ? MAX_TRACED_RUN_VALUES : MAX_RUN_VALUES;
  for (let size = MAX_STEP_VALUES; !cursor.done && cursor.index < to; size = Math.min(size * 2, longest)) {
    const first = cursor.index;
    decodeRun(cursor, out, Math.min(to, first + size));
    yield runFrom(first);
  }
}

function decodeRun(cursor: Cursor, out: Sink, stop: number): void {
  const first = cursor.index;
  out.values.truncate(0);
  out.diagnostics.length = 0;
  for (let steps = 0; steps < MAX_RUN_STEPS && !cursor.done && cursor.index < stop; steps++) {
    out.index = cursor.index;
    if (!out.trace) cursor.bulk?.(out, stop - cursor.index - 1);
    cursor.step(out);
    const hasLostValues = cursor.index !== first + out.values.length;
    if (hasLostValues || out.diagnostics.length >= MAX_DIAGNOSTICS / 2) return;
  }
}

function progressOf(stream: Stream, cursor: Cursor): number {
  if (cursor.done) return 1;
  const fraction = cursor.count
    ? cursor.index / cursor.count
    : (cursor.progress - stream.start) / Math.max(1, stream.end - stream.start);
  return Math.max(0, Math.min(1, fraction));
}

/** The number of lists, found a few at a time in a format without a directory. */
export function* findAllLists(file: IndexFile): Work<number> {
  while (file.findMoreLists?.()) yield 0;
  return file.listCount;
}
