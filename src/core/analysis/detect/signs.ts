import { bitLength } from '../../integers';
import { countSourceOf } from '../../layout/layout';
import type { Finalist } from './finalists';
import { haveEqualSums } from './likeness';
import { plausibilityOf } from './plausibility';
import { acceptsAnyBytes, hasChoices, hasManyWriters, hasRunHeaders, isSelfChecking } from './traits';
import { type Trial, isCut } from './trial';
import { type Sign, WEIGHTS } from './weights';

/** How strongly each sign shows for one finalist. `weights.ts` says what they mean. */
export type Signs = Readonly<Record<Sign, number>>;

/** A count is taken to fit the size of the data within this many doublings of what the head suggests. */
const FITTING_COUNT = 0.6;
/** The bytes of a header, or the values that are wrongly read from it. */
const MAX_HEADER_SIZE = 64;
const LEAST_AGREEING_BYTES = 64;
const LEAST_FLOAT_SHARE = 0.7;

/** Grows ever more slowly, so that no one sign outweighs all others. */
function damped(amount: number): number {
  return Math.log2(1 + Math.max(0, amount));
}

export function isCountConfirmed(trial: Trial): boolean {
  return trial.isFlawless && countSourceOf(trial.layout) === 'stored';
}

/** Whether the number has the bits of a 32-bit or 64-bit floating-point number of an everyday size. */
function isFloatLike(number: number): boolean {
  if (number < 2 ** 29) return false;
  const [width, bias, fractionBits] = number < 2 ** 32 ? [32, 127, 23] : [64, 1023, 52];
  const exponent = Math.floor((number % 2 ** (width - 1)) / 2 ** fractionBits) - bias;
  return Math.abs(exponent) <= 24;
}

function looksLikeFloats({ head }: Finalist): boolean {
  const numbers = head.values
    .numbers()
    .subarray(0, 256)
    .filter((number) => number !== 0);
  return numbers.filter(isFloatLike).length > LEAST_FLOAT_SHARE * numbers.length;
}

/** Whether the first bytes look like a header that gives the size of the rest, which the layout took for values. */
function startsWithSize({ subject, list, isFinished, statedCount }: Trial): boolean {
  if (statedCount !== undefined) return false;
  const count = isFinished ? list.length : NaN;
  // Any byte is a varint, so one must be exactly right. It may follow a tag.
  const hasVarint = [0, 1].some((tag) =>
    subject
      .after(tag)
      .headers(
        (stored) =>
          stored === count - tag - 1 || stored === subject.bytes - tag - Math.ceil(bitLength(stored) / 7),
      )
      .some(({ changes }) => changes.header === 'varint'),
  );
  const isNear = (stored: number, size: number): boolean => stored < size && size - stored <= MAX_HEADER_SIZE;
  const words = subject.headers(
    (stored) => stored > MAX_HEADER_SIZE && (isNear(stored, subject.bytes) || isNear(stored, count)),
  );
  return hasVarint || words.some(({ changes }) => changes.header !== 'varint');
}

/** The saving by which rivals are compared. Between those that read the head alike, the probes decide. */
function meritOf(finalist: Finalist, all: readonly Finalist[]): number {
  const { probed, head, saving, rarity } = finalist;
  if (!probed) return saving - rarity;
  const alike = all.flatMap((other) =>
    other.probed && haveEqualSums(head.values, other.head.values) ? [other.probed] : [],
  );
  if (alike.length < 2) return saving - rarity;
  const costs = alike.map(
    ({ values, faultBits }) => plausibilityOf(values, { mayBePairs: true }).bits + faultBits,
  );
  return saving - rarity - (costs[alike.indexOf(probed)] - Math.min(...costs));
}

function hasOtherBytes({ reencoding, trial }: Finalist): boolean {
  // A writer may leave old bits in what it does not use, and where all sizes add up that is the likelier cause.
  const isLate =
    isSelfChecking(trial.layout) &&
    trial.isFlawless &&
    (reencoding?.agreeingBytes ?? 0) > LEAST_AGREEING_BYTES;
  return reencoding?.isSame === false && !hasManyWriters(trial.layout) && !isLate;
}

/** Whether the sizes that the layout stores add up. Runs do so by chance too often, unless they are our encoder's. */
function addsUp({ trial, faults, reencoding }: Finalist): boolean {
  if (hasRunHeaders(trial.layout)) return trial.isFlawless && reencoding?.isSame === true;
  return isSelfChecking(trial.layout) && faults.length === 0;
}

function hasProof(finalist: Finalist): boolean {
  return isCountConfirmed(finalist.trial) || addsUp(finalist);
}

