import { popcount, trailingZeros } from '../../bits/popcount';
import type { Batch } from '../../decode/batch';

export const GROUP_BYTES = 8;
export const MAX_VALUE_BYTES = 4;

export function bulkVarintG8iu(batch: Batch): void {
  const { view, data, end, stop } = batch;
  let { filled } = batch;
  let at = batch.position >>> 3;
  for (; at + 1 + GROUP_BYTES <= end; at += 1 + GROUP_BYTES) {
    let ends = ~view.getUint8(at) & 0xff;
    if (ends === 0 || filled + popcount(ends) > stop) break;
    let next = filled;
    for (let used = 0; ends !== 0; ends &= ends - 1) {
      const last = trailingZeros(ends);
      if (last - used >= MAX_VALUE_BYTES) break;
      let value = 0;
      for (let byte = last; byte >= used; byte--) value = value * 256 + view.getUint8(at + 1 + byte);
      data[next++] = value;
      used = last + 1;
    }
    if (ends !== 0) break;
    filled = next;
  }
  batch.position = (at * 8) | 0;
  batch.filled = filled | 0;
}
