import { type BitOrder, wordField } from '../../bits/span';
import { notePadding } from '../../decode/padding';
import type { Sink } from '../../decode/sink';
import { plural } from '../../wording';
import { OVERRUN } from '../shared/tuned-cursor';
import type { StoredWord } from './word';

/** The slots of one selector, first to last, as [count, width] runs. */
export type SlotRuns = readonly (readonly [count: number, width: number])[];

/** The bits of a word that are divided into slots, and the end of them that holds the first. */
export interface DataBits {
  readonly shift: number;
  readonly length: number;
  readonly order: BitOrder;
}

/** A row of a selector table, placed in a word. */
export interface Row {
  readonly widths: readonly number[];
  /** How far above the bottom of the word each slot lies. */
  readonly shifts: readonly number[];
  readonly data: DataBits;
  readonly spareBits: number;
  readonly label: string;
  readonly meaning: string;
}

/** How far up the word lie `width` data bits that come after `used` others. */
function shiftOf(data: DataBits, used: number, width: number): number {
  return data.shift + (data.order === 'msb' ? data.length - used - width : used);
}

export function placeRow(runs: SlotRuns, data: DataBits): Row {
  const widths = runs.flatMap(([count, width]) => Array<number>(count).fill(width));
  const shifts: number[] = [];
  let used = 0;
  for (const width of widths) {
    shifts.push(shiftOf(data, used, width));
    used += width;
  }
  return {
    widths,
    shifts,
    data,
    spareBits: data.length - used,
    label: runs.map(([count, width]) => `${count}×${width}`).join(' '),
    meaning: runs
      .map(([count, width]) => `${plural(count, 'value')} of ${plural(width, 'bit')}`)
      .join(', then '),
  };
}

/** Records the data bits that the first `slots` slots leave over, and warns when they are not zero. */
export function noteUnusedBits(out: Sink, stored: StoredWord, row: Row, slots: number, lane?: string): void {
  let used = 0;
  for (let slot = 0; slot < slots; slot++) used += row.widths[slot];
  const rest = row.data.length - used;
  const shift = shiftOf(row.data, used, rest);
  const isZero = stored.word.get(shift, rest) === 0;
  if (isZero && !out.trace) return;
  const name = slots < row.widths.length && used > 0 ? 'unused slots' : 'spare bits';
  notePadding(out, wordField(stored.span, shift, rest), isZero, { name, lane });
}

/** No 32-bit word has more slots. */
const ROW_STRIDE = 32;

/** The rows of a code of 32-bit words as flat arrays, for tuned loops. */
export class FlatRows {
  /** The slots of each row; 0 for a selector that is never written. */
  readonly counts: Int32Array;
  /** The bits of each row that must be zero. */
  readonly spareMasks: Int32Array;
  private readonly shifts: Int32Array;
  private readonly masks: Int32Array;

  constructor(rows: readonly Row[], selectors = rows.length) {
    this.counts = new Int32Array(selectors);
    this.spareMasks = new Int32Array(selectors);
    this.shifts = new Int32Array(selectors * ROW_STRIDE);
    this.masks = new Int32Array(selectors * ROW_STRIDE);
    rows.forEach(({ widths, shifts, data, spareBits }, row) => {
      this.counts[row] = widths.length;
      this.spareMasks[row] = ((1 << spareBits) - 1) << shiftOf(data, data.length - spareBits, spareBits);
      this.shifts.set(shifts, row * ROW_STRIDE);
      this.masks.set(
        widths.map((width) => 2 ** width - 1),
        row * ROW_STRIDE,
      );
    });
  }

  /**
   * Writes the `count` slots of a word from `data[at]` on, and up to `OVERRUN` zeros after them.
   * Whole strides cost less than the branch that a loop of just `count` turns would mispredict.
   */
  unpack(row: number, word: number, count: number, data: Float64Array, at: number): void {
    const { shifts, masks } = this;
    const stop = at + count;
    for (let slot = row * ROW_STRIDE, to = at; to < stop; slot += OVERRUN, to += OVERRUN) {
      data[to] = (word >> shifts[slot]) & masks[slot];
      data[to + 1] = (word >> shifts[slot + 1]) & masks[slot + 1];
      data[to + 2] = (word >> shifts[slot + 2]) & masks[slot + 2];
      data[to + 3] = (word >> shifts[slot + 3]) & masks[slot + 3];
      data[to + 4] = (word >> shifts[slot + 4]) & masks[slot + 4];
      data[to + 5] = (word >> shifts[slot + 5]) & masks[slot + 5];
      data[to + 6] = (word >> shifts[slot + 6]) & masks[slot + 6];
      data[to + 7] = (word >> shifts[slot + 7]) & masks[slot + 7];
    }
  }
}
