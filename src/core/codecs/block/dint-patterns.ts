import { LEVELS } from './dint-codewords';
import { type Occurrence, entryBits } from './dint-dictionary';

export const NO_PATTERN = -1;
/** Values are counted and parsed this many at a time. */
export const CHUNK_VALUES = 4096;
/** A longer list is trained on evenly spaced chunks, which bounds the memory. */
const MAX_TRAINING_CHUNKS = 256;
/** The right half of a pattern of one value, whose left half is the value itself. */
const SINGLE = -2;

/**
 * Numbers the patterns of 1, 2, 4, 8 and 16 values found at multiples of their length, and counts them.
 * A pattern is known by the numbers of its two halves, so a look-up costs the same at any length.
 */
export class Patterns {
  private readonly lefts: number[] = [];
  private readonly rights: number[] = [];
  private readonly counts: number[] = [];
  private readonly firsts: number[] = [];
  private readonly lengths: number[] = [];
  /** An open hash table of pattern numbers plus one. A `Map` takes several times as long. */
  private readonly slots: Int32Array;

  constructor(private readonly numbers: Float64Array) {
    const stride = Math.ceil(numbers.length / CHUNK_VALUES / MAX_TRAINING_CHUNKS) * CHUNK_VALUES;
    const trained = Math.min(numbers.length, MAX_TRAINING_CHUNKS * CHUNK_VALUES);
    // There are fewer than two patterns a value, so the table stays under half full.
    this.slots = new Int32Array(4 << (32 - Math.clz32(trained)));
    for (let first = 0; first < numbers.length; first += stride) {
      this.countChunk(first, Math.min(CHUNK_VALUES, numbers.length - first));
    }
  }

  get size(): number {
    return this.counts.length;
  }

  ofValue(value: number): number {
    return this.slots[this.slotOf(value | 0, SINGLE)] - 1;
  }

  ofHalves(left: number, right: number): number {
    return left === NO_PATTERN || right === NO_PATTERN
      ? NO_PATTERN
      : this.slots[this.slotOf(left, right)] - 1;
  }

  /** Where the pattern was first seen. */
  stretchOf(pattern: number): Occurrence {
    return { first: this.firsts[pattern], length: this.lengths[pattern] };
  }

  /** The most frequent patterns, longer first on a tie, among those that repay their entry. */
  best(limit: number, codewordBits: number): number[] {
    const { counts, lengths } = this;
    const worthwhile: number[] = [];
    for (let pattern = 0; pattern < this.size; pattern++) {
      if (counts[pattern] < 2) continue;
      // Each use saves about one codeword.
      if (counts[pattern] * codewordBits > entryBits(this.numbers, this.stretchOf(pattern)))
        worthwhile.push(pattern);
    }
    if (worthwhile.length <= limit) return worthwhile;
    return worthwhile
      .sort((left, right) => counts[right] - counts[left] || lengths[right] - lengths[left])
      .slice(0, limit);
  }

  private countChunk(first: number, count: number): void {
    const found: number[] = [];
    for (let place = 0; place < count; place++)
      found.push(this.count(this.numbers[first + place] | 0, SINGLE, first + place, 1));
    for (let level = 1; level < LEVELS; level++) {
      for (let place = 0; place < count >> level; place++) {
        found[place] = this.count(
          found[2 * place],
          found[2 * place + 1],
          first + (place << level),
          1 << level,
        );
      }
    }
  }

  private count(left: number, right: number, first: number, length: number): number {
    const slot = this.slotOf(left, right);
    if (this.slots[slot] === 0) {
      this.lefts.push(left);
      this.rights.push(right);
      this.firsts.push(first);
      this.lengths.push(length);
      this.slots[slot] = this.counts.push(0);
    }
    const pattern = this.slots[slot] - 1;
    this.counts[pattern]++;
    return pattern;
  }

  /** The slot that holds a pair of halves, or the empty one where it would go. */
  private slotOf(left: number, right: number): number {
    const { slots, lefts, rights } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(Math.imul(left, 0x9e37_79b1) ^ right, 0x85eb_ca6b);
    let slot = hash >>> Math.clz32(mask);
    while (slots[slot] !== 0 && (lefts[slots[slot] - 1] !== left || rights[slots[slot] - 1] !== right)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
