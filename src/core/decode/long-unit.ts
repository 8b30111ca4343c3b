import type { Span } from '../bits/span';
import type { IntList } from '../int-list';
import type { Int } from '../integers';
import { MAX_STEP_VALUES } from './cursor';
import type { Diagnostic } from './diagnostic';
import type { Sink } from './sink';
import type { FieldNote, Trace, UnitStyle } from './trace';

/** One reading of a unit keeps the fields of at most this many steps. */
const MAX_REPLAYED_STEPS = 128;

/** What the latest reading again said about some steps. Only one is kept, since checkpoints keep many units. */
let replayed: { unit: LongUnit; listFirst: number; firstStep: number; steps: HeldTrace[] } | undefined;

/**
 * The values that a unit emitted beyond the first step's 256, which further steps hand out. It never changes,
 * so checkpoints share it. Fields are not kept: to trace a step, the unit is read again.
 */
export class LongUnit {
  private readonly values: IntList;
  private readonly diagnostics: Diagnostic[];

  /** Takes the surplus back out of `out`, which held `before` values and diagnostics when the unit began. */
  constructor(
    out: Sink,
    before: { readonly values: number; readonly diagnostics: number },
    /** The index of the unit's first value. */
    private readonly first: number,
    /** Reads the unit again, and tells `trace` about it. */
    private readonly replay: (trace: SlicedTrace) => void,
    /** Does what the unit did after its last value: ends the list, or throws. */
    private readonly close: () => boolean,
  ) {
    this.values = out.values.slice(before.values);
    const listFirst = out.index - this.values.length;
    out.values.truncate(before.values + MAX_STEP_VALUES);
    out.index = listFirst + MAX_STEP_VALUES;
    const reported = out.diagnostics.splice(before.diagnostics);
    out.diagnostics.push(...reported.filter(({ index }) => index < out.index));
    this.diagnostics = reported.map((found) => ({ ...found, index: found.index - listFirst }));
  }

  /** The index after its last value. */
  get end(): number {
    return this.first + this.values.length;
  }

  /** Emits the values of the step that begins at `index`, and returns the index after them. */
  emitFrom(index: number, out: Sink): number {
    const from = index - this.first;
    const to = Math.min(from + MAX_STEP_VALUES, this.values.length);
    const stop = to === this.values.length ? Infinity : to;
    const listFirst = out.index - from;
    if (out.trace) this.fieldsOf(from / MAX_STEP_VALUES, listFirst).tell(out.trace);
    for (const diagnostic of this.diagnostics) {
      if (diagnostic.index < from || diagnostic.index >= stop) continue;
      out.index = listFirst + diagnostic.index;
      out.report(diagnostic);
    }
    out.values.append(this.values, from, to);
    out.index = listFirst + to;
    return this.first + to;
  }

  /** After the last value: whether the unit ended the list. Throws the damage that the unit met. */
  finish(): boolean {
    return this.close();
  }

  /** Steps that are asked for in order are read in ever larger batches, or explaining all would be quadratic. */
  private fieldsOf(step: number, listFirst: number): HeldTrace {
    const known = replayed?.unit === this && replayed.listFirst === listFirst ? replayed : undefined;
    const place = known ? step - known.firstStep : -1;
    if (known && place >= 0 && place < known.steps.length) return known.steps[place];
    const length = place === known?.steps.length ? Math.min(4 * place, MAX_REPLAYED_STEPS) : 2;
    const steps = Array.from({ length }, () => new HeldTrace());
    this.replay(new LaterStepsTrace(listFirst, steps, step, this.values.length));
    replayed = { unit: this, listFirst, firstStep: step, steps };
    return steps[0];
  }
}

/** Passes what a unit says about each of its values to the trace of the step that hands that value out. */
export abstract class SlicedTrace implements Trace {
  /** Where the unit's values go, which tells how many it has emitted. */
  sink: Sink | undefined = undefined;

  /** `first` is the index in the list of the unit's first value. */
  constructor(readonly first: number) {}

  hears(index: number | undefined): boolean {
    return this.traceFor(index) !== undefined;
  }

  unit(name: string, style?: UnitStyle): void {
    this.traceFor(undefined)?.unit(name, style);
  }

  field(spans: Span | readonly Span[], note: FieldNote, spelled?: Int): void {
    this.traceFor(note.value)?.field(spans, note, spelled);
  }

  derive(index: number, name: string, arithmetic: string): void {
    this.traceFor(index)?.derive(index, name, arithmetic);
  }

  gap(index: number, gap: Int): void {
    this.traceFor(index)?.gap(index, gap);
  }

  /** `place` counts from the unit's first value. */
  protected abstract traceAt(place: number, emitted: number): Trace | undefined;

  /** Where to tell something about the value `owner`, or else about the next value. */
  private traceFor(owner: number | undefined): Trace | undefined {
    const emitted = (this.sink?.index ?? this.first) - this.first;
    return this.traceAt(owner === undefined ? emitted : Math.max(0, owner - this.first), emitted);
  }
}

/** For the first reading of a unit, whose length is not known yet. */
export class FirstStepTrace extends SlicedTrace {
  /** What came after the step's values, which still belongs to it if the unit emits no further value. */
  private held: HeldTrace | undefined = undefined;

  constructor(
    private readonly trace: Trace,
    first: number,
  ) {
    super(first);
  }

  /** Call it if the unit turned out to fit one step. */
  release(): void {
    this.held?.tell(this.trace);
  }

  protected traceAt(place: number, emitted: number): Trace | undefined {
    if (place < MAX_STEP_VALUES) return this.trace;
    return emitted <= MAX_STEP_VALUES ? (this.held ??= new HeldTrace()) : undefined;
  }
}

class LaterStepsTrace extends SlicedTrace {
  constructor(
    first: number,
    private readonly steps: readonly Trace[],
    private readonly firstStep: number,
    private readonly unitValues: number,
  ) {
    super(first);
  }

  protected traceAt(place: number): Trace | undefined {
    // What follows the last value goes with it.
    const at = Math.floor(Math.min(place, this.unitValues - 1) / MAX_STEP_VALUES) - this.firstStep;
    return at >= 0 && at < this.steps.length ? this.steps[at] : undefined;
  }
}

class HeldTrace implements Trace {
  private readonly calls: ((trace: Trace) => void)[] = [];
  readonly unit: Trace['unit'] = (...said) => this.calls.push((trace) => trace.unit(...said));
  readonly field: Trace['field'] = (...said) => this.calls.push((trace) => trace.field(...said));
  readonly derive: Trace['derive'] = (...said) => this.calls.push((trace) => trace.derive(...said));
  readonly gap: Trace['gap'] = (...said) => this.calls.push((trace) => trace.gap(...said));

  tell(trace: Trace): void {
    for (const call of this.calls) call(trace);
  }
}
