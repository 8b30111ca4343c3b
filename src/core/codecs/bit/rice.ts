import type { Reader } from '../../decode/reader';
import { bitLength, powerOfTwo } from '../../integers';
import { formatInt } from '../../wording';
import { MAX_WIDTH, checkWidth } from '../block/packed-block';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, integerOrAuto } from '../options';
import { type Divisor, dividedDomain, divisorOf, readDivided, surveyValues, writeDivided } from './golomb';
import { bulkGolomb } from './golomb-bulk';
import { UNARY_POLARITY, countSourceOfRuns } from './runs';

const CHOSEN = 'chosen to make the list shortest';

function sizeUnder(numbers: Float64Array, k: number): number {
  const scale = 1 / powerOfTwo(k);
  let bits = numbers.length * (k + 1);
  for (let index = 0; index < numbers.length; index++) bits += Math.floor((numbers[index] - 1) * scale);
  return bits;
}

/** The size is convex in k and least below the length of the mean, so a walk down from there finds the best. */
function chooseWidth(numbers: Float64Array): number {
  const { mean, leastDivisor } = surveyValues(numbers);
  const least = bitLength(leastDivisor - 1);
  let k = Math.max(least, Math.min(MAX_WIDTH, bitLength(Math.floor(mean))));
  for (let size = sizeUnder(numbers, k); k > least; k--) {
    const sizeBelow = sizeUnder(numbers, k - 1);
    if (sizeBelow > size) break;
    size = sizeBelow;
  }
  return k;
}

function readWidth(r: Reader): number {
  r.explain?.unit('Header', { shape: 'block' });
  r.need(8, 'the header');
  const k = r.bits(8, 'remainder width', (k) => ({
    label: `k ${k}`,
    meaning: `remainders have k = ${k} bits, ${CHOSEN}`,
  }));
  checkWidth(k, r.last);
  return k;
}

function describeDivisor({ value, width }: Divisor, isStored: boolean): string {
  return `2^k = ${formatInt(value)}, with k = ${width} ${isStored ? CHOSEN : 'fixed by the layout'}`;
}

/**
 * The Rice code (Rice, 1971): a Golomb code whose divisor is a power of two.
 *
 *     [ k: 8 bits, if k=auto ]    k = 2, x = 14:    0001 01        13 = 3 × 4 + 1
 *                                                   │    └ the low k bits of x − 1
 *                                                   └ the rest of it in unary
 */
export const rice = defineCodec({
  id: 'rice',
  title: 'Rice',
  family: 'bit',
  summary: 'Golomb with b = 2^k: the high part of x − 1 in unary, then its low k bits.',
  traits: { acceptsAnyBytes: () => true, optionKinds: { k: 'divisor-exponent' } },
  options: {
    k: integerOrAuto(
      0,
      MAX_WIDTH,
      'Bits of a remainder; auto takes what is shortest and stores it in a byte.',
    ),
    unary: UNARY_POLARITY,
    ...BIT_STREAM_OPTIONS,
  },
  domain: ({ k }) => dividedDomain(k === 'auto' ? k : powerOfTwo(k)),
  countSource: countSourceOfRuns,
  packing: bitStreamPacking,
  encode(values, out, { k, unary }) {
    if (values.length === 0) return;
    const numbers = values.numbers();
    const width = k === 'auto' ? chooseWidth(numbers) : k;
    if (k === 'auto') out.write(width, 8);
    writeDivided(out, numbers, divisorOf(powerOfTwo(width)), unary);
  },
  joinsSteps: ({ k }) => k !== 'auto',
  start(r, { k }) {
    if (k !== 'auto') return divisorOf(powerOfTwo(k));
    return r.isExhausted ? undefined : divisorOf(powerOfTwo(readWidth(r)));
  },
  unit(r, divisor, { k, unary }) {
    r.emit(readDivided(r, divisor, unary, () => describeDivisor(divisor, k === 'auto')));
  },
  bulk: bulkGolomb,
});
