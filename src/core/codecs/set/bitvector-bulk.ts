import { type Batch, OVERRUN } from '../../decode/batch';
import { Reader } from '../../decode/reader';
import { Sink } from '../../decode/sink';
import { lastPassing } from '../shared/directory-cursor';
import { ONES_OVERRUN, findOnes } from '../shared/find-ones';
import { PageBits } from '../shared/page-bits';
import { type Bitmap, STRETCH_BITS } from './bit-array';

const MAX_WRITTEN = STRETCH_BITS + ONES_OVERRUN;
const stretchValues = new Float64Array(MAX_WRITTEN);

/** Takes whole stretches before the last one. It rests until `bulkFrom` if `unit` has a wrong sample to report. */
export function bulkBitmap(batch: Batch, state: { bulkFrom: number }, bitmap: Bitmap): void {
  const { data, filled: first } = batch;
  const position = batch.reader.position - bitmap.start;
  if (position % STRETCH_BITS !== 0 || position < state.bulkFrom || bitmap.length - position <= STRETCH_BITS)
    return;
  const page = new PageBits(batch.reader);
  const available = Math.min(page.length, bitmap.length - position - 1);
  let count = 0;
  let length = 0;
  for (let bit = 0; bit + STRETCH_BITS <= available; bit += STRETCH_BITS) {
    const base = bitmap.base + position + bit;
    const search = { from: page.first + bit, length: STRETCH_BITS, base, wanted: STRETCH_BITS };
    const at = first + count;
    // Near the end of the batch, a stretch is tried where it cannot write past the array.
    const isNearEnd = at + MAX_WRITTEN > batch.stop + OVERRUN;
    const ones = isNearEnd ? findOnes(page, search, stretchValues, 0) : findOnes(page, search, data, at);
    if (at + ones > batch.stop) break;
    for (let one = 0; isNearEnd && one < ones; one++) data[at + one] = stretchValues[one];
    count += ones;
    // Empty stretches in a row are one unit, so it may not end after an empty one.
    if (ones > 0) length = bit + STRETCH_BITS;
  }
  if ((bitmap.ranks || bitmap.ones) && !agreesWithSamples(batch, bitmap, length, count)) {
    state.bulkFrom = position + length;
    return;
  }
  batch.filled = (first + count) | 0;
  batch.position = (batch.position + length) | 0;
}

/** Checks the samples of the batch's first `length` bits, whose `count` values have been written. */
function agreesWithSamples(batch: Batch, bitmap: Bitmap, length: number, count: number): boolean {
  const { reader, data, filled, index } = batch;
  const position = reader.position - bitmap.start;
  const out = new Sink();
  const r = Reader.over(reader, out);
  const bitOf = (one: number): number => data[filled + one - index] - bitmap.base;
  const rankOf = (bit: number): number => lastPassing(index, index + count, (ones) => bitOf(ones - 1) < bit);
  bitmap.ranks?.check(r, position, position + length, rankOf);
  bitmap.ones?.check(r, index, index + count, bitOf);
  return out.diagnostics.length === 0;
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
