import type { IntList } from '../../int-list';
import { countSourceOf } from '../../layout/layout';
import { plausibilityOf } from './plausibility';
import { hasAddedHeader, acceptsAnyBytes, storesSortedLists } from './traits';
import type { Trial } from './trial';

/**
 * A layout is judged by how briefly it lets the data be described. Its cost, in bits, is the layout's rarity (see
 * `dialects.ts`), plus the values under a model of real lists (see `plausibility.ts`), plus every fault and every bit
 * that was left unread. Its rate is that cost for each bit of the data: the lower, the likelier the layout.
 */
const FAULT_BITS = 10;
const WORD_BITS = 32;
/** Very regular bytes are cheap under any layout, so a layout with a fault never gets a rate below this. */
const LEAST_FAULTY_RATE = 0.2;
/** The same, where the only fault is that the data ends early. */
const LEAST_CUT_RATE = 0.07;
/** Added to the rate of a layout that accepts any bytes, since it cannot fail as the others can. */
const ANY_BYTES_HANDICAP = 0.03;
/** Taken off the cost when a stored count matches the data to the last byte: so many bits, and a share of it. */
const COUNT_CREDIT_BITS = 20;
const COUNT_CREDIT_SHARE = 0.4;
/** The smaller share for a match that may be chance: any bytes decode, or several headers were tried. */
const CHANCE_CREDIT_SHARE = 0.12;
/** A sample is enough to see that a count is this many times too large or too small for the data. */
const COUNT_TOLERANCE = 4;
const IMPLAUSIBLE_COUNT_SHARE = 0.05;
/** Larger data is never read to its end, so its count speaks for or against a layout by how well it fits the size. */
export const MAX_CHECKED_BYTES = 2 ** 19;
const NEUTRAL_MISFIT = 0.15;
const SHARE_PER_MISFIT = 0.01;
/** The plain rates (see `Subject`) of two stretches of one list differ by up to this much by chance. */
const PLAIN_RATE_NOISE = 0.1;

/** How well one layout explains the bytes, as far as its trial has read. */
export interface Assessment {
  readonly trial: Trial;
  readonly rarity: number;
  readonly values: IntList;
  readonly isSorted: boolean;
  /** The bits that the values take under the model. */
  readonly valueBits: number;
  /** The bits of the data that the cost is for. */
  readonly bits: number;
  /** The cost for each of those bits. Below 1, the layout explains something. */
  readonly rate: number;
  /** Whether re-encoding gives the same bytes, where that was tried. */
  readonly isCanonical?: boolean;
}

export function isCountConfirmed(trial: Trial): boolean {
  return trial.isFlawless && trial.options.count === undefined && countSourceOf(trial.layout) === 'stored';
}

/** `sampleBits` is how far the other layouts have read. A trial that stopped sooner pays for the bits in between. */
export function assess(trial: Trial, rarity: number, sampleBits: number): Assessment {
  const { subject, bitsRead, spareSlots } = trial;
  const values = spareSlots > 0 ? trial.values.slice(0, trial.values.length - spareSlots) : trial.values;
  const { bits: valueBits, isSorted } = plausibilityOf(values);
  // A few bits can describe a long run, which says little about the bits after them.
  const isShort = trial.isFinished || values.length > 2 * bitsRead;
  const bits = Math.max(1, bitsRead, isShort ? Math.min(subject.bits, sampleBits) : 0);
  return {
    trial,
    rarity,
    values,
    isSorted,
    valueBits,
    bits,
    rate: (rarity * noiseOf(bits) + costOf(trial, valueBits, bits)) / bits,
  };
}

/**
 * The weight of rarity. The costs of two equally good layouts drift apart with length, and rarity must still
 * decide.
 */
function noiseOf(bits: number): number {
  return Math.max(1, Math.sqrt(bits) / 40);
}

