// The usual transform, plain gaps of modest values, in tight loops. Each stops where floats may not be exact.
import type { IntList } from '../int-list';

/** Sums and differences of a few numbers below this are exact as floats. */
export const QUICK_LIMIT = 2 ** 51;

/** Fills `stored` with gaps less `excess`, for as long as the values stay within ±`limit`. */
export function differQuickly(
  { data, length }: IntList,
  stored: IntList,
  initial: number,
  excess: number,
  limit: number,
): void {
  const gaps = stored.data;
  let index = 0;
  for (let previous = initial; index < length && Math.abs(data[index]) <= limit; index++) {
    gaps[index] = data[index] - previous - excess;
    previous = data[index];
  }
  stored.length = index;
}

/** Turns stored gaps of either sign into values within ±`limit`, in place. Returns where it stopped. */
export function sumSignedGaps(
  data: Float64Array,
  from: number,
  to: number,
  previous: number,
  excess: number,
  limit: number,
): number {
  // A unary plus tells V8 that these are plain floats, so that the loop does not allocate for each sum.
  let sum = +previous;
  const added = +excess;
  let at = from;
  for (; at < to; at++) {
    sum += data[at] + added;
    // A stored number that was rounded in `data` is too large to pass this.
    if (Math.abs(sum) > limit) break;
    data[at] = sum;
  }
  return at;
}

/** The same for stored numbers that are not negative, so that no two large ones can cancel. */
export function sumGaps(
  data: Float64Array,
  from: number,
  to: number,
  previous: number,
  excess: number,
): number {
  let sum = +previous;
  const added = +excess;
  let at = from;
  // Four a turn, so that only one addition in four waits for the one before.
  for (; at + 4 <= to; at += 4) {
    const first = data[at] + added;
    const second = first + (data[at + 1] + added);
    const third = second + (data[at + 2] + added);
    const fourth = third + (data[at + 3] + added);
    if (Math.abs(sum + fourth) > QUICK_LIMIT) break;
    data[at] = sum + first;
    data[at + 1] = sum + second;
    data[at + 2] = sum + third;
    data[at + 3] = sum += fourth;
  }
  return sumSignedGaps(data, at, to, sum, added, QUICK_LIMIT);
}
