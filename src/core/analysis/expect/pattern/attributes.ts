import { type Int, bitLength, shiftLeft, zigzagDecode } from '../../../integers';
import { formatBitCount, formatInt, plural } from '../../../wording';
import { valuesUnder } from '../../explain-slice';
import { type StreamField } from '../fields';
import type { Quantity, Sequence } from '../quantity';
import { describeNumber } from '../rules';
import { groupBy } from '../../group-by';

/** Something that can be said of each expected number, such as its size or its place in a block. */
export interface Attribute {
  /** In bits. A simple attribute is preferred, and a contrived one must explain more to be mentioned. */
  readonly rarity: number;
  /** Undefined where it does not apply. */
  of(index: number): number | undefined;
  /** Completes "Each …" for the numbers whose attribute lies from `least` to `most`, which may be infinite. */
  describe(least: number, most: number): string | undefined;
}

const BLOCK_SIZES = [2, 4, 8, 16, 32, 64, 100, 128, 256, 512, 1000, 1024, 4096, 65_536];

const NEIGHBOUR_RARITY = 5;

function flag(rarity: number, text: string, holds: (index: number) => boolean): Attribute {
  return { rarity, of: (index) => (holds(index) ? 1 : undefined), describe: () => text };
}

function between(least: number, most: number): string {
  if (least === most) return formatInt(least);
  if (most === Infinity) return `${formatInt(least)} or more`;
  return least === -Infinity ? `${formatInt(most)} or less` : `${formatInt(least)} to ${formatInt(most)}`;
}

/** `subject` is "is" for the number itself, or such words as "belongs to a value that is". */
export function* attributesOfNumbers(
  numbers: Sequence,
  subject: string,
  rarity: number,
  name = formatInt,
): Generator<Attribute> {
  const is = (extra: number, text: string, test: (number: Int) => boolean): Attribute =>
    flag(rarity + extra, `${subject} ${text}`, (index) => test(numbers.get(index)));
  const lengthOf = (number: Int): number => bitLength(number < 0 ? -number : number);
  const hasZeroGroup = (bits: number) => (number: Int) => {
    for (let rest = BigInt(number); rest > 0n; rest >>= BigInt(bits))
      if (BigInt.asUintN(bits, rest) === 0n) return true;
    return false;
  };
  yield is(1, 'negative', (number) => number < 0);
  yield is(2, '0 or more', (number) => number >= 0);
  yield is(2, 'other than 0', (number) => number !== 0);
  yield is(3, 'a power of two', (number) => number > 0 && number === shiftLeft(1, lengthOf(number) - 1));
  yield is(
    4,
    'one below a power of two',
    (number) => number > 0 && BigInt(number) + 1n === 1n << BigInt(lengthOf(number)),
  );
  yield is(5, 'a multiple of 7 bits long', (number) => number !== 0 && lengthOf(number) % 7 === 0);
  yield is(5, 'a multiple of 8 bits long', (number) => number !== 0 && lengthOf(number) % 8 === 0);
  yield is(6, 'a number with a zero byte below its top byte', hasZeroGroup(8));
  yield is(6, 'a number with a group of 7 zero bits below its top group', hasZeroGroup(7));
  yield {
    rarity: rarity + 1,
    of: (index) => Number(numbers.get(index)),
    describe(least, most) {
      if (!Number.isSafeInteger(least) || !Number.isSafeInteger(most)) return undefined;
      return `${subject} ${least === most ? name(least) : between(least, most)}`;
    },
  };
  yield {
    rarity: rarity + 2,
    of: (index) => lengthOf(numbers.get(index)),
    describe(least, most) {
      if (most === Infinity)
        return least > 1
          ? `${subject} ${formatInt(shiftLeft(1, least - 1))} (2^${least - 1}) or more in size`
          : undefined;
      return most > 2 ? `${subject} ${between(least, most)} bits long` : undefined;
    },
  };
  for (const [bit, text] of [
    [0, 'odd'],
    ...[6, 7, 15, 31].map((at) => [at, `a number with bit ${at} set`] as const),
  ] as const) {
    yield is(6, text, (number) => ((BigInt(number) >> BigInt(bit)) & 1n) === 1n);
  }
  yield is(6, 'even', (number) => BigInt(number) % 2n === 0n);
  const stepOf = (index: number): number =>
    index === 0 ? NaN : Number(numbers.get(index)) - Number(numbers.get(index - 1));
  yield flag(rarity + 5, `${subject} equal to the one before`, (index) => stepOf(index) === 0);
  yield flag(rarity + 5, `${subject} smaller than the one before`, (index) => stepOf(index) < 0);
}

/** `period` is a distance that all the faults keep from each other. */
export function* attributesOfPlace(count: number, period: number): Generator<Attribute> {
  yield {
    rarity: 2,
    of: (index) => index,
    describe(least, most) {
      if (least === most) return undefined;
      const block =
        most === Infinity && BLOCK_SIZES.findLast((size) => size > 2 && least === count - (count % size));
      return `has an index of ${between(least, most)}${block ? `, after the last whole block of ${formatInt(block)}` : ''}`;
    },
  };
  for (const size of new Set([...BLOCK_SIZES, period].filter((size) => size > 1 && size < count))) {
    yield {
      rarity: BLOCK_SIZES.includes(size) ? 3 : 4 + Math.log2(size),
      of: (index) => index % size,
      describe(least, most) {
        const block = `a block of ${formatInt(size)}`;
        if (most === 0) return `is the first of ${block}`;
        if (least === size - 1) return `is the last of ${block}`;
        return `stands at place ${between(Math.max(least, 0), Math.min(most, size - 1))} of ${block}, counted from 0`;
      },
    };
  }
}

