import type { Cursor, CursorInput } from '../../decode/cursor';
import { defineCodec } from '../codec';
import { SelectorTable } from './selector-table';
import { bulkSimple16 } from './simple-bulk';
import { SIMPLE_OPTIONS, USUAL_DIALECT, readWord, writeWords } from './simple9';

/**
 * Simple-16 (Zhang, Long and Suel, 2008), with the table of FastPFor.
 *
 *     1000 01100 10011 00000 01011 0110 0001
 *     │    └ four slots of five    └ two of four: every selector fills all 28 bits
 *     └ selector
 */
// prettier-ignore
export const SIMPLE16 = new SelectorTable('Simple-16 selectors', 32, [
  [[28, 1]],
  [[7, 2], [14, 1]],
  [[7, 1], [7, 2], [7, 1]],
  [[14, 1], [7, 2]],
  [[14, 2]],
  [[1, 4], [8, 3]],
  [[1, 3], [4, 4], [3, 3]],
  [[7, 4]],
  [[4, 5], [2, 4]],
  [[2, 4], [4, 5]],
  [[3, 6], [2, 5]],
  [[2, 5], [3, 6]],
  [[4, 7]],
  [[1, 10], [2, 9]],
  [[2, 14]],
  [[1, 28]],
]);

export const simple16 = defineCodec({
  id: 'simple16',
  title: 'Simple-16',
  family: 'word',
  summary: 'Simple-9 with all 16 selectors in use and slots of mixed widths, so that no bit is spare.',
  options: SIMPLE_OPTIONS,
  domain: () => ({ min: 0, max: 2 ** 28 - 1, order: 'any' }),
  countSource: () => 'approximate',
  encode: (values, out, dialect) => writeWords(out, values, SIMPLE16, dialect),
  unit: (r, _state, dialect) => readWord(r, SIMPLE16, dialect),
  bulk: (batch, _state, dialect) => bulkSimple16(batch, SIMPLE16, dialect),
});

/** `input.count` values in the words of FastPFor and PISA, from any byte. */
export function openSimple16(input: CursorInput): Cursor {
  return simple16.open(input, USUAL_DIALECT);
}
