import type { IntList } from '../../int-list';
import type { Trial } from './trial';

/** How one list follows from another. The bytes cannot show which of the two was meant. */
export type Likeness = 'same' | 'bias' | 'zigzag' | 'sign' | 'gaps';

type Test = (stored: Float64Array, other: Float64Array, at: number) => boolean;

const TESTS: readonly { likeness: Likeness; test: Test }[] = [
  { likeness: 'same', test: (stored, other, at) => stored[at] === other[at] },
  { likeness: 'bias', test: (stored, other, at) => stored[at] - 1 === other[at] },
  {
    likeness: 'sign',
    test: (stored, other, at) => [0, 2 ** 32, 2 ** 64].some((wrap) => stored[at] === other[at] + wrap),
  },
  // Either sign may come first, and counting may start at 0 or at 1.
  {
    likeness: 'zigzag',
    test: (stored, other, at) =>
      Math.abs(stored[at] - 2 * Math.abs(other[at])) <= 1 + stored[at] * Number.EPSILON,
  },
  {
    likeness: 'gaps',
    test: (stored, other, at) => at === 0 || (other[at] - other[at - 1] - stored[at]) % 2 ** 32 === 0,
  },
];

function holds(test: Test, stored: IntList, other: IntList): boolean {
  const shared = Math.min(stored.length, other.length);
  let at = 0;
  while (at < shared && test(stored.data, other.data, at)) at++;
  return at === shared;
}

function follows(likeness: Likeness, test: Test, stored: IntList, other: IntList): boolean {
  return (
    holds(test, stored, other) && (likeness !== 'zigzag' || other.numbers().some((number) => number < 0))
  );
}

/** Compares the lists as far as both go. */
export function likenessOf(left: IntList, right: IntList): Likeness | undefined {
  for (const { likeness, test } of TESTS)
    if (follows(likeness, test, left, right) || follows(likeness, test, right, left)) return likeness;
  return undefined;
}

/** Compares what two trials have read. Neither may have ended where the other went on. */
export function likenessOfTrials(left: Trial, right: Trial): Likeness | undefined {
  const [first, second] = [left.list, right.list];
  const hasEndedEarly =
    first.length !== second.length && (first.length < second.length ? left : right).isFinished;
  return hasEndedEarly ? undefined : likenessOf(first, second);
}

/** A quick sign that the lists have the same numbers as far as both go, though perhaps in another order. */
export function haveEqualSums(left: IntList, right: IntList): boolean {
  const shared = Math.min(left.length, right.length);
  let difference = 0;
  for (let at = 0; at < shared; at++) difference += left.data[at] - right.data[at];
  return difference === 0;
}
