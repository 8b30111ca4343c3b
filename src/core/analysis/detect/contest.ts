import { COMMON_LAYOUTS } from '../../codecs/common-layouts';
import { countSourceOf } from '../../layout/layout';
import { type Layout, optionsOf } from '../../layout/spec';
import { reencode } from './canonical';
import { type Dialect, dialectsUpTo, layoutOfDialect, paddedLayouts, withHeaders } from './dialects';
import { likenessOfTrials } from './likeness';
import { plausibilityOf } from './plausibility';
import type { Subject } from './subject';
import { acceptsAnyBytes, hasRunHeaders, isSelfChecking } from './traits';
import { type Allowance, Trial } from './trial';

/**
 * Finds the few layouts that deserve a close look. They compete in rounds, each of which reads further with the best
 * of the round before. The best are those that describe the data most briefly: by their rarity, their values under a
 * model of real lists, their faults, and the bits that they leave unread.
 */
interface Round extends Allowance {
  /** How many layouts without a fault, and with distinct values, go on to the next round. */
  readonly kept: number;
  /** A common layout also goes on when its cost for each bit is within this of the last of those. */
  readonly margin: number;
}

const ROUNDS: readonly Round[] = [
  { bits: 32 * 8, values: 24, kept: 12, margin: 0.35 },
  { bits: 160 * 8, values: 256, kept: 4, margin: 0.1 },
  { bits: 640 * 8, values: 2048, kept: 2, margin: 0.05 },
];
const KEPT_FLAWED = 3;
const LEAST_REENCODED_BITS = 384;
const NOISE_RATE = 0.95;
/** Rarer dialects are tried only when the expected values are given. */
const MAX_RARITY = 7;
const MAX_LENIENT_RARITY = 4.7;
/** In a file this large nearly any four bytes could be the count, so only the commonest layouts try them as one. */
const HUGE_BYTES = 2 ** 24;
const MAX_RARITY_OF_DOUBTFUL_HEADER = 4;
const MAX_BYTES_PER_VALUE = 16;
/** Codes with runs store many values in a byte. */
const MAX_VALUES_PER_BYTE = 64;
/** The most bytes that a layout may scan to find its count. A common layout is allowed more. */
const SCAN_BYTES = 2 ** 17;
const COMMON_SCAN_BYTES = 2 ** 22;
/** What it may touch in a larger file: enough for a header and for the start of each of several arrays. */
export const LEAST_BUDGET_BYTES = 4096;
/** The most that is ever read of a list. */
export const WHOLE_LIST: Allowance = { bits: 2 ** 22, values: 2 ** 18 };
const MAX_COUNT_EXCESS = 32;
const MAX_COUNT_MISFIT = 1.25;
const MAX_PADDING_BITS = 128;

/** That of a codec's defaults. A word with the count adds at most as much again. */
const COMMON_RARITY = 2;
const LISTED_RARITIES = new Map(COMMON_LAYOUTS);
const UNLISTED_RARITY = 3;
const MAX_LIBRARY_RARITY = 1;
/** One library's words saved in the other byte order can read nearly as another's own, which is met more often. */
const RESAVED_RARITY = 4;
const PADDING_RARITY = 5;
/** Added to the cost of each bit under a layout that accepts any bytes, since it cannot fail as the others can. */
const ANY_BYTES_HANDICAP = 0.03;

export interface Entrant {
  readonly trial: Trial;
  /** In bits: as if the layout were one of 2^rarity equally likely ones. */
  readonly rarity: number;
  /** A library's layout or a codec's defaults, perhaps after a count. */
  readonly isCommon: boolean;
}

export interface Contender extends Entrant {
  /** Whether it came through on its values, and not merely because its count or its sizes may still add up. */
  readonly hasPlausibleValues: boolean;
}

export interface ContestOptions {
  readonly count?: number;
  /** For calibration, which takes layouts out in turn so that their bytes are of an unknown layout. */
  readonly isLeftOut?: (layout: Layout) => boolean;
}

