import type { BitReader } from '../../bits/reader';
import { type Polarity, writeUnary } from '../../bits/unary';
import { writeVarint } from '../../bits/varint';
import type { BitWriter } from '../../bits/writer';
import type { Reader } from '../../decode/reader';
import { bitLength, powerOfTwo } from '../../integers';
import { formatInt, plural } from '../../wording';
import { type Domain, defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, integerOrAuto } from '../options';
import { bulkGolomb } from './golomb-bulk';
import { RUN_LIMIT, UNARY_POLARITY, countSourceOfRuns, describeRun } from './runs';

/**
 * The Golomb code (Golomb, 1966).
 *
 *     [ b: varint, if b=auto ]    b = 5, x = 14:    001 110        13 = 2 × 5 + 3
 *                                                   │   └ the remainder of x − 1 in truncated binary
 *                                                   └ its quotient in unary
 */
export interface Divisor {
  readonly value: number;
  /** The bits of a long remainder. */
  readonly width: number;
  /** Remainders below this take one bit less. It is 0 for a power of two. */
  readonly cutoff: number;
}

/** A code stores x − 1, which has 32 bits. No divisor needs to be larger either. */
const MAX_DIVIDED = 2 ** 32;
/** ln 2, as the textbooks round it. This share of the mean is the best divisor for geometric values. */
const SHARE_OF_MEAN = 0.69;

export function divisorOf(value: number): Divisor {
  const width = bitLength(value - 1);
  return { value, width, cutoff: powerOfTwo(width) - value };
}

/** A fixed divisor limits the values, since a quotient is written in unary. */
export function dividedDomain(divisor: number | 'auto'): Domain {
  const max = divisor === 'auto' ? MAX_DIVIDED : Math.min(MAX_DIVIDED, divisor * RUN_LIMIT);
  return { min: 1, max, order: 'any' };
}

/** The mean of some values, and the least divisor under which none has too long a quotient. */
export function surveyValues(numbers: Float64Array): { mean: number; leastDivisor: number } {
  let sum = 0;
  let largest = 0;
  for (let index = 0; index < numbers.length; index++) {
    sum += numbers[index];
    if (numbers[index] > largest) largest = numbers[index];
  }
  return { mean: sum / numbers.length, leastDivisor: Math.ceil(largest / RUN_LIMIT) };
}

export function writeDivided(
  out: BitWriter,
  numbers: Float64Array,
  divisor: Divisor,
  polarity: Polarity,
): void {
  const { value, width, cutoff } = divisor;
  for (let index = 0; index < numbers.length; index++) {
    const quotient = Math.floor((numbers[index] - 1) / value);
    const remainder = numbers[index] - 1 - quotient * value;
    writeUnary(out, quotient, polarity);
    if (cutoff === 0) {
      out.write(remainder, width);
    } else if (remainder < cutoff) {
      out.write(remainder, width - 1);
    } else {
      // The last bit is a field of its own, so that the code is prefix-free in either bit order.
      out.write((remainder + cutoff) >>> 1, width - 1);
      out.write((remainder + cutoff) & 1, 1);
    }
  }
}

/** Truncated binary: a short codeword, which takes one bit more if it is not below the cutoff. */
function readTruncated(raw: BitReader, { width, cutoff }: Divisor): number {
  const shortWidth = cutoff === 0 ? width : width - 1;
  raw.require(shortWidth, 'a codeword');
  const short = raw.read(shortWidth);
  if (cutoff === 0 || short < cutoff) return short;
  // A codeword that is cut short is reported from its start.
  raw.position -= shortWidth;
  raw.require(width, 'a codeword');
  raw.position += shortWidth;
  return 2 * short + raw.read(1) - cutoff;
}

function describeRemainder(remainder: number, { width, cutoff }: Divisor): string {
  const [text, shift] = [formatInt(remainder), formatInt(cutoff)];
  if (cutoff === 0) return text;
  if (remainder < cutoff) return `${text}: remainders below ${shift} take only ${plural(width - 1, 'bit')}`;
  return `${formatInt(remainder + cutoff)} − ${shift} = ${text}: remainders from ${shift} up take ${width} bits, with ${shift} added`;
}

/** Reads one codeword of a code that starts at `least`. `origin` says where the divisor came from, for the card. */
export function readDivided(
  r: Reader,
  divisor: Divisor,
  polarity: Polarity,
  origin: () => string,
  least: 0 | 1 = 1,
): number {
  r.explain?.codeword();
  const quotient = r.unary(polarity, RUN_LIMIT - 1, 'quotient', (quotient) => ({
    role: 'length',
    label: formatInt(quotient),
    meaning: `${describeRun(quotient, polarity)}: the quotient is ${formatInt(quotient)}`,
    tag: quotient,
  }));
  const remainder = r.coded(
    (raw) => readTruncated(raw, divisor),
    'remainder',
    (remainder) => ({
      label: formatInt(remainder),
      meaning: describeRemainder(remainder, divisor),
    }),
  );
  const value = quotient * divisor.value + remainder + least;
  r.explain?.derive('divisor', origin());
  r.explain?.derive(
    'stored',
    `${formatInt(quotient)} × ${formatInt(divisor.value)} + ${formatInt(remainder)}${least === 1 ? ' + 1' : ''} = ${formatInt(value)}`,
  );
  return value;
}

function chooseDivisor(numbers: Float64Array): number {
  const { mean, leastDivisor } = surveyValues(numbers);
  return Math.max(leastDivisor, Math.round(SHARE_OF_MEAN * mean));
}

function describeDivisor(b: number, isStored: boolean): string {
  const how = isStored
    ? `chosen as ${SHARE_OF_MEAN} × the mean of the stored numbers`
    : 'fixed by the layout';
  return `b = ${formatInt(b)}, ${how}`;
}

function readDivisor(r: Reader): number {
  r.explain?.unit('Header', { shape: 'block' });
  const b = Number(
    r.varint('divisor', (b) => ({
      label: `b ${formatInt(Number(b))}`,
      meaning: describeDivisor(Number(b), true),
    })),
  );
  if (b >= 1 && b <= MAX_DIVIDED) return b;
  throw r.damage('header', 'The stored divisor is out of range.', { expected: '1 to 2^32', found: b });
}

export const golomb = defineCodec({
  id: 'golomb',
  title: 'Golomb',
  family: 'bit',
  summary: 'The quotient of x − 1 by b in unary, then the remainder in truncated binary.',
  traits: { acceptsAnyBytes: () => true, optionKinds: { b: 'divisor' } },
  options: {
    b: integerOrAuto(1, MAX_DIVIDED, 'The divisor; auto takes 0.69 × the mean and stores it as a varint.'),
    unary: UNARY_POLARITY,
    ...BIT_STREAM_OPTIONS,
  },
  domain: ({ b }) => dividedDomain(b),
  countSource: countSourceOfRuns,
  packing: bitStreamPacking,
  encode(values, out, { b, unary }) {
    if (values.length === 0) return;
    const numbers = values.numbers();
    const divisor = b === 'auto' ? chooseDivisor(numbers) : b;
    if (b === 'auto') writeVarint(out, divisor);
    writeDivided(out, numbers, divisorOf(divisor), unary);
  },
  joinsSteps: ({ b }) => b !== 'auto',
  start(r, { b }) {
    if (b !== 'auto') return divisorOf(b);
    if (r.isExhausted) return undefined;
    return divisorOf(readDivisor(r));
  },
  unit(r, divisor, { b, unary }) {
    r.emit(readDivided(r, divisor, unary, () => describeDivisor(divisor.value, b === 'auto')));
  },
  bulk: bulkGolomb,
});
