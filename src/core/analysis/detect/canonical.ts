import { InputError } from '../../errors';
import { encodeValues } from '../../layout/layout';
import { hasChoices } from './traits';
import type { Trial } from './trial';

/** Re-encoding is the slowest check, so of a longer list only the start is taken. */
const MAX_ENCODED_VALUES = 4096;
const SAMPLED_VALUES = 2048;
/** An encoder without choices can hardly differ, so less of its output is needed. */
const SHARE_WITHOUT_CHOICES = 1 / 8;
/** The count in front and the last words depend on the length of the list, so a sample is compared without them. */
const HEADER_BYTES = 8;
const COMPARED_SHARE = 0.85;

/** Whether the layout's encoder writes these very bytes for the values, and for how long. */
export interface Reencoding {
  readonly isSame: boolean;
  readonly agreeingBytes: number;
}

/** Whether the start of a list is written the same whatever follows it, as in most byte and word codes. */
function isWrittenInOrder({ layout }: Trial): boolean {
  const { family, traits } = layout.codec;
  return (
    family !== 'set' && !traits?.hasSeparateArrays && !traits?.isSelfChecking && !traits?.acceptsAnyBytes
  );
}

/** Undefined where too little of the list has been read to tell. */
export function reencode(trial: Trial): Reencoding | undefined {
  const { layout, subject, list, faults, bitsRead } = trial;
  const share = hasChoices(layout) || !isWrittenInOrder(trial) ? 1 : SHARE_WITHOUT_CHOICES;
  const isWhole = trial.isFlawless && list.length <= share * MAX_ENCODED_VALUES;
  if (layout.codec.isReadOnly || (!isWhole && !isWrittenInOrder(trial))) return undefined;
  const values = isWhole
    ? list
    : list.slice(0, Math.min(share * SAMPLED_VALUES, faults.at(0)?.index ?? Infinity));
  let bytes: Uint8Array;
  try {
    bytes = encodeValues(layout, values, Math.ceil(bitsRead / 4) + 1024).bytes;
  } catch (error) {
    if (error instanceof InputError) return { isSame: false, agreeingBytes: 0 };
    throw error;
  }
  const end = isWhole ? bytes.length : Math.floor(bytes.length * COMPARED_SHARE);
  if (!isWhole && end <= HEADER_BYTES) return undefined;
  const stored = subject.head(end);
  let at = isWhole ? 0 : HEADER_BYTES;
  while (at < end && stored[at] === bytes[at]) at++;
  return { isSame: at >= end && (!isWhole || end === subject.bytes), agreeingBytes: at };
}
