import { trailingZeros } from '../../bits/popcount';
import type { Note } from '../../decode/explainer';
import type { Table } from '../../decode/trace';
import type { IntList } from '../../int-list';
import { bitLength } from '../../integers';
import { formatBinary } from '../../wording';
import { type SlotRuns, type Slots, slotsOf } from './slots';
import type { WordBits } from './word-writer';

export const SELECTOR_BITS = 4;
/** Values have 0 to 64 bits. */
const LENGTHS = 65;

/** The meaning of each selector of a Simple code. */
export class SelectorTable {
  readonly rows: readonly Slots[];
  private readonly table: Table;
  /** By slot and bit length: a bit for each selector that such a value in that slot does not rule out. */
  private allowed: Uint16Array | undefined = undefined;

  /** `filler` is the value that slots of no bits hold. */
  constructor(
    title: string,
    readonly wordBits: WordBits,
    selectors: readonly SlotRuns[],
    filler = 0,
  ) {
    this.rows = selectors.map((runs) => slotsOf(runs, wordBits - SELECTOR_BITS, filler));
    this.table = {
      title,
      columns: ['selector', 'values × bits', 'spare'],
      rows: this.rows.map((row, selector) => [
        formatBinary(selector, SELECTOR_BITS),
        row.label,
        String(row.spareBits),
      ]),
    };
  }

  /** The note for a selector in front of `left` more values. */
  noteOf(selector: number, left: number): Note {
    const row = this.rows.at(selector);
    if (!row)
      return {
        role: 'selector',
        label: '?',
        meaning: `${selector} is not in the table`,
        tag: selector,
        owner: 'none',
      };
    const { label, meaning, widths } = row;
    const choice = { table: this.table, row: selector };
    return {
      role: 'selector',
      label,
      meaning,
      tag: selector,
      choice,
      governs: Math.min(widths.length, left),
    };
  }

  /** The number of words that the values take. */
  countWords(values: IntList): number {
    let words = 0;
    for (let next = 0; next < values.length; words++) {
      next += this.rows[this.firstFitting(values, next)].widths.length;
    }
    return words;
  }

  /** The lowest selector whose slots fit the values from `first` on, and are at most `maxSlots`, found in one pass. */
  firstFitting({ data: numbers, length: end }: IntList, first: number, maxSlots = Infinity): number {
    const allowed = (this.allowed ??= this.allowedSelectors());
    const last = this.rows.length - 1;
    let selector = 0;
    while (this.rows[selector].widths.length > maxSlots) selector++;
    let candidates = -1 << selector;
    for (let slot = 0; first + slot < end && slot < this.rows[selector].widths.length; slot++) {
      // The last selector fits all of the domain, even a value that rounds up as a float.
      candidates &= allowed[slot * LENGTHS + bitLength(numbers[first + slot])] | (1 << last);
      selector = trailingZeros(candidates);
    }
    return selector;
  }

  private allowedSelectors(): Uint16Array {
    const slots = this.rows[0].widths.length;
    const allowed = new Uint16Array(slots * LENGTHS);
    this.rows.forEach(({ widths, filler }, selector) => {
      for (let slot = 0; slot < slots; slot++) {
        const width = widths.at(slot) ?? LENGTHS - 1;
        // Zero and one are the only values of their bit lengths.
        const [shortest, longest] = width === 0 ? [filler, filler] : [0, width];
        for (let length = shortest; length <= longest; length++)
          allowed[slot * LENGTHS + length] |= 1 << selector;
      }
    });
    return allowed;
  }
}