function signsOfOne(finalist: Finalist, deficit: number): Signs {
  const { trial, faults, saving, unknownBits, reencoding, head } = finalist;
  const { layout, subject } = trial;
  const isLenient = acceptsAnyBytes(layout);
  const misfit = trial.countMisfit(head.values.length, head.bits);
  // A count that was worked out from the size of the data cannot have been cut off.
  const mayBeCut = trial.statedCount === undefined || misfit !== undefined || isSelfChecking(layout);
  const cuts = Number(mayBeCut && faults.some(isCut));
  const isConfirmed = isCountConfirmed(trial);
  const isProved = hasProof(finalist);
  const isCanonical = reencoding?.isSame === true && hasChoices(layout);
  const isWorkedOut =
    faults.length === 0 && misfit === undefined && trial.statedCount !== undefined && !isProved;
  const size = Math.log2(Math.min(head.bits, subject.bits) / 8 + 1) / 8;
  const share = saving / (Math.max(unknownBits, unknownBits - saving) + 32);
  const differs = hasOtherBytes(finalist);
  const when = (condition: boolean, amount = 1): number => (condition ? amount : 0);
  return {
    anyLayout: 1,
    rarity: finalist.rarity / 4,
    library: when(layout.codec.family === 'library' && !isProved),
    size,
    lenient: when(isLenient && !isProved),
    saving: damped(saving / 8),
    lenientSaving: when(isLenient && !isProved, damped(saving / 8)),
    loss: when(!isProved && !isCanonical, damped(-saving / 8)),
    lostShare: when(!isProved, Math.max(0, -share)),
    behind: when(!isProved, damped(deficit / 2)),
    behindDespiteProof: when(isProved, damped(deficit / 2)),
    countConfirmed: when(isConfirmed, size),
    countByChance: when(isConfirmed && layout.options.header === 'varint'),
    countWorkedOut: when(isWorkedOut, size),
    countFits: when(misfit !== undefined && misfit <= FITTING_COUNT),
    countMisfit: damped(misfit ?? 0),
    addsUp: when(addsUp(finalist), size),
    addsUpUntilFault: when(isSelfChecking(layout) && faults.length > 0, size),
    endsWithRun: when(trial.isFlawless && hasRunHeaders(layout), size),
    endsWithWord: when(trial.isFlawless && !isProved && Number(layout.options.word) >= 32, size),
    sameBytes: when(isCanonical, size),
    otherBytes: when(differs),
    otherBytesLate: when(differs, damped((reencoding?.agreeingBytes ?? 0) / 16)),
    cut: cuts,
    // Where all before it is as an encoder would write it, a fault is more likely damage.
    faults: damped(faults.length - cuts) / (isCanonical ? 2 : 1),
    unread: when(trial.isFinished, 1 - trial.bitsRead / subject.bits),
    width: when(!isProved, finalist.plausibility.bits / head.values.length / 16),
    startsWithSize: when(!isProved && startsWithSize(trial)),
    floats: when(!isProved && looksLikeFloats(finalist)),
  };
}

export function signsOf(finalists: readonly Finalist[]): Signs[] {
  const merits = finalists.map((finalist) => meritOf(finalist, finalists));
  // A rival's lead counts only if it has no more flaws and no less proof: a wrong layout may make cheap values of what it misreads.
  const flaws = finalists.map((finalist) => finalist.faults.length + Number(hasOtherBytes(finalist)));
  return finalists.map((finalist, at) => {
    const best = Math.max(
      ...merits.filter(
        (_, other) => flaws[other] <= flaws[at] && (hasProof(finalists[other]) || !hasProof(finalist)),
      ),
    );
    return signsOfOne(finalist, best - merits[at]);
  });
}

export function logOddsOf(signs: Signs, against: 'rivals' | 'unknown'): number {
  const column = against === 'rivals' ? 0 : 1;
  return (Object.keys(WEIGHTS) as Sign[]).reduce((sum, name) => sum + WEIGHTS[name][column] * signs[name], 0);
}

/**
 * The chance that each finalist is right: its share among its rivals, of the chance that the best of them beats
 * a layout that we do not know.
 */
export function chancesOf(signs: readonly Signs[]): number[] {
  if (signs.length === 0) return [];
  const odds = signs.map((own) => Math.exp(logOddsOf(own, 'rivals')));
  const total = odds.reduce((sum, own) => sum + own);
  const ofKnown = 1 / (1 + Math.exp(-logOddsOf(signs[odds.indexOf(Math.max(...odds))], 'unknown')));
  return odds.map((own) => (ofKnown * own) / total);
}
