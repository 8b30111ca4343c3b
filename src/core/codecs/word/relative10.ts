import type { BitOrder, ByteOrder } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { Reader } from '../../decode/reader';
import { powerOfTwo } from '../../integers';
import { formatInt } from '../../wording';
import { defineCodec } from '../codec';
import { ENDIAN, choice } from '../options';
import { bulkRelative } from './relative-bulk';
import {
  RELATIVE_ORDER_SUMMARY,
  ROW_NAMES,
  RelativeScheme,
  SELECTORS,
  SELECTOR_BITS,
  UNKNOWN_FORM,
} from './relative-scheme';
import { readSlots } from './simple9';
import { WordWriter } from './word-writer';

/**
 * Relative-10 (Anh and Moffat, "Inverted Index Compression Using Word-Aligned Binary Codes", 2005).
 * Carryover-12 is the same algorithm, with a table in which some words carry the selector of the next.
 *
 *     10 01100 10011 00000 01011 10011 00001
 *     │  └ row e: six slots of five bits
 *     └ after row d: 00 is row c, 01 row d, 10 row e, and 11 always the last row
 */
const WIDTHS = [1, 2, 3, 4, 5, 6, 7, 10, 15, 30];
const SCHEME = new RelativeScheme({ title: 'Relative-10 rows', widths: WIDTHS });
const ROWS: readonly string[] = ROW_NAMES.slice(0, WIDTHS.length);

export interface RelativeDialect {
  readonly endian: ByteOrder;
  readonly order: BitOrder;
}

export interface RelativeState {
  /** The form of the word before, which the next selector is relative to. */
  previous: number;
  /** The form of the next word, if that word has no selector of its own. */
  coming: number;
}

/** The first selector whose row fits the values from `first` on. The last one fits any. */
function chooseSelector(
  scheme: RelativeScheme,
  previous: number,
  numbers: Float64Array,
  first: number,
): number {
  for (let selector = 0; selector < SELECTORS - 1; selector++) {
    const { widths } = scheme.forms[scheme.next(previous, selector)].slots;
    const end = Math.min(numbers.length, first + widths.length);
    const limit = powerOfTwo(widths[0]);
    let index = first;
    while (index < end && numbers[index] < limit) index++;
    if (index === end) return selector;
  }
  return SELECTORS - 1;
}

export function writeRelative(
  out: BitWriter,
  numbers: Float64Array,
  scheme: RelativeScheme,
  { endian, order }: RelativeDialect,
  start: RelativeState,
): void {
  let { previous, coming } = start;
  for (let next = 0; next < numbers.length;) {
    const word = new WordWriter(32);
    const putSelector = (end: BitOrder): number => {
      const selector = chooseSelector(scheme, previous, numbers, next);
      word.put(end, SELECTOR_BITS, selector);
      return scheme.next(previous, selector);
    };
    previous = coming === UNKNOWN_FORM ? putSelector(order) : coming;
    const { slots, carries } = scheme.forms[previous];
    for (let slot = 0; slot < slots.widths.length && next < numbers.length; slot++) {
      word.put(order, slots.widths[slot], numbers[next++]);
    }
    coming = carries && next < numbers.length ? putSelector(order === 'msb' ? 'lsb' : 'msb') : UNKNOWN_FORM;
    word.write(out, endian);
  }
}

export function readRelative(
  r: Reader,
  state: RelativeState,
  scheme: RelativeScheme,
  { endian, order }: RelativeDialect,
): void {
  r.explain?.unit(`Word ${formatInt((r.position - r.start) / 32)}`, { shape: 'word' });
  const word = r.word(32, endian);
  const takeSelector = (name: string): number => {
    const { previous } = state;
    const selector = word.take(order, SELECTOR_BITS, name, (selector) =>
      scheme.noteOf(previous, selector, r.left),
    );
    return scheme.next(previous, selector);
  };
  state.previous = state.coming === UNKNOWN_FORM ? takeSelector('selector') : state.coming;
  const { name, slots, isOwn, carries } = scheme.forms[state.previous];
  if (r.explain && !isOwn) {
    const why = r.index === 0 ? 'as in every first word' : 'by the selector in the word before';
    for (let slot = 0; slot < Math.min(slots.widths.length, r.left); slot++) {
      r.explain.derive('row', `${name}: ${slots.meaning}, ${why}`, slot);
    }
  }
  readSlots(r, word, slots, { order }, carries ? SELECTOR_BITS : 0);
  state.coming = UNKNOWN_FORM;
  if (!carries) return;
  const isLastWord = r.count === undefined ? r.remaining === 0 : r.left === 0;
  if (isLastWord) word.padding(order, SELECTOR_BITS, 'unused selector');
  else state.coming = takeSelector('carried selector');
}

function startAt(row: string): RelativeState {
  return { previous: ROWS.indexOf(row), coming: UNKNOWN_FORM };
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
    writeRelative(out, values.numbers(), SCHEME, options, startAt(options.start)),
  state: (_r, { start }) => startAt(start),
  unit: (r, state, dialect) => readRelative(r, state, SCHEME, dialect),
  bulk: bulkRelative(SCHEME),
});
