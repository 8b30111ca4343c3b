// Measures the rates in docs/detection.md.
//   tsx scripts/measure-detection.ts [--seed N] [--lists N] [--only TEXT] [--misses]
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parseLayout } from '../src/core/layout/spec';
import * as cases from './detection/cases';
import { type Task, type Verdict, judge, ratesOf } from './detection/judge';
import { HELD_OUT_DISTRIBUTIONS } from './detection/lists';
import { Random } from './detection/random';

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: '2026' },
    lists: { type: 'string', default: '6' },
    only: { type: 'string', default: '' },
    misses: { type: 'boolean', default: false },
  },
});
const distributions = Object.keys(HELD_OUT_DISTRIBUTIONS);

function drawn(specs: readonly string[], draw = cases.drawCase, lists = Number(flags.lists)): cases.Case[] {
  const random = new Random(Number(flags.seed));
  return specs.flatMap((spec) =>
    Array.from({ length: lists }, () => draw(parseLayout(spec), random, distributions)),
  );
}

function describeMiss({ name, place, isConvincing, candidates }: Verdict): string {
  const leaders = candidates.slice(0, 3).map(({ spec, score }) => `${spec} ${score}`);
  return `  ${name}: place ${place}${isConvincing ? '' : ', not convincing'}; ${leaders.join(' | ')}`;
}

function report(title: string, task: Task, samples: () => cases.Case[]): void {
  if (!new RegExp(flags.only).test(title)) return;
  const verdicts = samples().map((sample) => judge(sample, task));
  const { first, convincingAndRight, convincingAndWrong } = ratesOf(verdicts);
  const shares = [first, convincingAndRight, convincingAndWrong].map(
    (share) => `${(100 * share).toFixed(1)}%`,
  );
  console.log(`| ${[title, verdicts.length, ...shares].join(' | ')} |`);
  if (!flags.misses) return;
  for (const miss of verdicts.filter(({ place, isConvincing }) => (place === 0) !== isConvincing))
    console.log(describeMiss(miss));
}

console.log('| Data | Cases | Right comes first | Convincing and right | Convincing and wrong |');
console.log('| --- | --: | --: | --: | --: |');
const testData = process.env.BITSTREAM_TESTDATA;
if (testData) {
  const longIn = (...folders: string[]): cases.Case[] =>
    folders
      .flatMap((folder) => cases.vectorCases(join(testData, folder)))
      // NumPy's files are a format, which is recognised before any layout is guessed.
      .filter(({ name, values }) => values.length >= cases.LEAST_VALUES && !name.startsWith('numpy'));
  const others = longIn('producers', 'columns/vectors');
  report('Real output: named layouts', 'content', () => others.filter(({ layout }) => layout));
  report('Real output: layouts that we lack', 'content', () => others.filter(({ layout }) => !layout));
  report('Real output: used in calibration', 'content', () => longIn('vectors'));
  const drawReal = cases.collectionDrawer(join(testData, 'corpus', 'gcide.docs'));
  report('GCIDE lists: library layouts', 'content', () => drawn(cases.LIBRARY_SPECS, drawReal));
  report('GCIDE lists: common dialects', 'content', () => drawn(cases.DIALECT_SPECS, drawReal));
  report('Vectors, with expected values', 'expected', () => cases.vectorCases(join(testData, 'vectors')));
}
const usualSpecs = [...cases.LIBRARY_SPECS, ...cases.DIALECT_SPECS];
const fewLists = Math.ceil(Number(flags.lists) / 3);
report('Generated: library layouts', 'content', () => drawn(cases.LIBRARY_SPECS));
report('Generated: common dialects', 'content', () => drawn(cases.DIALECT_SPECS));
report('Generated: the other codecs', 'content', () => drawn(cases.TEXTBOOK_SPECS));
report('Generated: layouts that are not tried', 'content', () => drawn(cases.UNTRIED_SPECS));
report('Generated: each layout left out', 'left out', () => drawn(usualSpecs, cases.drawCase, fewLists));
report('Random, compressed and floating-point', 'content', () =>
  cases.drawNoise(10 * Number(flags.lists), new Random(Number(flags.seed)), distributions),
);
report('With a fault', 'fault', () => {
  const random = new Random(Number(flags.seed) + 1);
  return drawn(usualSpecs, cases.drawCase, fewLists).map((sound) => cases.withFault(sound, random));
});
report('Disguised, with expected values', 'expected', () =>
  drawn([...usualSpecs, ...cases.TEXTBOOK_SPECS], cases.drawDisguisedCase, fewLists),
);
