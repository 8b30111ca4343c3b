import { InputError } from '../../errors';
import type { IntList } from '../../int-list';
import { encodeValues } from '../../layout/layout';
import { type Reading } from './reading';
import { hasAddedHeader, isSelfChecking } from './traits';
import type { Trial } from './trial';

/** What is added to a rate when the encoder would not have chosen these bytes for these values. */
const UNCANONICAL_SHARE = 0.03;
/** Selectors that the values do not dictate hold information of their own, some three bits in a word. */
const UNCANONICAL_RATE = 0.1;
/** Bytes that agree for this long before they differ have a bad word, not another layout. */
const LEAST_AGREEING_BYTES = 48;
const BAD_WORD_WEIGHT = 0.08;
/** Widths that are just those the encoder would choose speak for a layout even if its values look like noise. */
const PROOF_CREDIT_SHARE = 0.2;
/** Re-encoding is the slowest check, so of a longer list only the start is taken. */
const MAX_ENCODED_VALUES = 1 << 14;
const SAMPLED_VALUES = 512;
/** The count in front and the last words depend on the length of the list, so a sample is compared without them. */
const HEADER_BYTES = 8;
const COMPARED_SHARE = 0.75;

interface Comparison {
  readonly isSame: boolean;
  readonly agreeingBytes: number;
}

/** Adds the slow check: whether the layout's encoder writes these very bytes for the values. */
export function withCanonicalCheck(reading: Reading): Reading {
  const { trial, values } = reading;
  const isWhole = trial.isFlawless && values.length <= MAX_ENCODED_VALUES;
  if (!isWhole && !isWrittenInOrder(trial)) return reading;
  const sampled = Math.min(SAMPLED_VALUES, trial.faults.at(0)?.index ?? Infinity);
  const { isSame, agreeingBytes } = compare(trial, isWhole ? values : values.slice(0, sampled), isWhole);
  const isProof = isWhole && isSelfChecking(trial.layout) && trial.subject.bytes >= LEAST_AGREEING_BYTES;
  const rate = isProof ? Math.min(1, reading.rate) * (1 - PROOF_CREDIT_SHARE) : reading.rate;
  if (isSame) return { ...reading, isCanonical: true, rate };
  const weight = agreeingBytes >= LEAST_AGREEING_BYTES ? BAD_WORD_WEIGHT : 1;
  const penalty = weight * (reading.rate * UNCANONICAL_SHARE + UNCANONICAL_RATE);
  return { ...reading, isCanonical: false, rate: reading.rate + penalty };
}

/** Whether the start of a list is written the same whatever follows it, as in most byte and word codes. */
function isWrittenInOrder({ layout }: Trial): boolean {
  const { family, traits } = layout.codec;
  const isFramedLibraryLayout = layout.options.header !== 'none' && !hasAddedHeader(layout);
  return (family === 'word' || family === 'byte' || isFramedLibraryLayout) && !traits?.hasSeparateArrays;
}

function compare({ layout, subject, bitsRead }: Trial, values: IntList, isWhole: boolean): Comparison {
  let bytes: Uint8Array;
  try {
    bytes = encodeValues(layout, values, Math.ceil(bitsRead / 4) + 1024).bytes;
  } catch (error) {
    if (error instanceof InputError) return { isSame: false, agreeingBytes: 0 };
    throw error;
  }
  const end = isWhole ? bytes.length : Math.floor(bytes.length * COMPARED_SHARE);
  const stored = subject.head(end);
  let at = isWhole ? 0 : HEADER_BYTES;
  while (at < end && stored[at] === bytes[at]) at++;
  return { isSame: at >= end && (!isWhole || end === subject.bytes), agreeingBytes: at };
}
