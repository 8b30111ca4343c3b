// Sorts millions of list numbers in typed arrays, with pauses, which the built-in sort has none of.
import type { Work } from '../../work';

const ITEMS_PER_YIELD = 2 ** 14;
const DIGIT_VALUES = 2 ** 16;

const scratch = new DataView(new ArrayBuffer(8));

/** Calls `visit` for each number below `length`. */
export function* eachBelow(length: number, visit: (at: number) => void): Work<void> {
  for (let from = 0; from < length; from += ITEMS_PER_YIELD) {
    for (let at = from, to = Math.min(length, from + ITEMS_PER_YIELD); at < to; at++) visit(at);
    yield 0;
  }
}

/** Numbers whose order can be changed again and again, in two arrays that take turns. */
export class Sorter {
  private spare: Uint32Array;

  constructor(public items: Uint32Array) {
    this.spare = new Uint32Array(items.length);
  }

  /** By a whole number below `buckets`. Equals keep their order. */
  *byBucket(buckets: number, bucketOf: (item: number) => number): Work<void> {
    const { items, spare } = this;
    const starts = new Uint32Array(buckets + 1);
    yield* eachBelow(items.length, (at) => starts[bucketOf(items[at]) + 1]++);
    if (starts.includes(items.length)) return;
    for (let bucket = 1; bucket < buckets; bucket++) starts[bucket] += starts[bucket - 1];
    yield* eachBelow(items.length, (at) => (spare[starts[bucketOf(items[at])]++] = items[at]));
    [this.items, this.spare] = [spare, items];
  }

  /** By a key that is not negative. The bytes of such floats sort as the numbers do. Equals keep their order. */
  *byKey(keyOf: (item: number) => number, isDescending: boolean): Work<void> {
    const flip = isDescending ? DIGIT_VALUES - 1 : 0;
    for (const byte of [6, 4, 2, 0]) {
      yield* this.byBucket(DIGIT_VALUES, (item) => {
        scratch.setFloat64(0, keyOf(item));
        return scratch.getUint16(byte) ^ flip;
      });
    }
  }
}
