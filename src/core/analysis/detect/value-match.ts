import { InputError } from '../../errors';
import type { IntList } from '../../int-list';
import { type Int, bitLength } from '../../integers';
import { countSourceOf, encodeValues } from '../../layout/layout';
import type { Layout } from '../../layout/spec';
import { bitsToMisstate } from '../expect/faults';
import { type Sequence, gapsOf } from '../expect/quantity';
import { paddedLayouts } from './dialects';
import type { Subject } from './subject';
import { Trial } from './trial';

export const MAX_COMPARED_VALUES = 2 ** 20;
/** The bytes that a layout may scan before its first values come out. */
export const SCAN_BYTES = 2 ** 23;
/** What it costs to suppose that the encoder has a mistake, that decoding meets a problem, and that there is padding. */
export const MISTAKE_BITS = 3;
const FEW_BYTES = 16;
const BITS_OF_ZERO_BYTE = 2;
const PROBLEM_BITS = 10;
const MAX_PROBLEM_BITS = 128;
const PADDING_BITS = 2;
/** An exact reading must be cheaper than the bytes themselves, or nearly. One with a wrong value may cost more, since it is no all-clear. */
const SLACK_OF_EXACT = 2;
const SLACK_OF_MISS = 12;
/** The evidence, beyond its rarity, that a layout needs if it gets many values wrong. */
const LEAST_EVIDENCE_BITS = 14;
/** Evidence is gathered from this many values. */
const WEIGHED_VALUES = 4096;
const EVIDENCE_OF_WRONG = -1.5;

/** How well one layout accounts for the bytes, given the expected values. */
export interface ValueMatch {
  readonly trial: Trial;
  readonly rarity: number;
  /** How many values from the start are as expected. */
  readonly right: number;
  readonly isExact: boolean;
  /** The bits that it takes to describe the bytes: the layout, each skipped byte, and each thing that is wrong. */
  readonly cost: number;
  /** Whether that is so few that chance is no explanation. */
  readonly isCredible: boolean;
}

/** For each number, the bits that it would take to guess it by chance. A number that is common takes few. */
function surprisesOf(numbers: Sequence): number[] {
  const sample = Array.from({ length: Math.min(numbers.length, WEIGHED_VALUES) }, (_, at) => numbers.get(at));
  const counts = new Map<Int, number>();
  for (const number of sample) counts.set(number, (counts.get(number) ?? 0) + 1);
  return sample.map((number) => {
    const chance =
      ((counts.get(number) ?? 1) - 1) / sample.length + 2 ** -(bitLength(number < 0 ? -number : number) + 1);
    return -Math.log2(Math.min(1, chance));
  });
}

/** What the bytes can pay for. Zeros are everywhere, so a layout that fits them by chance is easily found. */
export function informationIn(subject: Subject): number {
  const zeros = subject.head(4 * FEW_BYTES).filter((byte) => byte === 0).length;
  return subject.bits - zeros * (8 - BITS_OF_ZERO_BYTE);
}

