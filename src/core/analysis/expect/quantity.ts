import { type Int, subtract } from '../../integers';
import type { Work } from '../../work';

const NUMBERS_PER_YIELD = 2 ** 13;

export interface Sequence {
  readonly length: number;
  get(index: number): Int;
}

/**
 * One kind of number, as it should be and as it was found: the values, their gaps, the numbers that the codec
 * stores, or the fields of one name. A fault is simple in the quantity that it struck, and spreads in the others.
 */
export interface Quantity {
  /** What a sentence calls one of them. */
  readonly noun: string;
  readonly expected: Sequence;
  readonly found: Sequence;
  /** Set where the numbers are signed ones after zigzag. */
  readonly isZigzag?: boolean;
  /** What a number means, such as "3×9" for a selector. */
  readonly labels?: ReadonlyMap<Int, string>;
}

export function gapsOf(values: Sequence): Sequence {
  return {
    length: values.length,
    get: (index) => subtract(values.get(index), index === 0 ? 0 : values.get(index - 1)),
  };
}

export function sequenceOf(numbers: ArrayLike<Int>): Sequence {
  return { length: numbers.length, get: (index) => numbers[index] };
}

/** Whether `test` holds for every index below `count`. The likeliest place to fail, `first`, is tried first. */
export function* holdsThroughout(count: number, test: (index: number) => boolean, first = 0): Work<boolean> {
  if (first < count && !test(first)) return false;
  for (let index = 0; index < count; index++) {
    if (!test(index)) return false;
    if (index % NUMBERS_PER_YIELD === NUMBERS_PER_YIELD - 1) yield index / count;
  }
  return true;
}
