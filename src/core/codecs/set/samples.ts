import type { BitReader } from '../../bits/reader';
import { unlessDamaged } from '../../decode/diagnostic';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { formatInt } from '../../wording';

/** More samples than this in one unit are drawn as one field. */
const MAX_SINGLE_SAMPLES = 8;

/** A stored answer for one item: where a one or a zero lies, or how many ones lie before a bit. */
export interface Sample {
  readonly item: number;
  readonly answer: number;
}

/** Answers to rank or select that a layout stores for some items of a bit array. */
export interface Samples {
  /** Explains the samples of the items `[from, to)`, and checks them against the true answers. */
  check(r: Reader, from: number, to: number, answerOf: (item: number) => number): void;
  /** Explains any slot that is left after the last item. */
  checkUnused?(r: Reader, items: number): void;
  /** The nearest sample at or before `item`, if it lies after the item `passed`. */
  nearest(reader: BitReader, item: number, passed: number, log?: QueryLog): Sample | undefined;
}

type SampleKind = 'select₁' | 'select₀' | 'rank₁';

/** Fields of one width, for the items `period`, 2 × `period` and so on, up to `items`. */
export interface SampleLayout {
  readonly kind: SampleKind;
  readonly items: number;
  readonly period: number;
  readonly width: number;
}

export function describeSample(kind: SampleKind, { item, answer }: Sample): string {
  const reading =
    kind === 'rank₁'
      ? `${formatInt(answer)} ones lie before bit ${formatInt(item)}`
      : `the ${kind === 'select₁' ? 'one' : 'zero'} that has ${formatInt(item)} before it lies at bit ${formatInt(answer)}`;
  return `${kind}(${formatInt(item)}) = ${formatInt(answer)}: ${reading}`;
}

/** Checks the sample that was just read. */
export function checkSample(r: Reader, expected: number, found: number): void {
  if (found === expected) return;
  r.report('skip-pointer', 'A stored sample disagrees with the bits that it points into.', {
    expected,
    found,
  });
}

export function sampleBits({ items, period, width }: SampleLayout): number {
  return Math.floor(items / period) * width;
}

/** The samples at `start`; undefined where there are too few items to have any, as there mostly are. */
export function samplesAt(start: number, layout: SampleLayout, lane: string): Samples | undefined {
  if (layout.items < layout.period) return undefined;
  const { kind, period, width } = layout;
  const lastItem = layout.items - (layout.items % period);
  const startOf = (item: number): number => start + (item / period - 1) * width;
  const sampledAtOrBefore = (item: number): number => Math.min(lastItem, item - (item % period));
  const noteOf = (label: string, meaning: string): Note => ({ role: 'pointer', label, meaning, lane });
  return {
    check(r, from, to, answerOf) {
      const first = Math.ceil(Math.max(1, from) / period) * period;
      const last = sampledAtOrBefore(to - 1);
      if (first > last) return;
      const table = r.at(startOf(first));
      const isOneField = last - first >= MAX_SINGLE_SAMPLES * period;
      for (let item = first; item <= last; item += period) {
        const note = (answer: number): Note =>
          noteOf(formatInt(answer), describeSample(kind, { item, answer }));
        const answer = isOneField ? table.raw.read(width) : table.bits(width, `${kind} sample`, note);
        checkSample(table, answerOf(item), answer);
      }
      if (!isOneField) return;
      r.at(table.start).skip(table.position - table.start, `${kind} samples`, () =>
        noteOf(
          'samples',
          `${kind} of every ${formatInt(period)}th item from ${formatInt(first)} to ${formatInt(last)}`,
        ),
      );
    },
    checkUnused(r, items) {
      if (items === lastItem) r.at(startOf(lastItem)).padding(width, 'unused sample', lane);
    },
    nearest(reader, wanted, passed, log) {
      const item = sampledAtOrBefore(wanted);
      if (item === 0 || item <= passed) return undefined;
      const table = reader.fork(startOf(item));
      const sample = unlessDamaged(() => ({ item, answer: table.read(width) }));
      if (sample) log?.step(`Start from the stored sample ${describeSample(kind, sample)}.`, [table.last]);
      return sample;
    },
  };
}
