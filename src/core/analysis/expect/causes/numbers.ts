// Causes that change every number by one rule, or put the numbers in another order.
import { formatInt } from '../../../wording';
import type { Work } from '../../../work';
import type { Change } from '../faults';
import type { Mismatch } from '../mismatch';
import { type Quantity, holdsThroughout } from '../quantity';
import { type Rule, fits, rulesFitting } from '../rules';
import type { Finding } from './finding';

const SAMPLED_CHANGES = 64;
const SCANNED_NUMBERS = 2 ** 14;
const GROUP_SIZES = [2, 4, 8, 16, 32, 64, 128, 256];
const ORDER_RARITY = 12;

function changesFrom({ expected, found }: Quantity, first: number): Change[] {
  const changes: Change[] = [];
  const end = Math.min(expected.length, first + SCANNED_NUMBERS);
  for (let index = first; index < end && changes.length < SAMPLED_CHANGES; index++) {
    const change = { index, expected: expected.get(index), found: found.get(index) };
    if (change.expected !== change.found) changes.push(change);
  }
  return changes;
}

/** The most common rule that turns every expected number into the one found. Those before `first` are equal. */
export function* ruleOf(quantity: Quantity, first: number, maxRarity: number): Work<Rule | undefined> {
  const { expected, found } = quantity;
  if (expected.length !== found.length) return undefined;
  for (const rule of rulesFitting(quantity, changesFrom(quantity, first))) {
    if (rule.rarity > maxRarity) break;
    if (yield* holdsThroughout(expected.length, (at) => fits(rule, expected.get(at), found.get(at))))
      return rule;
  }
  return undefined;
}

export function describeRule({ noun }: Quantity, { only, text }: Rule): string {
  return `Every ${only ? `${only} ` : ''}${noun} is ${text}.`;
}

export function* ruleCause({
  quantities,
  found,
  surprise,
  values,
  gaps,
  storesGaps,
}: Mismatch): Work<Finding | undefined> {
  let best: Finding | undefined;
  for (const quantity of quantities) {
    // An encoder that stores no gaps is unlikely to make a mistake in them.
    const extra = quantity === gaps && storesGaps === false ? 6 : 0;
    const rule = yield* ruleOf(quantity, found.index, surprise - extra);
    // `offsetCause` has more to say of a constant that is added to the values.
    if (
      !rule ||
      (rule.kind === 'bias' && quantity === values) ||
      (best && best.rarity <= rule.rarity + extra)
    )
      continue;
    best = { kind: rule.kind, rarity: rule.rarity + extra, text: describeRule(quantity, rule) };
  }
  return best;
}

interface Order {
  readonly text: string;
  /** The index of the expected number that stands at `index`. */
  sourceOf(index: number): number;
}

function* ordersOf(count: number): Generator<Order> {
  yield { text: 'in reverse order', sourceOf: (index) => count - 1 - index };
  for (const size of GROUP_SIZES) {
    const whole = count - (count % size);
    const inGroups =
      (place: (offset: number) => number): Order['sourceOf'] =>
      (index) =>
        index < whole ? index - (index % size) + place(index % size) : index;
    const text = size === 2 ? 'swapped in pairs' : `in reverse order within each group of ${size}`;
    const reverse = inGroups((offset) => size - 1 - offset);
    yield { text, sourceOf: reverse };
    yield { text, sourceOf: (index) => (index < whole ? reverse(index) : whole + count - 1 - index) };
    for (const lanes of GROUP_SIZES.filter((other) => other < size)) {
      const rows = size / lanes;
      yield {
        text: `transposed in each block of ${size}, as if ${formatInt(Math.min(lanes, rows))} lanes were mixed up with runs`,
        sourceOf: inGroups((offset) => (offset % lanes) * rows + Math.floor(offset / lanes)),
      };
    }
  }
}

/** The right numbers in the wrong places. */
export function* orderCause({ quantities, found, surprise }: Mismatch): Work<Finding | undefined> {
  if (surprise < ORDER_RARITY) return undefined;
  for (const { noun, expected, found: read } of quantities) {
    if (expected.length !== read.length) return undefined;
    for (const { text, sourceOf } of ordersOf(expected.length)) {
      if (
        !(yield* holdsThroughout(
          read.length,
          (at) => read.get(at) === expected.get(sourceOf(at)),
          found.index,
        ))
      )
        continue;
      return { kind: 'order', rarity: ORDER_RARITY, text: `The ${noun}s are right, and stand ${text}.` };
    }
  }
  return undefined;
}
