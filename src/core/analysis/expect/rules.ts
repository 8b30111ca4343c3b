import { type Int, bitLength, normalize, zigzagDecode, zigzagEncode } from '../../integers';
import { formatHex, formatInt, plural } from '../../wording';
import type { Change } from './faults';
import type { Quantity } from './quantity';
import type { CauseKind } from './report';

/**
 * One thing that an encoder may do to a number. If it turns each expected number into the one found it is a
 * cause, and if it only fits those that differ it is part of the pattern.
 */
export interface Rule {
  readonly kind: CauseKind;
  /** In bits, as if it were one of 2^rarity equally likely mistakes. */
  readonly rarity: number;
  /** Completes "Every value is …". */
  readonly text: string;
  /** The numbers that it concerns, where that is not all: "negative". */
  readonly only?: string;
  apply(number: bigint): bigint;
}

const { asIntN, asUintN } = BigInt;
const WORDS = [32, 64];
/** Where several widths fit, the widest claims the least, so it comes first. */
const WIDTHS = Array.from({ length: 64 }, (_, at) => 64 - at);
/** One change alone is believed only of a common mistake. */
const MAX_RARITY_OF_ONE_CHANGE = 8;

function rarityOfWidth(width: number): number {
  if ([8, 16, 32].includes(width)) return 4;
  return width % 7 === 0 || [24, 31, 53].includes(width) ? 8 : 11;
}

function magnitudeOf(number: bigint): bigint {
  return number < 0n ? -number : number;
}

/** The low `width` bits with their groups of `group` bits in reverse order. */
function reversed(number: bigint, width: number, group: number): bigint {
  let result = number >> BigInt(width);
  for (let at = 0; at < width; at += group)
    result = (result << BigInt(group)) | asUintN(group, number >> BigInt(at));
  return result;
}

/** What a varint holds whose writer takes seven bits at a time and then shifts by another amount. */
function regrouped(number: bigint, shift: number): bigint {
  return number < 128n ? number : (regrouped(number >> BigInt(shift), shift) << 7n) | (number & 127n);
}

/** What a signed varint holds whose writer stops at `last` without looking at the sign bit of its last group. */
function withoutSignByte(number: bigint, last: readonly bigint[]): bigint {
  let width = 7;
  while (number >> BigInt(width) !== 0n && number >> BigInt(width) !== -1n) width += 7;
  return last.includes(number >> BigInt(width)) ? asIntN(width, number) : number;
}

function rule(kind: CauseKind, rarity: number, text: string, apply: Rule['apply'], only?: string): Rule {
  return { kind, rarity, text, apply, only };
}

function* widthRules(): Generator<Rule> {
  for (const word of WORDS) {
    const text = `written as an unsigned ${word}-bit number`;
    yield rule('sign', 2, text, (n) => (n < 0n ? asUintN(word, n) : n), 'negative');
  }
  for (const width of WIDTHS) {
    const rarity = rarityOfWidth(width);
    const greatest = (1n << BigInt(width)) - 1n;
    const kind = width === 32 ? 'truncated-to-32-bits' : 'truncated';
    yield rule(kind, rarity, `cut to its low ${plural(width, 'bit')}`, (n) => asUintN(width, n));
    yield rule('truncated', rarity + 3, `capped at ${formatInt(greatest)}`, (n) =>
      n > greatest ? greatest : n,
    );
    yield rule('sign-extended', rarity + 1, `cut to a signed ${width}-bit number`, (n) => asIntN(width, n));
    for (const word of [16, ...WORDS].filter((bits) => bits > width)) {
      const text = `sign-extended from ${plural(width, 'bit')} to ${word}`;
      yield rule('sign-extended', rarity + 1, text, (n) => asUintN(word, asIntN(width, n)));
    }
    yield rule('bit-order', 12, `written with its low ${width} bits in reverse order`, (n) =>
      reversed(n, width, 1),
    );
    yield rule('shift', 10, `shifted right by ${plural(width, 'bit')}`, (n) => n >> BigInt(width));
  }
}

function* otherRules(): Generator<Rule> {
  yield rule('rounded', 6, 'rounded to a 32-bit float, which keeps 24 bits', (n) =>
    BigInt(Math.fround(Number(n))),
  );
  yield rule('rounded', 4, 'rounded to a 64-bit float, which keeps 53 bits', (n) => BigInt(Number(n)));
  yield rule('sign', 7, 'written without its sign', magnitudeOf, 'negative');
  yield rule('sign', 8, 'written as 0', (n) => (n < 0n ? 0n : n), 'negative');
  yield rule('sign', 8, 'negated', (n) => -n);
  for (const word of [16, ...WORDS]) {
    const text = `written with the bytes of its ${word} bits in reverse order`;
    yield rule('byte-order', 7, text, (n) => reversed(n, word, 8));
  }
  yield rule('bit-order', 9, 'written with the bits below its top one in reverse order', (n) =>
    n > 0n ? reversed(n, bitLength(n) - 1, 1) : n,
  );
  for (const shift of [8, 6]) {
    const text = `shifted by ${shift} bits after each group of 7`;
    yield rule('shift', shift === 8 ? 9 : 12, text, (n) => regrouped(n, shift));
  }
  const signByte =
    'one byte short: the byte that would hold only its sign is left out, so it reads with the other sign';
  yield rule('sign', 6, signByte, (n) => withoutSignByte(n, [0n, -1n]), 'wrong');
  yield rule('sign', 7, signByte, (n) => withoutSignByte(n, [0n]), 'wrong');
  yield rule('sign', 7, signByte, (n) => withoutSignByte(n, [-1n]), 'wrong');
  yield rule('zigzag', 9, 'mapped by zigzag once too often', (n) => BigInt(zigzagEncode(n)));
  yield rule('zigzag', 9, 'mapped back from zigzag once too often', (n) =>
    n < 0n ? n : BigInt(zigzagDecode(n)),
  );
}

