import type { IntList } from '../../int-list';
import { countSourceOf } from '../../layout/layout';
import { plausibilityOf } from './plausibility';
import { hasAddedHeader, acceptsAnyBytes, storesSortedLists } from './traits';
import type { Trial } from './trial';

/**
 * A layout is judged by how briefly it lets the data be described: the layout's rarity, plus the values
 * under a model of real lists, plus every fault and every bit that was left unread. Costs are in bits.
 */
const FAULT_BITS = 10;
const WORD_BITS = 32;
/** Very regular bytes are cheap under any layout, so there only a reading without faults can be told from the rest. */
const LEAST_FAULTY_RATE = 0.2;
const LEAST_CUT_RATE = 0.07;
/** What the values of a layout that accepts any bytes must make up for. */
const UNDEMANDING_SHARE = 0.03;
/** A count that the data bears out to the last byte is evidence even for a code with no redundancy. */
const COUNT_CREDIT_BITS = 20;
const COUNT_CREDIT_SHARE = 0.4;
/** The credit where it may be chance: any bytes decode, or the header is one of several that were tried. */
const CHANCE_CREDIT_SHARE = 0.12;
/** A sample is enough to see that a count is this many times too large or too small for the data. */
const COUNT_TOLERANCE = 4;
const ODD_COUNT_SHARE = 0.05;
/** Larger data is never read to its end, so its count speaks for or against a layout by how well it fits the size. */
export const MAX_CHECKED_BYTES = 2 ** 19;
const NEUTRAL_MISFIT = 0.15;
const SHARE_PER_MISFIT = 0.01;
/** Differences in the regularity of stretches of bytes up to this are chance. */
const PLAIN_RATE_NOISE = 0.1;

export interface Reading {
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

export function isCountBorneOut(trial: Trial): boolean {
  return trial.isFlawless && trial.options.count === undefined && countSourceOf(trial.layout) === 'stored';
}

/** `sampleBits` is how far the rivals of a trial have read, which one that stopped early is measured over. */
export function readingOf(trial: Trial, rarity: number, sampleBits: number): Reading {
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

/** Two readings that are equally right differ by chance, the more so the longer they are. Rarity must outweigh that. */
function noiseOf(bits: number): number {
  return Math.max(1, Math.sqrt(bits) / 40);
}

function costOf(trial: Trial, valueBits: number, bits: number): number {
  const { faults, bitsRead, layout, statedCount } = trial;
  if (isCountBorneOut(trial)) {
    const mayBeChance = acceptsAnyBytes(layout) || hasAddedHeader(layout);
    const cost = Math.min(valueBits, bits) * (1 - (mayBeChance ? CHANCE_CREDIT_SHARE : COUNT_CREDIT_SHARE));
    return cost - Math.min(COUNT_CREDIT_BITS, cost / 2, bits / 16);
  }
  const handicap = (acceptsAnyBytes(layout) ? UNDEMANDING_SHARE : 0) + countShareOf(trial);
  // A count that is not borne out must be described too, which is cheap if it is nearly right.
  const countBits =
    statedCount === undefined ? 0 : Math.log2(1 + Math.abs(statedCount - trial.values.length));
  const cost = valueBits + countBits + (bits - bitsRead) + handicap * bits;
  if (trial.isFlawless && statedCount !== undefined && trial.options.count === undefined) {
    // The layout worked out a count that fits. Many sizes have one, so it only adds to other evidence.
    return cost - Math.max(0, Math.min(CHANCE_CREDIT_SHARE * cost, (bits - cost) / 2));
  }
  if (faults.length === 0) return cost;

  let total = cost + faultBitsOf(trial);
  // Any bits read as a sorted list look clustered, so only a sound structure can speak for such a guess.
  const isSpeculative = acceptsAnyBytes(layout) || (hasAddedHeader(layout) && storesSortedLists(layout));
  if (isSpeculative) total = Math.max(total, (total + 3 * bits) / 4);
  const leastRate = isOnlyCut(trial) && !hasOddCount(trial) ? LEAST_CUT_RATE : LEAST_FAULTY_RATE;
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

export function hasOddCount(trial: Trial): boolean {
  return (countMisfitOf(trial) ?? 0) > Math.log2(COUNT_TOLERANCE);
}

function countShareOf(trial: Trial): number {
  if (hasOddCount(trial)) return ODD_COUNT_SHARE;
  const misfit = countMisfitOf(trial);
  const isUnchecked = trial.subject.bytes > MAX_CHECKED_BYTES && trial.options.count === undefined;
  return misfit !== undefined && isUnchecked ? SHARE_PER_MISFIT * (misfit - NEUTRAL_MISFIT) : 0;
}

/**
 * Corrects a reading of a sample for how unlike the rest that sample is. Stream VByte starts with control
 * bytes, which are often all zeros and so are cheap under any layout that reads nothing else.
 */
export function forWholeSubject(reading: Reading): Reading {
  const { subject, place, bitsRead, isFinished } = reading.trial;
  if (isFinished) return reading;
  const difference = subject.plainRate() - subject.plainRate(Math.max(0, place - bitsRead / 8), place);
  const correction = Math.max(0, difference - PLAIN_RATE_NOISE) * (1 - bitsRead / subject.bits);
  return { ...reading, rate: reading.rate + correction };
}
