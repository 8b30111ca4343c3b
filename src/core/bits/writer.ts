import { InputError } from '../errors';
import { type Int, bitsAt, lowBits, roundUp, shiftRight } from '../integers';
import { formatSize } from '../wording';
import { allocateBytes, copyBytes } from '../slabs';
import { type BitOrder, type ByteOrder } from './span';

/** One encoded list is built in memory, so it has a limit. */
export const MAX_ENCODED_BYTES = 2 ** 29;

/** Appends bits to a growing buffer. */
export class BitWriter {
  /** The number of bits written. */
  length = 0;
  private buffer = allocateBytes(64);

  constructor(
    readonly order: BitOrder = 'msb',
    readonly maxBytes = MAX_ENCODED_BYTES,
  ) {}

  /** A field of any width to 64, which `value` must fit. */
  write(value: Int, width: number): void {
    if (width > 24) this.writeLong(value, width);
    else if (width > 0) this.writeShort(typeof value === 'number' ? value : Number(value), width);
  }

  writeRun(bit: number, count: number): void {
    if (bit === 0) {
      this.reserve(count);
      this.length += count;
      return;
    }
    for (let left = count; left > 0; left -= 24) {
      const width = Math.min(24, left);
      this.writeShort((1 << width) - 1, width);
    }
  }

  /** A word of 1 to 8 bytes, at a byte boundary. */
  word(value: Int, bytes: number, endian: ByteOrder = 'little'): void {
    this.reserve(bytes * 8);
    const first = this.length / 8;
    const buffer = this.buffer;
    let rest = typeof value === 'number' ? value | 0 : Number(lowBits(value, 32));
    for (let step = 0; step < bytes; step++) {
      if (step === 4) rest = bitsAt(value, 32, 32) | 0;
      buffer[endian === 'little' ? first + step : first + bytes - 1 - step] = rest;
      rest >>= 8;
    }
    this.length += bytes * 8;
  }

  /** Whole bytes, at a byte boundary. */
  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length * 8);
    copyBytes(bytes, this.buffer, this.length / 8);
    this.length += bytes.length * 8;
  }

  /** The bits of another writer of the same order. */
  append(other: BitWriter): void {
    const wholeBytes = Math.floor(other.length / 8);
    if (this.length % 8 === 0) this.bytes(other.buffer.subarray(0, wholeBytes));
    else for (let index = 0; index < wholeBytes; index++) this.writeShort(other.buffer[index], 8);
    const rest = other.length % 8;
    if (rest === 0) return;
    const last = other.buffer[wholeBytes];
    this.writeShort(this.order === 'msb' ? last >>> (8 - rest) : last, rest);
  }

  /** Zero bits up to a multiple of `bits`. */
  align(bits: number): void {
    this.writeRun(0, roundUp(this.length, bits) - this.length);
  }

  /** What was written from a byte on, with zeros in the rest of the last byte. Shares the writer's memory. */
  toBytes(from = 0): Uint8Array {
    return this.buffer.subarray(from, Math.ceil(this.length / 8));
  }

  private writeLong(value: Int, width: number): void {
    const high = shiftRight(value, 24);
    if (this.order === 'msb') this.write(high, width - 24);
    this.writeShort(bitsAt(value, 0, 24), 24);
    if (this.order === 'lsb') this.write(high, width - 24);
  }

  private writeShort(value: number, width: number): void {
    this.reserve(width);
    const buffer = this.buffer;
    const used = this.length & 7;
    const at = (this.length - used) / 8;
    if (this.order === 'msb') {
      const placed = value << (32 - width - used);
      buffer[at] |= placed >>> 24;
      buffer[at + 1] = placed >>> 16;
      buffer[at + 2] = placed >>> 8;
      buffer[at + 3] = placed;
    } else {
      const placed = value << used;
      buffer[at] |= placed;
      buffer[at + 1] = placed >>> 8;
      buffer[at + 2] = placed >>> 16;
      buffer[at + 3] = placed >>> 24;
    }
    this.length += width;
  }

  private reserve(bits: number): void {
    // A short write touches four bytes, whatever its width.
    if (this.length + bits > (this.buffer.length - 4) * 8) this.grow((this.length + bits) / 8 + 4);
  }

  private grow(needed: number): void {
    if (needed - 4 > this.maxBytes) {
      throw new InputError(
        `The encoded list would pass ${formatSize(this.maxBytes)}. Choose a codec that suits values this far apart.`,
      );
    }
    const grown = allocateBytes(
      Math.ceil(Math.max(needed, Math.min(this.maxBytes + 4, this.buffer.length * 2))),
    );
    grown.set(this.buffer);
    this.buffer = grown;
  }
}
