import { type Polarity, writeUnary } from '../../bits/unary';
import type { BitWriter } from '../../bits/writer';
import type { Reader } from '../../decode/reader';
import { type Int, MAX_UINT64, add, bitLength, lowBits, shiftLeft } from '../../integers';
import { formatInt, plural } from '../../wording';
import { type Domain, defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, type ValuesOf, bitStreamPacking, choice } from '../options';
import { bulkGamma } from './elias-bulk';
import { UNARY_POLARITY, countSourceOfRuns, describeRun } from './runs';

/**
 * The gamma code (Elias, 1975).
 *
 *     59 = 111011    000001 11011
 *                    │      └ the bits below the leading one
 *                    └ five zeros: five bits follow
 */
export const ELIAS_OPTIONS = {
  unary: UNARY_POLARITY,
  zero: choice(['none', 'wraps'], 'Zero has no codeword, or is written as 2^64, which wraps to it.'),
  ...BIT_STREAM_OPTIONS,
};
type EliasOptions = ValuesOf<typeof ELIAS_OPTIONS>;

/** The options under which other layouts embed gamma and delta. */
export const TEXTBOOK_ELIAS = { unary: 'zeros', zero: 'none' };

/** The width at which a value wraps to zero. */
const WRAP_WIDTH = 64;

export function eliasDomain({ zero }: EliasOptions): Domain {
  return { min: zero === 'wraps' ? 0 : 1, max: MAX_UINT64, order: 'any' };
}

export function maxRemainderWidth({ zero }: EliasOptions): number {
  return zero === 'wraps' ? WRAP_WIDTH : WRAP_WIDTH - 1;
}

/** The number of bits below the leading one. Zero stands for 2^64. */
export function remainderWidth(value: Int): number {
  return value === 0 ? WRAP_WIDTH : bitLength(value) - 1;
}

export function writeGamma(out: BitWriter, value: Int, polarity: Polarity = 'zeros'): void {
  const width = remainderWidth(value);
  writeUnary(out, width, polarity);
  out.write(lowBits(value, width), width);
}

/** Starts a codeword, and reads how many bits its value has below the leading one. */
export function readGammaWidth(r: Reader, polarity: Polarity, maxWidth: number): number {
  r.explain?.codeword();
  return r.unary(polarity, maxWidth, 'length', (width) => ({
    role: 'length',
    label: String(width),
    meaning: `${describeRun(width, polarity)}, so ${plural(width, 'bit follows', 'bits follow')}`,
    tag: width,
  }));
}

/** Reads the `width` bits below the leading one of a value, and returns the value. */
export function readRemainder(r: Reader, width: number, past64Bits: 'wraps' | 'exact' = 'wraps'): Int {
  r.need(width, 'a codeword');
  const rest = r.bits64(width, 'remainder', (rest) => ({ label: formatInt(rest) }));
  const wraps = width === WRAP_WIDTH && past64Bits === 'wraps';
  const value = wraps ? rest : add(shiftLeft(1, width), rest);
  r.explain?.derive(
    'stored',
    `2^${width} + ${formatInt(rest)} ${wraps ? 'wraps to' : '='} ${formatInt(value)}`,
  );
  return value;
}

export const gamma = defineCodec({
  id: 'gamma',
  title: 'Elias gamma',
  family: 'bit',
  summary: 'The length of a value in unary, then its bits below the leading one.',
  traits: { cheapestNumber: 1, optionKinds: { zero: 'encoder-only' } },
  options: ELIAS_OPTIONS,
  domain: eliasDomain,
  countSource: countSourceOfRuns,
  packing: bitStreamPacking,
  encode(values, out, { unary }) {
    for (let index = 0; index < values.length; index++) writeGamma(out, values.get(index), unary);
  },
  unit(r, _state, options) {
    r.emit(readRemainder(r, readGammaWidth(r, options.unary, maxRemainderWidth(options))));
  },
  bulk: bulkGamma,
});
