import { writeUnary } from '../../bits/unary';
import type { BitWriter } from '../../bits/writer';
import type { Reader } from '../../decode/reader';
import { sumText } from '../../decode/transform';
import {
  type Int,
  MAX_UINT64,
  add,
  bitLength,
  lowBits,
  shiftLeft,
  shiftRight,
  subtract,
} from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, integer } from '../options';
import { bulkZeta } from './elias-bulk';
import { describeRun } from './runs';

/** Numbers end below 2^64, which cuts the last interval short. */
const TOP_BIT = 63;

/** The bits of a number of interval `h` in its short form. */
function shortWidth(h: number, k: number): number {
  return Math.min(TOP_BIT, h * k + k - 1);
}

function writeZeta(out: BitWriter, value: Int, k: number): void {
  const number = add(value, 1);
  const h = Math.floor((bitLength(number) - 1) / k);
  writeUnary(out, h, 'zeros');
  if (bitLength(number) === h * k + 1) {
    out.write(lowBits(number, h * k), shortWidth(h, k));
  } else {
    out.write(shiftRight(number, 1), shortWidth(h, k));
    out.write(lowBits(number, 1), 1);
  }
}

/** Reads the place of a number in interval `h`, and returns the number. */
function readInInterval(r: Reader, h: number, k: number): Int {
  const least = shiftLeft(1, h * k);
  r.need(shortWidth(h, k), 'a codeword');
  const field = r.bits64(shortWidth(h, k), 'remainder', (field) => ({
    label: formatInt(field),
    meaning: `${formatInt(field)}, ${field < least ? `below 2^${h * k}: the short form` : `not below 2^${h * k}: one more bit follows`}`,
  }));
  if (field < least) {
    r.explain?.derive('stored', `2^${h * k} + ${formatInt(field)} = ${formatInt(add(least, field))}`);
    return add(least, field);
  }
  r.need(1, 'a codeword');
  const bit = r.bits(1, 'last bit', (bit) => ({ label: String(bit) }));
  const number = add(shiftLeft(field, 1), bit);
  r.explain?.derive('stored', `2 × ${formatInt(field)} + ${bit} = ${formatInt(number)}`);
  return number;
}

/**
 * The zeta codes (Boldi and Vigna, "Codes for the World Wide Web", 2005), from zero as in WebGraph.
 *
 *     k = 3, 7 + 1 = 8    01 00000
 *                         │  └ its place in that interval, in minimal binary
 *                         └ h = 1: it lies from 2^(hk) up to 2^(hk + k)
 */
export const zeta = defineCodec({
  id: 'zeta',
  title: 'Zeta',
  family: 'bit',
  summary:
    'The value plus one: its interval between powers of 2^k in unary, then its place there in minimal binary.',
  traits: { acceptsAnyBytes: () => true, isSpecialised: true },
  options: {
    k: integer(3, 1, 16, 'The bits that each further interval adds; 1 gives Exp-Golomb.'),
    ...BIT_STREAM_OPTIONS,
  },
  domain: () => ({ min: 0, max: MAX_UINT64 - 1n, order: 'any' }),
  countSource: () => 'implied',
  packing: bitStreamPacking,
  encode(values, out, { k }) {
    for (let index = 0; index < values.length; index++) writeZeta(out, values.get(index), k);
  },
  unit(r, _state, { k }) {
    r.explain?.codeword();
    const h = r.unary('zeros', Math.floor(TOP_BIT / k), 'interval', (h) => ({
      role: 'length',
      label: String(h),
      meaning: `${describeRun(h, 'zeros')}, so the number is at least 2^${h * k}, and ${plural(shortWidth(h, k), 'bit follows', 'bits follow')}`,
      tag: h,
    }));
    const number = readInInterval(r, h, k);
    const exact = subtract(number, 1);
    r.explain?.derive('less one', sumText(number, -1, exact));
    r.emit(exact);
  },
  bulk: bulkZeta,
});
