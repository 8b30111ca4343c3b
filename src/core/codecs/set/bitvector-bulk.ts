import { type Batch, OVERRUN } from '../../decode/batch';
import type { Reader } from '../../decode/reader';
import { ONES_OVERRUN, findOnes } from '../shared/find-ones';
import { PageBits } from '../shared/page-bits';
import { type Bitmap, STRETCH_BITS } from './bit-array';

const MAX_WRITTEN = STRETCH_BITS + ONES_OVERRUN;
const stretchValues = new Float64Array(MAX_WRITTEN);

/** Takes whole stretches before the last one. A bitmap with samples is left to `unit`, which checks them. */
export function bulkBitmap(batch: Batch, _state: unknown, bitmap: Bitmap): void {
  const position = batch.reader.position - bitmap.start;
  if (position % STRETCH_BITS !== 0 || bitmap.ranks || bitmap.ones) return;
  const page = new PageBits(batch.reader);
  const end = page.first + Math.min(page.length, bitmap.length - position - 1);
  const origin = bitmap.base + position - page.first;
  for (let from = page.first; from + STRETCH_BITS <= end; from += STRETCH_BITS) {
    if (batch.filled + MAX_WRITTEN > batch.stop + OVERRUN) return;
    const search = { from, length: STRETCH_BITS, base: origin + from, wanted: STRETCH_BITS };
    const ones = findOnes(page, search, batch.data, batch.filled);
    // Empty stretches in a row are one unit, so it may not end after this one.
    if (ones === 0) continue;
    batch.filled = (batch.filled + ones) | 0;
    batch.position = (from + STRETCH_BITS) | 0;
  }
}

/**
 * The same loop within a unit, for bitmaps too short for a batch. `base` is what the next bit stands for.
 * Returns false, with nothing read, for a stretch that is damaged or crosses a page.
 */
export function bulkStretch(r: Reader, base: number, length: number, maxOnes: number): boolean {
  const page = new PageBits(r.raw);
  if (page.length < length) return false;
  const ones = findOnes(page, { from: page.first, length, base, wanted: length }, stretchValues, 0);
  if (ones > maxOnes) return false;
  r.skip(length);
  r.emitAll(stretchValues, ones);
  return true;
}
