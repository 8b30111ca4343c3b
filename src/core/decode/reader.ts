import type { BitReader } from '../bits/reader';
import type { Packing, Span } from '../bits/span';
import { type Int, MAX_UINT64, MIN_INT64 } from '../integers';
import { formatInt } from '../wording';
import { type Cursor, MAX_STEP_VALUES } from './cursor';
import type { Embedded } from './decoder';
import { Explainer } from './explainer';
import { FieldReader, type Listeners } from './field-reader';
import { type Sink, silentSink } from './sink';

/** What the readers of one sequence share: how far it has come, and where its values and fields go. */
export interface ReaderHost extends Listeners {
  index: number;
  count: number | undefined;
  done: boolean;
  embedded: Embedded | undefined;
  readonly maxPadding: number;
  /** The index at which further values are dropped. */
  readonly stopIndex: number;
  /** Set only for a plugin, whose values are checked: the index that the running header or unit may not pass. */
  pluginLimit?: number;
}

/** A plugin's header or unit has emitted more values than it may. */
export class TooManyValues extends Error {}

/** Where and how a second reader reads. What is left out is as in the first. */
export interface Placement {
  readonly end?: number;
  /** The line of a unit that its fields are drawn on, unless their notes name another. */
  readonly lane?: string;
  readonly packing?: Packing;
}

/** What a decoder works with: it reads fields as a `FieldReader`, and takes the values that they make. */
export class Reader extends FieldReader<ReaderHost> {
  /** A reader outside any decoder, such as that of a file's header. It explains only if `out` has a trace. */
  static over(raw: BitReader, out: Sink = silentSink()): Reader {
    const explain = out.trace && new Explainer(out.trace, out, 'header');
    return new Reader(raw, {
      index: 0,
      count: undefined,
      done: false,
      embedded: undefined,
      maxPadding: 0,
      stopIndex: Infinity,
      sink: out,
      explain,
    });
  }

  /** A second reader elsewhere in the file, for the same values. It may be kept in the state. */
  at(position: number, { end, lane = this.lane, packing }: Placement = {}): Reader {
    const raw = this.raw.fork(position, end);
    return new Reader(packing ? raw.repacked(packing) : raw, this.host, lane);
  }

  /** The same place, for a copy of the sequence. */
  copyFor(host: ReaderHost): Reader {
    return new Reader(this.raw.fork(), host, this.lane, this.start);
  }

  /** The number of values that this decoder has passed. */
  get index(): number {
    return this.host.index;
  }

  /** The index of the next value in the whole list, which differs from `index` in an embedded decoder. */
  get listIndex(): number {
    return this.host.sink.index;
  }

  /** The number of values, if it is known. Assigning it overrules a count that was given. */
  get count(): number | undefined {
    return this.host.count;
  }

  set count(count: number | undefined) {
    this.host.count = count;
  }

  /** The number of values still to come; Infinity where only the end of the data tells. */
  get left(): number {
    const { count, index } = this.host;
    return count === undefined ? Infinity : count - index;
  }

  /** The values up to the next multiple of 256. A decoder that can stop anywhere emits no more in a unit. */
  get room(): number {
    return MAX_STEP_VALUES - (this.host.index % MAX_STEP_VALUES);
  }

  /** How many zero bits at the end of the data may be padding. */
  get maxPadding(): number {
    return this.host.maxPadding;
  }

  /** Whether the count is reached or, without a count, only padding is left. */
  get isExhausted(): boolean {
    const { count, index, maxPadding } = this.host;
    if (count !== undefined) return index >= count;
    return this.remaining <= maxPadding && this.peekRun(0) === this.remaining;
  }

  /** Whether the list is empty, for a layout that writes nothing at all for one. */
  get hasNoBits(): boolean {
    const { count, maxPadding } = this.host;
    return count === undefined ? this.remaining === 0 : count === 0 && this.remaining <= maxPadding;
  }

  /** Takes the count that the latest field stores. A count that was given wins, and a difference is reported. */
  setCount(stored: Int): void {
    this.checkCount(Number(stored));
    this.host.count ??= Number(stored);
  }

