// Each loop takes the values that one load of four bytes holds, and leaves any other to `unit`.
import type { Batch } from '../../decode/batch';

const FLAGS = 0x8080_8080;

/** The bytes of a flagged value at the top of a word; 5 for one that goes on past it. */
function flaggedLength(word: number): number {
  return (Math.clz32(~word & FLAGS) >>> 3) + 1;
}

export function bulkSleb128(batch: Batch): void {
  const { view, data, stop, end } = batch;
  let at = batch.position >>> 3;
  let filled = batch.filled;
  while (filled < stop && at + 4 <= end) {
    const length = flaggedLength(view.getInt32(at));
    if (length > 4) break;
    const word = view.getInt32(at, true);
    const groups =
      (word & 0x7f) | ((word >> 1) & 0x3f80) | ((word >> 2) & 0x1f_c000) | ((word >> 3) & 0xfe0_0000);
    const excess = 32 - 7 * length;
    const value = (groups << excess) >> excess;
    const isOverlong = length > 1 && (value << (excess + 7)) >> (excess + 7) === value;
    if (isOverlong) break;
    data[filled++] = value;
    at += length;
  }
  batch.position = at * 8;
  batch.filled = filled;
}

export function bulkGitVarint(batch: Batch): void {
  const { view, data, stop, end } = batch;
  let at = batch.position >>> 3;
  let filled = batch.filled;
  while (filled < stop && at + 4 <= end && flaggedLength(view.getInt32(at)) <= 4) {
    let value = -1;
    for (let byte = 0x80; byte >= 0x80; at++) {
      byte = view.getUint8(at);
      value = ((value + 1) << 7) | (byte & 0x7f);
    }
    data[filled++] = value;
  }
  batch.position = at * 8;
  batch.filled = filled;
}

export function bulkQuicVarint(batch: Batch): void {
  const { view, data, stop, end } = batch;
  let at = batch.position >>> 3;
  let filled = batch.filled;
  while (filled < stop && at + 4 <= end) {
    const word = view.getInt32(at);
    const bytes = 1 << (word >>> 30);
    if (bytes > 4) break;
    data[filled++] = (word & 0x3fff_ffff) >> (32 - 8 * bytes);
    at += bytes;
  }
  batch.position = at * 8;
  batch.filled = filled;
}

export function bulkCompactSize(batch: Batch): void {
  const { view, data, stop, end } = batch;
  let at = batch.position >>> 3;
  let filled = batch.filled;
  while (filled < stop && at + 4 <= end) {
    const first = view.getUint8(at);
    const value = first < 0xfd ? first : view.getUint16(at + 1, true);
    if (first > 0xfd || value < first) break;
    data[filled++] = value;
    at += first < 0xfd ? 1 : 3;
  }
  batch.position = at * 8;
  batch.filled = filled;
}
