import type { BitOrder, ByteOrder } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import { type Int, lowBits, shiftRight } from '../../integers';

export type WordBits = 32 | 64;

/** A word that is filled from either end, as a `Word` is read. Its halves spare it any bigint. */
export class WordWriter {
  private high = 0;
  private low = 0;
  private bottom = 0;
  private top: number;

  constructor(private readonly bits: WordBits) {
    this.top = bits;
  }

  /** Fills the next `width` bits from the top ('msb') or the bottom ('lsb') with a value that fits them. */
  put(from: BitOrder, width: number, value: Int): void {
    if (width > 0) this.set(from === 'msb' ? this.top - width : this.bottom, value);
    if (from === 'msb') this.top -= width;
    else this.bottom += width;
  }

  write(out: BitWriter, endian: ByteOrder): void {
    if (this.bits === 64 && endian === 'big') out.word(this.high >>> 0, 4, endian);
    out.word(this.low >>> 0, 4, endian);
    if (this.bits === 64 && endian === 'little') out.word(this.high >>> 0, 4, endian);
  }

  private set(shift: number, value: Int): void {
    if (typeof value === 'bigint' || value >= 2 ** 32) {
      this.set(shift, lowBits(value, 32));
      this.set(shift + 32, shiftRight(value, 32));
    } else if (shift >= 32) {
      this.high |= value << (shift - 32);
    } else {
      this.low |= value << shift;
      if (shift > 0) this.high |= value >>> (32 - shift);
    }
  }
}
