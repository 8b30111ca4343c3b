import type { BitOrder } from '../../bits/span';
import { defineCodec } from '../codec';
import { ENDIAN, choice } from '../options';
import { bulkRelative } from './relative-bulk';
import { RELATIVE_ORDER_SUMMARY, RelativeScheme } from './relative-scheme';
import { type RelativeState, readRelative, writeRelative } from './relative10';

/**
 * Carryover-12 (Anh and Moffat, "Inverted Index Compression Using Word-Aligned Binary Codes", 2005).
 * The tables and the defaults are those of JASSv2, but with 28 bits as the limit in every state.
 *
 *     01 0011 0101 0000 0000 0010 0100 0110 10      11000101 00010011 00000001 00001011
 *     │  └ row d: seven slots, the first    │       └ 32 data bits, and no selector
 *     │    at the bottom                    └ its own selector
 *     └ two bits to spare carry the selector of the next word
 */
const SCHEME = new RelativeScheme({
  title: 'Carryover-12 rows (* carries the next selector)',
  widths: [1, 2, 3, 4, 5, 6, 7, 9, 10, 14, 15, 28],
  carriedWidths: [1, 2, 3, 4, 5, 6, 7, 8, 10, 15, 16, 28],
  afterLast: [5, 8, 10],
});

/** The first word has no selector: it is the last row, with 32 data bits. */
const LAST_FORM = SCHEME.forms.length - 1;

function startState(): RelativeState {
  return { previous: LAST_FORM, coming: LAST_FORM };
}

export const carryover12 = defineCodec({
  id: 'carryover12',
  title: 'Carryover-12',
  family: 'word',
  summary:
    'Relative selectors over twelve rows; a word with two spare bits carries the selector of the next.',
  options: { endian: ENDIAN, order: choice<BitOrder>(['lsb', 'msb'], RELATIVE_ORDER_SUMMARY) },
  domain: () => ({ min: 0, max: 2 ** 28 - 1, order: 'any' }),
  countSource: () => 'approximate',
  encode: (values, out, dialect) => writeRelative(out, values.numbers(), SCHEME, dialect, startState()),
  state: startState,
  unit: (r, state, dialect) => readRelative(r, state, SCHEME, dialect),
  bulk: bulkRelative(SCHEME),
});
