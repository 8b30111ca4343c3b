// Causes that drop, repeat, add or change single numbers, and leave the rest as it is.
import { add } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import type { Work } from '../../../work';
import { MAX_DROPPED_OR_ADDED, type Mismatch } from '../mismatch';
import { type Quantity, type Sequence, holdsThroughout } from '../quantity';
import { choiceThatGives } from '../verify';
import type { Finding } from './finding';

/** A cause must hold for this many values after the first difference, where the lengths cannot confirm it. */
const LEAST_AGREEING_VALUES = 3;
/** These causes cost about what stating the fault outright does. */
const RARITY = 20;

/** A fault in a gap moves every later value. Where the layout stores no gaps, only many values can show that. */
function quantitiesOf({ values, gaps, storesGaps, expected, found }: Mismatch): Quantity[] {
  return storesGaps || expected.length - found.index > LEAST_AGREEING_VALUES ? [values, gaps] : [values];
}

/** Whether the data is the expected list with `removed` numbers at the fault replaced by `added` found ones. */
function* isSplice(mismatch: Mismatch, quantity: Quantity, removed: number, added: number): Work<boolean> {
  const { expected, found } = quantity;
  const { index, isWhole, values, damage } = mismatch.found;
  const rest = expected.length - index - removed;
  const following = Math.min(rest, found.length - index - added);
  if (following < 0) return false;
  const agrees = (step: number): boolean =>
    found.get(index + added + step) === expected.get(index + removed + step);
  if (!(yield* holdsThroughout(following, agrees))) return false;
  // After damage, the last values may be anything, so they confirm nothing.
  if (found.length === index + added + rest)
    return isWhole && (!damage || following >= LEAST_AGREEING_VALUES || added === removed);

  // The lengths disagree, as they do when a count cuts the list off or spare slots read as values.
  const spliced = values.slice(0, index + added + following);
  for (let at = index + removed + following; at < expected.length; at++) {
    const before = quantity === mismatch.gaps && spliced.length > 0 ? spliced.get(spliced.length - 1) : 0;
    spliced.push(add(before, expected.get(at)));
  }
  if (mismatch.raw && (yield* choiceThatGives(mismatch.raw, spliced))) return true;
  return found.length === expected.length && following >= Math.max(LEAST_AGREEING_VALUES, removed + added);
}

/** Values that are missing from the middle of the data, or stand in it twice. */
export function* dropOrRepeatCause(mismatch: Mismatch): Work<Finding | undefined> {
  const { index, values } = mismatch.found;
  if (index >= values.length) return undefined;
  // Among equal numbers, one that was overwritten looks like one that was dropped. Equal lengths rule that out.
  for (const quantity of values.length === mismatch.expected.length ? quantitiesOf(mismatch) : []) {
    if (yield* isSplice(mismatch, quantity, 1, 1)) return undefined;
  }
  const at = `at index ${formatInt(index)}`;
  for (let count = 1; count <= MAX_DROPPED_OR_ADDED; count++) {
    for (const quantity of quantitiesOf(mismatch)) {
      const { noun, expected, found } = quantity;
      const subject = (numbers: Sequence): string =>
        count === 1 ? `The ${noun} ${formatInt(numbers.get(index))} ${at} is` : `${count} ${noun}s ${at} are`;
      const isRepeat = (step: number): boolean => found.get(index + step) === found.get(index - count + step);
      const repeats =
        index >= count && index + count <= found.length && (yield* holdsThroughout(count, isRepeat));
      if (repeats && (yield* isSplice(mismatch, quantity, 0, count))) {
        return {
          kind: 'repeated-value',
          rarity: RARITY,
          text: `${subject(found)} written twice. The rest is as expected.`,
        };
      }
      if (index + count < expected.length && (yield* isSplice(mismatch, quantity, count, 0))) {
        return {
          kind: 'dropped-value',
          rarity: RARITY,
          text: `${subject(expected)} missing. The rest is as expected.`,
        };
      }
    }
  }
  return undefined;
}

/** One number that is left out wherever it stands, as zero is by a loop that runs while any bits are left. */
export function* everyDropCause({ faults, found: { damage } }: Mismatch): Work<Finding | undefined> {
  const { noun, expected, found } = faults.quantity;
  const first = faults.hunks.at(0)?.left.from;
  if (first === undefined || damage || expected.length - found.length < 2) return undefined;
  const dropped = expected.get(first);
  let kept = 0;
  const agrees = (at: number): boolean =>
    expected.get(at) === dropped || (kept < found.length && expected.get(at) === found.get(kept++));
  if (!(yield* holdsThroughout(expected.length, agrees, Infinity)) || kept < found.length) return undefined;
  const text = `Every ${noun} that is ${formatInt(dropped)} is left out. The rest is as expected.`;
  return { kind: 'dropped-value', rarity: RARITY / 2, text };
}

/** One value that is wrong or too many, or a list that is right as far as it goes. */
export function* singleFaultCause(mismatch: Mismatch): Work<Finding | undefined> {
  const { index, values } = mismatch.found;
  if (index === Math.min(values.length, mismatch.expected.length)) return lengthCause(mismatch);
  for (const quantity of quantitiesOf(mismatch)) {
    const subject = `${quantity.noun} at index ${formatInt(index)}`;
    const [is, shouldBe] = [quantity.found, quantity.expected].map((numbers) =>
      formatInt(numbers.get(index)),
    );
    if (yield* isSplice(mismatch, quantity, 1, 1)) {
      return {
        kind: 'one-value',
        rarity: RARITY,
        text: `Only the ${subject} is wrong: ${is} in place of ${shouldBe}.`,
      };
    }
    if (yield* isSplice(mismatch, quantity, 0, 1)) {
      return {
        kind: 'extra-value',
        rarity: RARITY,
        text: `The ${subject}, ${is}, is one too many. The rest is as expected.`,
      };
    }
  }
  return undefined;
}

function lengthCause({ expected, found: { values, isWhole, damage } }: Mismatch): Finding | undefined {
  const missing = expected.length - values.length;
  const finding = (kind: Finding['kind'], text: string): Finding => ({ kind, rarity: RARITY, text });
  // Values that damage keeps from being read may well be there.
  if (missing > 0 && (damage || values.length === 0)) return undefined;
  if (missing === 1) {
    return finding(
      'dropped-value',
      `The last value, ${formatInt(expected.get(values.length))}, is missing. The rest is as expected.`,
    );
  }
  if (missing > 0) {
    return finding(
      'ends-early',
      `The values are right as far as they go, and the last ${formatInt(missing)} are missing.`,
    );
  }
  const extra = `${isWhole ? '' : 'at least '}${plural(-missing, 'more value')}`;
  return finding('goes-on', `Every expected value is there, followed by ${extra}.`);
}
