import type { Int } from '../integers';
import { plural } from '../wording';
import { type Batch, openBatch } from './batch';
import { Cursor, type CursorInput, MAX_STEP_VALUES, type Target } from './cursor';
import type { Decoder, Embedded } from './decoder';
import { Damage, isError } from './diagnostic';
import { Explainer } from './explainer';
import { FirstStepTrace, LongUnit, type SlicedTrace } from './long-unit';
import { Reader, type ReaderHost } from './reader';
import { Sink, silentSink } from './sink';
import { copyState } from './state';
import type { QueryLog } from './trace';

/** After this many units in a row that neither read nor emit, a decoder is taken to be stuck. */
const MAX_IDLE_UNITS = 2 ** 16;

/** A cursor that reads `input` as the decoder says. */
export function openDecoder<State, Options>(
  decoder: Decoder<State, Options>,
  input: CursorInput,
  options: Options,
): Cursor {
  return new DecoderCursor(decoder, input, options);
}

/** A step is the header, one unit, or one step of an embedded cursor. */
class DecoderCursor<State, Options> extends Cursor implements ReaderHost {
  sink = silentSink();
  explain: Explainer | undefined = undefined;
  embedded: Embedded | undefined = undefined;
  readonly maxPadding: number;
  pluginLimit: number | undefined = undefined;
  private readonly r: Reader;
  private state: State;
  private isPastHeader: boolean;
  private longUnit: LongUnit | undefined = undefined;
  /** A copy of this cursor from which the next long unit can be reached. Without one, it is opened anew. */
  private afterLongUnit: this | undefined = undefined;
  private readonly givenCount: number | undefined;
  private idleUnits = 0;
  private idleAt = -1;

  constructor(
    private readonly decoder: Decoder<State, Options>,
    input: CursorInput,
    private readonly options: Options,
    original?: DecoderCursor<State, Options>,
  ) {
    super(input);
    this.givenCount = input.count;
    this.maxPadding = input.maxPadding ?? 0;
    this.r = new Reader(input.reader, this, undefined, original?.r.start);
    this.isPastHeader = original?.isPastHeader ?? !(decoder.header || decoder.start);
    const { state = {} as State } = decoder;
    if (original) this.state = (decoder.copyState ?? copyState)(original.state, this);
    else if (typeof state === 'function')
      this.state = (state as (r: Reader, options: Options) => State)(this.r, options);
    else this.state = decoder.state === undefined ? state : copyState(state, this);
  }

  get stopIndex(): number {
    return this.count === undefined || this.decoder.endsItself ? Infinity : this.count;
  }

  override get end(): number {
    if (this.embedded) return this.embedded.cursor.end;
    return (this.isPastHeader ? this.decoder.end?.(this.r, this.state) : undefined) ?? this.reader.position;
  }

  override get progress(): number {
    const { decoder, embedded, state } = this;
    if (!this.isPastHeader) return embedded?.cursor.progress ?? this.reader.position;
    const reached = embedded?.cursor.progress ?? decoder.progress?.(this.r, state) ?? this.reader.position;
    return reached - (decoder.passedBits?.(state) ?? 0);
  }

  step(out: Sink): void {
    this.sink = out;
    try {
      this.advance(out);
    } catch (error) {
      if (!(error instanceof Damage) || !this.isPastHeader) throw error;
      this.explainInSameUnit(out);
      if (!this.decoder.recover?.(this.r, this.state, this.options, error.problem)) throw error;
    } finally {
      // A checkpoint must not keep a window alive.
      this.sink = silentSink();
      this.explain = undefined;
    }
  }

  override bulk(out: Sink, limit: number): void {
    const { embedded, decoder } = this;
    const filled = out.values.length;
    if (this.longUnit) return;
    if (embedded) {
      embedded.cursor.bulk?.(out, limit);
      this.follow(embedded, out, filled);
      return;
    }
    if (this.reader.packing.swap !== 1 && !decoder.bulkTakesSwapped) return;
    const batch = decoder.bulk && this.isPastHeader && !this.done && openBatch(this, out.values, limit);
    if (!batch) return;
    const { position } = batch;
    decoder.bulk?.(batch, this.state, this.options);
    this.reader.position += batch.position - position;
    out.values.length = batch.filled;
    out.index += batch.filled - filled;
    this.index += batch.filled - filled;
  }

