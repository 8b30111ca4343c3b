import type { Polarity } from '../../bits/unary';
import type { BitWriter } from '../../bits/writer';
import type { Reader } from '../../decode/reader';
import { type Int, lowBits } from '../../integers';
import { plural } from '../../wording';
import { defineCodec } from '../codec';
import { bitStreamPacking } from '../options';
import { bulkDelta } from './elias-bulk';
import {
  ELIAS_OPTIONS,
  eliasDomain,
  maxRemainderWidth,
  readRemainder,
  remainderWidth,
  writeGamma,
} from './gamma';
import { countSourceOfRuns, describeRun } from './runs';

/** A length of 64 has six bits below its leading one. */
const MAX_LENGTH_BITS = 6;

/**
 * The delta code (Elias, 1975).
 *
 *     59 = 111011    001 10 11011
 *                    │      └ the bits below the leading one
 *                    └ gamma(6): the value has six bits
 */
export function writeDelta(out: BitWriter, value: Int, polarity: Polarity = 'zeros'): void {
  const width = remainderWidth(value);
  writeGamma(out, width + 1, polarity);
  out.write(lowBits(value, width), width);
}

/** Reads the number of bits of a value, which is in gamma. */
function readLength(r: Reader, polarity: Polarity): number {
  const run = r.unary(polarity, MAX_LENGTH_BITS, 'length of the length', (run) => ({
    role: 'length',
    label: String(run),
    meaning: `${describeRun(run, polarity)}, so ${run === 0 ? 'the value has 1 bit' : `the length is in the next ${plural(run, 'bit')}`}`,
    tag: run === 0 ? 0 : undefined,
  }));
  r.need(run, 'a codeword');
  const leadingOne = 1 << run;
  const rest = r.bits(run, 'length', (rest) => ({
    role: 'length',
    label: String(leadingOne + rest),
    meaning: `the value has 2^${run} + ${rest} = ${leadingOne + rest} bits, so after its leading one ${plural(leadingOne + rest - 1, 'bit follows', 'bits follow')}`,
    tag: leadingOne + rest - 1,
  }));
  return leadingOne + rest;
}

export const delta = defineCodec({
  id: 'delta',
  title: 'Elias delta',
  family: 'bit',
  summary: 'The length of a value in gamma, then its bits below the leading one.',
  traits: { cheapestNumber: 1, optionKinds: { zero: 'encoder-only' } },
  options: ELIAS_OPTIONS,
  domain: eliasDomain,
  countSource: countSourceOfRuns,
  packing: bitStreamPacking,
  encode(values, out, { unary }) {
    for (let index = 0; index < values.length; index++) writeDelta(out, values.get(index), unary);
  },
  unit(r, _state, options) {
    r.explain?.codeword();
    const start = r.position;
    const length = readLength(r, options.unary);
    if (length - 1 > maxRemainderWidth(options)) {
      const sides = { expected: 'at most 64 bits', found: `${length} bits`, span: r.span(start) };
      throw r.damage('overflow', 'A codeword gives a length that no value has.', sides);
    }
    r.emit(readRemainder(r, length - 1));
  },
  bulk: bulkDelta,
});
