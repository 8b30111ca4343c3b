import type { BitReader } from '../../bits/reader';

/** Four bytes hold any 25 bits, wherever in a byte they start. */
export const MAX_PAGE_READ = 25;

/**
 * The bits from some position to the end of their page, for tuned loops that serve both bit orders.
 * Positions are small integers, and nothing is checked: past `end` it reads zeros.
 */
export class PageBits {
  /** The position, in the page, that it was opened at. */
  readonly first: number;
  readonly end: number;
  readonly isMsbFirst: boolean;
  readonly view: DataView;
  private readonly lastWord: number;

  constructor(reader: BitReader, position = reader.position) {
    const { view, start, end } = reader.pageAt(position);
    this.view = view;
    this.lastWord = end - 4;
    this.first = (position - start) | 0;
    this.end = Math.max(this.first, end * 8) | 0;
    this.isMsbFirst = reader.packing.order === 'msb';
  }

  get length(): number {
    return this.end - this.first;
  }

  /** A field of 0 to 25 bits. */
  read(position: number, width: number): number {
    const word = this.wordAt(position >>> 3);
    if (this.isMsbFirst) return ((word << (position & 7)) >>> 1) >>> (31 - width);
    return (word >>> (position & 7)) & ((1 << width) - 1);
  }

  /** Like `read`, for 1 to 25 bits, with the first of them lowest whatever the bit order. */
  readFirstBitLowest(position: number, width: number): number {
    const bits = this.read(position, width);
    return this.isMsbFirst ? reverseBits(bits, width) : bits;
  }

  /** The same for the 32 bits from a byte on. */
  wordFirstBitLowest(byte: number): number {
    const word = this.wordAt(byte);
    return this.isMsbFirst ? reverseBits(word, 32) | 0 : word;
  }

  private wordAt(byte: number): number {
    return byte <= this.lastWord ? this.view.getInt32(byte, !this.isMsbFirst) : this.partialWordAt(byte);
  }

  private partialWordAt(byte: number): number {
    let word = 0;
    for (let step = 0; byte + step < this.lastWord + 4; step++) {
      word |= this.view.getUint8(byte + step) << (this.isMsbFirst ? 24 - 8 * step : 8 * step);
    }
    return word;
  }
}

/** The lowest `width` bits of a word, for a width of 1 to 32, in the opposite order. */
export function reverseBits(word: number, width: number): number {
  const pairs = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  const nibbles = ((pairs >>> 2) & 0x33333333) | ((pairs & 0x33333333) << 2);
  const bytes = ((nibbles >>> 4) & 0x0f0f0f0f) | ((nibbles & 0x0f0f0f0f) << 4);
  const halves = ((bytes >>> 8) & 0x00ff00ff) | ((bytes & 0x00ff00ff) << 8);
  return ((halves >>> 16) | (halves << 16)) >>> (32 - width);
}

/** The place of the lowest one of a word that is not zero. */
export function lowestOne(word: number): number {
  return 31 - Math.clz32(word & -word);
}
