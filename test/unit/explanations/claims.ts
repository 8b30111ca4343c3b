import type { Field } from '../../../src/core/decode/recorder';
import type { Role } from '../../../src/core/decode/trace';

/** Whether the numbers that a pattern captured are true of the field's bits. */
type Check = (field: Field, ...numbers: bigint[]) => boolean;

/** The roles whose bits are a number. The others are flags, runs or table rows. */
const NUMBER_ROLES: readonly Role[] = [
  'payload',
  'low',
  'high',
  'exception',
  'patch',
  'dictionary',
  'header',
  'pointer',
];

/** The field's bits as a binary number. */
export function spelled({ bits, spans }: Field): bigint {
  return BigInt(`0b0${spans[0].order === 'lsb' ? [...bits].reverse().join('') : bits}`);
}

/** The field's bytes as a varint: seven bits of each, the lowest group first. */
function asVarint(field: Field): bigint | undefined {
  if (field.length % 8 !== 0) return undefined;
  const bytes = field.bits.match(/.{8}/g) ?? [];
  return bytes.reduceRight((sum, bits) => sum * 128n + (spelled({ ...field, bits }) % 128n), 0n);
}

/** The field's bits as a gamma code: a run of either bit, the bit that ends it, and as many bits again. */
function asGamma(field: Field): bigint | undefined {
  const run = (field.length - 1) / 2;
  if (!Number.isInteger(run) || !/^(?:0*1|1*0)$/.test(field.bits.slice(0, run + 1))) return undefined;
  return 2n ** BigInt(run) + spelled({ ...field, bits: field.bits.slice(run + 1) });
}

/** Truncated binary reads the short codeword first, and then one more bit as the lowest, in either bit order. */
function asLongRemainder(field: Field): bigint {
  return 2n * spelled({ ...field, bits: field.bits.slice(0, -1) }) + BigInt(field.bits.slice(-1));
}

function deltaLength(number: bigint): number {
  const length = bitLength(number);
  return length + 2 * bitLength(BigInt(length)) - 2;
}

function bitLength(number: bigint): number {
  return number.toString(2).length;
}

function isRun(bit: string, end = ''): Check {
  return ({ bits }, count) => bits === bit.repeat(Number(count)) + end;
}

const isSpelled: Check = (field, number) => number === spelled(field);
const isLength: Check = ({ length }, count) => count === BigInt(length);
/** For a meaning that depends on other fields too. Only the goldens check it. */
const isUnchecked: Check = () => true;

/** How to hold a meaning against its bits. The first pattern that matches counts, and N stands for a number. */
const CLAIMS: readonly [pattern: string, check: Check][] = [
  ['^N zeros?(?:,|:| and the bit)', isRun('0', '1')],
  ['^N ones?(?:,|:| and the bit)', isRun('1', '0')],
  ['^N unused bits?$', (field, count) => isLength(field, count) && !field.bits.includes('1')],
  ['^N empty buckets', isRun('0')],
  ['^N–N are absent', (field, first, last) => isRun('0')(field, last - first + 1n)],
  ['^N is absent', ({ bits }) => bits === '0'],
  ['^is set', ({ bits }) => bits === '1'],
  ['^the value takes N byte', (field, bytes) => bytes === spelled(field) + 1n],
  ['^the value has 2\\^N \\+ N', (field, width, rest) => isLength(field, width) && isSpelled(field, rest)],
  ['^16 − N = \\d+ unit', isSpelled],
  ['^γ\\(N\\)', (field, number) => number === asGamma(field)],
  ['^γ\\(N \\+ 1\\)', (field, number) => number + 1n === asGamma(field)],
  ['^δ\\(N\\)', ({ length }, number) => length === deltaLength(number)],
  ['^δ\\(N \\+ 1\\)', ({ length }, number) => length === deltaLength(number + 1n)],
  ['^offset N into .*plain binary', isSpelled],
  ['^offset \\S+ .*each takes N bit', isLength],
  [
    '^offset N .*minimal: N(?:–N take| takes) N bits?, the others N',
    ({ length }, offset, first, last = first, short, long) =>
      BigInt(length) === (offset >= first && offset <= last ? short : long),
  ],
  ['^N − N = N: remainders', (field, stored) => stored === asLongRemainder(field)],
  ['^[01]*·([01]+) = ', (field, low) => low === BigInt(spelled(field).toString(2))],
  ['^N values? in blocks of', isUnchecked],
  ['^select₁\\S+ −', ({ bits }) => bits === '1'],
  ['^[01]+ = \\d+: the |lies in bucket', ({ bits }) => /^0*1$/.test(bits)],
  ['^added to the block entry', isUnchecked],
  ['^bit k − 1 is set', isUnchecked],
];

const PATTERNS = CLAIMS.map(([pattern]) => new RegExp(pattern.replaceAll('N', '(\\d+)')));

/** "1,234" becomes "1234". */
export function withoutSeparators(text: string): string {
  return text.replace(/(?<=\d),(?=\d{3})/g, '');
}

/** Whether a field's meaning is true of its bits. Where no pattern knows better, it must name the number they spell. */
export function isTrueOfBits(field: Field): boolean {
  if (field.length === 0 || field.bits.length < field.length) return true;
  // A header that is repeated far from its place names only what it comes to.
  if (field.echo && field.role === 'header') return true;
  const meaning = withoutSeparators(field.meaning);
  for (const [at, pattern] of PATTERNS.entries()) {
    const captured = pattern.exec(meaning)?.slice(1);
    if (captured)
      return CLAIMS[at][1](field, ...(captured.map((digits) => digits && BigInt(digits)) as bigint[]));
  }
  const numbers = (meaning.match(/\d+/g) ?? []).map(BigInt);
  if (numbers.length === 0 || !NUMBER_ROLES.includes(field.role)) return true;
  if (/^\d/.test(meaning) && field.role !== 'header') return isSpelled(field, numbers[0]);
  return numbers.some((number) => [spelled, asVarint, asGamma].some((read) => read(field) === number));
}
