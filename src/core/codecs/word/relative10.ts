import type { BitOrder } from '../../bits/span';
import { defineCodec } from '../codec';
import { ENDIAN, choice } from '../options';
import { RelativeCursor, type RelativeStart, UNKNOWN_FORM, writeRelative } from './relative';
import { RELATIVE_ORDER_SUMMARY, ROW_NAMES, relativeSchemes } from './relative-scheme';

/**
 *     10 01100 10011 00000 01011 10011 00001
 *     │  └ row e: six slots of five bits
 *     └ after row d: 00 is row c, 01 row d, 10 row e, and 11 always the last row
 */
const WIDTHS = [1, 2, 3, 4, 5, 6, 7, 10, 15, 30];
const SCHEMES = relativeSchemes({ title: 'Relative-10 rows', widths: WIDTHS });
const ROWS: readonly string[] = ROW_NAMES.slice(0, WIDTHS.length);

function startAt(row: string): RelativeStart {
  return { previous: ROWS.indexOf(row), first: UNKNOWN_FORM };
}

export const relative10 = defineCodec({
  id: 'relative10',
  title: 'Relative-10',
  family: 'word',
  summary: 'Values of one width in 30 bits, under a 2-bit selector that is relative to the word before.',
  options: {
    start: { ...choice(ROWS, 'The row that the first selector is relative to.'), default: 'j' },
    endian: ENDIAN,
    order: choice<BitOrder>(['msb', 'lsb'], RELATIVE_ORDER_SUMMARY),
  },
  domain: () => ({ min: 0, max: 2 ** 30 - 1, order: 'any' }),
  countSource: () => 'approximate',
  encode: (values, out, options) =>
    writeRelative(out, values.numbers(), SCHEMES[options.order], options, startAt(options.start)),
  open: (input, options) =>
    new RelativeCursor(input, SCHEMES[options.order], options, startAt(options.start)),
});
