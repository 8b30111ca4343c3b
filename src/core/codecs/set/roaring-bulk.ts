import type { Batch } from '../../decode/batch';

/** The words of an array that make one unit. */
export const UNIT_WORDS = 64;

/** Takes whole units of an array before the last one, as long as their words increase. */
export function bulkArray(batch: Batch, _state: unknown, { base }: { readonly base: number }): void {
  const { view, data, filled, index } = batch;
  const first = batch.position >>> 3;
  if (index > 0 && first < 2) return;
  const inWholeUnits = (words: number): number => Math.max(0, words - ((index + words) % UNIT_WORDS)) | 0;
  const wanted = inWholeUnits(Math.min(batch.stop - filled, batch.left - 1, (batch.end - first) >> 1));
  let count = 0;
  for (let previous = index === 0 ? -1 : view.getUint16(first - 2, true); count < wanted; count++) {
    const low = view.getUint16(first + 2 * count, true);
    if (low <= previous) break;
    data[filled + count] = base + low;
    previous = low;
  }
  batch.filled = (filled + inWholeUnits(count)) | 0;
  batch.position = (batch.position + 16 * inWholeUnits(count)) | 0;
}
