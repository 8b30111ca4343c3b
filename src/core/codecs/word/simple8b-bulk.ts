import type { Batch } from '../../decode/batch';
import { unrolledSimple8b } from '../unrolled/simple8b';
import type { SelectorTable } from './selector-table';
import { isUsual } from './simple-bulk';
import type { SimpleDialect } from './simple9';

const DATA_BITS = 60;

/** Shifts slots out of the top of 60 bits, given as 28 over 32. Returns whether the rest was zero. */
function unpackFromTop(
  top: number,
  bottom: number,
  widths: readonly number[],
  data: Float64Array,
  at: number,
): boolean {
  const width = widths[0];
  const mask = ~(-1 << width);
  const stop = at + widths.length;
  let high = (top << 4) | (bottom >>> 28);
  let low = bottom << 4;
  // Narrow slots go four a turn. The last turn may pass the last slot, but never reaches spare bits.
  const stride = 4 * width < 32 ? 4 : 1;
  const taken = stride * width;
  for (let to = at; to < stop; to += stride) {
    data[to] = (high >> (32 - width)) & mask;
    if (stride === 4) {
      data[to + 1] = (high >> (32 - 2 * width)) & mask;
      data[to + 2] = (high >> (32 - 3 * width)) & mask;
      data[to + 3] = (high >> (32 - 4 * width)) & mask;
    }
    high = (high << taken) | (low >>> (32 - taken));
    low <<= taken;
  }
  return high === 0;
}

/** The same, out of the bottom. */
function unpackFromBottom(
  top: number,
  bottom: number,
  widths: readonly number[],
  data: Float64Array,
  at: number,
): boolean {
  const width = widths[0];
  const mask = ~(-1 << width);
  const stop = at + widths.length;
  let high = top;
  let low = bottom;
  for (let to = at; to < stop; to++) {
    data[to] = low & mask;
    low = (low >>> width) | (high << (32 - width));
    high >>= width;
  }
  return low === 0;
}

/** Leaves words of one 60-bit slot to `unit`. */
export function bulkSimple8b(batch: Batch, { rows }: SelectorTable, dialect: SimpleDialect): void {
  if (isUsual(dialect) && rows[0].filler === 0) {
    unrolledSimple8b(batch);
    return;
  }
  const { view, data, stop } = batch;
  const isLittle = dialect.endian === 'little';
  const isSelectorHigh = dialect.selector === 'high';
  const isTopFirst = dialect.order === 'msb';
  const lastWord = batch.end - 8;
  let at = batch.position >>> 3;
  let filled = batch.filled;
  for (; at <= lastWord; at += 8) {
    const high = view.getInt32(isLittle ? at + 4 : at, isLittle);
    const low = view.getInt32(isLittle ? at : at + 4, isLittle);
    const selector = isSelectorHigh ? high >>> 28 : low & 0xf;
    const top = isSelectorHigh ? high & 0x0fff_ffff : high >>> 4;
    const bottom = isSelectorHigh ? low : (low >>> 4) | (high << 28);
    const { widths, filler } = rows[selector];
    const next = filled + widths.length;
    if (next > stop || widths[0] === DATA_BITS) break;
    if (widths[0] === 0) {
      if ((top | bottom) !== 0) break;
      data.fill(filler, filled, next);
    } else {
      const isClean = isTopFirst
        ? unpackFromTop(top, bottom, widths, data, filled)
        : unpackFromBottom(top, bottom, widths, data, filled);
      if (!isClean) break;
    }
    filled = next;
  }
  batch.position = at * 8;
  batch.filled = filled;
}
