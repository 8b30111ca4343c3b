import { countSourceOf } from '../../layout/layout';
import { MAX_CANDIDATES } from './candidate';
import { withCanonicalCheck } from './canonical';
import { type Dialect, layoutOfDialect, paddedLayouts } from './dialects';
import { MAX_CHECKED_BYTES, type Reading, forWholeSubject, readingOf } from './reading';
import { isSelfChecking, acceptsAnyBytes } from './traits';
import type { Subject } from './subject';
import { type Allowance, Trial } from './trial';

/** Layouts compete in rounds. Each round reads further, with only the best of the round before. */
interface Round extends Allowance {
  /** How many go on. */
  readonly kept: number;
  /** A common layout also goes on when it is within this of the best rate. */
  readonly margin: number;
}

const ROUNDS: readonly Round[] = [
  { bits: 32 * 8, values: 32, kept: 24, margin: Infinity },
  { bits: 192 * 8, values: 384, kept: 8, margin: 0.35 },
  { bits: 768 * 8, values: 3072, kept: 4, margin: 0.08 },
];
const FINAL: Allowance = { bits: 4096 * 8, values: 32_768 };
const FINAL_OF_LARGE_FILE: Allowance = { bits: 2048 * 8, values: 16_384 };
/** The most that is ever read of a list. Within this, the last checks see all of it. */
const WHOLE_LIST: Allowance = { bits: MAX_CHECKED_BYTES * 8, values: 2 ** 18 };
/** The largest subject that a layout may scan to find its count. */
const SCAN_BYTES = 2 ** 17;
const COMMON_SCAN_BYTES = 2 ** 22;
/** In a larger one, this leaves room for a header and for the start of each of several arrays. */
const LEAST_BUDGET_BYTES = 4096;
/** A library's layout, or a codec with its default options. */
const COMMON_RARITY = 2;
const PADDING_RARITY = 2;
const MAX_PADDING_BITS = 128;
const NOISE_RATE = 0.8;
/** The last checks seldom improve a rate by more than this. */
const RIVAL_MARGIN = 0.03;
const MAX_RIVALS = 5;

interface Entrant {
  readonly trial: Trial;
  readonly rarity: number;
}

