import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import { notePadding } from '../../decode/padding';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { roundUp } from '../../integers';
import { formatInt } from '../../wording';
import { mismatch, unlessDamaged } from '../shared/mismatch';

/** More samples than this in one step are drawn as one field. */
const MAX_SINGLE_SAMPLES = 8;

/** A stored answer for one item: where a one or a zero lies, or how many ones lie before a bit. */
export interface Sample {
  readonly item: number;
  readonly answer: number;
}

/** Answers to rank or select that a layout stores for some items of a bit array. It never changes. */
export interface Samples {
  /** The first item from `item` on that has a sample. */
  next(item: number): number;
  /** Explains the samples of the items `[from, to)`, and checks them against the true answers. */
  pass(from: number, to: number, answerOf: (item: number) => number, out: Sink): void;
  /** Explains any slot that is left after the last item. */
  finish?(items: number, out: Sink): void;
  /** The nearest sample at or before `item`, if it lies after the item `passed`. */
  nearest(item: number, passed: number, log?: QueryLog): Sample | undefined;
}

export type SampleKind = 'select₁' | 'select₀' | 'rank₁';

export interface SampleLayout {
  readonly kind: SampleKind;
  readonly start: number;
  readonly count: number;
  readonly width: number;
  readonly period: number;
  readonly lane: string;
}

export function describeSample(kind: SampleKind, { item, answer }: Sample): string {
  const reading =
    kind === 'rank₁'
      ? `${formatInt(answer)} ones lie before bit ${formatInt(item)}`
      : `the ${kind === 'select₁' ? 'one' : 'zero'} that has ${formatInt(item)} before it lies at bit ${formatInt(answer)}`;
  return `${kind}(${formatInt(item)}) = ${formatInt(answer)}: ${reading}`;
}

export function checkSample(expected: number, found: number, span: Span, out: Sink): void {
  if (found === expected) return;
  const message = 'A stored sample disagrees with the bits that it points into.';
  out.report(mismatch('skip-pointer', message, { expected, found }, span));
}

/** Fields of one width, for the items `period`, 2 × `period` and so on. */
export class SampleTable implements Samples {
  private constructor(
    private readonly reader: BitReader,
    private readonly layout: SampleLayout,
  ) {}

  /** Undefined for a table without samples, as most are. */
  static of(reader: BitReader, layout: SampleLayout): SampleTable | undefined {
    return layout.count === 0 ? undefined : new SampleTable(reader, layout);
  }

  next(item: number): number {
    return roundUp(Math.max(1, item), this.layout.period);
  }

  pass(from: number, to: number, answerOf: (item: number) => number, out: Sink): void {
    const { kind, period, count, width, lane } = this.layout;
    const first = this.next(from) / period;
    const last = Math.min(count, Math.floor((to - 1) / period));
    if (first > last) return;
    const reader = this.readerAt(first);
    const start = reader.position;
    const trace = last - first < MAX_SINGLE_SAMPLES ? out.trace : undefined;
    for (let item = first * period; item <= last * period; item += period) {
      const answer = reader.read(width);
      trace?.field(reader.last, {
        role: 'pointer',
        name: `${kind} sample`,
        label: formatInt(answer),
        meaning: describeSample(kind, { item, answer }),
        lane,
      });
      checkSample(answerOf(item), answer, reader.last, out);
    }
    if (trace) return;
    const meaning = `${kind} of every ${formatInt(period)}th item from ${formatInt(first * period)} to ${formatInt(last * period)}`;
    out.trace?.field(reader.span(start), {
      role: 'pointer',
      name: `${kind} samples`,
      label: 'samples',
      meaning,
      lane,
    });
  }

  finish(items: number, out: Sink): void {
    const { period, count, width, lane } = this.layout;
    if (count * period !== items) return;
    const reader = this.readerAt(count);
    const isZero = reader.read(width) === 0;
    notePadding(out, reader.last, isZero, { name: 'unused sample', lane });
  }

  nearest(item: number, passed: number, log?: QueryLog): Sample | undefined {
    const { kind, period, count, width } = this.layout;
    const number = Math.min(count, Math.floor(item / period));
    if (number === 0 || number * period <= passed) return undefined;
    const reader = this.readerAt(number);
    const answer = unlessDamaged(() => reader.read(width));
    if (answer === undefined) return undefined;
    const sample = { item: number * period, answer };
    log?.step(`Start from the stored sample ${describeSample(kind, sample)}.`, [reader.last]);
    return sample;
  }

  private readerAt(number: number): BitReader {
    return this.reader.fork(this.layout.start + (number - 1) * this.layout.width);
  }
}
