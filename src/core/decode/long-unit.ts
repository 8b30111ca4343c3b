import type { Span } from '../bits/span';
import type { IntList } from '../int-list';
import type { Int } from '../integers';
import { MAX_STEP_VALUES } from './cursor';
import type { Diagnostic } from './diagnostic';
import type { Sink } from './sink';
import type { FieldNote, Trace, UnitStyle } from './trace';

/**
 * The values that a unit emitted beyond the first step's 256, which further steps hand out. It never changes,
 * so checkpoints share it. Fields are not kept: a step that is traced has the unit read again.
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
    if (out.trace) this.replay(new SlicedTrace(out.trace, listFirst, from, stop));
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
}

/** Passes on what concerns the values `[from, to)` of a unit, counted from its first value. */
export class SlicedTrace implements Trace {
  /** Where the unit's values go, which tells how many it has emitted. */
  sink: Sink | undefined = undefined;
  /** What came after the slice, which still belongs to it if the unit emits no further value. */
  private held: HeldTrace | undefined = undefined;

  constructor(
    private readonly trace: Trace,
    /** The index in the list of the unit's first value. */
    readonly first: number,
    private readonly from: number,
    private readonly to: number,
  ) {}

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

  /** Call it if the unit turned out to fit one step. */
  release(): void {
    for (const call of this.held?.calls ?? []) call(this.trace);
  }

  /** Where to tell something about the value `owner`, or else about the next value. */
  private traceFor(owner: number | undefined): Trace | undefined {
    const emitted = (this.sink?.index ?? this.first) - this.first;
    const place = owner === undefined ? emitted : Math.max(0, owner - this.first);
    if (place >= this.from && place < this.to) return this.trace;
    return this.from === 0 && emitted <= this.to ? (this.held ??= new HeldTrace()) : undefined;
  }
}

class HeldTrace implements Trace {
  readonly calls: ((trace: Trace) => void)[] = [];
  readonly unit: Trace['unit'] = (...said) => this.calls.push((trace) => trace.unit(...said));
  readonly field: Trace['field'] = (...said) => this.calls.push((trace) => trace.field(...said));
  readonly derive: Trace['derive'] = (...said) => this.calls.push((trace) => trace.derive(...said));
  readonly gap: Trace['gap'] = (...said) => this.calls.push((trace) => trace.gap(...said));
}
