/**
 * Encoding under every codec is slow, and summing up gaps is not. So a few measures that sizes follow closely are
 * summed over many stretches, and the weights of the few that are encoded are adjusted until they give the same sums.
 * Survey statistics calls this calibration, or the regression estimator.
 */
import type { IntList } from '../../int-list';
import { bitLength } from '../../integers';

export const MEASURES = 9;
/** The place of the number of values among them. */
const LENGTH = 0;
const SHORT_BLOCK = 4;
const LONG_BLOCK = 128;
/** With fewer stretches for each measure, the adjustment would follow their noise. */
const LEAST_STRETCHES_PER_MEASURE = 6;
/** A measure adds nothing where the earlier ones account for all but this share of it. */
const DEPENDENT = 1e-9;
const MAX_ROUNDS = 8;

export interface Calibrated {
  readonly measures: Float64Array;
  weight: number;
}

/** Fills `measures` for the gaps of values that are sorted, and else for the values. Returns the widest one's bits. */
export function measureGaps({ data, length }: IntList, isSorted: boolean, measures: Float64Array): number {
  let [widths, lessOne, bytes, inShortBlocks, inLongBlocks, sum] = [0, 0, 0, 0, 0, 0];
  let [ofShortBlock, ofLongBlock, widest] = [0, 0, 0];
  for (let at = 0; at < length; at++) {
    const number = Math.abs(isSorted && at > 0 ? data[at] - data[at - 1] : data[at]);
    const width = bitLength(number);
    const stored = isSorted && number > 0 ? bitLength(number - 1) : width;
    widths += width;
    lessOne += stored;
    bytes += stored > 7 ? ((stored - 1) / 7) | 0 : 0;
    sum += number;
    if (stored > ofShortBlock) ofShortBlock = stored;
    if ((at + 1) % SHORT_BLOCK !== 0 && at + 1 < length) continue;
    inShortBlocks += ofShortBlock * ((at % SHORT_BLOCK) + 1);
    if (ofShortBlock > ofLongBlock) ofLongBlock = ofShortBlock;
    ofShortBlock = 0;
    if ((at + 1) % LONG_BLOCK !== 0 && at + 1 < length) continue;
    inLongBlocks += ofLongBlock * ((at % LONG_BLOCK) + 1);
    if (ofLongBlock > widest) widest = ofLongBlock;
    ofLongBlock = 0;
  }
  // Each is what some family of codecs pays for.
  let at = LENGTH;
  measures[at++] = length;
  measures[at++] = 1; // A header
  measures[at++] = widths; // Elias codes
  measures[at++] = lessOne;
  measures[at++] = bytes; // VByte
  measures[at++] = inShortBlocks; // Simple codes
  measures[at++] = inLongBlocks; // Bit packing
  measures[at++] = length * Math.log2(1 + sum / length); // Golomb and Elias-Fano
  measures[at] = sum; // Bitmaps
  return widest;
}

/** Changes the weights as little as it can so that the measures add up to `totals`. A weight of 1 is certain, and stays. */
export function calibrate(stretches: readonly Calibrated[], totals: Float64Array): void {
  const original = stretches.map(({ weight }) => weight);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const free = stretches.filter(({ weight }) => weight > 1);
    if (free.length < LEAST_STRETCHES_PER_MEASURE * MEASURES) break;
    const missing = totals.map((total, at) =>
      stretches.reduce((rest, { weight, measures }) => rest - weight * measures[at], total),
    );
    const weights = weightsThatAdd(missing, free);
    const isSound = weights.every((weight) => weight > 0);
    // A stretch that would count against the sum is unlike the others. It stands for itself, and the rest try again.
    for (const [at, stretch] of free.entries()) {
      if (isSound) stretch.weight = weights[at];
      else if (weights[at] <= 0) stretch.weight = 1;
    }
    if (isSound) return;
  }
  stretches.forEach((stretch, at) => (stretch.weight = original[at]));
}

function weightsThatAdd(missing: Float64Array, stretches: readonly Calibrated[]): number[] {
  // A stretch takes more of the change the more others it stands for, and the shorter it is.
  const shareOf = ({ weight, measures }: Calibrated): number => (weight - 1) / measures[LENGTH];
  const equations = Array.from(missing, (rest, row) => {
    const equation = new Float64Array(MEASURES + 1).fill(rest, MEASURES);
    for (const stretch of stretches) {
      const { measures } = stretch;
      for (let at = 0; at < MEASURES; at++) equation[at] += shareOf(stretch) * measures[row] * measures[at];
    }
    return equation;
  });
  const factors = solve(equations);
  return stretches.map(
    (stretch) =>
      stretch.weight +
      shareOf(stretch) * factors.reduce((sum, factor, at) => sum + factor * stretch.measures[at], 0),
  );
}

/** Gauss-Jordan elimination of a symmetric system, each row with its right side last. A dependent unknown is 0. */
function solve(rows: readonly Float64Array[]): number[] {
  const least = rows.map((row, at) => row[at] * DEPENDENT);
  const isPivot = rows.map((pivot, at) => {
    if (!(pivot[at] > least[at])) return false;
    for (const row of rows) {
      const ratio = row === pivot ? 0 : row[at] / pivot[at];
      for (let column = 0; column < row.length; column++) row[column] -= ratio * pivot[column];
    }
    return true;
  });
  return rows.map((row, at) => (isPivot[at] ? row[rows.length] / row[at] : 0));
}
