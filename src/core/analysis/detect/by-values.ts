import { COMMON_LAYOUTS, UNCOMMON_RARITY } from '../../codecs/common-layouts';
import { COMMON_OPTIONS } from '../../codecs/common-options';
import type { Option } from '../../codecs/options';
import type { IntList } from '../../int-list';
import { bitLength, subtract } from '../../integers';
import { countSourceOf, rawStream } from '../../layout/layout';
import { type Layout, layoutOf, parseLayout, withOptions } from '../../layout/spec';
import { formatInt, plural } from '../../wording';
import { type Work, within } from '../../work';
import { portionsOf } from '../portions';
import { SUSPECT_RARITY, matchesByMistake } from './by-mistake';
import type { Candidate } from './candidate';
import { type Dialect, type Hints, type Variation, dialectsUpTo, withHeaders } from './dialects';
import { decodingEvidence } from './evidence';
import { matchWithStrayValues } from './stray-value';
import type { Subject } from './subject';
import { NO_TRANSFORM, type StoredStart, StoredStarts, rarityOfBias, transformsFor } from './transforms';
import { Trial } from './trial';
import { MAX_COMPARED_VALUES, MISTAKE_BITS, Matcher, SCAN_BYTES, type ValueMatch } from './value-match';

/**
 * With the values known, layouts are tried from the most common on, at each likely offset. Each decodes a few
 * stored numbers, from which the gap transform and the bias are worked out rather than searched for. The layout
 * that describes the bytes most briefly wins, so a common one with a wrong value beats a rare one that fits.
 */
const MAX_RARITY = 15 + UNCOMMON_RARITY;
/** A parameter that is fitted to the values makes nearly any few of them come out right. */
const FITTED_RARITY = 5;
/** Bounds the time that it takes to find that nothing fits. */
const MAX_TRIALS = 13_000;
const MAX_SKIPPED_BYTES = 64;
/** Nearly every wrong layout fails within the first few numbers. A common one is given more. */
const [FIRST_NUMBERS, PROBED_NUMBERS] = [3, 24];
const MAX_LENIENT_RARITY = 14;
/** A rarer layout may scan fewer bytes before its first values come out. */
const LEAST_SCAN_BYTES = 2 ** 13;
/** An exact reading is beyond doubt once the data is this many times longer than what the reading costs. */
const CERTAIN_FACTOR = 24;
/** A layout that saves this many bits has found where the list starts, so other offsets need no trial. */
const SAVED_BY_RIGHT_START = 256;
/** Only where it takes the bytes before the list for a count may it be off, by this much. */
const COUNT_BYTES = [0, 4, 8];
/** A slot that is cut to the size of fewer values than this fits them by chance. */
const LEAST_VALUES_FOR_WIDTH = 8;

interface Attempt extends Dialect {
  readonly subject: Subject;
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
  const width = bitLength(sample.reduce((most, number) => Math.max(most, Math.abs(number)), 1));
  const fitted = sample.length < LEAST_VALUES_FOR_WIDTH ? [] : [24, width, width + 1];
  const around = (number: number): number[] => [Math.floor(number), Math.ceil(number)];
  return {
    universe: [last + 1, 2 ** bitLength(last), 10 ** String(last).length],
    'low-width': around(Math.log2(meanGap)),
    // What is coded may be the gaps or the values themselves.
    divisor: [meanGap, mean].flatMap((coded) => around(Math.LN2 * coded)),
    'divisor-exponent': [meanGap, mean].flatMap((coded) => around(Math.log2(Math.LN2 * coded))),
    'slot-width': [...new Set([8, 16, 64, ...fitted])].filter((bits) => bits <= 64),
    base: [0, sample.reduce((least, number) => Math.min(least, number))],
  };
}

function rankedDialects(maxRarity: number, hints: Hints = {}): Dialect[] {
  const common = COMMON_LAYOUTS.map(([spec, rarity]) => {
    const { codec, options } = parseLayout(spec);
    return { codec, changes: options, rarity };
  });
  const others = dialectsUpTo(maxRarity - UNCOMMON_RARITY, hints).map((dialect) => ({
    ...dialect,
    rarity: dialect.rarity + UNCOMMON_RARITY,
  }));
  return [...common, ...others].filter(({ rarity }) => rarity <= maxRarity);
}

function rarityOfParameters({ codec, changes }: Dialect): number {
  const isFitted = ([name, { range, default: usual }]: [string, Option]): boolean =>
    range !== undefined && (changes[name] ?? usual) !== usual;
  return FITTED_RARITY * Object.entries(codec.options).filter(isFitted).length;
}

