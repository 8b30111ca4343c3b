import type { BitOrder } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { Reader } from '../../decode/reader';
import type { Word } from '../../decode/word';
import type { IntList } from '../../int-list';
import { formatInt } from '../../wording';
import { defineCodec } from '../codec';
import { ENDIAN, type ValuesOf, choice } from '../options';
import { SELECTOR_BITS, SelectorTable } from './selector-table';
import { bulkSimple9 } from './simple-bulk';
import { type Slots, leftoverName, warnOfSpareSlots } from './slots';
import { WordWriter } from './word-writer';

/**
 * Simple-9 (Anh and Moffat, "Inverted Index Compression Using Word-Aligned Binary Codes", 2005). A selector
 * says how the other 28 bits of its word are divided. Simple-16 and Simple-8b differ only in their tables.
 *
 *     0100 01100 10011 00000 01011 10011 000
 *     │    └ five slots of five bits     └ spare
 *     └ selector
 */
// prettier-ignore
export const SIMPLE9 = new SelectorTable('Simple-9 selectors', 32, [
  // [values, bits of each]
  [[28, 1]], [[14, 2]], [[9, 3]], [[7, 4]], [[5, 5]], [[4, 7]], [[3, 9]], [[2, 14]], [[1, 28]],
]);

export const SIMPLE_OPTIONS = {
  endian: ENDIAN,
  selector: choice(['high', 'low'], 'The end of the word that holds the selector.'),
  order: choice<BitOrder>(['msb', 'lsb'], 'The end of the data bits that holds the first value.'),
};

export type SimpleDialect = ValuesOf<typeof SIMPLE_OPTIONS> & LibraryHabits;

/** What only a library's layout does, and no option chooses. */
interface LibraryHabits {
  /** The spare bits come before the first slot, not after the last. */
  readonly hasSpareFirst?: boolean;
  /** No slot is left empty: the last values take selectors with fewer slots instead. */
  readonly fillsWords?: boolean;
}

/** The dialect of FastPFor and PISA, and the default. */
export const USUAL_DIALECT: ValuesOf<typeof SIMPLE_OPTIONS> = {
  endian: 'little',
  selector: 'high',
  order: 'msb',
};

/** Greedy: each word takes the first selector whose slots fit the coming values. */
export function writeWords(
  out: BitWriter,
  values: IntList,
  table: SelectorTable,
  dialect: SimpleDialect,
): void {
  for (let next = 0; next < values.length;) {
    const selector = table.firstFitting(values, next, dialect.fillsWords ? values.length - next : Infinity);
    const word = new WordWriter(table.wordBits);
    word.put(dialect.selector === 'high' ? 'msb' : 'lsb', SELECTOR_BITS, selector);
    const { widths, spareBits } = table.rows[selector];
    if (dialect.hasSpareFirst) word.put(dialect.order, spareBits, 0);
    for (let slot = 0; slot < widths.length && next < values.length; slot++) {
      word.put(dialect.order, widths[slot], values.get(next++));
    }
    word.write(out, dialect.endian);
  }
}

export function readWord(r: Reader, table: SelectorTable, dialect: SimpleDialect): void {
  r.explain?.unit(`Word ${formatInt((r.position - r.start) / table.wordBits)}`, { shape: 'word' });
  const word = r.word(table.wordBits, dialect.endian);
  const end = dialect.selector === 'high' ? 'msb' : 'lsb';
  const selector = word.take(end, SELECTOR_BITS, 'selector', (selector) => table.noteOf(selector, r.left));
  if (selector < table.rows.length) {
    if (dialect.hasSpareFirst) word.padding(dialect.order, table.rows[selector].spareBits, 'spare bits');
    readSlots(r, word, table.rows[selector], dialect);
    return;
  }
  const sides = { expected: `0 to ${table.rows.length - 1}`, found: selector, span: word.last };
  word.take64(end, word.remaining, 'data', {
    role: 'unread',
    label: 'unread',
    meaning: 'no selector divides these bits',
  });
  const message = 'A word has a selector that the code never uses. The byte order may be the other one.';
  throw r.damage('unused-selector', message, sides);
}

/** Emits the values of a word, and checks the data bits that they leave over. `kept` bits are no data bits. */
export function readSlots(
  r: Reader,
  word: Word,
  slots: Slots,
  { order, fillsWords }: { order: BitOrder } & LibraryHabits,
  kept = 0,
): void {
  const { widths, filler } = slots;
  const count = Math.min(widths.length, r.left);
  let emptyAtEnd = 0;
  for (let slot = 0; slot < count; slot++) {
    const stored = word.take64(order, widths[slot], 'slot', () => ({
      name: `slot ${slot} of ${widths.length}`,
    }));
    emptyAtEnd = stored === 0 ? emptyAtEnd + 1 : 0;
    r.emit(widths[slot] === 0 ? filler : stored);
  }
  word.padding(order, word.remaining - kept, leftoverName(slots, count));
  const isLastWord = r.count === undefined && r.remaining <= r.maxPadding;
  if (isLastWord && !fillsWords) warnOfSpareSlots(r, emptyAtEnd, count, word.span);
}

export const simple9 = defineCodec({
  id: 'simple9',
  title: 'Simple-9',
  family: 'word',
  summary: 'As many values of one width as fit in 28 bits, under a 4-bit selector.',
  options: SIMPLE_OPTIONS,
  domain: () => ({ min: 0, max: 2 ** 28 - 1, order: 'any' }),
  countSource: () => 'approximate',
  encode: (values, out, dialect) => writeWords(out, values, SIMPLE9, dialect),
  unit: (r, _state, dialect) => readWord(r, SIMPLE9, dialect),
  bulk: (batch, _state, dialect) => bulkSimple9(batch, SIMPLE9, dialect),
});
