import type { Int } from '../integers';
import type { Batch } from './batch';
import type { Cursor, Target } from './cursor';
import type { Problem } from './diagnostic';
import type { Reader, ReaderHost } from './reader';
import type { QueryLog } from './trace';

/**
 * How to read one sequence of values: a header, a unit, and the state between units.
 * `openDecoder` runs it, and takes care of counting, checkpoints, the size of a step and damage.
 *
 * Everything that changes while reading must be in `state`, which is copied at each checkpoint.
 */
export interface Decoder<State = unknown, Options = unknown> {
  /** The state before the first bit, or a function that makes it without reading. See `copyState`. */
  readonly state?: State | ((r: Reader, options: Options) => State);

  /** Takes the place of `copyState` at a checkpoint. */
  copyState?(state: State, host: ReaderHost): State;

  /** Runs once, before the first unit. */
  header?(r: Reader, state: State, options: Options): void;

  /**
   * Takes the place of `state` and `header` where the state cannot be made until the header is read.
   * It returns undefined for a list that ends there.
   */
  start?(r: Reader, options: Options): State | undefined;

  /** Reads a codeword, word or block and emits its values. Runs until the count is reached or the data ends. */
  unit?(r: Reader, state: State, options: Options): void;

  /** If set, `unit` runs until it calls `r.finish()`, and may emit more values than the count says. */
  readonly endsItself?: boolean;

  /**
   * If set, the header, or a unit that only embeds a cursor, is one step with what follows it.
   * Otherwise each is a step of its own, so that a query can seek straight after it.
   */
  readonly joinsSteps?: boolean | ((options: Options) => boolean);

  /**
   * A tuned loop that does what further units would do, when no one listens. It may stop after any unit,
   * and must stop before one that has a problem to report.
   */
  bulk?(batch: Batch, state: State, options: Options): void;

  /** Set where `bulk` reads only the batch's `view`. It then runs under a packing that swaps too. */
  readonly bulkTakesSwapped?: boolean;

  /** The values of a full unit, where that is fixed and large. `bulk` is then offered single units too. */
  readonly unitValues?: number;

  /** Moves forward with `r.skipTo`, to the start of a unit at or before the target's. It may do nothing. */
  seek?(r: Reader, state: State, options: Options, target: Target, log?: QueryLog): void;

  /** The value at an index not yet passed, if it can be read alone. Leaves `r` and the state as they are. */
  access?(r: Reader, state: State, options: Options, index: number, log?: QueryLog): Int | undefined;

  /** Runs when a cursor given to `r.embed` is done, with `r` at its end. */
  afterEmbedded?(r: Reader, state: State, options: Options, embedded: Embedded): void;

  /**
   * Offers to go on after damage in a unit or an embedded cursor. To accept, report the problem, move on
   * with `r.skipTo` and return true.
   */
  recover?(r: Reader, state: State, options: Options, problem: Problem): boolean;

  /** For a decoder that reads in several places at once, `Cursor.end`. The default is `r.position`. */
  end?(r: Reader, state: State): number;

  /** For a decoder that reads in several places at once, `Cursor.progress`. The default is `r.position`. */
  progress?(r: Reader, state: State): number;

  /** Where two parts of a list alternate: the bits of the other part passed so far, which `progress` leaves out. */
  passedBits?(state: State): number;
}

/** A cursor that reads a stretch of another's values: a partition, a block, or the body under a header. */
export interface Embedded {
  readonly cursor: Cursor;
  /** The index, in the outer sequence, of its first value. */
  readonly first: number;
  /** Whether it holds all the values, so that the outer sequence shares its count and ends with it. */
  readonly isBody: boolean;
  /** The latest value that it emitted; undefined if it has skipped or lost values since. */
  last: Int | undefined;
}