function enter(dialects: readonly Dialect[], subject: Subject, count: number | undefined): Entrant[] {
  return dialects.flatMap((dialect) => {
    const layout = layoutOfDialect(dialect);
    if (count === undefined && countSourceOf(layout) === 'needed') return [];
    const scanBytes = dialect.rarity <= COMMON_RARITY ? COMMON_SCAN_BYTES : SCAN_BYTES;
    const budget = subject.bytes <= scanBytes ? scanBytes : LEAST_BUDGET_BYTES;
    return [{ trial: new Trial(layout, subject, { count, budget }), rarity: dialect.rarity }];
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
    const padded = withPadding(trial);
    readings.push(readingOf(padded ?? trial, rarity + (padded ? PADDING_RARITY : 0), allowance.bits));
  }
  return readings.sort(byRate);
}

/** Zero bytes after a list are a fault only until the layout is told to expect them. */
function withPadding({ subject, layout, faults, options, isFinished }: Trial): Trial | undefined {
  const isFaultAtEnd =
    isFinished && faults.length === 1 && subject.end - faults[0].span.start < MAX_PADDING_BITS;
  if (!isFaultAtEnd || layout.options.pad !== 1 || !subject.endsInZero) return undefined;
  for (const padded of paddedLayouts(layout, subject.bytes)) {
    const trial = new Trial(padded, subject, options);
    trial.advance(WHOLE_LIST);
    if (trial.isFlawless && trial.values.length > 0) return trial;
  }
  return undefined;
}

function isCommon({ trial, rarity }: Entrant): boolean {
  const { header } = trial.layout.options;
  const hasCountWord = header !== 'none' && header !== 'varint';
  return trial.faults.length === 0 && rarity <= COMMON_RARITY + (hasCountWord ? 2 : 0);
}

/** The start of a list can look like anything, so a common layout stays until its values look like noise. */
function isHeardOut(reading: Reading, bestRate: number, margin: number): boolean {
  if (!isCommon(reading)) return false;
  const { trial, valueBits, values } = reading;
  const isRegular = valueBits < NOISE_RATE * trial.bitsRead || values.length > trial.bitsRead;
  const isPromising = isRegular && !acceptsAnyBytes(trial.layout);
  return isPromising || isSelfChecking(trial.layout) || trial.isFinished || reading.rate <= bestRate + margin;
}

function survivors(readings: readonly Reading[], { kept, margin }: Round): Reading[] {
  // Dialects that agree so far take one place between them.
  const bar = withoutRepeats(readings, kept).at(-1)?.rate ?? 0;
  return readings.filter((reading) => reading.rate <= bar || isHeardOut(reading, readings[0].rate, margin));
}

/** Takes the layouts that store a count to the end of the data, which is where the wrong ones fail. */
function followCounts(entrants: readonly Entrant[]): void {
  for (const { trial } of entrants.filter(isCommon)) {
    const { statedCount = Infinity, subject } = trial;
    const isInReach = statedCount <= WHOLE_LIST.values && subject.bits <= WHOLE_LIST.bits;
    if (isInReach) trial.advance(WHOLE_LIST);
  }
}

function haveSameValues(left: Reading, right: Reading): boolean {
  const shared = Math.min(left.values.length, right.values.length);
  const difference = left.values.firstDifference(right.values);
  return difference < 0 || (difference === shared && !(left.trial.isFinished && right.trial.isFinished));
}

function withoutRepeats(readings: readonly Reading[], limit: number): Reading[] {
  const distinct: Reading[] = [];
  for (const reading of readings) {
    if (distinct.length === limit) break;
    if (!distinct.some((other) => haveSameValues(reading, other))) distinct.push(reading);
  }
  return distinct;
}

function atLeast(rate: number, reading: Reading): Reading {
  return { ...reading, rate: Math.max(rate, reading.rate) };
}

/** Those that left earlier were judged on less, so they cannot pass those that stayed. */
function followedBy(stayed: readonly Reading[], left: readonly Reading[]): Reading[] {
  const floor = stayed.at(-1)?.rate ?? 0;
  return [...stayed, ...left.map((reading) => atLeast(floor, reading))];
}

function isWholeInReach({ subject, values, bitsRead }: Trial): boolean {
  return subject.bits <= WHOLE_LIST.bits && (values.length * subject.bits) / bitsRead <= WHOLE_LIST.values;
}

function mayProveItself(entrant: Entrant): boolean {
  return isCommon(entrant) && isSelfChecking(entrant.trial.layout);
}

/** Reads on to the end, where a count, a cut or spare slots show, and encodes the values again. */
function examine(reading: Reading): Reading[] {
  const { trial } = reading;
  const completed = !trial.isFlawless && isWholeInReach(trial) ? runRound([reading], WHOLE_LIST) : [reading];
  return completed.map((whole) =>
    whole.rate < 1 || mayProveItself(whole) ? withCanonicalCheck(whole) : whole,
  );
}

/** Examines the finalists, best first, while they come close to the best one that has been examined. */
function decide(finalists: readonly Reading[]): Reading[] {
  const examined: Reading[] = [];
  const others: Reading[] = [];
  let bestRate = Infinity;
  for (const finalist of finalists) {
    const hasRoom = examined.length < (finalist.trial.isFinished ? 2 : 1) * MAX_RIVALS;
    if ((hasRoom && finalist.rate <= bestRate + RIVAL_MARGIN) || mayProveItself(finalist))
      examined.push(...examine(finalist));
    else others.push(finalist);
    bestRate = Math.min(bestRate, examined.at(-1)?.rate ?? Infinity);
  }
  return [...examined, ...others.map((other) => atLeast(bestRate + RIVAL_MARGIN, other))].sort(byRate);
}

/** The best readings of the subject, best first, no two with the same values. */
export function compete(
  dialects: readonly Dialect[],
  subject: Subject,
  count: number | undefined,
): Reading[] {
  const [opening, ...later] = ROUNDS;
  let field = survivors(runRound(enter(dialects, subject, count), opening), opening);
  followCounts(field);
  let runnersUp: Reading[] = [];
  for (const round of later) {
    const readings = runRound(field, round).map(forWholeSubject).sort(byRate);
    field = survivors(readings, round);
    runnersUp = readings.filter((reading) => !field.includes(reading));
  }
  const sample = subject.bits <= WHOLE_LIST.bits ? FINAL : FINAL_OF_LARGE_FILE;
  const finalists = runRound(field, sample).map(forWholeSubject).sort(byRate);
  return withoutRepeats(followedBy(decide(finalists), runnersUp), MAX_CANDIDATES);
}