export function attributesOf(quantity: Quantity): Attribute[] {
  const { expected, isZigzag } = quantity;
  const signed = { length: expected.length, get: (index: number) => zigzagDecode(expected.get(index)) };
  return [
    ...attributesOfNumbers(expected, 'should be', 0, (number) => describeNumber(quantity, number)),
    ...(isZigzag ? attributesOfNumbers(signed, 'stands for a number that is', 0) : []),
  ];
}

/** What a correct encoder does with each value: its fields, its selector, and its place in its word or block. */
export function* attributesOfEncoding(
  fields: readonly StreamField[],
  stored: Sequence,
): Generator<Attribute> {
  const own = groupBy(fields, ({ note }) => note.value);
  const bitsOf = (index: number): number | undefined =>
    own.get(index)?.reduce((sum, { length }) => sum + length, 0);
  yield {
    rarity: 2,
    of: bitsOf,
    describe: (least, most) =>
      `should take ${least === most ? formatBitCount(least) : `${between(least, most)} bits`}`,
  };
  const isPatched = (index: number): boolean =>
    own.get(index)?.some(({ note }) => note.role === 'exception') ?? false;
  yield flag(1, 'is an exception of its block', isPatched);
  for (const word of [8, 32, 64]) {
    const crosses = ({ spans: [{ start, length }, ...others] }: StreamField): boolean =>
      others.length > 0 || Math.floor(start / word) !== Math.floor((start + length - 1) / word);
    const text = `has a field that crosses from one ${word === 8 ? 'byte' : `${word}-bit word`} into the next`;
    yield flag(3, text, (index) => own.get(index)?.some(crosses) ?? false);
  }

  const governing = fields.filter(({ note }) => note.governs && note.governs.count > 1);
  for (const [kind, group] of groupBy(governing, (field) => field.kind)) {
    const governor = new Map<number, StreamField>();
    const greatest = new Map<StreamField, Int>();
    for (const field of group) {
      const { first = 0, end = 0 } = valuesUnder(field.note) ?? {};
      for (let index = first; index < Math.min(end, stored.length); index++) {
        governor.set(index, field);
        if (stored.get(index) > (greatest.get(field) ?? -Infinity)) greatest.set(field, stored.get(index));
      }
    }
    const under = (number: (field: StreamField, index: number) => number | undefined) => (index: number) => {
      const field = governor.get(index);
      return field && number(field, index);
    };
    const unit = group[0].unit.kind;
    const labelOf = (number: number): string | undefined =>
      group.find(({ spelled }) => spelled === number)?.note.meaning;
    yield {
      rarity: 2,
      of: under(({ spelled }) => (spelled === undefined ? undefined : Number(spelled))),
      describe: (least, most) =>
        `belongs to a ${unit} whose "${kind}" should be ${between(least, most)}${least === most ? ` (${labelOf(least)})` : ''}`,
    };
    const placeIn = under(({ note }, index) => index - (note.governs?.first ?? 0));
    yield {
      rarity: 3,
      of: placeIn,
      describe: (least, most) =>
        most === 0
          ? `is the first of its ${unit}`
          : `stands at place ${between(least, most)} of its ${unit}, counted from 0`,
    };
    yield {
      rarity: 3,
      of: under(({ note }, index) => (valuesUnder(note)?.end ?? 0) - index),
      describe: (least, most) =>
        least > 1
          ? undefined
          : `is ${most === 1 ? 'the last' : `among the last ${plural(most, 'value')}`} of its ${unit}`,
    };
    const isIn = (test: (field: StreamField, index: number) => boolean) => (index: number) =>
      under((field) => Number(test(field, index)))(index) === 1;
    yield flag(
      3,
      `is the largest of its ${unit}`,
      isIn((field, index) => stored.get(index) === greatest.get(field)),
    );
    yield flag(
      2,
      `belongs to the last ${unit}`,
      isIn((field) => field === group.at(-1)),
    );
    yield flag(
      3,
      `belongs to a ${unit} after the first`,
      isIn((field) => field !== group[0]),
    );
  }
}

/** The same attributes of the number before and of the one after, since a mistake may strike a neighbour. */
export function ofNeighbours(attributes: readonly Attribute[], count: number): Attribute[] {
  return (
    [
      ['follows', -1],
      ['comes before', 1],
    ] as const
  ).flatMap(([relation, step]) =>
    attributes
      .filter(({ rarity }) => rarity < NEIGHBOUR_RARITY)
      .map(({ rarity, of, describe }) => ({
        rarity: rarity + NEIGHBOUR_RARITY + 1,
        of: (index: number) => (index + step >= 0 && index + step < count ? of(index + step) : undefined),
        describe(least: number, most: number) {
          const text = describe(least, most);
          return text && `${relation} one that ${text}`;
        },
      })),
  );
}
