import { COMMON_OPTIONS } from '../../codecs/common-options';
import type { OptionValues } from '../../codecs/options';
import type { IntList } from '../../int-list';
import { bitLength, subtract } from '../../integers';
import { countSourceOf } from '../../layout/layout';
import { type Layout, layoutOf, withOptions } from '../../layout/spec';
import { type Transform, toStored } from '../../decode/transform';
import { formatInt, plural } from '../../wording';
import type { Work } from '../../work';
import type { Candidate } from './candidate';
import { type Dialect, type Hints, dialectsUpTo, paddedLayouts, withHeaders } from './dialects';
import { decodingEvidence } from './evidence';
import type { Subject } from './subject';
import { Trial } from './trial';

/**
 * With the values known, layouts are tried from the most common on, at each likely offset. Each decodes a
 * few stored numbers, from which the gap transform and the bias are worked out rather than searched for.
 */
const MAX_RARITY = 15;
/** Bounds the time that it takes to find that nothing fits. */
const MAX_TRIALS = 13_000;
const MAX_SKIPPED_BYTES = 64;
const PROBED_VALUES = 12;
const MAX_COMPARED_VALUES = 2 ** 20;
/** The bytes that a layout may scan before its first values come out. A rarer layout is allowed fewer. */
const SCAN_BYTES = 2 ** 23;
const LEAST_SCAN_BYTES = 2 ** 13;
/** A layout that goes wrong is still shown if the gap changed this often before it did, which chance cannot explain. */
const LEAST_CHANGES_OF_NEAR_MISS = 8;

const NO_TRANSFORM = { gaps: 'none', zigzag: 'off', bias: 0 };
const TRANSFORMS: readonly Transform[] = (['off', 'on'] as const).flatMap((zigzag) =>
  (['none', 'diff', 'diff-1', 'sum'] as const).map((gaps) => ({ gaps, zigzag })),
);

interface Attempt extends Dialect {
  readonly subject: Subject;
}

interface ValueMatch {
  readonly trial: Trial;
  /** How many values from the start are as expected. */
  readonly right: number;
  readonly isExact: boolean;
}

function rarityOfSkip(bytes: number): number {
  if (bytes === 0) return 0;
  if (bytes === 4 || bytes === 8 || bytes === 16) return 4;
  if (bytes < 16) return 6;
  return bytes % 4 === 0 ? 7 : 9;
}

function hintsFrom(expected: IntList): Hints {
  const numbers = expected.numbers();
  const sample = numbers.subarray(0, MAX_COMPARED_VALUES);
  const last = Math.abs(numbers[numbers.length - 1]);
  const meanGap = last / numbers.length;
  const mean = sample.reduce((sum, number) => sum + number) / sample.length;
  const around = (number: number): number[] => [Math.floor(number), Math.ceil(number)];
  return {
    universe: [last + 1, 2 ** bitLength(last), 10 ** String(last).length],
    'low-width': around(Math.log2(meanGap)),
    // What is coded may be the gaps or the values themselves.
    divisor: [meanGap, mean].flatMap((coded) => around(Math.LN2 * coded)),
    'divisor-exponent': [meanGap, mean].flatMap((coded) => around(Math.log2(Math.LN2 * coded))),
    'slot-width': [8, 16, 64],
    base: [0, sample.reduce((least, number) => Math.min(least, number))],
  };
}

/** Yields the layouts in groups of rising rarity, so that the usual case lists and tries only a few layouts. */
function* attemptsByRarity(subject: Subject, expected: IntList): Generator<Attempt[]> {
  const hints = hintsFrom(expected);
  let tried = -1;
  for (const rarity of [4, 7, 9, 11, 13, MAX_RARITY]) {
    const dialects = dialectsUpTo(rarity, hints);
    const attempts: Attempt[] = [];
    for (let skipped = 0; skipped <= MAX_SKIPPED_BYTES && skipped < subject.bytes; skipped++) {
      const rest = subject.after(skipped);
      const extra = rarityOfSkip(skipped);
      const headers = rest.headers((count) => count === expected.length);
      // A header that holds exactly the expected count is very likely real, so it adds little rarity.
      const certain = headers.map((header) => ({ ...header, rarity: header.rarity / 8 }));
      const inReach = dialects.filter((dialect) => dialect.rarity + extra <= rarity);
      for (const dialect of withHeaders(inReach, certain, rarity - extra)) {
        const total = dialect.rarity + extra;
        if (total > tried) attempts.push({ ...dialect, rarity: total, subject: rest });
      }
    }
    tried = rarity;
    yield attempts.sort((left, right) => left.rarity - right.rarity);
  }
}

class Search {
  /** The start of the list as each transform would store it. */
  private readonly storedStarts: IntList[];
  private readonly compared: IntList;
  private readonly layouts = new Map<Dialect['changes'], Layout>();

  constructor(private readonly expected: IntList) {
    const start = expected.slice(0, PROBED_VALUES);
    this.storedStarts = TRANSFORMS.map((transform) => toStored(start, transform));
    this.compared = expected.length > MAX_COMPARED_VALUES ? expected.slice(0, MAX_COMPARED_VALUES) : expected;
  }

  /** The layouts of an attempt under which the first values are as expected. */
  layoutsOf({ codec, changes, subject, rarity }: Attempt): Layout[] {
    // A dialect is tried at many offsets, and making its layout takes longer than a trial.
    const layout = this.layouts.get(changes) ?? layoutOf(codec, { ...changes, ...NO_TRANSFORM });
    this.layouts.set(changes, layout);
    const trial = this.trialOf(layout, subject, Math.max(LEAST_SCAN_BYTES, SCAN_BYTES / 2 ** rarity));
    let transforms: OptionValues[] = [];
    // Nearly every wrong layout fails within three numbers, so try those first.
    for (const values of [3, PROBED_VALUES]) {
      trial.advance({ bits: Infinity, values });
      transforms = this.transformsFor(trial.values, Math.min(values, this.expected.length));
      if (transforms.length === 0) break;
    }
    return transforms.map((transform) => withOptions(layout, transform));
  }

