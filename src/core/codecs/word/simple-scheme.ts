import { trailingZeros } from '../../bits/popcount';
import type { BitOrder, ByteOrder } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { FieldNote, Table } from '../../decode/trace';
import type { IntList } from '../../int-list';
import { bitLength } from '../../integers';
import { formatBinary } from '../../wording';
import { ENDIAN, choice } from '../options';
import type { Batch } from '../shared/tuned-cursor';
import { FlatRows, type Row, type SlotRuns, placeRow } from './rows';
import { Word, type WordBits } from './word';

export const SELECTOR_BITS = 4;
const SELECTORS = 2 ** SELECTOR_BITS;
/** Values have 0 to 64 bits. */
const LENGTHS = 65;

export const SLOT_ORDER = choice<BitOrder>(
  ['msb', 'lsb'],
  'The end of the data bits that holds the first value.',
);

export const SIMPLE_OPTIONS = {
  endian: ENDIAN,
  selector: choice(['high', 'low'], 'The end of the word that holds the selector.'),
  order: SLOT_ORDER,
};

export interface SimpleDialect {
  readonly endian: ByteOrder;
  readonly selector: 'high' | 'low';
  readonly order: BitOrder;
  /** What slots of no bits hold. Zeros unless stated. */
  readonly runs?: 'zeros' | 'ones';
}

/** The dialect of FastPFor and PISA, and the default. */
export const USUAL_DIALECT: SimpleDialect = { endian: 'little', selector: 'high', order: 'msb' };

export interface SimpleDefinition {
  readonly title: string;
  readonly wordBits: WordBits;
  readonly selectors: readonly SlotRuns[];
  /** The tuned loop for the usual dialect alone. */
  readonly fillUsual: (batch: Batch) => void;
}

/** A code of words that each hold a 4-bit selector and the slots it names, in one dialect. */
export class SimpleScheme {
  readonly wordBits: WordBits;
  readonly endian: ByteOrder;
  readonly selectorShift: number;
  readonly runValue: number;
  readonly rows: readonly Row[];
  /** Empty for 64-bit words. */
  readonly flat: FlatRows;
  /** A faster loop than the cursor's own, where the dialect has one. */
  readonly fillUnrolled: SimpleDefinition['fillUsual'] | undefined;
  private readonly table: Table;
  /** By slot and bit length: a bit for each selector that such a value in that slot does not rule out. */
  private allowed: Uint16Array | undefined = undefined;

  constructor({ title, wordBits, selectors, fillUsual }: SimpleDefinition, dialect: SimpleDialect) {
    const length = wordBits - SELECTOR_BITS;
    const data = { shift: dialect.selector === 'high' ? 0 : SELECTOR_BITS, length, order: dialect.order };
    this.wordBits = wordBits;
    this.endian = dialect.endian;
    this.selectorShift = dialect.selector === 'high' ? length : 0;
    this.runValue = dialect.runs === 'ones' ? 1 : 0;
    this.rows = selectors.map((runs) => this.named(placeRow(runs, data)));
    this.flat = new FlatRows(wordBits === 32 ? this.rows : [], SELECTORS);
    this.fillUnrolled = keyOf(dialect) === keyOf(USUAL_DIALECT) ? fillUsual : undefined;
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

  noteOf(selector: number): FieldNote {
    const { label, meaning } = this.rows[selector];
    const choice = { table: this.table, row: selector };
    return { role: 'selector', name: 'selector', label, meaning, tag: selector, choice };
  }

  write(out: BitWriter, values: IntList): void {
    for (let next = 0; next < values.length;) {
      const selector = this.choose(values.data, next, values.length);
      const { widths, shifts } = this.rows[selector];
      const slots = Math.min(widths.length, values.length - next);
      const word = new Word();
      word.set(this.selectorShift, selector);
      if (widths[0] > 0)
        for (let slot = 0; slot < slots; slot++) word.set(shifts[slot], values.get(next + slot));
      word.write(out, this.wordBits, this.endian);
      next += slots;
    }
  }

  /** The number of words that `write` would use. */
  countWords(values: IntList): number {
    let words = 0;
    for (let next = 0; next < values.length; words++) {
      next += this.rows[this.choose(values.data, next, values.length)].widths.length;
    }
    return words;
  }

  /** The lowest selector whose slots fit the coming values, found in one pass over them. */
  private choose(numbers: Float64Array, first: number, end: number): number {
    const allowed = (this.allowed ??= this.allowedSelectors());
    const last = this.rows.length - 1;
    let candidates = -1;
    let selector = 0;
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
    this.rows.forEach(({ widths }, selector) => {
      for (let slot = 0; slot < slots; slot++) {
        const width = widths.at(slot) ?? LENGTHS - 1;
        // Zero and one are the only values of their bit lengths.
        const [shortest, longest] = width === 0 ? [this.runValue, this.runValue] : [0, width];
        for (let length = shortest; length <= longest; length++)
          allowed[slot * LENGTHS + length] |= 1 << selector;
      }
    });
    return allowed;
  }

  private named(row: Row): Row {
    if (row.widths[0] > 0) return row;
    const run = `${row.widths.length} ${this.runValue === 0 ? 'zeros' : 'ones'}`;
    return {
      ...row,
      label: `run ${row.widths.length}`,
      meaning: `a run of ${run}, which takes no data bits`,
    };
  }
}

/** The scheme for any dialect, built once, since a collection opens a cursor for every list or block. */
export function simpleSchemes(definition: SimpleDefinition): (dialect: SimpleDialect) => SimpleScheme {
  const built: (SimpleScheme | undefined)[] = [];
  return (dialect) => (built[keyOf(dialect)] ??= new SimpleScheme(definition, dialect));
}

function keyOf({ endian, selector, order, runs }: SimpleDialect): number {
  const differences = [endian === 'big', selector === 'low', order === 'lsb', runs === 'ones'];
  return differences.reduce((bits, differs) => bits * 2 + Number(differs), 0);
}
