// Measures the rates in docs/detection.md.
//   tsx scripts/measure-detection.ts [--seed N] [--lists N] [--tuning] [--only TEXT] [--misses]
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parseLayout } from '../src/core/layout/spec';
import * as cases from './detection/cases';
import { type Task, type Verdict, judge, ratesOf } from './detection/judge';
import { HELD_OUT_DISTRIBUTIONS, TUNING_DISTRIBUTIONS } from './detection/lists';
import { Random } from './detection/random';

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: '2026' },
    lists: { type: 'string', default: '12' },
    tuning: { type: 'boolean', default: false },
    only: { type: 'string', default: '' },
    misses: { type: 'boolean', default: false },
  },
});
const distributions = Object.keys(flags.tuning ? TUNING_DISTRIBUTIONS : HELD_OUT_DISTRIBUTIONS);

function drawn(specs: readonly string[], draw = cases.drawCase, lists = Number(flags.lists)): cases.Case[] {
  const random = new Random(Number(flags.seed));
  return specs.flatMap((spec) =>
    Array.from({ length: lists }, () => draw(parseLayout(spec), random, distributions)),
  );
}

function faulty(specs: readonly string[]): cases.Case[] {
  const random = new Random(Number(flags.seed) + 1);
  return drawn(specs).map((sound) => cases.withFault(sound, random));
}

function describeMiss({ name, place, isConvincing, candidates }: Verdict): string {
  const leaders = candidates.slice(0, 3).map(({ spec, score }) => `${spec} ${score}`);
  return `  ${name}: place ${place}${isConvincing ? '' : ', not convincing'}; ${leaders.join(' | ')}`;
}

function report(title: string, task: Task, samples: () => cases.Case[]): void {
  if (!title.includes(flags.only)) return;
  const verdicts = samples().map((sample) => judge(sample, task));
  const { first, firstThree, convincing } = ratesOf(verdicts);
  const shares = [first, firstThree, convincing].map((share) => `${(100 * share).toFixed(1)}%`);
  console.log(`| ${[title, verdicts.length, ...shares].join(' | ')} |`);
  if (!flags.misses) return;
  for (const miss of verdicts.filter(({ place, isConvincing }) => place > 0 || !isConvincing))
    console.log(describeMiss(miss));
}

console.log('| Data | Lists | First | First three | Convincing |');
console.log('| --- | --: | --: | --: | --: |');
const testData = process.env.BITSTREAM_TESTDATA;
if (testData) {
  const vectors = cases.vectorCases(join(testData, 'vectors'));
  report('Vectors of 100 values or more', 'content', () =>
    vectors.filter(({ values }) => values.length >= cases.LEAST_VALUES),
  );
  report('All vectors, with expected values', 'expected', () => vectors);
  const drawReal = cases.collectionDrawer(join(testData, 'corpus', 'gcide.docs'));
  report('GCIDE lists: library layouts', 'content', () => drawn(cases.LIBRARY_SPECS, drawReal));
  report('GCIDE lists: common dialects', 'content', () => drawn(cases.DIALECT_SPECS, drawReal));
}
const allSpecs = [...cases.LIBRARY_SPECS, ...cases.DIALECT_SPECS, ...cases.TEXTBOOK_SPECS];
report('Generated: library layouts', 'content', () => drawn(cases.LIBRARY_SPECS));
report('Generated: common dialects', 'content', () => drawn(cases.DIALECT_SPECS));
report('Generated: the other codecs', 'content', () => drawn(cases.TEXTBOOK_SPECS));
report('With a fault: library layouts', 'fault', () => faulty(cases.LIBRARY_SPECS));
report('With a fault: common dialects', 'fault', () => faulty(cases.DIALECT_SPECS));
report('Disguised, with expected values', 'expected', () =>
  drawn(allSpecs, cases.drawDisguisedCase, Math.ceil(Number(flags.lists) / 4)),
);
