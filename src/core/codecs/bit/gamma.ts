import type { BitWriter } from '../../bits/writer';
import { Cursor, type CursorInput } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import { type Int, MAX_UINT64, add, bitLength, lowBits, shiftLeft } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking } from '../options';
import { type Polarity, UNARY_POLARITY, describeRun, readUnary, writeUnary } from './unary-part';

/**
 *     59 = 111011    000001 11011
 *                    │      └ the bits below the leading one
 *                    └ five zeros: five bits follow
 */
export function writeGamma(out: BitWriter, value: Int, polarity: Polarity = 'zeros'): void {
  const width = bitLength(value) - 1;
  writeUnary(out, width, polarity);
  out.write(lowBits(value, width), width);
}

export class GammaCursor extends Cursor {
  constructor(
    input: CursorInput,
    private readonly polarity: Polarity,
  ) {
    super(input);
  }

  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    const { reader } = this;
    const { trace, index } = out;
    trace?.unit(`Codeword ${formatInt(index)}`);
    const width = readUnary(reader, this.polarity, 63);
    trace?.field(reader.last, {
      role: 'length',
      name: 'length',
      label: String(width),
      meaning: `${describeRun(width, this.polarity)}, so ${plural(width, 'bit follows', 'bits follow')}`,
      tag: width,
      value: index,
    });
    reader.require(width, 'a codeword');
    const rest = reader.readInt(width);
    const value = add(shiftLeft(1, width), rest);
    if (width > 0) {
      trace?.field(reader.last, {
        role: 'payload',
        name: 'remainder',
        label: formatInt(rest),
        meaning: formatInt(rest),
        value: index,
      });
    }
    trace?.derive(index, 'stored', `2^${width} + ${formatInt(rest)} = ${formatInt(value)}`);
    this.emit(out, value);
  }
}

export const gamma = defineCodec({
  id: 'gamma',
  title: 'Elias gamma',
  family: 'bit',
  summary: 'The length of a value in unary, then its bits below the leading one.',
  options: { unary: UNARY_POLARITY, ...BIT_STREAM_OPTIONS },
  domain: () => ({ min: 1, max: MAX_UINT64, order: 'any' }),
  // With ones first, a zero is a whole codeword, so padding reads as values.
  countSource: ({ unary }) => (unary === 'zeros' ? 'implied' : 'approximate'),
  packing: bitStreamPacking,
  encode(values, out, { unary }) {
    for (let index = 0; index < values.length; index++) writeGamma(out, values.get(index), unary);
  },
  open: (input, { unary }) => new GammaCursor(input, unary),
});
