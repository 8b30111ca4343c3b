// Causes in which gaps are taken from the wrong number, or not taken at all.
import { type Int, add, bitLength, lowBits, normalize, subtract } from '../../../integers';
import { formatInt } from '../../../wording';
import type { Work } from '../../../work';
import type { Mismatch } from '../mismatch';
import { holdsThroughout } from '../quantity';
import type { CauseKind } from '../report';
import type { Finding } from './finding';
import { CAUSE_TEXT } from './layout';

/** A cause that shows in fewer values than this is as likely a coincidence. */
const LEAST_VALUES = 3;
const STRIDES = [2, 4, 8];
const BLOCK_SIZES = [4, 8, 16, 32, 64, 128, 256, 512, 1024];

interface WrongGaps {
  readonly kind: CauseKind;
  readonly rarity: number;
  readonly text: string;
  /** The gap that the encoder wrote for a value. */
  gapAt(index: number): Int;
}

function* wrongGapsOf({ expected, found, gaps, storesGaps }: Mismatch): Generator<WrongGaps> {
  const valueAt = (index: number): Int => (index < 0 ? 0 : expected.get(index));
  const from = (
    kind: CauseKind,
    rarity: number,
    text: string,
    baseAt: (index: number) => Int,
  ): WrongGaps => ({
    kind,
    rarity,
    text,
    gapAt: (index) => subtract(valueAt(index), baseAt(index)),
  });
  const first = found.index;
  if (expected.length - first >= LEAST_VALUES) {
    yield from('not-gaps', 4, CAUSE_TEXT['not-gaps'], () => 0);
    for (const error of [1, -1]) {
      const text = CAUSE_TEXT['gap-minus-one'];
      yield from('gap-minus-one', 4, text, (index) =>
        add(valueAt(index - 1), index < Math.min(first, 1) ? 0 : error),
      );
    }
  }
  if (storesGaps === false && gaps.found.length < 2 * LEAST_VALUES) return;

  const never = 'The base is never updated: each gap is taken from the first value, not from the one before.';
  yield from('base', 7, never, (index) => valueAt(Math.min(index - 1, 0)));
  const inPlace =
    'Each gap is taken from the gap before it, not from the value before, as when gaps overwrite the values.';
  yield from('base', 8, inPlace, (index) => (index === 0 ? 0 : gaps.found.get(index - 1)));
  for (const stride of STRIDES) {
    const text = `Each gap is taken from the value ${stride} places back, not from the one before.`;
    yield from('base', 10, text, (index) => valueAt(index - stride));
  }
  yield {
    kind: 'base',
    rarity: 10,
    text: 'Each value is XORed with the one before, where it should be subtracted.',
    gapAt: (index) => normalize(BigInt(valueAt(index)) ^ BigInt(valueAt(index - 1))),
  };

  for (const size of new Set([first, ...BLOCK_SIZES].filter((size) => size > 1 && size < expected.length))) {
    const rarity = BLOCK_SIZES.includes(size) ? 9 : 9 + 2 * Math.log2(size);
    const block = `each block of ${formatInt(size)}`;
    const atStart = (text: string, baseAt: (index: number) => Int): WrongGaps =>
      from('base', rarity, text, (index) =>
        index > 0 && index % size === 0 ? baseAt(index) : valueAt(index - 1),
      );
    const reset = `The base is reset at the start of ${block}, so that the value itself stands there in place of its gap.`;
    yield atStart(reset, () => 0);
    // Where the layout takes 1 off each gap, the first value of a list is stored as it is.
    yield atStart(reset, () => -1);
    yield atStart(`The base of ${block} is the first value of the block before, not its last.`, (at) =>
      valueAt(at - size),
    );
    yield atStart(`The base of ${block} is the last value but one of the block before.`, (at) =>
      valueAt(at - 2),
    );
    yield atStart(`The base of ${block} is the last gap of the block before, not its last value.`, (at) =>
      gaps.expected.get(at - 1),
    );
    yield atStart(`The base of ${block} is its own first value, so that its first gap is 0.`, valueAt);
    const stale = `The base is updated only once for ${block}: every gap is taken from the last value of the block before.`;
    yield from('base', rarity, stale, (index) => valueAt(index - (index % size) - 1));
  }
}

/** A negative gap is written as an unsigned word. */
function isWrittenAs(gap: Int, found: Int): boolean {
  return (
    gap === found ||
    (gap < 0 && [32, 64].some((bits) => normalize(BigInt.asUintN(bits, BigInt(gap))) === found))
  );
}

export function* baseCause(mismatch: Mismatch): Work<Finding | undefined> {
  const { expected, found, gaps, surprise } = mismatch;
  const { length } = expected;
  if (found.values.length !== length || found.index === length) return undefined;
  const isUnsummed = (at: number): boolean => found.values.get(at) === gaps.expected.get(at);
  if (length - found.index >= LEAST_VALUES && (yield* holdsThroughout(length, isUnsummed, found.index))) {
    return { kind: 'gaps-not-summed', rarity: 4, text: CAUSE_TEXT['gaps-not-summed'] };
  }
  for (const { gapAt, ...finding } of wrongGapsOf(mismatch)) {
    if (finding.rarity > surprise) continue;
    if (yield* holdsThroughout(length, (at) => isWrittenAs(gapAt(at), gaps.found.get(at)), found.index))
      return finding;
  }
  return undefined;
}

/** A wrong first gap moves every value by the same amount. */
export function* offsetCause({
  expected,
  found: { values, index },
  storesGaps,
}: Mismatch): Work<Finding | undefined> {
  if (values.length !== expected.length || index > 0 || values.length < LEAST_VALUES) return undefined;
  const excess = subtract(values.get(0), expected.get(0));
  if (!(yield* holdsThroughout(values.length, (at) => subtract(values.get(at), expected.get(at)) === excess)))
    return undefined;
  const size = excess < 0 ? -excess : excess;
  // A multiple of 256 is more likely bits that were lost.
  const hint =
    storesGaps && lowBits(size, 8) !== 0
      ? ' Only the first gap is wrong, as when the base is carried over from an earlier list.'
      : '';
  return {
    kind: 'bias',
    rarity: 8 + bitLength(size),
    text: `Every value is ${formatInt(size)} too ${excess < 0 ? 'small' : 'large'}.${hint}`,
  };
}