  /** Only reports a difference, for a layout that goes by its stored count whatever was given. */
  checkCount(stored: number, span?: Span): void {
    const given = this.host.count ?? stored;
    if (given === stored) return;
    const message = 'The stored count disagrees with the count that was given.';
    this.report('count', message, { expected: given, found: stored, span });
  }

  /** Hands on the next value. One beyond the count is dropped, so a unit may emit a padded block whole. */
  emit(value: Int): void {
    const { host } = this;
    if (host.index >= host.stopIndex) return;
    if (!Number.isInteger(value) && typeof value !== 'bigint') throw notAnInteger(value);
    if (host.pluginLimit !== undefined) {
      if (arguments.length > 1) throw new TypeError('r.emit takes one value. Call it once for each.');
      this.checkEmitted(value, value, 1, host.pluginLimit);
    }
    host.sink.values.push(value);
    host.sink.index++;
    host.index++;
  }

  /** Emits the first `count` of some safe integers. */
  emitAll(numbers: Float64Array, count = numbers.length): void {
    const { host } = this;
    const { values } = host.sink;
    const taken = Math.min(count, host.stopIndex - host.index) | 0;
    values.reserve(taken).set(taken === numbers.length ? numbers : numbers.subarray(0, taken), values.length);
    values.length += taken;
    host.sink.index += taken;
    host.index += taken;
  }

  /** Emits `count` safe integers from `first` on, each `step` above the one before. */
  emitRun(first: number, count: number, step = 1): void {
    const { host } = this;
    const { values } = host.sink;
    const wanted = Math.min(count, host.stopIndex - host.index);
    if (host.pluginLimit !== undefined)
      this.checkEmitted(first, first + (wanted - 1) * step, wanted, host.pluginLimit);
    const taken = wanted | 0;
    const data = values.reserve(taken);
    for (let offset = 0, at = values.length; offset < taken; offset++)
      data[at + offset] = first + offset * step;
    values.length += taken;
    host.sink.index += taken;
    host.index += taken;
  }

  /** Ends a list that turns out to have no values, whatever count was given. `start` may return the result. */
  finishEmpty(): undefined {
    this.host.count = 0;
    this.host.done = true;
  }

  /** Says that the next value has this index, after a seek or lost values. It leaves an embedded cursor. */
  skipTo(index: number): void {
    this.host.index = index;
    this.host.embedded = undefined;
  }

  /** Ends the sequence with this step. */
  finish(): void {
    this.host.done = true;
  }

  get isFinished(): boolean {
    return this.host.done;
  }

  /** Lets another cursor emit the next values, from the next step on. `unit` runs again once it is done. */
  embed(cursor: Cursor): void {
    this.host.embedded = { cursor, first: this.host.index, isBody: false, last: undefined };
  }

  /** Like `embed`, from a header, for a cursor that holds all the values. No `unit` is then needed. */
  embedBody(cursor: Cursor): void {
    this.host.embedded = { cursor, first: 0, isBody: true, last: undefined };
    this.host.count ??= cursor.count;
  }

  get embedded(): Embedded | undefined {
    return this.host.embedded;
  }

  private checkEmitted(first: Int, last: Int, count: number, limit: number): void {
    if (this.host.index + count > limit) throw new TooManyValues();
    if (!Number.isInteger(count) || count < 0) throw new RangeError(`A run cannot hold ${count} values.`);
    checkExact(first);
    checkExact(last);
  }
}

function notAnInteger(value: unknown): RangeError {
  if (typeof value === 'object' && value !== null)
    return new RangeError('A decoder emitted an array or an object. Emit each integer by itself.');
  const shown = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return new RangeError(`A decoder emitted ${shown}, which is not an integer.`);
}

function checkExact(value: Int): void {
  if (typeof value === 'bigint') {
    if (value >= MIN_INT64 && value <= MAX_UINT64) return;
    throw new RangeError(`A decoder emitted ${formatInt(value)}, which does not fit 64 bits.`);
  }
  if (!Number.isSafeInteger(value))
    throw new RangeError(
      `A decoder emitted ${value}, which is not exact. Beyond 2^53, compute with bigints.`,
    );
}
