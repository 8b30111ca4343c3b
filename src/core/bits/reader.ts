import { type Int, add, powerOfTwo, shiftLeft } from '../integers';
import { remembered } from '../remembered';
import { plural } from '../wording';
import { Damage } from './damage';
import { popcount, trailingZeros } from './popcount';
import type { ByteSource } from './source';
import { type ByteOrder, MSB_FIRST, type Packing, type Span, fileByte } from './span';

/** Four bytes hold any 25 bits, wherever in a byte they start. */
const MAX_SHORT_READ = 25;
/** Keeps bit offsets into the loaded page within 32-bit arithmetic. */
const MAX_PAGE_BYTES = 1 << 27;
const LEAST_KEPT_PAGE_BYTES = 1024;
const NO_BYTES = new Uint8Array(0);

/** A whole page, for a tuned loop. */
export interface PageView {
  readonly view: DataView;
  /** Its bytes, which a `DataView` is slow to tell. */
  readonly length: number;
  /** The stream position of the first bit of `view`. */
  readonly start: number;
  /** The first byte of `view` that the reader does not reach. */
  readonly end: number;
}

const newViewOf = (page: Uint8Array): DataView => new DataView(page.buffer, page.byteOffset, page.length);
const keptViewOf = remembered(newViewOf);

function viewOf(page: Uint8Array): DataView {
  // A small page is one short list that was just encoded, and remembering its view would cost more than making it.
  return page.length < LEAST_KEPT_PAGE_BYTES ? newViewOf(page) : keptViewOf(page);
}

/** Reads the bits `[position, end)` of a source. Reading past `end` throws `Damage` and moves nothing. */
export class BitReader {
  private page: Uint8Array = NO_BYTES;
  private pageStart = 0;
  private lastStart = 0;
  /** The size of the last read if it was a little-endian word, else 0. */
  private lastWordSwap = 0;
  private readonly msb: boolean;

  constructor(
    readonly source: ByteSource,
    public position = 0,
    readonly end = source.length * 8,
    readonly packing: Packing = MSB_FIRST,
    private readonly origin = packing.swap === 1 ? 0 : Math.floor(position / 8),
  ) {
    const { length } = source;
    this.end = Math.min(end, (packing.swap === 1 ? length : length - ((length - origin) % packing.swap)) * 8);
    this.msb = packing.order === 'msb';
  }

  get remaining(): number {
    return Math.max(0, this.end - this.position);
  }

  /** The bits of the latest read. */
  get last(): Span {
    const length = this.position - this.lastStart;
    if (this.lastWordSwap === 0) return this.span(this.lastStart, length);
    return this.wordSpan(this.lastStart, length, this.lastWordSwap);
  }

  /** A word from its top bit down. `swap` is its size if it is little-endian in the stream, else 1. */
  wordSpan(start: number, length: number, swap: number): Span {
    if (this.packing.swap === 1) return { start, length, order: 'msb', swap, origin: start / 8 };
    // A word that is reversed twice lies in the file as it reads.
    return { ...this.span(start, length), order: 'msb', swap: swap === 1 ? this.packing.swap : 1 };
  }

  span(start: number, length = this.position - start): Span {
    return { start, length, order: this.packing.order, swap: this.packing.swap, origin: this.origin };
  }

  /** An independent reader at `position`, which cannot read past `end` or past this one's end. */
  fork(position = this.position, end = this.end): BitReader {
    const fork = new BitReader(this.source, position, Math.min(end, this.end), this.packing, this.origin);
    // An exact copy may be one of thousands of checkpoints, which must not each keep a page alive.
    return position === this.position && end === this.end ? fork : this.sharePage(fork);
  }

  /** A fork that reads on under another packing. A reversed group that is cut short cannot be read at all. */
  repacked(packing: Packing): BitReader {
    const partial = packing.swap === 1 ? 0 : this.remaining % (packing.swap * 8);
    return this.sharePage(new BitReader(this.source, this.position, this.end - partial, packing));
  }

  /** A fork at the start of a span, under the span's packing. */
  at(span: Span): BitReader {
    return new BitReader(this.source, span.start, this.end, span, span.origin);
  }