/** Yields the layouts in groups of rising rarity, so that the usual case lists and tries only a few layouts. */
function* attemptsByRarity(subject: Subject, expected: IntList): Generator<Attempt[]> {
  const hints = hintsFrom(expected);
  let tried = -1;
  for (const rarity of [5, 10, 13, 15, 17, 19, MAX_RARITY]) {
    const dialects = rankedDialects(rarity, hints);
    const attempts: Attempt[] = [];
    for (let skipped = 0; skipped <= MAX_SKIPPED_BYTES && skipped < subject.bytes; skipped++) {
      const rest = subject.after(skipped);
      const extra = rarityOfSkip(skipped);
      const headers = rest.headers((count) => count === expected.length);
      // A header that holds exactly the expected count is very likely real, unless that count is tiny.
      const certain = headers.map((header) => ({
        ...header,
        rarity: header.rarity / Math.min(8, expected.length),
      }));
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

/** The transforms, each with a bias, under which enough of the first numbers are as expected. */
function fittingTransforms(
  layout: Layout,
  rarity: number,
  numbers: IntList,
  starts: readonly StoredStart[],
  probed: number,
): Variation[] {
  const { min, max } = COMMON_OPTIONS.bias.range ?? { min: 0, max: 0 };
  const fitting: Variation[] = [];
  for (const start of numbers.length > 0 ? starts : []) {
    const length = Math.min(probed, start.numbers.length);
    const biasAt = (at: number): number =>
      at < numbers.length ? Number(subtract(numbers.get(at), start.numbers.get(at))) : NaN;
    for (const bias of new Set([0, biasAt(0), ...(length > 2 ? [biasAt(length - 1)] : [])])) {
      if (!(bias >= min && bias <= max)) continue;
      let wrong = 0;
      for (let at = 0; at < length; at++) if (biasAt(at) !== bias) wrong++;
      const isLenient = bias === 0 && rarity + start.rarity <= MAX_LENIENT_RARITY;
      // One changed value spoils two gaps.
      const allowed = isLenient
        ? Math.max(probed === FIRST_NUMBERS ? length : 2, 0.75 * length)
        : Math.min(2, Math.floor(length / 3));
      if (wrong > allowed) continue;
      fitting.push({
        changes: { ...start.changes, bias },
        rarity: start.rarity + rarityOfBias(bias, layout, start.changes),
      });
    }
  }
  return fitting;
}

type Agreement = Pick<ValueMatch, 'right' | 'isExact'>;

class Search {
  best: ValueMatch | undefined = undefined;
  trials = 0;
  readonly starts: StoredStarts;
  private readonly layouts = new Map<Dialect['changes'], Layout>();

  constructor(readonly matcher: Matcher) {
    const { compared } = matcher;
    this.starts = new StoredStarts(compared.slice(0, PROBED_NUMBERS), transformsFor(compared));
  }

  attempt(attempt: Attempt): void {
    const { codec, changes, subject } = attempt;
    const rarity = attempt.rarity + rarityOfParameters(attempt);
    // A dialect is tried at many offsets, and making its layout takes longer than a trial.
    const layout = this.layouts.get(changes) ?? layoutOf(codec, { ...changes, ...NO_TRANSFORM });
    this.layouts.set(changes, layout);
    this.trials++;
    const trial = this.matcher.trialOf(
      layout,
      subject,
      Math.max(LEAST_SCAN_BYTES, SCAN_BYTES / 2 ** Math.max(0, rarity - UNCOMMON_RARITY)),
    );
    let transforms: Variation[] = [];
    for (const values of [FIRST_NUMBERS, PROBED_NUMBERS]) {
      trial.advance({ bits: Infinity, values });
      transforms = fittingTransforms(layout, rarity, trial.values, this.starts.under(layout), values);
      if (transforms.length === 0) return;
    }
    for (const transform of transforms) {
      if (rarity + transform.rarity >= (this.best?.cost ?? Infinity)) continue;
      const match = this.matcher.matchOf(
        withOptions(layout, transform.changes),
        subject,
        rarity + transform.rarity,
      );
      this.trials += match.trial.values.length / 256;
      this.consider(match);
    }
  }

  consider(match: ValueMatch): void {
    const { best } = this;
    if (!match.isCredible) return;
    const isBetter =
      !best ||
      match.cost < best.cost ||
      (match.cost === best.cost && match.right > best.right && !match.isExact);
    if (isBetter) this.best = match;
  }
}

/** Whether the values depend on the count, or the layout must scan its data to do without it. */
function needsCount(matcher: Matcher, { trial, isExact, right }: ValueMatch): boolean {
  const { layout, subject, options } = trial;
  if (options.count === undefined) return false;
  const countSource = countSourceOf(layout);
  if (countSource !== 'implied') return true;
  const uncounted = matcher.judge(new Trial(layout, subject, { budget: SCAN_BYTES }), 0);
  // Where values are wrong, a count would hide how many there are.
  if (!isExact) return uncounted.right < right;
  if (uncounted.right === right && uncounted.trial.isFlawless && !uncounted.isExact) return false;
  return !uncounted.isExact || !uncounted.trial.isFlawless || uncounted.trial.statedCount !== undefined;
}

/** The search compares only the start of a long list, so its winner is then held against all of it. */
function* agreementOf({ expected, compared }: Matcher, match: ValueMatch): Work<Agreement> {
  if (!match.isExact || compared === expected) return match;
  const { layout, subject, options } = match.trial;
  const extent = { count: options.count, offset: subject.offset, bitLength: subject.bits };
  let right = 0;
  for (const { first, values, progress } of portionsOf(rawStream(layout, subject.source, extent))) {
    if (first !== right) return { right, isExact: false };
    const difference = values.firstDifference(expected.slice(first, first + values.length));
    if (difference >= 0) return { right: first + difference, isExact: false };
    right += values.length;
    yield progress;
  }
  return { right, isExact: right === expected.length };
}

function candidateOf(matcher: Matcher, match: ValueMatch, { right, isExact }: Agreement): Candidate {
  const { trial } = match;
  const { expected } = matcher;
  const miss =
    right === 0
      ? 'Comes closest, though the first value is not as expected.'
      : right === expected.length
        ? 'Gives the expected values, and then more.'
        : `Gives the expected values only up to index ${formatInt(right - 1)}.`;
  const verdict = {
    text: isExact ? `Gives all ${plural(expected.length, 'expected value')}.` : miss,
    supports: isExact,
  };
  const exactScore = trial.faults.length === 0 ? 1 : 0.9;
  return {
    spec: trial.layout.spec,
    ...(needsCount(matcher, match) && { count: expected.length }),
    ...(trial.subject.offset > 0 && { offset: trial.subject.offset }),
    score: isExact ? exactScore : 0.5,
    evidence: [verdict, ...decodingEvidence(trial)],
  };
}

/** The layout that gives the expected values or, failing that, the one that comes closest. */
export function* detectByValues(
  subject: Subject,
  expected: IntList,
): Work<{ best?: Candidate; isExact: boolean }> {
  if (subject.bits <= 0 || expected.length === 0) return { isExact: false };
  const matcher = new Matcher(expected, subject);
  const search = new Search(matcher);
  const isCertain = (): boolean => {
    const { best } = search;
    return (
      best !== undefined &&
      best.isExact &&
      best.trial.faults.length === 0 &&
      best.cost * CERTAIN_FACTOR <= subject.bits
    );
  };
  searching: for (const attempts of attemptsByRarity(subject, expected)) {
    for (const attempt of attempts) {
      const { best, trials } = search;
      const isPlain =
        isCertain() && best !== undefined && Math.abs(Number(best.trial.layout.options.bias)) <= 1;
      if (
        trials > MAX_TRIALS ||
        attempt.rarity >= (best?.cost ?? Infinity) ||
        (isPlain && attempt.rarity > best.rarity)
      )
        break searching;
      const hasStart = best !== undefined && best.cost + SAVED_BY_RIGHT_START < subject.bits;
      if (hasStart && !COUNT_BYTES.includes(Math.abs(attempt.subject.offset - best.trial.subject.offset)))
        continue;
      search.attempt(attempt);
      yield Math.min(1, search.trials / MAX_TRIALS);
    }
  }
  if (!isCertain() && (search.best?.cost ?? Infinity) > MISTAKE_BITS + 2) {
    const headers = [
      ...subject.headers((count) => count === expected.length),
      { changes: { header: 'u32' }, rarity: 4 },
    ];
    const dialects = withHeaders(rankedDialects(SUSPECT_RARITY), headers, SUSPECT_RARITY);
    const matches = yield* matchesByMistake(
      matcher,
      subject,
      { dialects, transforms: search.starts.transforms },
      search.best,
    );
    for (const match of matches) search.consider(match);
  }
  const common = { dialects: rankedDialects(UNCOMMON_RARITY - 1), transforms: search.starts.transforms };
  const best = matchWithStrayValues(matcher, subject, common, search.best) ?? search.best;
  if (!best) return { isExact: false };
  const agreement = yield* within(agreementOf(matcher, best), 1, 1);
  return { best: candidateOf(matcher, best, agreement), isExact: agreement.isExact };
}
