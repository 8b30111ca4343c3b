import { type BitOrder, type ByteOrder, type Span, wordField } from '../bits/span';
import { type Int, add, shiftLeft } from '../integers';
import { checkEnd } from './arguments';
import type { Describe } from './explainer';
import type { FieldReader } from './field-reader';

/**
 * A word whose fields are taken one by one from its top ('msb') or its bottom ('lsb'), and explained as a
 * `Reader` explains them. It is kept in halves, so that no arithmetic on it needs a bigint.
 */
export class Word {
  private readonly start: number;
  private readonly high: number = 0;
  private readonly low: number;
  /** The bits not yet taken are those from `bottom` up to just below `top`. */
  private bottom = 0;
  private top: number;
  private lastShift = 0;
  private lastWidth = 0;

  constructor(
    private readonly r: FieldReader,
    private readonly width: number,
    private readonly endian: ByteOrder,
  ) {
    const { raw } = r;
    this.start = raw.position;
    this.top = width;
    if (width === 64) raw.require(width, 'a 64-bit word');
    this.low = raw.word(Math.min(4, width / 8), endian) | 0;
    if (width < 64) return;
    const second = raw.word(4, endian) | 0;
    this.high = endian === 'big' ? this.low : second;
    if (endian === 'big') this.low = second;
  }

  /** The number of bits not yet taken. */
  get remaining(): number {
    return this.top - this.bottom;
  }

  /** All its bits, from the top one down. */
  get span(): Span {
    const { start, width, endian } = this;
    return this.r.raw.wordSpan(start, width, endian === 'big' ? 1 : width / 8);
  }

  /** The bits of the latest field. */
  get last(): Span {
    return wordField(this.span, this.lastShift, this.lastWidth);
  }

  /** A number of up to 53 bits. */
  take(from: BitOrder, width: number, name: string, note?: Describe): number {
    const value = Number(this.next(from, width));
    if (this.r.explain && width > 0) this.r.record(this.last, value, name, note);
    return value;
  }

  /** A number of up to 64 bits. */
  take64(from: BitOrder, width: number, name: string, note?: Describe<Int>): Int {
    const value = this.next(from, width);
    if (this.r.explain && width > 0) this.r.record(this.last, value, name, note);
    return value;
  }

  /** Takes bits that carry nothing, and warns unless they are zeros. */
  padding(from: BitOrder, width: number, name: string): void {
    const isZero = this.next(from, width) === 0;
    if (width > 0 && (this.r.explain || !isZero)) this.r.notePadding(this.last, isZero, name);
  }

  private next(from: BitOrder, width: number): Int {
    checkEnd(from);
    if (!(width >= 0 && width <= this.remaining)) {
      throw new RangeError(`A field of ${width} bits was asked of a word that has ${this.remaining} left.`);
    }
    this.lastShift = from === 'msb' ? this.top - width : this.bottom;
    this.lastWidth = width;
    if (from === 'msb') this.top -= width;
    else this.bottom += width;
    return this.bitsAt(this.lastShift, width);
  }

  private bitsAt(shift: number, width: number): Int {
    if (width > 32) return add(shiftLeft(this.bitsAt(shift + 32, width - 32), 32), this.bitsAt(shift, 32));
    if (width === 0) return 0;
    let bits = this.low;
    if (shift >= 32) bits = this.high >>> (shift - 32);
    else if (shift > 0) bits = (this.low >>> shift) | (this.high << (32 - shift));
    return (bits << (32 - width)) >>> (32 - width);
  }
}
