import { allocateFloats } from './slabs';
import { type Int, normalize } from './integers';

/** Fewer values than this are copied faster one by one than through a view. */
const FEW_VALUES = 32;

/**
 * A growable list of exact integers. They live in one Float64Array, which is exact to 2^53;
 * the rare larger value is rounded there and kept exactly in a side table.
 */
export class IntList implements Iterable<Int> {
  /** The backing store. A tuned loop calls `reserve`, writes here, then sets `length`. */
  data: Float64Array;
  length = 0;
  private wide: Map<number, bigint> | undefined = undefined;

  constructor(capacity = 16) {
    this.data = allocateFloats(capacity);
  }

  static from(values: Iterable<Int>): IntList {
    const list = new IntList();
    for (const value of values) list.push(value);
    return list;
  }

  /** Shares the memory of `numbers`, which must all be safe integers. */
  static view(numbers: Float64Array): IntList {
    const list = new IntList(0);
    list.data = numbers;
    list.length = numbers.length;
    return list;
  }

  /** Whether `numbers()` would round any value. */
  get hasWideValues(): boolean {
    return this.wide !== undefined && this.wide.size > 0;
  }

  /** Makes room for `extra` more values and returns the backing store. */
  reserve(extra: number): Float64Array {
    if (this.length + extra > this.data.length) {
      const grown = allocateFloats(Math.max(this.length + extra, this.data.length * 2));
      grown.set(this.data);
      this.data = grown;
    }
    return this.data;
  }

  push(value: Int): void {
    if (this.length === this.data.length) this.reserve(1);
    if (typeof value === 'number') this.data[this.length++] = value;
    else this.set(this.length++, value);
  }

  /** Appends `other[from..to)`. */
  append(other: IntList, from = 0, to = other.length): void {
    if (other.hasWideValues || to - from < FEW_VALUES) {
      for (let index = from; index < to; index++) this.push(other.get(index));
    } else if (to > from) {
      this.reserve(to - from).set(other.data.subarray(from, to), this.length);
      this.length += to - from;
    }
  }

  get(index: number): Int {
    return this.wide?.get(index) ?? this.data[index];
  }

  set(index: number, value: Int): void {
    const exact = typeof value === 'number' ? value : normalize(value);
    this.data[index] = Number(exact);
    if (typeof exact === 'bigint') (this.wide ??= new Map()).set(index, exact);
    else this.wide?.delete(index);
  }

  /** Drops every value from `length` on. */
  truncate(length: number): void {
    this.length = Math.min(this.length, length);
    if (!this.wide) return;
    for (const index of this.wide.keys()) {
      if (index >= length) this.wide.delete(index);
    }
  }

  slice(from: number, to = this.length): IntList {
    const slice = new IntList(0);
    slice.append(this, from, Math.min(to, this.length));
    return slice;
  }

  /** The values as plain numbers, sharing memory with the list. */
  numbers(): Float64Array {
    return this.data.subarray(0, this.length);
  }

  /** The first index at which the lists differ, counting a missing value; −1 when they are equal. */
  firstDifference(other: IntList): number {
    const shared = Math.min(this.length, other.length);
    for (let index = 0; index < shared; index++) {
      if (this.get(index) !== other.get(index)) return index;
    }
    return this.length === other.length ? -1 : shared;
  }

  *[Symbol.iterator](): Iterator<Int> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }
}
