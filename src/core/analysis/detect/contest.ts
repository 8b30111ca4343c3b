import { countSourceOf } from '../../layout/layout';
import { MAX_CANDIDATES } from './candidate';
import { withCanonicalCheck } from './canonical';
import { type Dialect, layoutOfDialect, paddedLayouts } from './dialects';
import { MAX_CHECKED_BYTES, type Assessment, correctForUnreadBytes, assess } from './assessment';
import { isSelfChecking, acceptsAnyBytes } from './traits';
import type { Subject } from './subject';
import { type Allowance, Trial } from './trial';

/** Layouts compete in rounds. Each round reads further, with only the best of the round before. */
interface Round extends Allowance {
  /** How many layouts with distinct values go on to the next round. */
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
/** The most bytes that a layout may scan to find its count. A common layout is allowed more. */
const SCAN_BYTES = 2 ** 17;
const COMMON_SCAN_BYTES = 2 ** 22;
/** What it may touch in a larger file: enough for a header and for the start of each of several arrays. */
const LEAST_BUDGET_BYTES = 4096;
/** A library's layout, or a codec with its default options. */
const COMMON_RARITY = 2;
const PADDING_RARITY = 2;
const MAX_PADDING_BITS = 128;
const NOISE_RATE = 0.8;
/** `examine` seldom improves a rate by more than this, so finalists further behind are not examined. */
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

function byRate(left: Assessment, right: Assessment): number {
  return left.rate - right.rate || left.rarity - right.rarity;
}

function runRound(entrants: readonly Entrant[], allowance: Allowance): Assessment[] {
  const assessments: Assessment[] = [];
  for (const { trial, rarity } of entrants) {
    trial.advance(allowance);
    if (trial.isAbandoned || trial.values.length === 0) continue;
    const padded = withPadding(trial);
    assessments.push(assess(padded ?? trial, rarity + (padded ? PADDING_RARITY : 0), allowance.bits));
  }
  return assessments.sort(byRate);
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
function deservesAnotherRound(assessment: Assessment, bestRate: number, margin: number): boolean {
  if (!isCommon(assessment)) return false;
  const { trial, valueBits, values } = assessment;
  const isRegular = valueBits < NOISE_RATE * trial.bitsRead || values.length > trial.bitsRead;
  const isPromising = isRegular && !acceptsAnyBytes(trial.layout);
  return (
    isPromising || isSelfChecking(trial.layout) || trial.isFinished || assessment.rate <= bestRate + margin
  );
}

function survivors(assessments: readonly Assessment[], { kept, margin }: Round): Assessment[] {
  // Dialects that have given the same values so far count as one.
  const worstKeptRate = withoutRepeats(assessments, kept).at(-1)?.rate ?? 0;
  return assessments.filter(
    (assessment) =>
      assessment.rate <= worstKeptRate || deservesAnotherRound(assessment, assessments[0].rate, margin),
  );
}

/** Takes the layouts that store a count to the end of the data, which is where the wrong ones fail. */
function followCounts(entrants: readonly Entrant[]): void {
  for (const { trial } of entrants.filter(isCommon)) {
    const { statedCount = Infinity, subject } = trial;
    const isInReach = statedCount <= WHOLE_LIST.values && subject.bits <= WHOLE_LIST.bits;
    if (isInReach) trial.advance(WHOLE_LIST);
  }
}

function haveSameValues(left: Assessment, right: Assessment): boolean {
  const shared = Math.min(left.values.length, right.values.length);
  const difference = left.values.firstDifference(right.values);
  return difference < 0 || (difference === shared && !(left.trial.isFinished && right.trial.isFinished));
}

function withoutRepeats(assessments: readonly Assessment[], limit: number): Assessment[] {
  const distinct: Assessment[] = [];
  for (const assessment of assessments) {
    if (distinct.length === limit) break;
    if (!distinct.some((other) => haveSameValues(assessment, other))) distinct.push(assessment);
  }
  return distinct;
}

function atLeast(rate: number, assessment: Assessment): Assessment {
  return { ...assessment, rate: Math.max(rate, assessment.rate) };
}

/** Layouts that dropped out earlier were judged on fewer bytes, so they are ranked after all that stayed. */
function followedBy(stayed: readonly Assessment[], left: readonly Assessment[]): Assessment[] {
  const floor = stayed.at(-1)?.rate ?? 0;
  return [...stayed, ...left.map((assessment) => atLeast(floor, assessment))];
}

function isWholeInReach({ subject, values, bitsRead }: Trial): boolean {
  return subject.bits <= WHOLE_LIST.bits && (values.length * subject.bits) / bitsRead <= WHOLE_LIST.values;
}

function isCommonAndSelfChecking(entrant: Entrant): boolean {
  return isCommon(entrant) && isSelfChecking(entrant.trial.layout);
}

/** Reads on to the end, where a count, a cut or spare slots show, and encodes the values again. */
function examine(assessment: Assessment): Assessment[] {
  const { trial } = assessment;
  const completed =
    !trial.isFlawless && isWholeInReach(trial) ? runRound([assessment], WHOLE_LIST) : [assessment];
  return completed.map((whole) =>
    whole.rate < 1 || isCommonAndSelfChecking(whole) ? withCanonicalCheck(whole) : whole,
  );
}

/** Examines the finalists, best first, while they come close to the best one that has been examined. */
function decide(finalists: readonly Assessment[]): Assessment[] {
  const examined: Assessment[] = [];
  const others: Assessment[] = [];
  let bestRate = Infinity;
  for (const finalist of finalists) {
    const hasRoom = examined.length < (finalist.trial.isFinished ? 2 : 1) * MAX_RIVALS;
    if ((hasRoom && finalist.rate <= bestRate + RIVAL_MARGIN) || isCommonAndSelfChecking(finalist))
      examined.push(...examine(finalist));
    else others.push(finalist);
    bestRate = Math.min(bestRate, examined.at(-1)?.rate ?? Infinity);
  }
  return [...examined, ...others.map((other) => atLeast(bestRate + RIVAL_MARGIN, other))].sort(byRate);
}

/** The layouts that explain the subject best, best first, no two with the same values. */
export function compete(
  dialects: readonly Dialect[],
  subject: Subject,
  count: number | undefined,
): Assessment[] {
  const [opening, ...later] = ROUNDS;
  let contenders = survivors(runRound(enter(dialects, subject, count), opening), opening);
  followCounts(contenders);
  let runnersUp: Assessment[] = [];
  for (const round of later) {
    const assessments = runRound(contenders, round).map(correctForUnreadBytes).sort(byRate);
    contenders = survivors(assessments, round);
    runnersUp = assessments.filter((assessment) => !contenders.includes(assessment));
  }
  const sample = subject.bits <= WHOLE_LIST.bits ? FINAL : FINAL_OF_LARGE_FILE;
  const finalists = runRound(contenders, sample).map(correctForUnreadBytes).sort(byRate);
  return withoutRepeats(followedBy(decide(finalists), runnersUp), MAX_CANDIDATES);
}
