import { IntList } from '../int-list';
import { columnsOfArrayLiteral, looksLikeArrayLiteral } from './array-literal';
import { readChosenColumn } from './columns';
import { blankComments, blankFences } from './comments';
import { normalizeText } from './decode-text';
import { readInteger } from './integer-literal';
import { lineAt, withLineAndColumn } from './problem';
import { readTable } from './table';

export { AmbiguousColumnsError, type ColumnChoice } from './columns';
export { TextInputError } from './problem';

export interface NumberOptions {
  /** A header name, an index from 0, or the `id` of a choice in an `AmbiguousColumnsError`. */
  column?: string;
}

const ZERO = 0x30;
const LINE_FEED = 0x0a;
/** Any 15 digits are below 2^53. */
const MOST_SAFE_DIGITS = 15;

/** The fast path, for one unsigned decimal per line. It gives up at the first sign of anything else. */
function readPlainLines(text: string): IntList | undefined {
  const values = new IntList();
  let value = 0;
  let digitCount = 0;
  for (let offset = 0; offset <= text.length; offset++) {
    const code = offset < text.length ? text.charCodeAt(offset) : LINE_FEED;
    if (code === LINE_FEED) {
      const start = offset - digitCount;
      if (digitCount > MOST_SAFE_DIGITS)
        values.push(readInteger({ text: text.slice(start, offset), offset: start }));
      else if (digitCount > 0) values.push(value);
      value = 0;
      digitCount = 0;
      continue;
    }
    const followsLeadingZero = digitCount > 0 && value === 0;
    if (code < ZERO || code > ZERO + 9 || followsLeadingZero) return undefined;
    value = value * 10 + (code - ZERO);
    digitCount++;
  }
  return values;
}

function readAnyNotation(source: string, column: string | undefined): IntList {
  const text = blankComments(source);
  if (!looksLikeArrayLiteral(text)) return readTable(text, column);
  return readChosenColumn(
    columnsOfArrayLiteral(text, readInteger),
    column,
    lineAt(text, text.search(/[[{(]/)),
  );
}

/**
 * The integers in typed, pasted or saved text; none if it is blank. Whatever could be read in two ways
 * is refused: with an `AmbiguousColumnsError` where a choice settles it, else with a `TextInputError`.
 */
export function parseNumbers(input: string, { column }: NumberOptions = {}): IntList {
  const text = blankFences(normalizeText(input));
  return withLineAndColumn(text, () => {
    const plain = column === undefined ? readPlainLines(text) : undefined;
    return plain ?? readAnyNotation(text, column);
  });
}
