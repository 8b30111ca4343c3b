import type { BitReader } from '../bits/reader';
import type { Int } from '../integers';
import type { Batch } from './batch';
import type { Sink } from './sink';
import type { QueryLog } from './trace';

/** The most values that one step may emit. It bounds the work of drawing any window. */
export const MAX_STEP_VALUES = 256;

/** A place in a list: the value at an index, or the first value that is not below `value`. */
export type Target =
  { readonly kind: 'index'; readonly index: number } | { readonly kind: 'value'; readonly value: number };

/** Whether sorted values that end before `endIndex`, with `lastValue`, all lie before the target. */
export function liesBefore(target: Target, endIndex: number, lastValue: number): boolean {
  return target.kind === 'index' ? endIndex <= target.index : lastValue < target.value;
}

/** The bits that a cursor is to decode. */
export interface CursorInput {
  /** The cursor's own reader, at the first bit. */
  readonly reader: BitReader;
  /** The number of values, where the context knows it. */
  readonly count?: number;
  /** Without a count: how many zero bits at the end may be padding. */
  readonly maxPadding?: number;
}

/**
 * A list being decoded, which can be stopped, copied and resumed. Opening one reads nothing; each step reads a
 * unit, emits its values, and tells the sink's trace what every bit was for. Codecs and formats write a
 * `Decoder` and get their cursor from `openDecoder`. The other subclasses only wrap such a cursor.
 */
export abstract class Cursor {
  /** The number of values passed so far. */
  index = 0;
  done = false;
  /** The number of values, once it is known. */
  count: number | undefined;
  readonly reader: BitReader;

  constructor(input: CursorInput) {
    this.reader = input.reader;
    this.count = input.count;
  }

  /** Reads one unit of at most `MAX_STEP_VALUES` values, or sets `done`. May throw `Damage`. */
  abstract step(out: Sink): void;

  /**
   * A tuned loop that does what further steps would do, untraced, and emits at most `limit` values.
   * It stops between steps, at any time, and before anything that a step would report.
   */
  bulk?(out: Sink, limit: number): void;

  /** The decoder's own tuned loop, if it has no header and no state, so that any list can be given to that loop alone. */
  loneLoop?(): ((batch: Batch) => void) | undefined;

  /**
   * Moves forward through the layout's own structure to a place between steps, at or before the step
   * that emits the target. It may do nothing, as it must before the header is read. May throw `Damage`.
   */
  seek?(target: Target, log?: QueryLog): void;

  /** The value at an index not yet passed, where the layout reaches one without decoding its neighbours. */
  access?(index: number, log?: QueryLog): Int | undefined;

  /** Once done, the first bit after the layout. Before that, the first bit after everything read. */
  abstract get end(): number;

  /** Where reading would be if the bits lay in the order they are read. Its growth is the cost of values. */
  abstract get progress(): number;

  /** A copy that goes on from here by itself. */
  abstract fork(): this;
}