  /** Throws unless `bits` more bits exist. `what` names them in the message. */
  require(bits: number, what = 'a field'): void {
    if (this.position + bits <= this.end || bits === 0) return;
    throw new Damage({
      kind: 'truncated',
      message: `The data ends ${this.remaining === 0 ? 'before' : 'inside'} ${what}.`,
      expected: plural(bits, 'more bit'),
      found: plural(this.remaining, 'bit'),
      span: this.span(Math.min(this.position, this.end), this.remaining),
    });
  }

  /** A field of up to 53 bits. */
  read(width: number): number {
    const start = this.position;
    if (start + width > this.end) this.require(width);
    const value = width <= MAX_SHORT_READ ? this.shortAt(start, width) : this.longAt(start, width);
    this.lastStart = start;
    this.lastWordSwap = 0;
    this.position = start + width;
    return value;
  }

  /** A field of up to 64 bits. */
  readInt(width: number): Int {
    if (width <= 53) return this.read(width);
    this.require(width);
    const start = this.position;
    const first = this.read(this.msb ? width - 32 : 32);
    const second = this.read(this.msb ? 32 : width - 32);
    this.lastStart = start;
    return this.msb ? add(shiftLeft(first, 32), second) : add(shiftLeft(second, 32), first);
  }

  /**
   * A word of 1 to 8 bytes at a byte boundary; rounded above 2^53. `last` then shows it top bit first.
   * Under a packing that swaps, it must be one byte or one reversed group.
   */
  word(bytes: number, endian: ByteOrder = 'little'): number {
    if (this.position + bytes * 8 > this.end) this.require(bytes * 8, `a ${bytes * 8}-bit word`);
    const first = this.position / 8;
    const { page } = this;
    const at = first - this.pageStart;
    let value = 0;
    if (bytes === 4 && endian === 'little' && at >= 0 && at + 4 <= page.length && this.packing.swap === 1) {
      value = (page[at] | (page[at + 1] << 8) | (page[at + 2] << 16) | (page[at + 3] << 24)) >>> 0;
    } else {
      for (let step = 0; step < bytes; step++) {
        const byte = endian === 'big' ? first + step : first + bytes - 1 - step;
        value = value * 256 + this.byteAt(fileByte(byte, this.packing.swap, this.origin));
      }
    }
    this.lastStart = this.position;
    this.lastWordSwap = endian === 'big' ? 1 : bytes;
    this.position += bytes * 8;
    return value;
  }

  /** Like `word`, and exact to 64 bits. */
  wordInt(bytes: number, endian: ByteOrder = 'little'): Int {
    const rounded = this.word(bytes, endian);
    if (Number.isSafeInteger(rounded)) return rounded;
    const first = this.lastStart / 8;
    let value = 0n;
    for (let step = 0; step < bytes; step++) {
      const byte = endian === 'big' ? first + step : first + bytes - 1 - step;
      value = value * 256n + BigInt(this.byteAt(fileByte(byte, this.packing.swap, this.origin)));
    }
    return value;
  }

  /** Steps over bits unread; `last` then names them. */
  skip(bits: number): void {
    this.require(bits);
    this.lastStart = this.position;
    this.lastWordSwap = 0;
    this.position += bits;
  }

  /** Makes `last` name all bits from `start` to the position, as if one read had taken them. */
  joinReads(start: number): void {
    this.lastStart = start;
    this.lastWordSwap = 0;
  }

  /** Reads while the bits equal `bit`, up to `limit` or the end, and returns how many did. */
  readRun(bit: number, limit = Infinity): number {
    const start = this.position;
    const stop = Math.min(this.end, start + limit);
    let position = start;
    while (position < stop) {
      const width = Math.min(24, stop - position);
      const chunk = this.shortAt(position, width) ^ (bit === 0 ? 0 : (1 << width) - 1);
      if (chunk !== 0) {
        position += this.msb ? Math.clz32(chunk) - (32 - width) : trailingZeros(chunk);
        break;
      }
      position += width;
    }
    this.lastStart = start;
    this.lastWordSwap = 0;
    this.position = position;
    return position - start;
  }