/** Wrong forms of `(n << 1) ^ (n >> 63)`, as functions of the signed number. */
function* zigzagRules(): Generator<Rule> {
  const form = (text: string, map: Rule['apply']): Rule =>
    rule('zigzag', 7, `made by a zigzag that ${text}`, (stored) => map(BigInt(zigzagDecode(stored))));
  const signOf = (n: bigint): bigint => (n < 0n ? 1n : 0n);
  for (const word of WORDS) {
    const logical = `shifts logically (>>>), so that a negative ${word}-bit number is XORed with 1, not with all ones`;
    yield form(logical, (n) => asUintN(word, (n << 1n) ^ signOf(n)));
    yield form(`only doubles it in ${word} bits, without the XOR`, (n) => asUintN(word, n << 1n));
    for (const shift of [7, 15, 30, 31, 32, 62].filter((bits) => bits < word - 1)) {
      const text = `takes the sign of a ${word}-bit number with a shift by ${shift}, not by ${word - 1}`;
      yield form(text, (n) => asUintN(word, (n << 1n) ^ (n >> BigInt(shift))));
    }
  }
  yield form('works in 32 bits', (n) => asUintN(32, (n << 1n) ^ (asIntN(32, n) >> 31n)));
  yield form(
    'stores the magnitude and a sign bit, so that −1 becomes 3',
    (n) => (magnitudeOf(n) << 1n) | signOf(n),
  );
  yield form('has the signs the other way round, so that 1 is stored as 1 and −1 as 2', (n) =>
    BigInt(zigzagEncode(-n)),
  );
  yield form('loses the sign', (n) => magnitudeOf(n) << 1n);
}

function describeMask(mask: bigint): string {
  const top = bitLength(mask);
  if (mask === 1n << BigInt(top - 1)) return `bit ${top - 1}`;
  return mask === (1n << BigInt(top)) - 1n ? `its low ${top} bits` : `the bits ${formatHex(mask)}`;
}

export function describeNumber({ labels }: Quantity, number: Int): string {
  const label = labels?.get(number);
  return label === undefined ? formatInt(number) : `${formatInt(number)} (${label})`;
}

/** Rules with a parameter that is taken from the changes themselves, which one change alone would always fit. */
function* fittedRules(quantity: Quantity, changes: readonly Change[]): Generator<Rule> {
  const [expected, found] = [changes[0].expected, changes[0].found].map(BigInt);
  const priced = (parameter: bigint): number => 7 + bitLength(magnitudeOf(parameter));
  const [from, to] = [changes[0].expected, changes[0].found].map((number) =>
    describeNumber(quantity, number),
  );
  const replace = (n: bigint): bigint => (n === expected ? found : n);
  yield rule('replaced', priced(found), `${to} where it should be ${from}`, replace, 'wrong');

  const offset = found - expected;
  const side = offset < 0n ? 'small' : 'large';
  yield rule('bias', priced(offset), `${formatInt(magnitudeOf(offset))} too ${side}`, (n) => n + offset);
  const other = changes.find((change) => change.expected !== 0 && change.found !== 0) ?? changes[0];
  const [whole, part] = [other.found, other.expected].map(BigInt);
  if (part !== 0n && whole !== 0n && whole % part === 0n) {
    const factor = whole / part;
    yield rule('shift', priced(factor), `${formatInt(factor)} times what it should be`, (n) => n * factor);
  }
  if (expected < 0n || found < 0n) return;
  const mask = changes.reduce((bits, change) => bits | (BigInt(change.expected) ^ BigInt(change.found)), 0n);
  if (mask <= 0n) return;
  const isSimple = !describeMask(mask).startsWith('the bits');
  const rarity = isSimple ? 13 : priced(mask) + 6;
  yield rule('bit-lost', rarity, `written with ${describeMask(mask)} cleared`, (n) => n & ~mask);
  yield rule('bit-lost', rarity, `written with ${describeMask(mask)} set`, (n) => n | mask);
  yield rule('bit-lost', rarity, `written with ${describeMask(mask)} inverted`, (n) => n ^ mask);
  const cut = BigInt(bitLength(mask & -mask) - 1);
  const closeUp = (n: bigint): bigint => ((n >> (cut + 1n)) << cut) | asUintN(Number(cut), n);
  yield rule('bit-lost', 13, `written without its bit ${cut}, so that the higher bits move down`, closeUp);
}

let fixedRules: readonly Rule[] | undefined;

export function fits(rule: Rule, expected: Int, found: Int): boolean {
  return normalize(rule.apply(BigInt(expected))) === found;
}

/** The rules that fit every one of the changes, the most common first. */
export function rulesFitting(quantity: Quantity, changes: readonly Change[]): Rule[] {
  // Many rules turn different numbers into one and the same, which says nothing for any of them.
  const isFlattened =
    changes.every(({ found }) => found === changes[0].found) &&
    changes.some(({ expected }) => expected !== changes[0].expected);
  if (changes.length === 0) return [];
  return [
    ...(quantity.isZigzag ? zigzagRules() : []),
    ...(fixedRules ??= [...widthRules(), ...otherRules()]),
    ...(changes.length > 1 ? fittedRules(quantity, changes) : []),
  ]
    .filter(({ rarity }) => (changes.length > 1 && !isFlattened) || rarity <= MAX_RARITY_OF_ONE_CHANGE)
    .filter((candidate) => changes.every(({ expected, found }) => fits(candidate, expected, found)))
    .sort((left, right) => left.rarity - right.rarity);
}
