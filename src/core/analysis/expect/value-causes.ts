import type { IntList } from '../../int-list';
import { type Int, add, normalize, subtract, zigzagDecode } from '../../integers';
import { formatInt, plural } from '../../wording';
import type { Work } from '../../work';
import { equalRun } from '../diff/edit-script';
import { CAUSE_TEXT } from './layout-causes';
import type { Cause } from './report';
import { type RawBytes, choiceThatGives } from './verify';

/** The most values in a row that one mistake of an encoder is taken to drop or add: a large block. */
export const MAX_DROPPED_OR_ADDED = 256;
/** A cause must hold for this many values after the first difference, where the lengths cannot confirm it. */
const LEAST_AGREEING_VALUES = 3;
const VALUES_PER_YIELD = 2 ** 16;

/** What is known about two lists that differ. */
export interface Mismatch {
  readonly expected: IntList;
  readonly found: IntList;
  /** Whether `found` holds all that could be decoded. */
  readonly isFoundWhole: boolean;
  readonly index: number;
  readonly raw: RawBytes | undefined;
}

/** A fault may lie in the values, or in the gaps, and then it moves every later value too. */
interface Quantity {
  readonly noun: 'value' | 'gap';
  numberAt(values: IntList, index: number): Int;
}

const VALUES: Quantity = { noun: 'value', numberAt: (values, index) => values.get(index) };
const GAPS: Quantity = {
  noun: 'gap',
  numberAt: (values, index) => subtract(values.get(index), index === 0 ? 0 : values.get(index - 1)),
};
const QUANTITIES = [VALUES, GAPS];

function* holdsThroughout(count: number, test: (index: number) => boolean): Work<boolean> {
  for (let index = 0; index < count; index++) {
    if (!test(index)) return false;
    if (index % VALUES_PER_YIELD === VALUES_PER_YIELD - 1) yield index / count;
  }
  return true;
}

/** A rule that turns every value found into the one expected. */
export function* ruleCause({ expected, found, index: first }: Mismatch): Work<Cause | undefined> {
  if (found.length !== expected.length) return undefined;
  const [gapOf, valueOf] = [GAPS.numberAt, VALUES.numberAt];
  const gapError = (index: number): Int => subtract(gapOf(found, index), gapOf(expected, index));
  const rules: [keyof typeof CAUSE_TEXT, (index: number) => boolean][] = QUANTITIES.map(({ numberAt }) => [
    'truncated-to-32-bits',
    (index) => numberAt(found, index) === normalize(BigInt.asUintN(32, BigInt(numberAt(expected, index)))),
  ]);
  // A rule that shows in only a value or two is as likely a coincidence.
  if (expected.length - first >= LEAST_AGREEING_VALUES) {
    const last = gapError(expected.length - 1);
    const isOffByOne = last === 1 || last === -1;
    rules.push(
      ['gaps-not-summed', (index) => valueOf(found, index) === gapOf(expected, index)],
      ['not-gaps', (index) => gapOf(found, index) === valueOf(expected, index)],
      ['gap-minus-one', (index) => isOffByOne && (gapError(index) === last || (index === 0 && first > 0))],
      ['bias', (index) => index === 0 || gapError(index) === 0],
    );
    for (const { numberAt } of QUANTITIES) {
      rules.push(
        ['zigzag', (index) => zigzagDecode(numberAt(found, index)) === numberAt(expected, index)],
        ['zigzag', (index) => zigzagDecode(numberAt(expected, index)) === numberAt(found, index)],
      );
    }
  }
  for (const [kind, test] of rules) {
    if (!(yield* holdsThroughout(expected.length, test))) continue;
    return { kind, text: kind === 'bias' ? offsetText(gapError(0)) : CAUSE_TEXT[kind] };
  }
  return undefined;
}

function offsetText(error: Int): string {
  return `Every value is ${formatInt(error < 0 ? -error : error)} too ${error < 0 ? 'small' : 'large'}.`;
}

