import { countSourceOf } from '../../layout/layout';
import { looksLikeText } from '../../text/decode-text';
import { type Candidate, type Detection, type Evidence, MAX_CANDIDATES } from './candidate';
import { type Dialect, dialectsUpTo, layoutOfDialect, paddedLayouts, withHeaders } from './dialects';
import { contentEvidence } from './evidence';
import { type Reading, forWholeSubject, isCountBorneOut, readingOf, withCanonicalCheck } from './reading';
import type { Subject } from './subject';
import { type Allowance, Trial } from './trial';

const MAX_RARITY = 8;
/** Each round reads further, with only the best of the round before. */
const ROUNDS: readonly (Allowance & { readonly kept: number })[] = [
  { bits: 48 * 8, values: 48, kept: 40 },
  { bits: 384 * 8, values: 768, kept: 12 },
  { bits: 8192 * 8, values: 65_536, kept: MAX_CANDIDATES },
];
/** A stored count can only be borne out at the end, so a layout that has one may read this far. */
const WHOLE_LIST: Allowance = { bits: 2 ** 19 * 8, values: 2 ** 18 };
/** The bytes that a common layout may touch to find its count, and those that any other may. */
const SCAN_BYTES = 2 ** 22;
const SAMPLE_BYTES = 2 ** 17;
const COMMON_RARITY = 2;
const BYTES_TO_JUDGE = 4096;

/** Random bytes let any of the layouts save this many bits about once in a thousand. */
const CONVINCING_BITS = 14;
const CONVINCING_SHARE = 0.01;
/** A layout may describe the data this much worse than counting its bytes does. */
const PLAIN_BYTES_TOLERANCE = 1.15;

interface Entrant {
  readonly trial: Trial;
  readonly rarity: number;
}

function enter(dialects: readonly Dialect[], subject: Subject, count: number | undefined): Entrant[] {
  return dialects.flatMap((dialect) => {
    const layout = layoutOfDialect(dialect);
    if (count === undefined && countSourceOf(layout) === 'needed') return [];
    const mayScan = dialect.rarity <= COMMON_RARITY && subject.bytes <= SCAN_BYTES;
    const trial = new Trial(layout, subject, { count, budget: mayScan ? SCAN_BYTES : SAMPLE_BYTES });
    return [{ trial, rarity: dialect.rarity }];
  });
}

function byRate(left: Reading, right: Reading): number {
  return left.rate - right.rate || left.rarity - right.rarity;
}

function runRound(entrants: readonly Entrant[], allowance: Allowance): Reading[] {
  const readings: Reading[] = [];
  for (const { trial, rarity } of entrants) {
    trial.advance(allowance);
    if (trial.isAbandoned || trial.values.length === 0) continue;
    readings.push(withPaddingMended(readingOf(trial, rarity, allowance.bits), allowance));
  }
  return readings.sort(byRate);
}

/** Zero bytes after a list are a fault only until the layout is told to expect them. */
function withPaddingMended(reading: Reading, allowance: Allowance): Reading {
  const { trial, rarity } = reading;
  const { subject, layout, faults } = trial;
  const isNearEnd = subject.bits - trial.bitsRead < 128 && faults.length === 1;
  if (!trial.isFinished || !isNearEnd || layout.options.pad !== 1 || !subject.endsInZero) return reading;
  for (const padded of paddedLayouts(layout, subject.bytes)) {
    const retrial = new Trial(padded, subject, trial.options);
    retrial.advance(WHOLE_LIST);
    if (retrial.isFlawless && retrial.values.length > 0)
      return readingOf(retrial, rarity + 2, allowance.bits);
  }
  return reading;
}

/** The start of a list can look like anything, so a common layout is heard out for as long as it has no fault. */
function survivors(readings: readonly Reading[], kept: number): Reading[] {
  const isCommon = ({ trial, rarity }: Reading): boolean =>
    rarity <=
    COMMON_RARITY + (trial.statedCount !== undefined && trial.layout.options.header !== 'none' ? 2 : 0);
  return readings.filter(
    (reading, place) => place < kept || (reading.trial.faults.length === 0 && isCommon(reading)),
  );
}

/** Takes the layouts that store a count to the end of the data, which is where the wrong ones fail. */
function followCounts(entrants: readonly Entrant[]): void {
  for (const { trial } of entrants) {
    const { statedCount = Infinity, subject, layout, faults } = trial;
    const isInReach = statedCount <= WHOLE_LIST.values && subject.bits <= WHOLE_LIST.bits;
    if (isInReach && faults.length === 0 && countSourceOf(layout) === 'stored') trial.advance(WHOLE_LIST);
  }
}

