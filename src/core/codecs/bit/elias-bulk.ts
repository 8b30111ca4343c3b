import type { Polarity } from '../../bits/unary';
import type { Batch } from '../../decode/batch';
import { BitScanner, MAX_SCANNED_BITS, NOT_SCANNED, flipOf } from './scanner';

/** A value from the `width` bits below its leading one. */
function scanRemainder(bits: BitScanner, width: number): number {
  return width < MAX_SCANNED_BITS ? (1 << width) | bits.take(width) : NOT_SCANNED;
}

/**
 * In the textbook's order a codeword is its value with zeros in front, so one load yields several.
 * Stops at a codeword that no load holds whole.
 */
function takeWholeCodewords(batch: Batch): void {
  const { view, data } = batch;
  const lastStart = (batch.end - 4) * 8;
  const lastFilled = batch.stop - 32;
  let { position, filled } = batch;
  while (position <= lastStart && filled <= lastFilled) {
    const loaded = 32 - (position & 7);
    let word = view.getInt32(position >>> 3) << (position & 7);
    let used = 0;
    for (let length = 2 * Math.clz32(word) + 1; used + length <= loaded; length = 2 * Math.clz32(word) + 1) {
      data[filled++] = (word >>> (32 - length)) | 0;
      word <<= length;
      used += length;
    }
    if (used === 0) break;
    position += used;
  }
  batch.position = position;
  batch.filled = filled;
}

export function bulkGamma(batch: Batch, _state: unknown, { unary }: { readonly unary: Polarity }): void {
  if (unary === 'zeros' && batch.reader.packing.order === 'msb') takeWholeCodewords(batch);
  const bits = new BitScanner(batch);
  const flip = flipOf(unary);
  while (bits.isOpen) bits.put(scanRemainder(bits, bits.run(flip)));
}

export function bulkDelta(batch: Batch, _state: unknown, { unary }: { readonly unary: Polarity }): void {
  const bits = new BitScanner(batch);
  const flip = flipOf(unary);
  while (bits.isOpen) {
    const length = scanRemainder(bits, bits.run(flip));
    bits.put(length === NOT_SCANNED ? NOT_SCANNED : scanRemainder(bits, length - 1));
  }
}

export function bulkZeta(batch: Batch, _state: unknown, { k }: { readonly k: number }): void {
  const bits = new BitScanner(batch);
  while (bits.isOpen) {
    const shift = bits.run(0) * k;
    if (shift + k > MAX_SCANNED_BITS) return;
    const field = bits.take(shift + k - 1);
    bits.put((field >> shift === 0 ? field | (1 << shift) : (field << 1) | bits.take(1)) - 1);
  }
}