function dialectsFor(subject: Subject, count: number | undefined): Dialect[] {
  const couldBeCount = (stored: number): boolean =>
    stored > 0 &&
    stored * MAX_BYTES_PER_VALUE >= subject.bytes &&
    stored <= subject.bytes * MAX_VALUES_PER_BYTE;
  const headers = subject.headers(count === undefined ? couldBeCount : (stored) => stored === count);
  const maxWithHeader = subject.bytes > HUGE_BYTES ? MAX_RARITY_OF_DOUBTFUL_HEADER : MAX_RARITY;
  return withHeaders(dialectsUpTo(MAX_RARITY, { 'slot-width': [8, 16, 64] }), headers, maxWithHeader);
}

function enter(subject: Subject, { count, isLeftOut }: ContestOptions): Entrant[] {
  return dialectsFor(subject, count).flatMap((dialect) => {
    const layout = layoutOfDialect(dialect);
    if ((count === undefined && countSourceOf(layout) === 'needed') || isLeftOut?.(layout)) return [];
    const isLibrary = layout.codec.family === 'library';
    // Only a count could prove a layout that accepts any bytes, so its rarer dialects would be mere noise.
    const isNoise =
      dialect.rarity > MAX_LENIENT_RARITY && acceptsAnyBytes(layout) && countSourceOf(layout) !== 'stored';
    if (isNoise && count === undefined && !layout.codec.traits?.isSpecialised) return [];
    const listed = LISTED_RARITIES.get(layout.spec);
    const isResaved = layout.options.endian !== optionsOf(layout.codec).endian?.default;
    const ofLibrary = Math.min(dialect.rarity, MAX_LIBRARY_RARITY) + (isResaved ? RESAVED_RARITY : 0);
    const rarity = listed ?? UNLISTED_RARITY + (isLibrary ? ofLibrary : dialect.rarity);
    const hasCountWord = layout.options.header !== 'none' && layout.options.header !== 'varint';
    const isCommon =
      isLibrary || listed !== undefined || dialect.rarity <= COMMON_RARITY * (hasCountWord ? 2 : 1);
    const scanBytes = isCommon ? COMMON_SCAN_BYTES : SCAN_BYTES;
    const budget = subject.bytes <= scanBytes ? scanBytes : LEAST_BUDGET_BYTES;
    return [{ trial: new Trial(layout, subject, { count, budget }), rarity, isCommon }];
  });
}

/** Reads on. Zero bytes after a list are a fault only until the layout is told to expect them. */
export function advance<Own extends Entrant>(entrant: Own, allowance: Allowance): Own {
  entrant.trial.advance(allowance);
  const { subject, layout, faults, options, isFinished } = entrant.trial;
  const isFaultAtEnd =
    isFinished && faults.length === 1 && subject.end - faults[0].span.start < MAX_PADDING_BITS;
  if (!isFaultAtEnd || layout.options.pad !== 1 || layout.codec.family === 'library' || !subject.endsInZero)
    return entrant;
  for (const padded of paddedLayouts(layout, subject.bytes)) {
    const trial = new Trial(padded, subject, options);
    trial.advance(WHOLE_LIST);
    if (trial.isFlawless) return { ...entrant, trial, rarity: entrant.rarity + PADDING_RARITY };
  }
  return entrant;
}

export function isInPlay({ trial }: Entrant): boolean {
  return !trial.isAbandoned && trial.values.length > 0 && !hasAbsurdCount(trial);
}

/** Whether it took for a count what is far too large, even for a file that has been cut. Runs can make any count true. */
function hasAbsurdCount({ statedCount = 0, values, bitsRead, subject, layout }: Trial): boolean {
  if (layout.codec.family === 'set' || isSelfChecking(layout) || countSourceOf(layout) !== 'stored')
    return false;
  const excess = (statedCount * bitsRead) / values.length / subject.bits;
  return excess > MAX_COUNT_EXCESS ** (acceptsAnyBytes(layout) ? 2 : 1);
}

/** The cost for each bit of the data. A trial that stopped before `sampleBits` pays for the bits in between. */
function rateOf({ trial, rarity }: Entrant, sampleBits: number): number {
  const { subject, bitsRead, list, faults, layout } = trial;
  // A few bits can describe a long run, which says little about the bits after them.
  const isShort = trial.isFinished || list.length > 2 * bitsRead;
  const bits = Math.max(1, bitsRead, isShort ? Math.min(subject.bits, sampleBits) : 0);
  const cost = rarity + plausibilityOf(list).bits + trial.faultBits + bits - bitsRead;
  const rate = cost / bits + (acceptsAnyBytes(layout) ? ANY_BYTES_HANDICAP : 0);
  // A wrong layout can pass over bits and give a cheap run of zeros for them, so a fault halves the saving.
  return faults.length > 0 ? Math.max(rate, (rate + 1) / 2) : rate;
}

