import type { Cursor, CursorInput } from '../../decode/cursor';
import { maxOfWidth } from '../../integers';
import { defineCodec } from '../codec';
import { choice } from '../options';
import { SelectorTable } from './selector-table';
import { bulkSimple8b } from './simple8b-bulk';
import { SIMPLE_OPTIONS, USUAL_DIALECT, readWord, writeWords } from './simple9';
import type { SlotRuns } from './slots';

/**
 * Simple-8b (Anh and Moffat, "Index compression using 64-bit words", 2010).
 *
 *     1101 00000000000000001100 00000000000000010011 00000000000000000000
 *     │    └ three slots of twenty bits
 *     └ selector; 0000 and 0001 are runs of 240 and 120 values in no bits
 */
const COUNTS = [240, 120, 60, 30, 20, 15, 12, 10, 8, 7, 6, 5, 4, 3, 2, 1];
const WIDTHS = [0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 60];
const SELECTORS = COUNTS.map((count, selector): SlotRuns => [[count, WIDTHS[selector]]]);

/** By the value that runs repeat. */
export const SIMPLE8B = {
  zeros: new SelectorTable('Simple-8b selectors', 64, SELECTORS, 0),
  ones: new SelectorTable('Simple-8b selectors', 64, SELECTORS, 1),
};

export const simple8b = defineCodec({
  id: 'simple8b',
  title: 'Simple-8b',
  family: 'word',
  summary: 'As many values of one width as fit in 60 bits, under a 4-bit selector; two selectors are runs.',
  options: { ...SIMPLE_OPTIONS, runs: choice(['zeros', 'ones'], 'The value that selectors 0 and 1 repeat.') },
  domain: () => ({ min: 0, max: maxOfWidth(60), order: 'any' }),
  countSource: () => 'approximate',
  encode: (values, out, dialect) => writeWords(out, values, SIMPLE8B[dialect.runs], dialect),
  unit: (r, _state, dialect) => readWord(r, SIMPLE8B[dialect.runs], dialect),
  bulk: (batch, _state, dialect) => bulkSimple8b(batch, SIMPLE8B[dialect.runs], dialect),
});

const USUAL_OPTIONS = { ...USUAL_DIALECT, runs: 'zeros' };

/** `input.count` values in the words of FastPFor and PISA, from any byte. */
export function openSimple8b(input: CursorInput): Cursor {
  return simple8b.open(input, USUAL_OPTIONS);
}
