import { formatInt } from '../../../wording';
import type { Work } from '../../../work';
import type { Attribute } from './attributes';

/** A property is mentioned if knowing it saves this many bits in saying which numbers are wrong. */
const LEAST_SAVED_BITS = 4;
/** The share of the faults that a property must cover. The rest may be the noise that follows a slip. */
const LEAST_SHARE = 0.75;
/** A property that is this simple is worth telling even of a single fault, if nothing else has it. */
const PLAIN_RARITY = 1;

export interface Common {
  readonly text: string;
  /** Whether every wrong number has the property, and no right one. */
  readonly isExact: boolean;
}

interface Property {
  readonly text: string;
  readonly savedBits: number;
  /** The indexes that have it. */
  readonly wrong: number[];
  readonly right: number[];
}

/** The bits that it takes to say which `chosen` of `count` things are meant. */
function bitsToChoose(chosen: number, count: number): number {
  const part = (share: number): number => (share === 0 ? 0 : share * Math.log2(count / share));
  return part(chosen) + part(count - chosen);
}

/** Ranges of an attribute that the wrong numbers may share, each with the bits that it takes to state it. */
function* rangesOf(numbers: number[]): Generator<[least: number, most: number, bits: number]> {
  const sorted = Float64Array.from(numbers).sort();
  const [least, middle, most] = [0, sorted.length >> 1, sorted.length - 1].map((at) => sorted[at]);
  const priceOf = (bound: number): number => (bound === 0 ? 0 : Math.log2(1 + Math.abs(bound)) / 2);
  yield [middle, middle, priceOf(middle)];
  yield [least, Infinity, 1 + priceOf(least)];
  yield [-Infinity, most, 2 + priceOf(most)];
  if (least < most) yield [least, most, 3 + 2 * (priceOf(least) + priceOf(most))];
}

function* bestProperty(
  attributes: readonly Attribute[],
  wrong: number[],
  right: number[],
): Work<Property | undefined> {
  let best: Property | undefined;
  for (const { rarity, of, describe } of attributes) {
    const numbers = wrong.flatMap((index) => of(index) ?? []);
    if (numbers.length < LEAST_SHARE * wrong.length) continue;
    const ofRight = right.map(of);
    yield 0;
    for (const [least, most, bits] of rangesOf(numbers)) {
      const isWithin = (number: number | undefined): boolean =>
        number !== undefined && number >= least && number <= most;
      const have = {
        wrong: wrong.filter((index) => isWithin(of(index))),
        right: right.filter((_, at) => isWithin(ofRight[at])),
      };
      const [inside, outside] = [have.wrong.length, wrong.length - have.wrong.length];
      const text =
        inside >= LEAST_SHARE * wrong.length && have.right.length < right.length && describe(least, most);
      if (!text) continue;
      const stated =
        bitsToChoose(inside, inside + have.right.length) +
        bitsToChoose(outside, outside + right.length - have.right.length) +
        (outside > 0 ? LEAST_SAVED_BITS : 0);
      const savedBits = bitsToChoose(wrong.length, wrong.length + right.length) - stated - rarity - bits;
      const isPlain = stated === 0 && rarity <= PLAIN_RARITY && bits <= 1 && right.length > 1;
      const isTelling = isPlain || (wrong.length > 1 && right.length > 2 && savedBits >= LEAST_SAVED_BITS);
      if (isTelling && savedBits > (best?.savedBits ?? -Infinity)) best = { text, savedBits, ...have };
    }
  }
  return best;
}

/** A sentence on what the wrong numbers have in common that the right ones lack. `each` starts it: "Each". */
export function* describeCommon(
  attributes: readonly Attribute[],
  wrong: number[],
  right: number[],
  each: string,
): Work<Common | undefined> {
  const first = yield* bestProperty(attributes, wrong, right);
  if (!first) return undefined;
  const second =
    first.right.length > 0 ? yield* bestProperty(attributes, first.wrong, first.right) : undefined;
  const last = second ?? first;
  const text = second ? `${first.text} and ${second.text}` : first.text;
  const exceptions = wrong.length - last.wrong.length;
  const subject = exceptions > 0 ? `${each} but ${formatInt(exceptions)}` : each;
  const others = last.right.length === 0 ? 'none' : `only ${formatInt(last.right.length)}`;
  return {
    text: `${subject} ${text}; that holds for ${others} of the ${formatInt(right.length)} right ones.`,
    isExact: exceptions === 0 && last.right.length === 0,
  };
}
