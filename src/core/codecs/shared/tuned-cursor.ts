import { Cursor } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';

/** A loop may scribble on this many entries past its last value, which lets it write in fixed strides. */
export const OVERRUN = 8;
/** Fewer values than this do not repay the set-up of a loop. */
const MIN_BATCH = 4;
const MAX_BATCH = 2 ** 16;
/** Room for runs, which take less than a bit a value. */
const RUN_ALLOWANCE = 1024;

/** What a tuned loop works on. It moves `position` and `filled` past what it decoded. */
export interface Batch {
  readonly view: DataView;
  /** The next bit of `view`. */
  position: number;
  /** The first byte of `view` that the loop must leave to a step. */
  readonly end: number;
  readonly data: Float64Array;
  /** The index in `data` of the next value. */
  filled: number;
  /** `filled` must not pass this. */
  readonly stop: number;
}

/** A cursor whose `bulk` is a plain loop over bytes in memory. */
export abstract class TunedCursor extends Cursor {
  /** Decodes whole steps, and stops before any that does not fit the batch or has something to report. */
  protected fill?(batch: Batch): void;

  override bulk(out: Sink, limit: number): void {
    const { reader } = this;
    // A count is not yet checked against the data, so it alone must not size an allocation.
    const wanted = Math.min(limit, this.left, reader.remaining + RUN_ALLOWANCE, MAX_BATCH) | 0;
    if (!this.fill || wanted < MIN_BATCH || reader.packing.swap !== 1) return;
    const { view, start, end } = reader.pageAt(reader.position);
    // Without a count, only a step can tell the last values from padding.
    const heldBack = this.count === undefined ? (this.slack >>> 3) + 1 : 0;
    const first = out.values.length | 0;
    const batch: Batch = {
      view,
      position: (reader.position - start) | 0,
      end: end - heldBack,
      data: out.values.reserve(wanted + OVERRUN),
      filled: first,
      stop: first + wanted,
    };
    this.fill(batch);
    reader.position = start + batch.position;
    this.emitted(out, batch.filled - first);
  }
}