  override loneLoop(): ((batch: Batch) => void) | undefined {
    const { decoder, state, options } = this;
    const hasOnlyUnits = this.isPastHeader && decoder.state === undefined && !decoder.endsItself;
    return decoder.bulk && hasOnlyUnits ? (batch): void => decoder.bulk?.(batch, state, options) : undefined;
  }

  override seek(target: Target, log?: QueryLog): void {
    if (!this.isPastHeader || this.longUnit) return;
    this.decoder.seek?.(this.r, this.state, this.options, target, log);
    const { embedded } = this;
    if (!embedded) return;
    const { cursor, first } = embedded;
    cursor.seek?.(target.kind === 'index' ? { kind: 'index', index: target.index - first } : target, log);
    if (this.index !== first + cursor.index) embedded.last = undefined;
    this.index = first + cursor.index;
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    if (!this.isPastHeader || this.longUnit) return undefined;
    if (this.decoder.access) return this.decoder.access(this.r, this.state, this.options, index, log);
    if (!this.embedded) return undefined;
    const { cursor, first } = this.embedded;
    return index - first < (cursor.count ?? 0) ? cursor.access?.(index - first, log) : undefined;
  }

  override fork(): this {
    const copy = new DecoderCursor(this.decoder, this.inputAt(this.reader.position), this.options, this);
    const { index, count, done, embedded, longUnit, afterLongUnit } = this;
    const inner = embedded && { ...embedded, cursor: embedded.cursor.fork() };
    return Object.assign(copy, { index, count, done, embedded: inner, longUnit, afterLongUnit }) as this;
  }

  private inputAt(position: number): CursorInput {
    return { reader: this.reader.fork(position), count: this.givenCount, maxPadding: this.maxPadding };
  }

  private advance(out: Sink): void {
    if (this.longUnit) {
      this.continueLongUnit(this.longUnit, out);
      return;
    }
    if (!this.isPastHeader) {
      this.readHeader(out);
      if (this.done || !this.joinsSteps) return;
    }
    if (!this.embedded) {
      if (!this.decoder.unit || (!this.decoder.endsItself && this.r.isExhausted)) this.finish(out);
      else this.readUnit(out);
      if (!this.embedded || !this.joinsSteps) return;
    }
    this.stepEmbedded(this.embedded, out);
  }

  /** Without a count, zeros at the end are taken for padding. Where they would also decode, that is a guess. */
  private finish(out: Sink): void {
    const { remaining, position } = this.r;
    if (this.count === undefined && remaining > 0 && this.decoder.unit && this.fork().readsAValue()) {
      out.report({
        kind: 'count',
        severity: 'warning',
        message: 'The last bits are taken for padding because no count was given, but they could be values.',
        expected: 'a count',
        found: plural(remaining, 'zero bit'),
        span: this.reader.span(position, remaining),
      });
    }
    this.done = true;
  }

  private readsAValue(): boolean {
    const out = new Sink();
    return !this.runUnit(out, undefined) && out.values.length > 0 && !out.diagnostics.some(isError);
  }

  private get joinsSteps(): boolean {
    const { joinsSteps = false } = this.decoder;
    return typeof joinsSteps === 'function' ? joinsSteps(this.options) : joinsSteps;
  }

  private readHeader(out: Sink): void {
    const { decoder, r, options } = this;
    this.explain = out.trace && new Explainer(out.trace, out, 'header');
    if (decoder.start) {
      const state = decoder.start(r, options);
      this.done ||= state === undefined;
      if (state === undefined) return;
      this.state = state;
    }
    decoder.header?.(r, this.state, options);
    this.isPastHeader = true;
  }

