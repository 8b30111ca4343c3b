import { type Cursor, MAX_STEP_VALUES } from '../decode/cursor';
import type { Diagnostic } from '../decode/diagnostic';
import { MAX_DIAGNOSTICS, Sink } from '../decode/sink';
import { type Resume, type Stream, skipTowards } from '../decode/stream';
import type { IndexFile } from '../formats/format';
import type { IntList } from '../int-list';
import type { Work } from '../work';

/** A portion takes a few milliseconds at most, under the slowest codec. */
const MAX_PORTION_VALUES = 2 ** 14;
const MAX_TRACED_PORTION_VALUES = 2 ** 11;
const MAX_PORTION_STEPS = 2 ** 12;

/** As many consecutive values as decode without a pause. The next portion reuses its memory. */
export interface Portion {
  readonly first: number;
  readonly values: IntList;
  readonly diagnostics: readonly Diagnostic[];
  /** The fraction of the whole stream that has been decoded. */
  readonly progress: number;
}

export interface ValueStretch {
  readonly from?: number;
  readonly to?: number;
  readonly resume?: Resume;
}

/**
 * Decodes a stretch in portions, so that the caller can yield between them. A portion may be
 * empty and may reach a little outside the stretch. Where damage loses values, the next one starts after them.
 */
export function* portionsOf(
  stream: Stream,
  stretch: ValueStretch = {},
  out = new Sink(),
): Generator<Portion> {
  const { from = 0, to = Infinity, resume } = stretch;
  const safeStart = Math.max(0, from - MAX_STEP_VALUES);
  const cursor = resume?.(safeStart) ?? stream.open();
  const portionFrom = (first: number): Portion => {
    const { values, diagnostics } = out;
    return { first, values, diagnostics, progress: progressOf(stream, cursor) };
  };

  while (!cursor.done && cursor.index < safeStart) {
    skipTowards(cursor, safeStart);
    yield portionFrom(cursor.index);
  }
  // Short portions first, since many searches end at once.
  const longest = out.trace ? MAX_TRACED_PORTION_VALUES : MAX_PORTION_VALUES;
  for (let size = MAX_STEP_VALUES; !cursor.done && cursor.index < to; size = Math.min(size * 2, longest)) {
    const first = cursor.index;
    decodePortion(cursor, out, Math.min(to, first + size));
    yield portionFrom(first);
  }
}

function decodePortion(cursor: Cursor, out: Sink, stop: number): void {
  const first = cursor.index;
  out.clear();
  for (let steps = 0; steps < MAX_PORTION_STEPS && !cursor.done && cursor.index < stop; steps++) {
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
