import type { Int } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import type { Work } from '../../../work';
import type { Hunk, IndexRange } from '../../diff/hunks';
import { type Faults, changesIn } from '../faults';
import type { Sequence } from '../quantity';
import { describeNumber } from '../rules';
import { type Attribute, attributesOf, attributesOfPlace, ofNeighbours } from './attributes';
import { type Common, describeCommon } from './common';
import { relationOf } from './relation';

/** Faults and right numbers are compared within a stretch this long. */
const SAMPLED_NUMBERS = 2 ** 13;
const SHOWN_NUMBERS = 3;

export interface Description {
  readonly sentences: string[];
  /** Whether it says what the faults have in common, or how they relate to the right numbers. */
  readonly isTelling: boolean;
}

export interface Context {
  readonly attributes?: readonly Attribute[];
  readonly valueAt?: (index: number) => Int;
}

function greatestCommonDivisor(left: number, right: number): number {
  return right === 0 ? left : greatestCommonDivisor(right, left % right);
}

function describeCount({ quantity: { noun, expected }, hunks, count }: Faults): string {
  const total = plural(expected.length, noun);
  if (hunks.every(({ kind }) => kind === 'deleted'))
    return `${formatInt(count)} of ${total} ${count === 1 ? 'is' : 'are'} left out.`;
  if (hunks.every(({ kind }) => kind === 'inserted'))
    return `${plural(count, noun)} too many ${count === 1 ? 'stands' : 'stand'} among the ${formatInt(expected.length)}.`;
  if (!hunks.some(isSlip) && count === expected.length)
    return count === 1 ? `The only ${noun} differs.` : `All ${total} differ.`;
  if (!hunks.some(isSlip)) return `${formatInt(count)} of ${total} ${count === 1 ? 'differs' : 'differ'}.`;
  return `The ${total} go out of step at ${plural(hunks.length, 'place')}, and are right again after each.`;
}

function isSlip({ left, right }: Pick<Hunk, 'left' | 'right'>): boolean {
  return left.to - left.from !== right.to - right.from;
}

/** What the added numbers are, where that is the same for all. */
function describeAdded({ quantity, hunks, count }: Faults): string | undefined {
  const { found } = quantity;
  if (!hunks.every(({ kind }) => kind === 'inserted')) return undefined;
  const added = hunks.flatMap(({ right }) =>
    Array.from({ length: Math.min(right.to - right.from, 256) }, (_, at) => right.from + at),
  );
  if (count > 1 && added.every((at) => found.get(at) === found.get(added[0])))
    return `Each is ${describeNumber(quantity, found.get(added[0]))}.`;
  return added.every((at) => at > 0 && found.get(at) === found.get(at - 1))
    ? `${count > 1 ? 'Each' : 'It'} repeats the one before.`
    : undefined;
}

/** "The first is 41 in place of 9, at index 7." */
function describeFirst({ quantity, hunks: [{ left, right }], count }: Faults): string {
  const shown = isSlip({ left, right }) ? SHOWN_NUMBERS : 1;
  const list = (numbers: Sequence, { from, to }: IndexRange): string => {
    const texts = Array.from({ length: Math.min(to - from, shown) }, (_, at) =>
      describeNumber(quantity, numbers.get(from + at)),
    );
    return texts.join(', ') + (shown > 1 && to - from > shown ? ' …' : '');
  };
  const [found, expected] = [list(quantity.found, right), list(quantity.expected, left)];
  const what = found && expected ? `${found} in place of ${expected}` : found || expected;
  return `${count > 1 ? 'The first' : 'It'} is ${what}, at index ${formatInt(left.from)}.`;
}

/** What the faults have in common. A stretch of them may have one reason, so its start is tried on its own too. */
function* commonTo({ quantity, hunks, excess }: Faults, context: Context): Work<Common | undefined> {
  const { expected } = quantity;
  const from = Math.max(0, hunks[0].left.from - SAMPLED_NUMBERS / 2);
  const to = Math.min(expected.length + Math.min(0, excess), from + SAMPLED_NUMBERS);
  const within = hunks.filter(({ left }) => left.from < to);
  const isWrong = new Uint8Array(to - from);
  for (const { left } of within) isWrong.fill(1, left.from - from, Math.max(left.to, left.from + 1) - from);
  const indexes = Array.from(isWrong, (_, at) => from + at);
  const right = indexes.filter((index) => !isWrong[index - from]);
  const starts = within.map(({ left }) => left.from);
  const period = starts.reduce((divisor, start) => greatestCommonDivisor(divisor, start - starts[0]), 0);
  const own = [...attributesOf(quantity), ...(context.attributes ?? [])];
  const attributes = [
    ...own,
    ...attributesOfPlace(expected.length, period),
    ...(4 * starts.length < right.length && 4 * right.length > to - from
      ? ofNeighbours(own, expected.length)
      : []),
  ];

  const isAdded = within.every(({ kind }) => kind === 'inserted');
  const wrong = indexes.filter((index) => isWrong[index - from]);
  const ofAll = (): Work<Common | undefined> =>
    describeCommon(
      attributes,
      wrong,
      right,
      isAdded ? `Each ${quantity.noun} after them` : wrong.length === 1 ? 'It' : 'Each',
    );
  if (wrong.length === starts.length) return yield* ofAll();
  const ofStarts = (): Work<Common | undefined> =>
    describeCommon(
      attributes,
      starts,
      right,
      `The first ${quantity.noun} of ${starts.length === 1 ? 'the' : 'each'} wrong stretch`,
    );
  // What follows a slip until the two sides are in step again is noise.
  const all = within.some(isSlip) ? undefined : yield* ofAll();
  if (all?.isExact) return all;
  const first = yield* ofStarts();
  return first?.isExact ? first : (all ?? first);
}

/** How many numbers of a quantity differ, what they have in common, and how they relate to the right ones. */
export function* describeFaults(faults: Faults, context: Context = {}): Work<Description> {
  const { quantity, hunks, count } = faults;
  if (hunks.length === 0) return { sentences: [], isTelling: false };
  const common = (yield* commonTo(faults, context))?.text;
  const relation = hunks.some(isSlip) ? undefined : relationOf(quantity, changesIn(faults), context.valueAt);
  const how = relation
    ? `What is found${count > 1 ? ' is always' : ' is'} ${relation.text}.`
    : describeAdded(faults);
  const sentences = [describeCount(faults), common, how, describeFirst(faults)];
  return {
    sentences: sentences.flatMap((sentence) => sentence ?? []),
    isTelling: Boolean(common ?? (relation ? !relation.isLoose : how)),
  };
}
