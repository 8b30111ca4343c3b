import type { BitReader } from '../../bits/reader';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import { formatInt } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, integerOrAuto } from '../options';
import { readVarint, writeVarint } from '../shared/varint';
import {
  type Divisor,
  MAX_DIVIDED,
  QuotientCursor,
  dividedDomain,
  divisorOf,
  surveyValues,
  writeDivided,
} from './quotient-code';
import { UNARY_POLARITY, countSourceOfRuns } from './unary-part';

/** ln 2, as the textbooks round it. This share of the mean is the best divisor for geometric values. */
const SHARE_OF_MEAN = 0.69;

function chooseDivisor(numbers: Float64Array): number {
  const { mean, leastDivisor } = surveyValues(numbers);
  return Math.max(leastDivisor, Math.round(SHARE_OF_MEAN * mean));
}

function readDivisor(reader: BitReader, out: Sink): Divisor {
  const b = readVarint(reader);
  const origin = `b = ${formatInt(b)}, chosen as ${SHARE_OF_MEAN} × the mean of the stored numbers`;
  out.trace?.field(reader.last, {
    role: 'header',
    name: 'divisor',
    label: `b ${formatInt(b)}`,
    meaning: origin,
  });
  if (b >= 1 && b <= MAX_DIVIDED) return divisorOf(b, origin);
  throw new Damage({
    kind: 'header',
    message: 'The stored divisor is out of range.',
    expected: '1 to 2^32',
    found: formatInt(b),
    span: reader.last,
  });
}

/**
 *     [ b: varint, if b=auto ]    b = 5, x = 14:    001 110        13 = 2 × 5 + 3
 *                                                   │   └ the remainder of x − 1 in truncated binary
 *                                                   └ its quotient in unary
 */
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
  open(input, { b, unary }) {
    const divisor = b === 'auto' ? readDivisor : divisorOf(b, `b = ${formatInt(b)}, fixed by the layout`);
    return new QuotientCursor(input, divisor, unary);
  },
});
