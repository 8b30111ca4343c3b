import type { BitReader } from '../../bits/reader';
import { Cursor, MAX_STEP_VALUES, type Target, liesBefore } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { FieldNote, QueryLog, Trace } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { mismatch, unlessDamaged } from '../shared/mismatch';
import { describePosition, rangeText } from './bitmap';
import { CHUNK_VALUES } from './keyed-groups';
import { emitRun } from './run';

const RUN_BITS = 32;

interface Run {
  readonly number: number;
  /** The index of its first value in the container. */
  readonly first: number;
  readonly start: number;
  readonly length: number;
}

export interface RunContainer {
  readonly base: number;
  readonly count: number;
  readonly runs: number;
}

/**
 *     [ u16 start ] [ u16 length − 1 ]     for each run
 *
 * A step ends after every 256th value, inside a run if need be.
 */
export class RunsCursor extends Cursor {
  private run: Run = { number: -1, first: 0, start: 0, length: 0 };
  private readonly start: number;

  constructor(
    reader: BitReader,
    private readonly container: RunContainer,
  ) {
    super({ reader, count: container.count });
    this.start = reader.position;
  }

  step(out: Sink): void {
    const stop = Math.min(
      this.container.count,
      this.index - (this.index % MAX_STEP_VALUES) + MAX_STEP_VALUES,
    );
    while (this.index < stop) {
      if (this.index === this.run.first + this.run.length) this.readRun(out);
      const { first, start, length } = this.run;
      const count = Math.min(stop, first + length) - this.index;
      if (out.trace) this.explain(out.trace, out.index, count);
      emitRun(this.container.base + start + this.index - first, count, out);
      this.index += count;
    }
    this.done = this.left === 0;
    if (this.done && this.run.number + 1 < this.container.runs) throw this.wrongTotal('more');
  }

  override seek(target: Target, log?: QueryLog): void {
    const { base, count } = this.container;
    const lastIndex = count - 1;
    const wanted = target.kind === 'index' ? Math.min(target.index, lastIndex) : 0;
    const place: Target =
      target.kind === 'index' ? { kind: 'index', index: wanted - (wanted % MAX_STEP_VALUES) } : target;
    const run = this.findRun(place, log);
    if (!run) return;
    const index =
      place.kind === 'index' ? place.index : run.first + Math.max(0, place.value - base - run.start);
    if (index <= this.index || index > lastIndex) return;
    // A run that is still to begin is left for the step to read.
    this.run = index > run.first ? run : { ...run, number: run.number - 1, length: 0 };
    this.reader.position = this.start + (this.run.number + 1) * RUN_BITS;
    this.index = index;
  }

  override access(index: number, log?: QueryLog): number | undefined {
    const run = this.findRun({ kind: 'index', index }, log);
    if (!run) return undefined;
    const start = this.container.base + run.start;
    log?.step(`Count on from the start of the run: ${describePosition(start, index - run.first)}.`, []);
    return start + index - run.first;
  }

  private findRun(target: Target, log?: QueryLog): Run | undefined {
    const reader = this.reader.fork();
    const { base } = this.container;
    let run: Run | undefined = this.run;
    while (
      run &&
      (run.length === 0 || liesBefore(target, run.first + run.length, base + run.start + run.length - 1))
    ) {
      const previous: Run = run;
      run = unlessDamaged(() => this.runAfter(previous, reader));
    }
    if (!run || run === this.run) return run;
    log?.step(
      `Add up the lengths of the runs: run ${formatInt(run.number)} holds ${rangeText(base + run.start, run.length)}, from value ${formatInt(run.first)} of the container on.`,
      [reader.span(this.reader.position)],
    );
    return run;
  }

  private runAfter(previous: Run, reader: BitReader): Run {
    const first = previous.first + previous.length;
    if (previous.number + 1 === this.container.runs) throw this.wrongTotal(first);
    const run = { number: previous.number + 1, first, start: reader.word(2), length: reader.word(2) + 1 };
    if (first + run.length > this.container.count)
      throw this.wrongTotal(`at least ${formatInt(first + run.length)}`);
    return run;
  }

  private readRun(out: Sink): void {
    const previousEnd = this.run.start + this.run.length;
    const { start, length } = (this.run = this.runAfter(this.run, this.reader));
    if (start >= previousEnd && start + length <= CHUNK_VALUES) return;
    const span = this.reader.span(this.reader.position - RUN_BITS);
    const sides = {
      expected: `a run within ${formatInt(previousEnd)}–65,535`,
      found: rangeText(start, length),
    };
    if (start < previousEnd)
      out.report(mismatch('unsorted', 'A run starts before the last one ends.', sides, span));
    else out.report(mismatch('overflow', 'A run goes past the end of its container.', sides, span));
  }

  /** A run that began in an earlier step shows its bits again. */
  private explain(trace: Trace, firstIndex: number, count: number): void {
    const { number, first, start, length } = this.run;
    const { base } = this.container;
    const reader = this.reader.fork(this.reader.position - RUN_BITS);
    const passed = this.index - first;
    const note = (field: FieldNote): void => {
      reader.word(2);
      trace.field(reader.last, { ...field, governs: { first: firstIndex, count }, echo: passed > 0 });
    };
    trace.unit(`Run ${formatInt(number)}`, { caption: rangeText(base + start + passed, count) });
    note({ role: 'low', name: 'run start', label: formatInt(start), meaning: describePosition(base, start) });
    const meaning = `${formatInt(length - 1)} + 1: ${plural(length, 'value')} in a row`;
    note({ role: 'length', name: 'run length', label: `× ${formatInt(length)}`, meaning });
  }

  private wrongTotal(found: number | string): Damage {
    const message = 'The runs of a container do not add up to its cardinality.';
    const span = this.reader.span(this.reader.position - 16, 16);
    return new Damage(
      mismatch('count', message, { expected: plural(this.container.count, 'value'), found }, span),
    );
  }
}