  matchOf(layout: Layout, subject: Subject): ValueMatch {
    const match = this.compare(this.trialOf(layout, subject));
    if (!match.isExact || match.trial.faults.length === 0 || !subject.endsInZero) return match;
    const padded = paddedLayouts(layout, subject.bytes).map((other) =>
      this.compare(this.trialOf(other, subject)),
    );
    return padded.find(({ isExact, trial }) => isExact && trial.isFlawless) ?? match;
  }

  candidateOf({ trial, right, isExact }: ValueMatch): Candidate {
    const { layout, subject } = trial;
    const { expected, compared } = this;
    const all = compared === expected ? 'all' : 'the first';
    const verdict = isExact
      ? { text: `Gives ${all} ${plural(compared.length, 'expected value')}.`, supports: true }
      : { text: `Gives the expected values only up to index ${formatInt(right - 1)}.`, supports: false };
    const exactScore = trial.faults.length === 0 ? 1 : 0.9;
    return {
      spec: layout.spec,
      ...(this.needsCount(trial) && { count: expected.length }),
      ...(subject.offset > 0 && { offset: subject.offset }),
      score: isExact ? exactScore : 0.5,
      evidence: [verdict, ...decodingEvidence(trial)],
    };
  }

  isNearMiss({ right }: ValueMatch): boolean {
    const start = this.compared.numbers().subarray(0, right);
    const changesOfStep = start.filter((_, at) => at > 1 && start[at] + start[at - 2] !== 2 * start[at - 1]);
    return changesOfStep.length >= LEAST_CHANGES_OF_NEAR_MISS;
  }

  private trialOf(layout: Layout, subject: Subject, budget = SCAN_BYTES): Trial {
    const count = countSourceOf(layout) === 'stored' ? undefined : this.expected.length;
    return new Trial(layout, subject, { count, budget });
  }

  private transformsFor(numbers: IntList, length: number): OptionValues[] {
    if (numbers.length < length) return [];
    const { min, max } = COMMON_OPTIONS.bias.range ?? { min: 0, max: 0 };
    const fitting: (Transform & { bias: number })[] = [];
    this.storedStarts.forEach((stored, at) => {
      const bias = Number(subtract(numbers.get(0), stored.get(0)));
      let isFit = bias >= min && bias <= max;
      for (let index = 1; isFit && index < length; index++) {
        isFit = subtract(numbers.get(index), stored.get(index)) === bias;
      }
      if (isFit) fitting.push({ ...TRANSFORMS[at], bias });
    });
    return fitting
      .sort((left, right) => Math.abs(left.bias) - Math.abs(right.bias))
      .map((fit) => ({ ...fit }));
  }

  private compare(trial: Trial): ValueMatch {
    const { compared, expected } = this;
    for (let values = 64; ; values = Math.min(values * 8, compared.length + 1)) {
      trial.advance({ bits: Infinity, values });
      const difference = trial.values.firstDifference(compared);
      const right = difference < 0 ? compared.length : difference;
      const isExact = right === compared.length && (difference < 0 || compared !== expected);
      const isOver = trial.isFinished || trial.isAbandoned || values > compared.length;
      if (isOver || right < trial.values.length) return { trial, right, isExact };
    }
  }

  /** Whether the values depend on the count, or the layout must scan its data to do without it. */
  private needsCount({ layout, subject }: Trial): boolean {
    const countSource = countSourceOf(layout);
    if (countSource !== 'implied') return countSource !== 'stored';
    const { trial, isExact } = this.compare(new Trial(layout, subject, { budget: SCAN_BYTES }));
    return !isExact || !trial.isFlawless || trial.statedCount !== undefined;
  }
}

/** Fewer faults first, and then less need of a bias or an offset to make the values fit. */
function flawsOf({ trial }: ValueMatch): number {
  const isShifted = Math.abs(Number(trial.layout.options.bias)) > 1;
  return 2 * trial.faults.length + (isShifted ? 1 : 0);
}

/** The layout that gives the expected values or, failing that, the one that is right for longest. */
export function* detectByValues(
  subject: Subject,
  expected: IntList,
): Work<{ best?: Candidate; isExact: boolean }> {
  if (subject.bits <= 0 || expected.length === 0) return { isExact: false };
  const search = new Search(expected);
  const isBetter = (match: ValueMatch, other: ValueMatch): boolean =>
    (Number(match.isExact) - Number(other.isExact) ||
      match.right - other.right ||
      flawsOf(other) - flawsOf(match)) > 0;
  let best: ValueMatch | undefined;
  let trials = 0;
  searching: for (const attempts of attemptsByRarity(subject, expected)) {
    for (const attempt of attempts) {
      for (const layout of search.layoutsOf(attempt)) {
        const match = search.matchOf(layout, attempt.subject);
        if (!best || isBetter(match, best)) best = match;
        trials += match.trial.values.length / 256;
      }
      if (++trials > MAX_TRIALS || (best?.isExact && flawsOf(best) === 0)) break searching;
      yield trials / MAX_TRIALS;
    }
  }
  if (!best || !(best.isExact || search.isNearMiss(best))) return { isExact: false };
  return { best: search.candidateOf(best), isExact: best.isExact };
}
