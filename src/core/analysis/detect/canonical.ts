import { InputError } from '../../errors';
import type { IntList } from '../../int-list';
import { encodeValues } from '../../layout/layout';
import { type Assessment } from './assessment';
import { hasAddedHeader, isSelfChecking } from './traits';
import type { Trial } from './trial';

/** Where the encoder would write other bytes for these values, the rate grows by this share of itself. */
const UNCANONICAL_SHARE = 0.03;
/** It also grows by this much, the cost of selectors that do not follow from the values: about 3 bits in 32. */
const UNCANONICAL_RATE = 0.1;
/** If re-encoding agrees for this many bytes, a later difference is taken for damage and is weighted down. */
const LEAST_AGREEING_BYTES = 48;
const BAD_WORD_WEIGHT = 0.08;
/** Taken off the rate of a self-checking layout that re-encodes exactly, even if its values look like noise. */
const PROOF_CREDIT_SHARE = 0.2;
/** Re-encoding is the slowest check, so of a longer list only the start is taken. */
const MAX_ENCODED_VALUES = 1 << 14;
const SAMPLED_VALUES = 512;
/** The count in front and the last words depend on the length of the list, so a sample is compared without them. */
const HEADER_BYTES = 8;
const COMPARED_SHARE = 0.75;

interface ByteAgreement {
  readonly isSame: boolean;
  readonly agreeingBytes: number;
}

/** Adds the slow check: whether the layout's encoder writes these very bytes for the values. */
export function withCanonicalCheck(assessment: Assessment): Assessment {
  const { trial, values } = assessment;
  const isWhole = trial.isFlawless && values.length <= MAX_ENCODED_VALUES;
  if (trial.layout.codec.isReadOnly || (!isWhole && !isWrittenInOrder(trial))) return assessment;
  const sampled = Math.min(SAMPLED_VALUES, trial.faults.at(0)?.index ?? Infinity);
  const { isSame, agreeingBytes } = compare(trial, isWhole ? values : values.slice(0, sampled), isWhole);
  const isProof = isWhole && isSelfChecking(trial.layout) && trial.subject.bytes >= LEAST_AGREEING_BYTES;
  const rate = isProof ? Math.min(1, assessment.rate) * (1 - PROOF_CREDIT_SHARE) : assessment.rate;
  if (isSame) return { ...assessment, isCanonical: true, rate };
  const weight = agreeingBytes >= LEAST_AGREEING_BYTES ? BAD_WORD_WEIGHT : 1;
  const penalty = weight * (assessment.rate * UNCANONICAL_SHARE + UNCANONICAL_RATE);
  return { ...assessment, isCanonical: false, rate: assessment.rate + penalty };
}

/** Whether the start of a list is written the same whatever follows it, as in most byte and word codes. */
function isWrittenInOrder({ layout }: Trial): boolean {
  const { family, traits } = layout.codec;
  const isFramedLibraryLayout = layout.options.header !== 'none' && !hasAddedHeader(layout);
  return (family === 'word' || family === 'byte' || isFramedLibraryLayout) && !traits?.hasSeparateArrays;
}

function compare({ layout, subject, bitsRead }: Trial, values: IntList, isWhole: boolean): ByteAgreement {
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