function costOf(trial: Trial, valueBits: number, bits: number): number {
  const { faults, bitsRead, layout, statedCount } = trial;
  if (isCountConfirmed(trial)) {
    const mayBeChance = acceptsAnyBytes(layout) || hasAddedHeader(layout);
    const cost = Math.min(valueBits, bits) * (1 - (mayBeChance ? CHANCE_CREDIT_SHARE : COUNT_CREDIT_SHARE));
    return cost - Math.min(COUNT_CREDIT_BITS, cost / 2, bits / 16);
  }
  const handicap = (acceptsAnyBytes(layout) ? ANY_BYTES_HANDICAP : 0) + countShareOf(trial);
  // A count that the data does not confirm adds the cost of stating how far off it is.
  const countBits =
    statedCount === undefined ? 0 : Math.log2(1 + Math.abs(statedCount - trial.values.length));
  const cost = valueBits + countBits + (bits - bitsRead) + handicap * bits;
  if (trial.isFlawless && statedCount !== undefined && trial.options.count === undefined) {
    // The layout worked out a count from the size of the data. Many sizes allow one, so the credit is small.
    return cost - Math.max(0, Math.min(CHANCE_CREDIT_SHARE * cost, (bits - cost) / 2));
  }
  if (faults.length === 0) return cost;

  let total = cost + faultBitsOf(trial);
  // These layouts make plausible values of any bits, so with a fault most of their saving is taken away.
  const isSpeculative = acceptsAnyBytes(layout) || (hasAddedHeader(layout) && storesSortedLists(layout));
  if (isSpeculative) total = Math.max(total, (total + 3 * bits) / 4);
  const leastRate = isOnlyCut(trial) && !hasImplausibleCount(trial) ? LEAST_CUT_RATE : LEAST_FAULTY_RATE;
  return Math.max(total, leastRate * bits + total / 2);
}

/** Each fault costs a little, and the bits that it lies in were read without being explained. */
function faultBitsOf({ faults, subject, bitsRead }: Trial): number {
  const readEnd = subject.offset * 8 + bitsRead;
  let bits = 0;
  for (const { kind, span } of faults) {
    const wasted = kind === 'unused-selector' ? WORD_BITS : Math.min(span.length, readEnd - span.start);
    bits += FAULT_BITS + Math.max(0, wasted);
  }
  return bits;
}

export function isOnlyCut({ faults }: Trial): boolean {
  return faults.length === 1 && ['truncated', 'dangling-continuation'].includes(faults[0].kind);
}

/** How many doublings lie between the stated count and the one that the sample suggests. */
function countMisfitOf({ statedCount, values, bitsRead, subject }: Trial): number | undefined {
  if (statedCount === undefined) return undefined;
  return Math.abs(Math.log2((statedCount * bitsRead) / values.length / subject.bits));
}

export function hasImplausibleCount(trial: Trial): boolean {
  return (countMisfitOf(trial) ?? 0) > Math.log2(COUNT_TOLERANCE);
}

function countShareOf(trial: Trial): number {
  if (hasImplausibleCount(trial)) return IMPLAUSIBLE_COUNT_SHARE;
  const misfit = countMisfitOf(trial);
  const isUnchecked = trial.subject.bytes > MAX_CHECKED_BYTES && trial.options.count === undefined;
  return misfit !== undefined && isUnchecked ? SHARE_PER_MISFIT * (misfit - NEUTRAL_MISFIT) : 0;
}

/**
 * Raises the rate of a sample that is more regular than the bytes after it. Stream VByte starts with control
 * bytes, which are often all zeros and so are cheap under any layout that reads nothing else.
 */
export function correctForUnreadBytes(assessment: Assessment): Assessment {
  const { subject, place, bitsRead, isFinished } = assessment.trial;
  if (isFinished) return assessment;
  const difference = subject.plainRate() - subject.plainRate(Math.max(0, place - bitsRead / 8), place);
  const correction = Math.max(0, difference - PLAIN_RATE_NOISE) * (1 - bitsRead / subject.bits);
  return { ...assessment, rate: assessment.rate + correction };
}
