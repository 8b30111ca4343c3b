import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { LSB_FIRST, byteSpan } from '../../bits/span';
import { Damage, mismatch } from '../../decode/diagnostic';
import { formatInt } from '../../wording';

/** The bytes `[from, to)` of a file. Offsets come from the file itself, so every read is checked. */
export class ByteRange {
  private readonly shared: BitReader;

  constructor(
    readonly source: ByteSource,
    readonly from = 0,
    readonly to = source.length,
  ) {
    this.shared = new BitReader(source, from * 8, to * 8, LSB_FIRST);
  }

  get length(): number {
    return this.to - this.from;
  }

  /** A little-endian number. */
  word(offset: number, bytes: number): number {
    this.require(offset, offset + bytes);
    this.shared.position = (this.from + offset) * 8;
    return this.shared.word(bytes);
  }

  reader(offset = 0): BitReader {
    this.require(offset, offset);
    return this.shared.fork((this.from + offset) * 8);
  }

  slice(from: number, to = this.length): ByteRange {
    this.require(from, to);
    return new ByteRange(this.source, this.from + from, this.from + to);
  }

  private require(from: number, to: number): void {
    if (from >= 0 && from <= to && to <= this.length) return;
    const sides = { expected: `0 to ${formatInt(this.length)}`, found: from < 0 ? from : Math.max(from, to) };
    const message = 'An offset points outside its part of the file.';
    throw new Damage(mismatch('offset', message, sides, byteSpan(this.from, 0)));
  }
}
