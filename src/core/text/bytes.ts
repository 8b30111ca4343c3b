import { InputError } from '../errors';
import { columnsOfArrayLiteral } from './array-literal';
import { appearanceOf, type ByteNotation } from './byte-notation';
import { readByteString } from './byte-string';
import { ALL_COLUMNS } from './columns';
import { blankComments, blankFences } from './comments';
import { normalizeText } from './decode-text';
import { readDump } from './hex-dump';
import {
  type BitString,
  readBase64,
  readBitString,
  readByteLiteral,
  readDecimalBytes,
  readHex,
  wholeBytes,
} from './plain-bytes';
import { TextProblem, withLineAndColumn } from './problem';

export { BYTE_NOTATIONS, type ByteNotation } from './byte-notation';

export interface ParsedBytes extends BitString {
  notation: ByteNotation;
}

export class AmbiguousNotationError extends InputError {
  override name = 'AmbiguousNotationError';

  constructor(readonly notations: ByteNotation[]) {
    super(`The text can be read as ${notations.join(' or as ')}. Choose a notation.`);
  }
}

/** The rows of a nested array lie one after another in memory. */
function readByteArray(text: string): BitString {
  const columns = columnsOfArrayLiteral(text, readByteLiteral);
  const only = columns.length === 1 ? columns[0] : columns.find(({ id }) => id === ALL_COLUMNS);
  if (!only) throw new TextProblem(text.search(/\S/), 'there are several arrays here. Select just one.');
  return wholeBytes(only.read().numbers());
}

const READERS: Record<ByteNotation, (text: string) => BitString> = {
  hex: readHex,
  bits: readBitString,
  decimal: readDecimalBytes,
  base64: readBase64,
  dump: readDump,
  array: readByteArray,
  string: readByteString,
};

function areSame(left: BitString, right: BitString): boolean {
  return left.bitLength === right.bitLength && left.bytes.every((byte, index) => byte === right.bytes[index]);
}

function readAs(source: string, notation: ByteNotation): ParsedBytes {
  const appearance = appearanceOf(source);
  if (appearance.notations.includes(notation)) return { ...READERS[notation](appearance.text), notation };
  const allowsComments = !['base64', 'dump', 'string'].includes(notation);
  return { ...READERS[notation](allowsComments ? blankComments(source) : source), notation };
}

function readByAppearance(source: string): ParsedBytes {
  const { text, notations } = appearanceOf(source);
  const results = notations.map((notation) => ({ ...READERS[notation](text), notation }));
  if (results.every((result) => areSame(result, results[0]))) return results[0];
  throw new AmbiguousNotationError(notations);
}

/** Whether the text spells bytes. Base64 does not count, since most runs of letters would. */
export function spellsBytes(text: string): boolean {
  try {
    const { notation, bitLength } = parseBytes(text);
    return notation !== 'base64' && bitLength > 0;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error instanceof AmbiguousNotationError;
  }
}

/**
 * The bytes that typed or pasted text spells; none if it is blank. Throws an `AmbiguousNotationError`
 * where two notations are plausible and disagree, and a `TextInputError` for a flaw at one place.
 */
export function parseBytes(input: string, { notation }: { notation?: ByteNotation } = {}): ParsedBytes {
  const text = blankFences(normalizeText(input));
  return withLineAndColumn(text, () => (notation ? readAs(text, notation) : readByAppearance(text)));
}