function withoutRepeats(readings: readonly Reading[]): Reading[] {
  const isRepeat = (reading: Reading, earlier: Reading): boolean => {
    const difference = reading.values.firstDifference(earlier.values);
    const shared = Math.min(reading.values.length, earlier.values.length);
    return (
      difference < 0 || (difference === shared && !(reading.trial.isFinished && earlier.trial.isFinished))
    );
  };
  return readings.filter(
    (reading, place) => !readings.slice(0, place).some((other) => isRepeat(reading, other)),
  );
}

function compete(entrants: readonly Entrant[]): Reading[] {
  let field = entrants;
  let readings: Reading[] = [];
  for (const round of ROUNDS) {
    const isLast = round === ROUNDS.at(-1);
    if (isLast) followCounts(field);
    readings = runRound(field, round);
    field = survivors(readings, round.kept);
  }
  readings = readings.map(forWholeSubject).sort(byRate);
  // Many dialects give the same values, and only the finalists are worth re-encoding.
  const finalists = withoutRepeats(readings).slice(0, MAX_CANDIDATES);
  const worst = finalists.at(-1)?.rate ?? 0;
  return withoutRepeats(
    readings
      .filter(({ rate }) => rate <= worst)
      .map(withCanonicalCheck)
      .sort(byRate),
  );
}

/** Why no layout should be trusted with these bytes, whatever it makes of them. */
function objectionTo(head: Uint8Array, subject: Subject): string | undefined {
  if (looksLikeText(head)) return 'The bytes read as text.';
  const middle = subject.after(Math.floor(subject.bytes / 2)).head(BYTES_TO_JUDGE);
  const isFilled = (filler: number): boolean =>
    [head, middle].every((part) => part.every((byte) => byte === filler));
  return isFilled(0) || isFilled(0xff) ? 'Every bit is the same, which any layout could mean.' : undefined;
}

function isConvincing({ rate, bits, rarity, trial }: Reading, plainRate: number): boolean {
  const explainsEnough = (1 - rate) * bits >= CONVINCING_BITS + CONVINCING_SHARE * bits;
  const allowed = plainRate * PLAIN_BYTES_TOLERANCE + rarity / bits;
  return explainsEnough && (rate <= allowed || isCountBorneOut(trial));
}

function candidateOf(reading: Reading, isTrusted: boolean, objections: Evidence[]): Candidate {
  const { trial, values, rate } = reading;
  const { layout, subject, options } = trial;
  const countSource = countSourceOf(layout);
  const found =
    trial.spareSlots > 0 || (countSource === 'approximate' && trial.isFlawless)
      ? values.length
      : trial.statedCount;
  const count = options.count ?? (countSource === 'stored' ? undefined : found);
  const merit = 1 / (1 + rate ** 4);
  return {
    spec: layout.spec,
    ...(count !== undefined && { count }),
    ...(subject.offset > 0 && { offset: subject.offset }),
    score: Math.round(1000 * (isTrusted ? merit : merit / 2)) / 1000,
    evidence: [...contentEvidence(reading), ...objections],
  };
}

export function detectByContent(subject: Subject, count?: number): Detection {
  // Between 16 bytes a value and, with runs, 64 values a byte.
  const isLikely = (stored: number): boolean =>
    stored * 16 >= subject.bytes - 16 && stored <= subject.bytes * 64;
  const headers = subject.headers((stored) =>
    count === undefined ? stored > 0 && isLikely(stored) : stored === count,
  );
  const dialects = withHeaders(dialectsUpTo(MAX_RARITY), headers, MAX_RARITY);
  const readings = compete(enter(dialects, subject, count)).slice(0, MAX_CANDIDATES);

  const head = subject.head(BYTES_TO_JUDGE);
  const objection = objectionTo(head, subject);
  const objections = objection === undefined ? [] : [{ text: objection, supports: false }];
  const plainRate = subject.plainRate();
  let isTrusted = objection === undefined;
  const candidates = readings.map((reading) => {
    isTrusted &&= isConvincing(reading, plainRate);
    return candidateOf(reading, isTrusted, objections);
  });
  return { candidates, isConvincing: (candidates.at(0)?.score ?? 0) > 0.5 };
}
