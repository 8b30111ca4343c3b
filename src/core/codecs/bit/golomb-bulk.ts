import type { Polarity } from '../../bits/unary';
import type { Batch } from '../../decode/batch';
import type { Divisor } from './golomb';
import { BitScanner, MAX_SCANNED_BITS, flipOf } from './scanner';

/** Keeps a scanned value below 2^31. */
const MAX_SCANNED_REMAINDER = 24;

function scanTruncated(bits: BitScanner, width: number, cutoff: number): number {
  if (cutoff === 0) return bits.take(width);
  const short = bits.take(width - 1);
  // 1 for a long remainder, by arithmetic: a branch on it would be mispredicted half the time.
  const extra = (cutoff - 1 - short) >>> 31;
  return (short << extra) + bits.take(extra) - (cutoff & (0 - extra));
}

export function bulkGolomb(batch: Batch, divisor: Divisor, { unary }: { readonly unary: Polarity }): void {
  if (divisor.width > MAX_SCANNED_REMAINDER) return;
  const bits = new BitScanner(batch);
  const value = divisor.value | 0;
  const width = divisor.width | 0;
  const cutoff = divisor.cutoff | 0;
  const flip = flipOf(unary);
  while (bits.isOpen) {
    const quotient = bits.run(flip);
    if (quotient >= MAX_SCANNED_BITS) return;
    bits.put((Math.imul(quotient, value) + scanTruncated(bits, width, cutoff) + 1) | 0);
  }
}
