// Fits the weights of detection, and writes them into their table. Run it from the project's folder.
//   tsx scripts/calibrate-detection.ts [--lists N] [--cache FILE]
// The cache keeps the signs of every case, so that only further lists are decoded. Delete it when they change.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type FinalOptions, type Finalist, finalistsOf } from '../src/core/analysis/detect/finalists';
import { objectionTo } from '../src/core/analysis/detect/objections';
import { signsOf } from '../src/core/analysis/detect/signs';
import type { Sign } from '../src/core/analysis/detect/weights';
import { COMMON_LAYOUTS } from '../src/core/codecs/common-layouts';
import { parseLayout } from '../src/core/layout/spec';
import * as cases from './detection/cases';
import { type Example, SIGNS, fit } from './detection/fit';
import { type Task, isRightFinalist, leaveOut, subjectOf } from './detection/judge';
import { TUNING_DISTRIBUTIONS } from './detection/lists';
import { Random } from './detection/random';

const TABLE = 'src/core/analysis/detect/weights.ts';
/** How often a case of each group counts: more for what people most often open, and for what must not be misread. */
const GROUP_WEIGHTS: Partial<Record<string, number>> = {
  library: 4,
  common: 4,
  fault: 4,
  untried: 4,
  noise: 3,
  'left out': 2,
};
const DISTRIBUTIONS = Object.keys(TUNING_DISTRIBUTIONS);

const { values: flags } = parseArgs({
  options: { lists: { type: 'string', default: '12' }, cache: { type: 'string' } },
});

function exampleOf(group: string, sample: cases.Case, finalists: Finalist[], task: Task): Example {
  return {
    group,
    name: sample.name,
    specs: finalists.map(({ trial }) => trial.layout.spec),
    signs: signsOf(finalists),
    areRight: finalists.map((finalist) => isRightFinalist(sample, finalist, task)),
  };
}

/** The case as it is and, if asked, once more with the layouts that read it left out. */
function* examplesOf(
  group: string,
  sample: cases.Case,
  task: Task,
  options: FinalOptions = {},
): Generator<Example> {
  if (objectionTo(subjectOf(sample))) return;
  const finalists = finalistsOf(subjectOf(sample), options);
  yield exampleOf(group, sample, finalists, task);
  if (task === 'left out')
    yield exampleOf(task, sample, leaveOut(sample, options, finalists).finalists, task);
}

/** Each round draws one list for every layout. The rounds take turns in what is done to it. */
function* examplesOfRound(round: number, drawReal: typeof cases.drawCase): Generator<Example> {
  const random = new Random(round);
  // A layout of rarity 0 is met several times as often as any other.
  const common = COMMON_LAYOUTS.flatMap(([spec, rarity]) =>
    Array<string>(Math.max(0, 4 - rarity)).fill(spec),
  );
  const groups = {
    common,
    library: cases.LIBRARY_SPECS,
    dialect: cases.DIALECT_SPECS,
    other: cases.TEXTBOOK_SPECS,
  };
  for (const [group, specs] of Object.entries(groups)) {
    // The codecs that only textbooks use are met less often.
    if (group === 'other' && round % 3 !== 1) continue;
    for (const layout of specs.map(parseLayout)) {
      const sample = (round % 3 === 2 ? drawReal : cases.drawCase)(layout, random, DISTRIBUTIONS);
      const options = {
        isOutOfReach: random.below(5) === 0,
        count: random.below(12) === 0 ? sample.values.length : undefined,
      };
      yield* examplesOf(
        group,
        sample,
        random.below(3) === 0 && group !== 'common' ? 'left out' : 'content',
        options,
      );
      if (group === 'other') continue;
      if (round % 4 === 1) yield* examplesOf('fault', cases.withFault(sample, random), 'fault');
      const short = cases.drawCase(layout, random, DISTRIBUTIONS, cases.SHORT_LISTS);
      if (round % 3 === 0) yield* examplesOf('short', short, round % 2 === 0 ? 'content' : 'left out');
    }
  }
  for (const spec of cases.UNTRIED_SPECS)
    yield* examplesOf('untried', cases.drawCase(parseLayout(spec), random, DISTRIBUTIONS), 'content');
  for (const sample of cases.drawNoise(8, random, DISTRIBUTIONS))
    yield* examplesOf('noise', sample, 'content');
}

const testData = process.env.BITSTREAM_TESTDATA;
if (!testData) throw new Error('Set BITSTREAM_TESTDATA to the folder that holds vectors/ and corpus/.');
const drawReal = cases.collectionDrawer(join(testData, 'corpus', 'gcide.docs'));
const { cache } = flags;
/** The examples of the vectors, and then those of each round. */
const batches =
  cache !== undefined && existsSync(cache)
    ? (JSON.parse(readFileSync(cache, 'utf8')) as Example[][])
    : [
        cases
          .vectorCases(join(testData, 'vectors'))
          .flatMap((vector, at) => [...examplesOf('vectors', vector, at % 3 === 0 ? 'left out' : 'content')]),
      ];
while (batches.length <= Number(flags.lists)) {
  batches.push([...examplesOfRound(batches.length - 1, drawReal)]);
  if (cache !== undefined) writeFileSync(cache, JSON.stringify(batches));
}

const examples = batches.flat();
const weighted = examples.flatMap((example) =>
  Array<Example>(GROUP_WEIGHTS[example.group] ?? 1).fill(example),
);
const columns = fit(weighted);
const withWeight = (_line: string, name: Sign): string =>
  `  ${name}: [${columns.map((column) => Number(column[SIGNS.indexOf(name)].toFixed(2))).join(', ')}],`;
writeFileSync(TABLE, readFileSync(TABLE, 'utf8').replace(/^ {2}(\w+): \[.*\],$/gm, withWeight));
console.log(`Fitted ${TABLE} to ${examples.length} cases.`);
