import { IntList } from '../../int-list';
import { type Int, bitLength, subtract } from '../../integers';
import type { Work } from '../../work';
import { align } from '../diff/align';
import { type Hunk, HunkBuilder } from '../diff/hunks';
import { Lookahead } from '../diff/lookahead';
import type { Portion } from '../portions';
import type { Quantity, Sequence } from './quantity';

/** Later places are counted, and not kept. */
export const MAX_HUNKS = 10_000;
const NUMBERS_PER_PORTION = 2 ** 13;
/** Aligning is slow where the two sides have little in common, so longer sequences get it only for a slip. */
const MAX_FREELY_ALIGNED = 2 ** 14;
const CHANCE_RUN = 2;
const SAMPLED_CHANGES = 4096;

/** Where a quantity differs. In a hunk, `left` is the expected side and `right` the found one. */
export interface Faults {
  readonly quantity: Quantity;
  readonly hunks: readonly Hunk[];
  /** The numbers that are changed, added or left out before either side ends. */
  readonly count: number;
  /** How many more numbers were found at the end than expected; negative where some are missing. */
  readonly excess: number;
}

/** A number that stands in place of another. */
export interface Change {
  readonly index: number;
  readonly expected: Int;
  readonly found: Int;
}

export function sizeOf({ left, right }: Hunk): number {
  return Math.max(left.to - left.from, right.to - right.from);
}

export function weightOf({ count, excess }: Faults): number {
  return count + Math.abs(excess);
}

/** Compares place by place. Where a slip has shifted what follows, it aligns the two sides instead. */
export function* faultsOf(quantity: Quantity): Work<Faults> {
  const inPlace = yield* compareInPlace(quantity);
  const { expected, found } = quantity;
  const mayHaveSlipped = inPlace.excess !== 0 || expected.length <= MAX_FREELY_ALIGNED;
  if (inPlace.count < 2 || !mayHaveSlipped) return inPlace;

  const [left, right] = [expected, found].map((side) => new Lookahead(portionsIn(side)));
  const alignment = yield* align(left, right, MAX_HUNKS);
  const hunks = joinNear(alignment.hunks);
  const last = hunks.at(-1);
  let excess = 0;
  if (last?.left.to === expected.length && last.right.to === found.length) {
    const shared = Math.min(last.left.to - last.left.from, last.right.to - last.right.from);
    excess = last.right.to - last.right.from - (last.left.to - last.left.from);
    const [leftEnd, rightEnd] = [last.left, last.right].map(({ from }) => ({ from, to: from + shared }));
    hunks.splice(
      -1,
      1,
      ...(shared === 0 ? [] : [{ kind: 'changed' as const, left: leftEnd, right: rightEnd }]),
    );
  }
  const aligned = { quantity, hunks, count: hunks.reduce((sum, hunk) => sum + sizeOf(hunk), 0), excess };
  // Small numbers match here and there by chance, so an alignment must do clearly better.
  const lengthChange = Math.abs(inPlace.excess);
  const isBetter = 2 * (weightOf(aligned) - lengthChange) < inPlace.count;
  return isBetter && !alignment.isCapped ? aligned : inPlace;
}

/** A decoder that has lost its place gets a number right now and then, which does not end the slip. */
function joinNear(hunks: readonly Hunk[]): Hunk[] {
  const joined: Hunk[] = [];
  for (const hunk of hunks) {
    const latest = joined.at(-1);
    const isNoise =
      latest?.kind === 'changed' && sizeOf(latest) > 1 && hunk.left.from - latest.left.to <= CHANCE_RUN;
    if (!isNoise) joined.push(hunk);
    else
      joined[joined.length - 1] = {
        kind: 'changed',
        left: { ...latest.left, to: hunk.left.to },
        right: { ...latest.right, to: hunk.right.to },
      };
  }
  return joined;
}

function* compareInPlace(quantity: Quantity): Work<Faults> {
  const { expected, found } = quantity;
  const shared = Math.min(expected.length, found.length);
  const builder = new HunkBuilder();
  let count = 0;
  for (let index = 0; index < shared; index++) {
    const differs = expected.get(index) !== found.get(index);
    if (differs) count++;
    if (differs && builder.hunks.length < MAX_HUNKS) builder.replace(1, 1);
    else builder.keep(1);
    if (index % NUMBERS_PER_PORTION === NUMBERS_PER_PORTION - 1) yield index / shared;
  }
  return { quantity, hunks: builder.hunks, count, excess: found.length - expected.length };
}

function* portionsIn(sequence: Sequence): Generator<Portion> {
  for (let first = 0; first < sequence.length; first += NUMBERS_PER_PORTION) {
    const values = new IntList();
    const end = Math.min(sequence.length, first + NUMBERS_PER_PORTION);
    for (let index = first; index < end; index++) values.push(sequence.get(index));
    yield { first, values, diagnostics: [], progress: end / sequence.length };
  }
}

/** The first numbers that stand in place of others, from the hunks whose sides are equally long. */
export function changesIn({ quantity, hunks }: Faults, limit = SAMPLED_CHANGES): Change[] {
  const changes: Change[] = [];
  for (const { left, right } of hunks) {
    if (left.to - left.from !== right.to - right.from) continue;
    for (let index = left.from; index < left.to && changes.length < limit; index++) {
      const found = quantity.found.get(right.from + index - left.from);
      changes.push({ index, expected: quantity.expected.get(index), found });
    }
  }
  return changes;
}

/** The bits that it takes to say how one number is wrong: by its distance, by the bit that is flipped, or outright. */
export function bitsToMisstate(expected: Int, found: Int): number {
  const lengthOf = (number: Int): number => bitLength(number < 0 ? -number : number);
  const flipped = BigInt(expected) ^ BigInt(found);
  const asOneBit = (flipped & (flipped - 1n)) === 0n ? 3 + Math.log2(1 + lengthOf(expected)) : Infinity;
  return 1 + Math.min(2 * lengthOf(subtract(found, expected)), lengthOf(found) + 3, asOneBit);
}

/**
 * The bits that it takes to state the faults one by one. A cause that is rarer than this is more likely a
 * coincidence than the reason: among a few hundred rules, one always turns a single number into another.
 */
export function surpriseOf(faults: Faults): number {
  const { quantity, count, excess } = faults;
  const changes = changesIn(faults, 64);
  const place = count === 0 ? 0 : Math.log2(Math.max(1, quantity.expected.length / count)) + 1;
  const stated = changes.reduce((sum, { expected, found }) => sum + bitsToMisstate(expected, found), 0);
  const bitsOfOther = 8;
  return count * place + stated + (count - changes.length + Math.abs(excess)) * bitsOfOther;
}