/** Whether a few bytes decode, though our encoder would write others. A layout with such freedom fits more by chance. */
function isUnusual({ layout, subject, values, isFlawless }: Trial): boolean {
  if (!isFlawless || subject.bytes > FEW_BYTES || layout.codec.isReadOnly) return false;
  try {
    const { bytes } = encodeValues(layout, values, 2 * FEW_BYTES);
    return (
      bytes.length !== subject.bytes || subject.head(bytes.length).some((byte, at) => byte !== bytes[at])
    );
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

export class Matcher {
  readonly compared: IntList;
  private readonly surprises: number[];
  private readonly totalSurprise: number;

  /** `whole` is all the data, from before any bytes that a layout skips. */
  constructor(
    readonly expected: IntList,
    private readonly whole: Subject,
  ) {
    this.compared = expected.length > MAX_COMPARED_VALUES ? expected.slice(0, MAX_COMPARED_VALUES) : expected;
    const ofGaps = surprisesOf(gapsOf(expected));
    this.surprises = surprisesOf(expected).map((bits, at) => Math.min(bits, ofGaps[at]));
    this.totalSurprise = this.surprises.reduce((sum, bits) => sum + bits, 1);
  }

  trialOf(layout: Layout, subject: Subject, budget = SCAN_BYTES): Trial {
    const count = countSourceOf(layout) === 'stored' ? undefined : this.expected.length;
    return new Trial(layout, subject, { count, budget });
  }

  matchOf(layout: Layout, subject: Subject, rarity: number): ValueMatch {
    const match = this.judge(this.trialOf(layout, subject), rarity);
    if (!match.trial.isFinished || match.trial.faults.length === 0 || !subject.endsInZero) return match;
    if (match.trial.values.length !== this.expected.length) return match;
    const padded = paddedLayouts(layout, subject.bytes).map((other) =>
      this.judge(this.trialOf(other, subject), rarity + PADDING_BITS),
    );
    return padded.find(({ trial }) => trial.isFlawless) ?? match;
  }

  judge(trial: Trial, rarity: number): ValueMatch {
    const { compared, expected, whole } = this;
    const right = this.advance(trial);
    const { values, subject } = trial;
    const isWhole = compared === expected;
    const isExact = right === compared.length && (values.length === right || !isWhole);
    const fixed = rarity + (whole.bits - subject.bits);
    const unread = trial.isFinished || isWhole ? subject.bits - trial.bitsRead : 0;
    // In long data, a layout that meets no problem is worth a longer header.
    const bitsOfProblem = Math.max(PROBLEM_BITS, Math.min(MAX_PROBLEM_BITS, subject.bits / 16));
    const problems = bitsOfProblem * trial.faults.length + unread + (isUnusual(trial) ? PROBLEM_BITS : 0);
    if (isExact) {
      const cost = fixed + problems;
      // Values that chance could not give speak for a layout, however many bytes follow them.
      const isCredible =
        cost <= informationIn(subject) + SLACK_OF_EXACT || this.totalSurprise >= fixed + LEAST_EVIDENCE_BITS;
      return { trial, rarity, right, isExact, cost, isCredible };
    }

    const hasGaps = trial.layout.options.gaps !== 'none' || right > 2;
    const views = [
      this.weigh(compared, values),
      ...(hasGaps ? [this.weigh(gapsOf(compared), gapsOf(values))] : []),
    ];
    const evidence = Math.max(...views.map((view) => view.evidence));
    const isComplete = values.length === expected.length && trial.isFinished;
    const stated = isComplete ? Math.min(...views.map(({ bits }) => bits)) + problems : Infinity;
    const unexplained = PROBLEM_BITS + subject.bits * Math.max(0.05, 1 - evidence / this.totalSurprise);
    const cost = fixed + MISTAKE_BITS + Math.min(stated, unexplained + (evidence > 0 ? 0 : PROBLEM_BITS));
    const isOneOff =
      isComplete &&
      trial.isFlawless &&
      views.some(({ wrong }) => wrong === 1) &&
      cost <= informationIn(subject) + SLACK_OF_MISS;
    return {
      trial,
      rarity,
      right,
      isExact,
      cost,
      isCredible: isOneOff || evidence >= fixed + LEAST_EVIDENCE_BITS,
    };
  }

  /** Decodes on while the values are right, and somewhat further. Returns how many from the start are right. */
  private advance(trial: Trial): number {
    const { compared } = this;
    for (let values = 64; ; values = Math.min(values * 8, compared.length + 1)) {
      trial.advance({ bits: Infinity, values });
      const difference = trial.values.firstDifference(compared);
      const right = difference < 0 ? compared.length : difference;
      if (trial.isFinished || trial.isAbandoned || values > compared.length) return right;
      const isPromising = (): boolean =>
        [this.weigh(compared, trial.values), this.weigh(gapsOf(compared), gapsOf(trial.values))].some(
          ({ wrong }) => wrong < 0.6 * values,
        );
      if (right < trial.values.length && (values >= WEIGHED_VALUES || !isPromising())) return right;
    }
  }

  /** `bits` state the wrong numbers. `evidence` is the most that the right ones outweigh them, from the start on. */
  private weigh(expected: Sequence, found: Sequence): { wrong: number; bits: number; evidence: number } {
    const count = Math.min(expected.length, found.length);
    let [wrong, bits, sum, evidence] = [0, 0, 0, 0];
    for (let at = 0; at < count; at++) {
      const isRight = expected.get(at) === found.get(at);
      if (!isRight) bits += bitsToMisstate(expected.get(at), found.get(at));
      if (!isRight) wrong++;
      if (at < WEIGHED_VALUES) sum += isRight ? Math.max(0, this.surprises[at] - 0.5) : EVIDENCE_OF_WRONG;
      evidence = Math.max(evidence, sum);
    }
    return { wrong, bits: bits + wrong * Math.log2(count / Math.max(1, wrong) || 1), evidence };
  }
}