/** In data too large to read to its end, all that a count can do is to suit the size. */
function mayBeProvedBySize(trial: Trial): boolean {
  const { layout, bitsRead, values } = trial;
  const hasAddedCount = layout.options.header !== 'none' && layout.codec.family !== 'library';
  if (hasAddedCount && acceptsAnyBytes(layout)) return false;
  const canTell = bitsRead >= ROUNDS[1].bits || values.length >= ROUNDS[1].values;
  if (!canTell || (isSelfChecking(layout) && !hasAddedCount)) return true;
  return (trial.countMisfit(values.length, bitsRead) ?? 0) <= MAX_COUNT_MISFIT;
}

/** Whether the end of the data may yet prove the layout, whatever its values look like. */
function awaitsProof({ trial, isCommon }: Entrant): boolean {
  if (trial.subject.bits > WHOLE_LIST.bits && !mayBeProvedBySize(trial)) return false;
  const isChecked =
    trial.statedCount !== undefined || isSelfChecking(trial.layout) || hasRunHeaders(trial.layout);
  return isChecked && (trial.isFlawless || (isCommon && (trial.faults.length === 0 || trial.hasReadMost)));
}

function runRound(entrants: readonly Entrant[], round: Round): Contender[] {
  const rated = entrants
    .map((entrant) => advance(entrant, round))
    .filter(isInPlay)
    .map((entrant) => ({ entrant, rate: rateOf(entrant, round.bits) }))
    .sort((left, right) => left.rate - right.rate);
  // Dialects that have given the same numbers so far count as one, and go on together.
  const [sound, flawed]: (typeof rated)[] = [[], []];
  return rated.flatMap(({ entrant, rate }) => {
    const { trial } = entrant;
    const isSound =
      trial.faults.length === 0 && (sound.length === round.kept || !hidesBitsInSelectors(trial));
    const peers = isSound ? sound : flawed;
    const isRepeat = peers.some((other) => likenessOfTrials(trial, other.entrant.trial));
    const hasRoom = peers.length < (isSound ? round.kept : KEPT_FLAWED);
    if (hasRoom && !isRepeat) peers.push({ entrant, rate });
    // Dialects that only put the same values in another order are told apart late, by encoding them again.
    const isKin = sound.slice(0, 2).some((other) => areKin(trial.layout, other.entrant.trial.layout));
    const isClose = (entrant.isCommon || isKin) && rate <= (sound.at(-1)?.rate ?? rate) + round.margin;
    const hasPlausibleValues = isRepeat || hasRoom || (isSound && isClose) || isWorthKeeping(entrant, rate);
    return hasPlausibleValues || awaitsProof(entrant) ? [{ ...entrant, hasPlausibleValues }] : [];
  });
}

/** A wrong layout can take the bits that vary for its selectors, and then its values are cheap. No encoder would. */
function hidesBitsInSelectors(trial: Trial): boolean {
  const isTestable = trial.layout.codec.family === 'word' && trial.bitsRead >= LEAST_REENCODED_BITS;
  const reencoding = isTestable ? reencode(trial) : undefined;
  return reencoding?.isSame === false && 8 * reencoding.agreeingBytes < LEAST_REENCODED_BITS / 2;
}

/** The start of a list can look like anything, so the most common layouts stay until their values look like noise. */
function isWorthKeeping({ trial, isCommon }: Entrant, rate: number): boolean {
  return trial.isFinished
    ? isCommon && trial.isFlawless && rate < 1.1
    : LISTED_RARITIES.has(trial.layout.spec) && rate < NOISE_RATE;
}

function areKin(left: Layout, right: Layout): boolean {
  return left.codec.algorithm === right.codec.algorithm && !acceptsAnyBytes(left);
}

export function compete(subject: Subject, options: ContestOptions): Contender[] {
  const [opening, ...later] = ROUNDS;
  return later.reduce(runRound, runRound(enter(subject, options), opening));
}
