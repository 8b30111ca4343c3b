import { sourceAt } from '../bits/decompressed';
import { readBytes } from '../bits/source';
import { byteRangeOf } from '../bits/span';
import { type Cursor, MAX_STEP_VALUES } from './cursor';
import type { Diagnostic } from './diagnostic';
import { type Explanation, Recorder } from './recorder';
import { Sink } from './sink';
import { type Resume, type Stream, skipUntil } from './stream';

/** A window holds the steps that begin in one stretch of this many values, so windows always tile alike. */
export const WINDOW_VALUES = MAX_STEP_VALUES;
/** The hex column of a long field stops here. */
const MAX_BYTES_PER_SPAN = 24;

/** Everything needed to draw one stretch of a list. */
export interface Window extends Explanation {
  /** The values `[start, end)`. The window before holds `start − 1`, and the one after holds `end`. */
  readonly start: number;
  readonly end: number;
  readonly isLast: boolean;
  readonly diagnostics: Diagnostic[];
  /** The bytes under the fields, by their offset in the file. */
  readonly bytes: Record<number, number>;
}

/** Explains the window that holds the value at `index`; past the end of the list, the last one. */
export function explainWindow(stream: Stream, index: number, resume: Resume = () => stream.open()): Window {
  let first = index - (index % WINDOW_VALUES);
  for (;;) {
    const cursor = resume(Math.max(0, first - 1));
    const stepStart = skipUntil(cursor, first);
    if (!cursor.done && cursor.index <= index) return explainSteps(stream, cursor, first + WINDOW_VALUES);
    // The step that covers the index began in an earlier window.
    first = Math.min(first - WINDOW_VALUES, stepStart - (stepStart % WINDOW_VALUES));
  }
}

/** Every window that holds a value of `[from, to)`, in order. */
export function* windowsOf(stream: Stream, from = 0, to = Infinity, resume?: Resume): Generator<Window> {
  let window = explainWindow(stream, from, resume);
  yield window;
  if (window.isLast) return;
  const cursor = resume?.(window.end - 1) ?? stream.open();
  skipUntil(cursor, window.end);
  while (!window.isLast && !cursor.done && (window.end < to || window.end === cursor.count)) {
    window = explainSteps(stream, cursor, cursor.index - (cursor.index % WINDOW_VALUES) + WINDOW_VALUES);
    yield window;
  }
}

/** Takes one step, and tells the recorder the values that came out. */
export function recordStep(cursor: Cursor, out: Sink, recorder: Recorder): void {
  const first = cursor.index;
  out.index = first;
  out.values.truncate(0);
  cursor.step(out);
  for (let offset = 0; offset < out.values.length; offset++)
    recorder.value(first + offset, out.values.get(offset));
}

function explainSteps(stream: Stream, cursor: Cursor, stop: number): Window {
  const recorder = new Recorder(stream.source);
  const out = new Sink(recorder);
  const start = cursor.index;
  while (!cursor.done && cursor.index < stop) recordStep(cursor, out, recorder);
  recorder.dropUnusedUnit();
  return {
    start,
    end: cursor.index,
    isLast: cursor.done,
    units: recorder.units,
    values: recorder.values.map((explained) =>
      stream.deletions?.has(Number(explained.value)) ? { ...explained, isDeleted: true } : explained,
    ),
    tables: recorder.tables,
    diagnostics: out.diagnostics,
    bytes: bytesUnder(stream, recorder),
  };
}

function bytesUnder(stream: Stream, explanation: Explanation): Record<number, number> {
  const bytes: Record<number, number> = {};
  for (const unit of explanation.units) {
    for (const span of unit.fields.flatMap((field) => field.spans)) {
      const { from, to } = byteRangeOf(span);
      if (from in bytes && to - 1 in bytes && to - from <= 2) continue;
      const source = sourceAt(stream.source, from);
      readBytes(source, from, Math.min(to - from, MAX_BYTES_PER_SPAN)).forEach((byte, offset) => {
        bytes[from + offset] = byte;
      });
    }
  }
  return bytes;
}
