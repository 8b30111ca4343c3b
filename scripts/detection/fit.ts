import type { Signs } from '../../src/core/analysis/detect/signs';
import { type Sign, WEIGHTS } from '../../src/core/analysis/detect/weights';

/** The finalists of one case. With none right, the right answer is "a layout that we do not know". */
export interface Example {
  readonly group: string;
  readonly name: string;
  readonly specs: readonly string[];
  readonly signs: readonly Signs[];
  readonly areRight: readonly boolean[];
}

/** Alternatives, each as the amounts of its signs, of which at least one is right. */
interface Question {
  readonly rows: readonly number[][];
  readonly areRight: readonly boolean[];
}

export const SIGNS = Object.keys(WEIGHTS) as Sign[];
/** A sign speaks only against a reading unless it is listed here. Otherwise related signs cancel each other out. */
const FOR: readonly Sign[] = [
  'library',
  'saving',
  'countConfirmed',
  'countWorkedOut',
  'countFits',
  'addsUp',
  'endsWithRun',
  'endsWithWord',
  'sameBytes',
];
const EITHER_WAY: readonly Sign[] = ['anyLayout', 'size', 'addsUpUntilFault', 'otherBytesLate', 'width'];
const DIRECTIONS = SIGNS.map((name) => (FOR.includes(name) ? 1 : EITHER_WAY.includes(name) ? 0 : -1));
const STEPS = 400;
const STEP_SIZE = 0.6;
const MOMENTUM = 0.9;
/** Pulls the weights towards zero, so that a sign that seldom shows does not get an extreme one. */
const SHRINKAGE = 0.15;

function sharesOf(rows: Question['rows'], weights: readonly number[]): number[] {
  const odds = rows.map((row) => {
    let sum = 0;
    for (let at = 0; at < row.length; at++) sum += row[at] * weights[at];
    return Math.exp(sum);
  });
  const total = odds.reduce((sum, own) => sum + own);
  return odds.map((own) => own / total);
}

/** The weights under which the right answers are likeliest: a multinomial logistic regression, by AdaGrad. */
function regress(questions: readonly Question[]): number[] {
  const [weights, speeds, squares] = [0, 0, 1].map((first) => SIGNS.map(() => first));
  for (let step = 0; step < STEPS; step++) {
    const slopes = weights.map((weight) => -SHRINKAGE * weight);
    for (const { rows, areRight } of questions) {
      const shares = sharesOf(rows, weights);
      const ofRight = shares.reduce((sum, share, at) => sum + (areRight[at] ? share : 0), Number.MIN_VALUE);
      rows.forEach((row, at) => {
        const error = (areRight[at] ? shares[at] / ofRight : 0) - shares[at];
        for (let sign = 0; sign < row.length; sign++) slopes[sign] += error * row[sign];
      });
    }
    slopes.forEach((slope, at) => {
      squares[at] += slope ** 2;
      speeds[at] = MOMENTUM * speeds[at] + (STEP_SIZE * slope) / Math.sqrt(squares[at]);
      weights[at] += speeds[at];
      if (weights[at] * DIRECTIONS[at] < 0) weights[at] = speeds[at] = 0;
    });
  }
  return weights;
}

/** The weight of each of `SIGNS` against rivals, and then those against an unknown layout. */
export function fit(examples: readonly Example[]): [number[], number[]] {
  const questions = examples
    .filter(({ signs }) => signs.length > 0)
    .map(({ signs, areRight }) => ({ rows: signs.map((own) => SIGNS.map((name) => own[name])), areRight }));
  const againstRivals = regress(questions.filter(({ areRight }) => areRight.includes(true)));
  const knownOrNot = questions.map(({ rows, areRight }) => {
    const shares = sharesOf(rows, againstRivals);
    const isKnown = areRight.includes(true);
    return {
      rows: [rows[shares.indexOf(Math.max(...shares))], SIGNS.map(() => 0)],
      areRight: [isKnown, !isKnown],
    };
  });
  return [againstRivals, regress(knownOrNot)];
}
