import type { Note } from '../../decode/explainer';
import type { Table } from '../../decode/trace';
import { type Slots, slotsOf } from './slots';

export const SELECTOR_BITS = 2;
export const SELECTORS = 2 ** SELECTOR_BITS;
const WORD_BITS = 32;

/** Stands for the form of a word that holds its own selector, and so is not known before it is read. */
export const UNKNOWN_FORM = -1;

export const ROW_NAMES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j', 'k', 'l'] as const;

export const RELATIVE_ORDER_SUMMARY =
  'The end of a word that holds its own selector, and then its first value.';

export interface RelativeDefinition {
  readonly title: string;
  /** The slot width of each row, in a word that holds its own selector. */
  readonly widths: readonly number[];
  /** The same in a word whose selector the word before carried. Left out, no word carries one. */
  readonly carriedWidths?: readonly number[];
  /** The rows that selectors 0 to 2 choose after the last row, where they are not its neighbours. */
  readonly afterLast?: readonly number[];
}

/** A row of the table, in a word with or without a selector of its own. */
export interface Form {
  readonly name: string;
  readonly slots: Slots;
  /** Whether the word holds its own selector. */
  readonly isOwn: boolean;
  /** Whether the word holds the selector of the next one. */
  readonly carries: boolean;
}

/** A code whose 2-bit selector picks a row near that of the word before, or the last row. */
export class RelativeScheme {
  /** The rows with their own selector, then those without. */
  readonly forms: readonly Form[];
  private readonly rowCount: number;
  private readonly transfers: Int32Array;
  private readonly table: Table;

  constructor(private readonly definition: RelativeDefinition) {
    const { widths, carriedWidths = [] } = definition;
    this.rowCount = widths.length;
    this.forms = [
      ...widths.map((width, row) => this.formOf(row, width, SELECTOR_BITS)),
      ...carriedWidths.map((width, row) => this.formOf(row, width, 0)),
    ];
    this.transfers = Int32Array.from(
      this.forms.flatMap(({ carries }, form) =>
        this.rowsAfter(form % this.rowCount).map((row) => (carries ? this.rowCount + row : row)),
      ),
    );
    this.table = this.tableOf();
  }

  /** The form that a selector picks after a word of form `previous`. */
  next(previous: number, selector: number): number {
    return this.transfers[previous * SELECTORS + selector];
  }

  /** The note for a selector in front of `left` more values. */
  noteOf(previous: number, selector: number, left: number): Note {
    const form = this.next(previous, selector);
    const { name, slots } = this.forms[form];
    const subject = form >= this.rowCount ? 'the next word holds ' : '';
    return {
      role: 'selector',
      label: form >= this.rowCount ? `→${name}` : name,
      meaning: `row ${this.forms[previous].name} → row ${name}: ${subject}${slots.meaning}`,
      tag: selector,
      choice: { table: this.table, row: form % this.rowCount, previous: previous % this.rowCount },
      governs: Math.min(slots.widths.length, left),
    };
  }

  private formOf(row: number, width: number, ownBits: number): Form {
    const available = WORD_BITS - ownBits;
    const count = Math.floor(available / width);
    const carries = this.definition.carriedWidths !== undefined && available - count * width >= SELECTOR_BITS;
    const slots = slotsOf([[count, width]], available - (carries ? SELECTOR_BITS : 0));
    return { name: ROW_NAMES[row], slots, isOwn: ownBits > 0, carries };
  }

  /** One row up, the same, one down and the last; at the ends of the table, the nearest four that differ. */
  private rowsAfter(row: number): number[] {
    const last = this.rowCount - 1;
    const { afterLast } = this.definition;
    if (row === last && afterLast) return [...afterLast, last];
    const first = Math.max(0, Math.min(row - 1, last - 3));
    return [first, first + 1, first + 2, last];
  }

  private tableOf(): Table {
    const { title, carriedWidths } = this.definition;
    const slotColumns = carriedWidths ? ['30 data bits', '32 data bits'] : ['values × bits'];
    const rows = ROW_NAMES.slice(0, this.rowCount).map((name, row) => [
      name,
      ...this.forms
        .filter((form) => form.name === name)
        .map((form) => `${form.slots.label}${form.carries ? ' *' : ''}`),
      this.rowsAfter(row)
        .map((next) => ROW_NAMES[next])
        .join(' '),
    ]);
    return { title, columns: ['row', ...slotColumns, 'next, by selector'], rows };
  }
}