/** Whether the data is the expected list with `removed` numbers at the fault replaced by `added` found ones. */
function* isSplice(mismatch: Mismatch, quantity: Quantity, removed: number, added: number): Work<boolean> {
  const { expected, found, index, raw } = mismatch;
  const rest = expected.length - index - removed;
  const following = Math.min(rest, found.length - index - added);
  if (following < 0) return false;
  const { numberAt } = quantity;
  const agrees = (step: number): boolean =>
    numberAt(found, index + added + step) === numberAt(expected, index + removed + step);
  if (!(yield* holdsThroughout(following, agrees))) return false;
  if (found.length === index + added + rest) return mismatch.isFoundWhole;

  // The lengths disagree, as they do when a count cuts the list off or spare slots read as values.
  const spliced = found.slice(0, index + added + following);
  for (let at = index + removed + following; at < expected.length; at++) {
    const before = quantity === GAPS ? spliced.get(spliced.length - 1) : 0;
    spliced.push(add(before, numberAt(expected, at)));
  }
  if (raw && (yield* choiceThatGives(raw, spliced))) return true;
  return found.length === expected.length && following >= Math.max(LEAST_AGREEING_VALUES, removed + added);
}

/** Values that are missing from the middle of the data, or stand in it twice. */
export function* dropOrRepeatCause(mismatch: Mismatch): Work<Cause | undefined> {
  const { expected, found, index } = mismatch;
  if (index >= found.length) return undefined;
  // Among equal numbers, one that was overwritten looks like one that was dropped. Equal lengths rule that out.
  for (const quantity of found.length === expected.length ? QUANTITIES : []) {
    if (yield* isSplice(mismatch, quantity, 1, 1)) return undefined;
  }
  const at = `at index ${formatInt(index)}`;
  for (let count = 1; count <= MAX_DROPPED_OR_ADDED; count++) {
    for (const quantity of QUANTITIES) {
      const { noun, numberAt } = quantity;
      const subject = (values: IntList): string =>
        count === 1
          ? `The ${noun} ${formatInt(numberAt(values, index))} ${at} is`
          : `${count} ${noun}s ${at} are`;
      const isRepeat = (step: number): boolean =>
        numberAt(found, index + step) === numberAt(found, index - count + step);
      const repeats =
        index >= count && index + count <= found.length && (yield* holdsThroughout(count, isRepeat));
      if (repeats && (yield* isSplice(mismatch, quantity, 0, count))) {
        return { kind: 'repeated-value', text: `${subject(found)} written twice. The rest is as expected.` };
      }
      if (index + count < expected.length && (yield* isSplice(mismatch, quantity, count, 0))) {
        return { kind: 'dropped-value', text: `${subject(expected)} missing. The rest is as expected.` };
      }
    }
  }
  return undefined;
}

/** One value that is wrong or too many, or a list that is right as far as it goes. */
export function* singleFaultCause(mismatch: Mismatch): Work<Cause | undefined> {
  const { expected, found, index } = mismatch;
  if (equalRun(found, 0, expected, 0) === Math.min(found.length, expected.length))
    return lengthCause(mismatch);
  for (const quantity of QUANTITIES) {
    const { noun, numberAt } = quantity;
    const subject = `${noun} at index ${formatInt(index)}`;
    const [is, shouldBe] = [found, expected].map((values) => formatInt(numberAt(values, index)));
    if (yield* isSplice(mismatch, quantity, 1, 1)) {
      return { kind: 'one-value', text: `Only the ${subject} is wrong: ${is} in place of ${shouldBe}.` };
    }
    if (yield* isSplice(mismatch, quantity, 0, 1)) {
      return {
        kind: 'extra-value',
        text: `The ${subject}, ${is}, is one too many. The rest is as expected.`,
      };
    }
  }
  return undefined;
}

function lengthCause({ expected, found, isFoundWhole }: Mismatch): Cause | undefined {
  const missing = expected.length - found.length;
  if (missing === 1) {
    const last = formatInt(expected.get(found.length));
    return { kind: 'dropped-value', text: `The last value, ${last}, is missing. The rest is as expected.` };
  }
  if (missing > 0 && found.length === 0) return undefined;
  if (missing > 0) {
    return {
      kind: 'ends-early',
      text: `The values are right as far as they go, and the last ${formatInt(missing)} are missing.`,
    };
  }
  const extra = `${isFoundWhole ? '' : 'at least '}${plural(-missing, 'more value')}`;
  return { kind: 'goes-on', text: `Every expected value is there, followed by ${extra}.` };
}
