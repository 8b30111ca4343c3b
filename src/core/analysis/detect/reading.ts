import { InputError } from '../../errors';
import type { IntList } from '../../int-list';
import { countSourceOf, encodeValues } from '../../layout/layout';
import { plausibilityOf } from './plausibility';
import type { Trial } from './trial';

/**
 * A layout is judged by how briefly it lets the data be described: the layout's rarity, plus the values
 * under a model of real lists, plus every fault and every bit that was left unread. Costs are in bits.
 */
const FAULT_BITS = 10;
/** Very regular bytes are cheap under any layout, so there only a reading without faults can be told from the rest. */
const LEAST_FAULTY_RATE = 0.2;
/** Almost any bytes decode under these, so that they do says nothing. Their values must make up for it. */
const UNDEMANDING_CODECS = /^(unary|golomb|rice|nibble|plain|bitvector|bic)\b/;
const UNDEMANDING_SHARE = 0.03;
/** A count that the data bears out to the last byte is evidence even for a code with no redundancy. */
const COUNT_CREDIT_BITS = 20;
const COUNT_CREDIT_SHARE = 0.4;
/** The credit where the count is short enough to be right by chance. */
const CHANCE_CREDIT_SHARE = 0.12;
/** A sample is enough to see that a count is this many times too large or too small for the data. */
const COUNT_TOLERANCE = 4;
const ODD_COUNT_SHARE = 0.05;
/** What is added when an encoder would not have chosen these bytes for these values. */
const UNCANONICAL_SHARE = 0.1;
const UNCANONICAL_BITS = 6;
const PLAIN_RATE_NOISE = 0.1;
/** Re-encoding is the slowest check, so it takes only this many values. */
const MAX_ENCODED_VALUES = 1 << 14;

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
  /** The share of the bytes that re-encoding gives again, where that was tried and tells something. */
  readonly agreement?: number;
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
  const isShort = trial.isFinished || values.length > 4 * bitsRead;
  const bits = Math.max(1, bitsRead, isShort ? Math.min(subject.bits, sampleBits) : 0);
  return {
    trial,
    rarity,
    values,
    isSorted,
    valueBits,
    bits,
    rate: (rarity + costOf(trial, valueBits, bits)) / bits,
  };
}

function costOf(trial: Trial, valueBits: number, bits: number): number {
  const { faults, bitsRead, layout, subject, statedCount } = trial;
  const isUndemanding =
    UNDEMANDING_CODECS.test(layout.codec.id) &&
    !(layout.codec.id === 'plain' && Number(layout.options.width) >= 32);
  if (isCountBorneOut(trial)) {
    const mayBeChance = isUndemanding || layout.options.header === 'varint';
    const cost = Math.min(valueBits, bits) * (1 - (mayBeChance ? CHANCE_CREDIT_SHARE : COUNT_CREDIT_SHARE));
    return cost - Math.min(COUNT_CREDIT_BITS, cost / 2, bits / 16);
  }
  const handicap = (isUndemanding ? UNDEMANDING_SHARE : 0) + (hasOddCount(trial) ? ODD_COUNT_SHARE : 0);
  // A count that is not borne out is one more number to describe.
  const countBits = trial.isFlawless ? 0 : Math.log2(1 + (statedCount ?? 0));
  const cost = valueBits + countBits + (bits - bitsRead) + handicap * bits;
  if (faults.length === 0) return cost;

  const readEnd = subject.offset * 8 + bitsRead;
  const faultBits = faults.reduce(
    (sum, { span }) => sum + FAULT_BITS + Math.max(0, Math.min(span.length, readEnd - span.start)),
    0,
  );
  const total = cost + faultBits;
  return LEAST_FAULTY_RATE * bits * Math.max(0, 1 - total / bits / 0.5) + total;
}

function hasOddCount({ statedCount, values, bitsRead, subject }: Trial): boolean {
  if (statedCount === undefined) return false;
  const ratio = (statedCount * bitsRead) / values.length / subject.bits;
  return ratio > COUNT_TOLERANCE || ratio < 1 / COUNT_TOLERANCE;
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

/** Adds the slow check: whether the layout's encoder writes these very bytes for the values. */
export function withCanonicalCheck(reading: Reading): Reading {
  const agreement = agreementOf(reading);
  // Outside a whole and flawless list, a difference may be the doing of the fault or of the sample's end.
  const isDecisive = reading.trial.isFlawless && reading.values.length <= MAX_ENCODED_VALUES;
  const doubt = isDecisive ? Math.ceil(1 - agreement) : (1 - agreement) / 3;
  const rate = reading.rate + doubt * (reading.rate * UNCANONICAL_SHARE + UNCANONICAL_BITS / reading.bits);
  return { ...reading, rate, agreement: isDecisive ? agreement : undefined };
}

function agreementOf({ trial, values }: Reading): number {
  const { layout, subject } = trial;
  const isWhole = trial.isFlawless && values.length <= MAX_ENCODED_VALUES;
  try {
    const sample = isWhole ? values : values.slice(0, MAX_ENCODED_VALUES / 8);
    const { bytes } = encodeValues(layout, sample, 2 * Math.ceil(trial.bitsRead / 8) + 1024);
    const stored = subject.head(bytes.length);
    const equal = stored.reduce((sum, byte, at) => sum + (byte === bytes[at] ? 1 : 0), 0);
    return equal / Math.max(1, bytes.length, isWhole ? subject.bytes : 0);
  } catch (error) {
    if (error instanceof InputError) return 0;
    throw error;
  }
}
