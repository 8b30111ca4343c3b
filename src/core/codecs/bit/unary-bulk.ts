import type { Polarity } from '../../bits/unary';
import type { Batch } from '../../decode/batch';
import { RUN_LIMIT } from './runs';
import { BitScanner, MAX_SCANNED_BITS, NOT_SCANNED, flipOf } from './scanner';

function scanUnary(bits: BitScanner, flip: number): number {
  const start = bits.position;
  for (let from = start; from <= bits.lastStart && from - start < RUN_LIMIT / 2; from += MAX_SCANNED_BITS) {
    bits.position = from;
    if (bits.run(flip) < MAX_SCANNED_BITS) return bits.position - start;
  }
  return NOT_SCANNED;
}

export function bulkUnary(batch: Batch, _state: unknown, { unary }: { readonly unary: Polarity }): void {
  const bits = new BitScanner(batch);
  const flip = flipOf(unary);
  while (bits.isOpen) bits.put(scanUnary(bits, flip));
}
