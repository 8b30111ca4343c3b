import { stripVTControlCharacters } from 'node:util';
import { type ByteSource, readBytes } from '../core/bits/source';
import { InputError } from '../core/errors';
import type { IndexFile } from '../core/formats/format';
import { valuesFile } from '../core/formats/values';
import type { IntList } from '../core/int-list';
import { textOfSource } from '../core/text/decode-text';
import { AmbiguousColumnsError, parseNumbers } from '../core/text/numbers';
import { nameInMessages } from './files';
import { tell } from './terminal';

const HEAD_BYTES = 16_384;
const SHORT_BYTES = 32;
/** Of bytes below 128 taken at random, 77% are printable and 8% are digits. */
const LEAST_PRINTABLE_SHARE = 0.85;
const LEAST_DIGIT_SHARE = 0.12;

/** Text integers as a file of one list. */
export function readText(path: string, source: ByteSource, column: string | undefined): IndexFile {
  let values: IntList;
  try {
    const text = textOfSource(source);
    // Output that was captured from a terminal keeps its colour codes.
    values = parseNumbers(text.includes('\x1b') ? stripVTControlCharacters(text) : text, { column });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const wayOut = error instanceof AmbiguousColumnsError ? ' Give it with --column.' : '';
    throw new InputError(`${nameInMessages(path)}, read as text: ${error.message}${wayOut}`);
  }
  if (values.length === 0) tell(`warning: ${nameInMessages(path)} holds no numbers.`);
  return valuesFile([{ values }]);
}

/**
 * Whether the bytes are empty, a few characters that start with a number, or lines of numbers with a stray control
 * code. Any text is also a valid stream of varints, so detection would give its character codes for values.
 */
export function isNearlyText(source: ByteSource): boolean {
  const head = String.fromCharCode(...readBytes(source, 0, HEAD_BYTES));
  const shareOf = (pattern: RegExp): number => (head.match(pattern)?.length ?? 0) / head.length;
  const isPrintable = shareOf(/[ -~\t\r\n]/g) >= LEAST_PRINTABLE_SHARE;
  const isShort =
    source.length <= SHORT_BYTES && /^[\s[({+-]*(?:[\d\])}][ -~\s]*)?$/.test(textOfSource(source));
  return isShort || (isPrintable && head.includes('\n') && shareOf(/\d/g) >= LEAST_DIGIT_SHARE);
}
