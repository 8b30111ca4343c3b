import type { BitReader } from '../../bits/reader';
import type { ByteOrder, Span } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import { type Int, add, lowBits, shiftLeft, shiftRight } from '../../integers';

export type WordBits = 32 | 64;

/** A word of 32 or 64 bits, kept in halves so that no arithmetic on it needs a bigint. */
export class Word {
  constructor(
    private high = 0,
    private low = 0,
  ) {}

  /** The `width` bits that lie `shift` bits above the bottom. */
  get(shift: number, width: number): Int {
    if (width > 32) return add(shiftLeft(this.get(shift + 32, width - 32), 32), this.get(shift, 32));
    if (width === 0) return 0;
    let bits = this.low;
    if (shift >= 32) bits = this.high >>> (shift - 32);
    else if (shift > 0) bits = (this.low >>> shift) | (this.high << (32 - shift));
    return (bits << (32 - width)) >>> (32 - width);
  }

  /** Puts `value` into bits that are still zero. */
  set(shift: number, value: Int): void {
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

  write(out: BitWriter, bits: WordBits, endian: ByteOrder): void {
    if (bits === 64 && endian === 'big') out.word(this.high >>> 0, 4, endian);
    out.word(this.low >>> 0, 4, endian);
    if (bits === 64 && endian === 'little') out.word(this.high >>> 0, 4, endian);
  }
}

export interface StoredWord {
  readonly word: Word;
  /** Its bits, from the top one down. */
  readonly span: Span;
}

export function readWord(reader: BitReader, bits: WordBits, endian: ByteOrder): StoredWord {
  const start = reader.position;
  if (bits === 64) reader.require(bits, 'a 64-bit word');
  const first = reader.word(4, endian) | 0;
  if (bits === 32) return { word: new Word(0, first), span: reader.last };
  const second = reader.word(4, endian) | 0;
  return {
    word: endian === 'big' ? new Word(first, second) : new Word(second, first),
    span: { start, length: bits, order: 'msb', swap: endian === 'big' ? 1 : 8, origin: start / 8 },
  };
}
