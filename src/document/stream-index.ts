import type { Cursor } from '../core/decode/cursor';
import type { Diagnostic } from '../core/decode/diagnostic';
import { Sink } from '../core/decode/sink';
import { type Resume, type Stream, decodeUntil, skipUntil } from '../core/decode/stream';
import { WINDOW_VALUES, type Window, explainWindow } from '../core/decode/window';
import { IntList } from '../core/int-list';
import { orderOf } from '../core/layout/domain';
import type { Work } from '../core/work';

/** Checkpoints thin out by half whenever there are more, so memory is flat however long the list. */
const MAX_CHECKPOINTS = 2048;
/** Decoding this many values takes well under a frame with any codec. */
const BATCH_VALUES = 2 ** 15;

/** A stretch of the list, and a cursor at its start. */
export interface Checkpoint {
  readonly cursor: Cursor;
  bits: number;
  min: number;
  max: number;
}

/** What one pass over a stream learns: where to resume, what each stretch costs, and what is damaged. */
export class StreamIndex {
  readonly checkpoints: Checkpoint[] = [];
  isSorted = true;
  /** Whether no value repeats its neighbour. */
  isStrict = true;
  private readonly frontier: Cursor;
  private readonly out = new Sink();
  private spacing: number;
  private lastValue = -Infinity;

  constructor(readonly stream: Stream) {
    this.frontier = stream.open();
    this.spacing = Math.max(1, Math.floor((stream.count ?? stream.bitLength / 16) / MAX_CHECKPOINTS));
  }

  get isComplete(): boolean {
    return this.frontier.done;
  }

  /** The number of values passed so far. */
  get reached(): number {
    return this.frontier.index;
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.out.diagnostics;
  }

  get fraction(): number {
    const { stream, frontier } = this;
    if (frontier.done) return 1;
    const count = stream.count ?? frontier.count;
    return Math.min(
      1,
      count ? frontier.index / count : (frontier.progress - stream.start) / (stream.bitLength || 1),
    );
  }

  /** Exact once the index is complete; before that, the stated count or a guess from the bits so far. */
  get estimatedCount(): number {
    if (this.isComplete) return this.reached;
    return this.stream.count ?? this.frontier.count ?? Math.round(this.reached / (this.fraction || 1));
  }

  /** A fork of the last known cursor at or before a value. */
  readonly resume: Resume = (index) => {
    const { frontier } = this;
    if (!frontier.done && frontier.index > 0 && frontier.index <= index) return frontier.fork();
    return (
      this.checkpoints.findLast(({ cursor }) => cursor.index <= index)?.cursor.fork() ?? this.stream.open()
    );
  };

  /** Decodes a little further. */
  advance(): void {
    const { frontier, out, checkpoints } = this;
    if (frontier.done) return;
    const latest = checkpoints.at(-1);
    if (!latest || frontier.index >= latest.cursor.index + this.spacing) this.addCheckpoint();
    const stretch = checkpoints[checkpoints.length - 1];
    const before = frontier.progress;
    out.values.truncate(0);
    decodeUntil(frontier, out, Math.min(stretch.cursor.index + this.spacing, frontier.index + BATCH_VALUES));
    stretch.bits += Math.max(0, frontier.progress - before);
    this.noteValues(stretch);
  }

  *complete(): Work<void> {
    while (!this.isComplete) {
      this.advance();
      yield this.fraction;
    }
  }

  /** A way to resume just before a value: by seeking where the layout can, else by indexing up to it. */
  *approach(index: number): Work<Resume> {
    let cursor = this.resume(index);
    while (!cursor.done && index - cursor.index > BATCH_VALUES) {
      const before = cursor.index;
      cursor.seek?.({ kind: 'index', index });
      if (cursor.index > before) continue;
      if (!this.isComplete && before <= this.reached && this.reached < index) {
        this.advance();
        cursor = this.resume(index);
      } else {
        const next = cursor.fork();
        skipUntil(next, before + BATCH_VALUES / 2);
        if (next.done) break;
        cursor = next;
      }
      yield this.fraction;
    }
    return (wanted) => {
      const known = this.resume(wanted);
      return cursor.index <= wanted && cursor.index > known.index ? cursor.fork() : known;
    };
  }

  /** A window may begin in the stretch before its value's, so this resumes early enough for that. */
  approachWindow(index: number): Work<Resume> {
    return this.approach(Math.max(0, index - 2 * WINDOW_VALUES));
  }

  *windowAt(index: number): Work<Window> {
    return explainWindow(this.stream, index, yield* this.approachWindow(index));
  }

  private addCheckpoint(): void {
    const { checkpoints } = this;
    if (checkpoints.length === MAX_CHECKPOINTS) {
      for (let at = 0; at < MAX_CHECKPOINTS; at += 2) {
        const [{ cursor, bits, min, max }, second] = [checkpoints[at], checkpoints[at + 1]];
        checkpoints[at / 2] = {
          cursor,
          bits: bits + second.bits,
          min: Math.min(min, second.min),
          max: Math.max(max, second.max),
        };
      }
      checkpoints.length = MAX_CHECKPOINTS / 2;
      this.spacing *= 2;
    }
    checkpoints.push({ cursor: this.frontier.fork(), bits: 0, min: Infinity, max: -Infinity });
  }

  private noteValues(stretch: Checkpoint): void {
    const { data, length } = this.out.values;
    if (length === 0) return;
    if (this.isSorted) {
      // As floats, like the ranges of the stretches.
      const order = orderOf(IntList.view(this.out.values.numbers()));
      this.isStrict &&= order === 'increasing' && data[0] > this.lastValue;
      this.isSorted = order !== 'any' && data[0] >= this.lastValue;
    }
    const [min, max] = this.isSorted ? [data[0], data[length - 1]] : extremes(data, length);
    stretch.min = Math.min(stretch.min, min);
    stretch.max = Math.max(stretch.max, max);
    this.lastValue = data[length - 1];
  }
}

function extremes(data: Float64Array, length: number): [min: number, max: number] {
  let min = data[0];
  let max = min;
  for (let at = 1; at < length; at++) {
    const value = data[at];
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return [min, max];
}
