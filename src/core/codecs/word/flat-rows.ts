import type { BitOrder } from '../../bits/span';
import { OVERRUN } from '../../decode/batch';
import type { Slots } from './slots';

/** No 32-bit word has more slots. */
const ROW_STRIDE = 32;

/** Whether the spare bits of a word come after its last slot or before its first. */
type SparePlace = 'last' | 'first';

/** How far up a word each slot lies, and last its spare bits, when the data bits start `shift` bits up. */
export function shiftsOf(
  { widths, spareBits }: Slots,
  order: BitOrder,
  shift: number,
  spare: SparePlace = 'last',
): number[] {
  const fields = spare === 'last' ? [...widths, spareBits] : [spareBits, ...widths];
  const length = fields.reduce((sum, width) => sum + width);
  let used = 0;
  const shifts = fields.map((width) => {
    used += width;
    return shift + (order === 'msb' ? length - used : used - width);
  });
  return spare === 'last' ? shifts : [...shifts.slice(1), shifts[0]];
}

/** The rows of a code of 32-bit words as flat arrays, for tuned loops. */
export class FlatRows {
  /** The slots of each row; 0 for a selector that is never written. */
  readonly counts: Int32Array;
  /** The bits of each row that must be zero. */
  readonly spareMasks: Int32Array;
  private readonly shifts: Int32Array;
  private readonly masks: Int32Array;

  /** `shiftOf` tells how far up the word the data bits of a row start. */
  constructor(
    rows: readonly Slots[],
    selectors: number,
    order: BitOrder,
    shiftOf: (row: number) => number,
    spare?: SparePlace,
  ) {
    this.counts = new Int32Array(selectors);
    this.spareMasks = new Int32Array(selectors);
    this.shifts = new Int32Array(selectors * ROW_STRIDE);
    this.masks = new Int32Array(selectors * ROW_STRIDE);
    rows.forEach((slots, row) => {
      const { widths, spareBits } = slots;
      const shifts = shiftsOf(slots, order, shiftOf(row), spare);
      this.counts[row] = widths.length;
      this.spareMasks[row] = ((1 << spareBits) - 1) << shifts[widths.length];
      this.shifts.set(shifts.slice(0, -1), row * ROW_STRIDE);
      this.masks.set(
        widths.map((width) => 2 ** width - 1),
        row * ROW_STRIDE,
      );
    });
  }

  /** Writes the first `count` slots of a word from `data[at]` on. Returns whether it has more, and they are all zeros. */
  unpackPartial(row: number, word: number, count: number, data: Float64Array, at: number): boolean {
    const { shifts, masks } = this;
    const slots = this.counts[row];
    let rest = word & this.spareMasks[row];
    for (let slot = 0; slot < slots; slot++) {
      const value = (word >> shifts[row * ROW_STRIDE + slot]) & masks[row * ROW_STRIDE + slot];
      if (slot < count) data[at + slot] = value;
      else rest |= value;
    }
    return count < slots && rest === 0;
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