  private readUnit(out: Sink): void {
    const first = this.index;
    if (!out.trace && this.decoder.unitValues) this.bulk(out, this.decoder.unitValues);
    if (this.index > first) return;
    const values = out.values.length;
    const diagnostics = out.diagnostics.length;
    const trace = out.trace && new FirstStepTrace(out.trace, out.index);
    const damage = this.runUnit(out, trace);
    if (out.values.length - values > MAX_STEP_VALUES) {
      this.splitLongUnit(out, { values, diagnostics }, first, damage);
      return;
    }
    trace?.release();
    if (damage) throw damage;
    if (this.index === first && !this.done) this.countIdleUnit();
  }

  private countIdleUnit(): void {
    const place = this.progress + this.index;
    this.idleUnits = place === this.idleAt ? this.idleUnits + 1 : 0;
    this.idleAt = place;
    if (this.idleUnits < MAX_IDLE_UNITS) return;
    throw new RangeError('A unit reads no bits and emits no value, so decoding would never end.');
  }

  /** Returns the damage that the unit met, because values that it emitted before may need steps of their own. */
  private runUnit(out: Sink, trace: SlicedTrace | undefined): Damage | undefined {
    this.sink = out;
    if (trace) trace.sink = out;
    this.explain = trace && new Explainer(trace, out, 'unit', this);
    try {
      this.decoder.unit?.(this.r, this.state, this.options);
      return undefined;
    } catch (error) {
      if (error instanceof Damage) return error;
      throw error;
    }
  }

  private splitLongUnit(
    out: Sink,
    before: { values: number; diagnostics: number },
    first: number,
    damage: Damage | undefined,
  ): void {
    const { done } = this;
    const earlier =
      this.afterLongUnit ?? new DecoderCursor(this.decoder, this.inputAt(this.r.start), this.options);
    // Cleared first, or each copy would keep the copy before it alive.
    this.afterLongUnit = undefined;
    this.afterLongUnit = this.fork();
    let atStart: DecoderCursor<State, Options> | undefined;
    const replay = (trace: SlicedTrace): void => (atStart ??= earlier.fork()).replayUnit(first, trace);
    const close = (): boolean => {
      if (damage) throw damage;
      return done;
    };
    this.longUnit = new LongUnit(out, before, first, replay, close);
    this.index = first + MAX_STEP_VALUES;
    this.done = false;
  }

  /** Reads the unit whose first value has this index, for a listener, without moving this cursor past it. */
  private replayUnit(first: number, trace: SlicedTrace): void {
    const out = new Sink();
    while (!this.done && (this.index < first || !this.isPastHeader || this.embedded)) {
      this.step(out);
      out.values.truncate(0);
    }
    const cursor = this.fork();
    out.index = trace.first;
    // Units without values may come first. Damage ends the replay, as it ended the first reading.
    let damage: Damage | undefined;
    while (cursor.index === first && !damage) damage = cursor.runUnit(out, trace);
  }

  private continueLongUnit(unit: LongUnit, out: Sink): void {
    this.index = unit.emitFrom(this.index, out);
    if (this.index < unit.end) return;
    this.longUnit = undefined;
    this.done = unit.finish();
  }

  private stepEmbedded(embedded: Embedded, out: Sink): void {
    const { cursor } = embedded;
    const filled = out.values.length;
    try {
      cursor.step(out);
    } finally {
      this.follow(embedded, out, filled);
    }
    if (!cursor.done) return;
    this.embedded = undefined;
    this.done = embedded.isBody;
    this.reader.position = cursor.end;
    this.explainInSameUnit(out);
    this.decoder.afterEmbedded?.(this.r, this.state, this.options, embedded);
  }

  private follow(embedded: Embedded, out: Sink, filled: number): void {
    if (embedded.isBody) this.count ??= embedded.cursor.count;
    const passed = embedded.first + embedded.cursor.index - this.index;
    if (passed === 0) return;
    this.index += passed;
    // A cursor that goes on after damage passes values that it never emits.
    embedded.last = passed === out.values.length - filled ? out.values.get(out.values.length - 1) : undefined;
  }

  private explainInSameUnit(out: Sink): void {
    this.explain = out.trace && new Explainer(out.trace, out, 'header');
    this.explain?.sameUnit();
  }
}