  /** Rank: reads `bits` bits and returns how many were ones. */
  countOnes(bits: number): number {
    this.skip(bits);
    let ones = 0;
    for (let position = this.lastStart; position < this.position; position += 24) {
      ones += popcount(this.shortAt(position, Math.min(24, this.position - position)));
    }
    return ones;
  }

  /** Select: moves just past the next `count` bits that equal `bit`, or to the end. Returns how many it passed. */
  pass(bit: number, count: number): number {
    const start = this.position;
    let passed = 0;
    while (passed < count && this.position < this.end) {
      const width = count - passed > 24 ? Math.min(24, this.remaining) : 1;
      const ones = popcount(this.read(width));
      passed += bit === 1 ? ones : width - ones;
      if (passed < count && count - passed <= 24) this.readRun(1 - bit);
    }
    this.lastStart = start;
    return passed;
  }

  /** The page that holds `position`, in file order. Empty past the end, and for a packing that swaps. */
  pageAt(position: number): PageView {
    const first = Math.floor(position / 8);
    if (this.packing.swap !== 1 || position >= this.end)
      return { view: viewOf(NO_BYTES), length: 0, start: first * 8, end: 0 };
    this.byteAt(first);
    const end = Math.min(this.page.length, Math.floor(this.end / 8) - this.pageStart) | 0;
    return { view: viewOf(this.page), length: this.page.length, start: this.pageStart * 8, end };
  }

  private sharePage(fork: BitReader): BitReader {
    fork.page = this.page;
    fork.pageStart = this.pageStart;
    return fork;
  }

  private shortAt(position: number, width: number): number {
    if (width === 0) return 0;
    const page = this.page;
    const inPage = position - this.pageStart * 8;
    let shift: number;
    let bytes = 0;
    if (inPage >= 0 && inPage < (page.length - 3) * 8 && this.packing.swap === 1) {
      const at = inPage >>> 3;
      shift = inPage & 7;
      bytes = this.msb
        ? (page[at] << 24) | (page[at + 1] << 16) | (page[at + 2] << 8) | page[at + 3]
        : (page[at + 3] << 24) | (page[at + 2] << 16) | (page[at + 1] << 8) | page[at];
    } else {
      const first = Math.floor(position / 8);
      shift = position - first * 8;
      for (let step = 0; step * 8 < shift + width; step++) {
        const byte = this.byteAt(fileByte(first + step, this.packing.swap, this.origin));
        bytes |= byte << (this.msb ? 24 - step * 8 : step * 8);
      }
    }
    return this.msb ? (bytes << shift) >>> (32 - width) : (bytes >>> shift) & ((1 << width) - 1);
  }

  private longAt(position: number, width: number): number {
    const rest = width - MAX_SHORT_READ;
    const first = this.shortAt(position, MAX_SHORT_READ);
    const next = position + MAX_SHORT_READ;
    const second = rest <= MAX_SHORT_READ ? this.shortAt(next, rest) : this.longAt(next, rest);
    return this.msb ? first * powerOfTwo(rest) + second : second * powerOfTwo(MAX_SHORT_READ) + first;
  }

  private byteAt(offset: number): number {
    if (offset < this.pageStart || offset >= this.pageStart + this.page.length) {
      const { start, bytes } = this.source.page(offset);
      const isHuge = bytes.length > MAX_PAGE_BYTES;
      this.page = isHuge ? bytes.subarray(offset - start, offset - start + MAX_PAGE_BYTES) : bytes;
      this.pageStart = isHuge ? offset : start;
    }
    return this.page[offset - this.pageStart];
  }
}

/** The first `limit` bits of a span as zeros and ones, in stream order. */
export function bitsOf(source: ByteSource, span: Span, limit = span.length): string {
  const reader = new BitReader(
    source,
    span.start,
    span.start + span.length + span.swap * 8,
    span,
    span.origin,
  );
  const length = Math.min(limit, span.length, reader.remaining);
  let text = '';
  for (let count = 0; count < length; count++) text += reader.read(1) === 1 ? '1' : '0';
  return text;
}
