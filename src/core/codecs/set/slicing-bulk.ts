import { type Batch, OVERRUN } from '../../decode/batch';
import type { Reader } from '../../decode/reader';
import { ONES_OVERRUN, findOnes } from '../shared/find-ones';
import { PageBits } from '../shared/page-bits';

export const BLOCK_VALUES = 256;
export const MAX_ARRAY_VALUES = 30;
export const HEADER_BITS = 16;

export interface BlocksState {
  /** At the header of the next block. */
  readonly headers: Reader;
  previousKey: number;
}

export function blockBytes(count: number): number {
  return count <= MAX_ARRAY_VALUES ? count : BLOCK_VALUES / 8;
}

/** Takes the sound blocks of a sparse chunk, before the last one. */
export function bulkBlocks(batch: Batch, state: BlocksState, chunk: { readonly base: number }): void {
  const { view, data } = batch;
  const page = new PageBits(batch.reader);
  const stop = Math.min(batch.stop, batch.filled + batch.left - 1);
  for (const ahead = state.headers.raw.fork(); ahead.remaining > HEADER_BITS;) {
    const header = ahead.read(HEADER_BITS);
    const key = header & 0xff;
    const count = (header >>> 8) + 1;
    const { position: from, filled } = batch;
    const base = chunk.base + key * BLOCK_VALUES;
    const end = from + 8 * blockBytes(count);
    if (key <= state.previousKey || filled + count > stop || end > page.end) return;
    if (count <= MAX_ARRAY_VALUES) {
      for (let taken = 0, previous = -1; taken < count; taken++) {
        const low = view.getUint8((from >>> 3) + taken);
        if (low <= previous) return;
        data[filled + taken] = base + low;
        previous = low;
      }
    } else {
      if (filled + BLOCK_VALUES + ONES_OVERRUN > batch.stop + OVERRUN) return;
      if (findOnes(page, { from, length: BLOCK_VALUES, base, wanted: BLOCK_VALUES }, data, filled) !== count)
        return;
    }
    batch.position = end | 0;
    batch.filled = (filled + count) | 0;
    state.headers.position = ahead.position;
    state.previousKey = key;
  }
}
