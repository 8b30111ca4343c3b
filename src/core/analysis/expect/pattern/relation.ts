import { type Int, bitLength, subtract } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import type { Change } from '../faults';
import type { Quantity } from '../quantity';
import { type Rule, describeNumber, fits, rulesFitting } from '../rules';

/** A rule that is rarer than this needs several changes to be believed. */
const RARITY_PER_CHANGE = 8;
/** Loose relations hold for a few changes by chance. */
const LEAST_CHANGES = 4;
const LEAST_RUN = 8;
const SAMPLED_NUMBERS = 256;
const DISTANCES = [1, 2, 3, 4, 8, 16, 32, 64, 128, 256];

interface Relation {
  readonly text: string;
  readonly least: number;
  holds(change: Change): boolean;
}

function* copies({ noun, expected }: Quantity): Generator<Relation> {
  const isFrom = (distance: number, { index, found }: Change): boolean =>
    index + distance >= 0 && index + distance < expected.length && expected.get(index + distance) === found;
  for (const distance of DISTANCES) {
    for (const [side, step] of [
      ['earlier', -distance],
      ['later', distance],
    ] as const) {
      const text = `the ${noun} that belongs ${plural(distance, 'place')} ${side}`;
      yield { text, least: 2, holds: (change) => isFrom(step, change) };
    }
  }
  yield {
    text: 'swapped with its neighbour',
    least: 2,
    holds: (change) => isFrom(1, change) || isFrom(-1, change),
  };
}

function* bitRelations(changes: readonly Change[]): Generator<Relation> {
  const onBits = (text: string, least: number, test: (right: bigint, read: bigint) => boolean): Relation => ({
    text,
    least,
    holds: ({ expected, found }) => expected >= 0 && found >= 0 && test(BigInt(expected), BigInt(found)),
  });
  const isOneBit = (bits: bigint): boolean => (bits & (bits - 1n)) === 0n;
  const below = (top: bigint): bigint => (1n << BigInt(bitLength(top))) - 1n;
  yield onBits(
    'the expected number without its top bit',
    1,
    (right, read) => read === (right & (below(right) >> 1n)) && right > 1n,
  );
  yield onBits('cut to fewer bits than it needs', 2, (right, read) => read === (right & below(read)));
  yield onBits(
    'the expected number with one bit cleared',
    1,
    (right, read) => read < right && isOneBit(right ^ read),
  );
  yield onBits(
    'the expected number with one more bit set',
    1,
    (right, read) => read > right && isOneBit(right ^ read),
  );
  yield onBits('the expected number with one bit flipped', 2, (right, read) => isOneBit(right ^ read));
  yield onBits(
    'right in its own bits, with more bits set above them',
    3,
    (right, read) => right === (read & below(right)),
  );

  const mask = changes.reduce((bits, { expected, found }) => bits | (BigInt(expected) ^ BigInt(found)), 0n);
  const [low, high] = [bitLength(mask & -mask) - 1, bitLength(mask)];
  if (low > 1)
    yield onBits(`right in its low ${low} bits, and wrong above them`, Math.ceil(12 / low), () => true);
  yield onBits(
    'wrong only in bits that are lost: no bit is set that should be clear',
    LEAST_CHANGES,
    (right, read) => (right | read) === right,
  );
  yield onBits(
    'wrong only in bits that are set: no bit is lost',
    LEAST_CHANGES,
    (right, read) => (right | read) === read,
  );
  yield onBits(
    `wrong only in its low ${plural(high, 'bit')}`,
    LEAST_CHANGES,
    (right) => bitLength(right) > high,
  );
}

function isShuffled(changes: readonly Change[]): boolean {
  const [right, read] = (['expected', 'found'] as const).map((side) =>
    changes.map((change) => String(change[side])).sort(),
  );
  return changes.length > 2 && right.every((number, at) => number === read[at]);
}

/** A wrong base or minimum in a block's header moves all of the block by one amount. */
function describeOffsets(changes: readonly Change[]): string | undefined {
  const offsets = changes.map(({ expected, found }) => subtract(found, expected));
  const steps = offsets.filter((offset, at) => offset !== offsets[at - 1]);
  if (steps.length * LEAST_RUN > changes.length) return undefined;
  const shown = steps.slice(0, 3).map((step) => `${step > 0 ? '+' : ''}${formatInt(step)}`);
  return `off by an amount that stays the same over long stretches: ${shown.join(', then ')}${steps.length > 3 ? ' …' : ''}`;
}

/** Whether the rule also leaves the right numbers as they are, as far as the first ones show. */
function sparesRightOnes(rule: Rule, { expected, found }: Quantity): boolean {
  const length = Math.min(SAMPLED_NUMBERS, expected.length, found.length);
  return Array.from({ length }, (_, at) => expected.get(at)).every(
    (number, at) => number !== found.get(at) || fits(rule, number, number),
  );
}

function exactRelationOf(
  quantity: Quantity,
  changes: readonly Change[],
  valueAt?: (index: number) => Int,
): string | undefined {
  const constant = changes.at(0)?.found ?? 0;
  if (changes.length > 1 && changes.every(({ found }) => found === constant))
    return describeNumber(quantity, constant);
  const rules = rulesFitting(quantity, changes).filter(
    ({ rarity }) => rarity <= RARITY_PER_CHANGE * changes.length,
  );
  const rule = rules.find((candidate) => sparesRightOnes(candidate, quantity)) ?? rules.at(0);
  if (rule) return rule.text;
  const isAbsolute = ({ index, found }: Change): boolean => valueAt?.(index) === found;
  const absolute = {
    text: 'the value itself, not its distance from the one before',
    least: 1,
    holds: isAbsolute,
  };
  return (
    firstHolding([absolute, ...copies(quantity)], changes) ??
    (isShuffled(changes) ? 'right, and in the place of another' : describeOffsets(changes))
  );
}

function firstHolding(relations: Relation[], changes: readonly Change[]): string | undefined {
  return relations.find(({ least, holds }) => changes.length >= least && changes.every(holds))?.text;
}

/**
 * How each number found relates to the one expected, to complete "It is …". A loose relation holds for many
 * numbers, not for one. `valueAt` gives the values where the numbers are gaps.
 */
export function relationOf(
  quantity: Quantity,
  changes: readonly Change[],
  valueAt?: (index: number) => Int,
): { text: string; isLoose: boolean } | undefined {
  const exact = exactRelationOf(quantity, changes, valueAt);
  const text =
    exact ??
    firstHolding(
      [
        ...bitRelations(changes),
        { text: 'too large', least: 2 * LEAST_CHANGES, holds: ({ expected, found }) => found > expected },
        { text: 'too small', least: 2 * LEAST_CHANGES, holds: ({ expected, found }) => found < expected },
      ],
      changes,
    );
  return text === undefined ? undefined : { text, isLoose: exact === undefined };
}
