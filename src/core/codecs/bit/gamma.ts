import type { BitWriter } from '../../bits/writer';
import type { Sink } from '../../decode/sink';
import { type Int, lowBits } from '../../integers';
import { plural } from '../../wording';
import { defineCodec } from '../codec';
import { bitStreamPacking } from '../options';
import { ELIAS_OPTIONS, EliasCursor, eliasDomain, remainderWidth, scanRemainder } from './elias';
import type { BitScanner } from './scanner';
import { type Polarity, countSourceOfRuns, describeRun, readUnary, writeUnary } from './unary-part';

/**
 *     59 = 111011    000001 11011
 *                    │      └ the bits below the leading one
 *                    └ five zeros: five bits follow
 */
export function writeGamma(out: BitWriter, value: Int, polarity: Polarity = 'zeros'): void {
  const width = remainderWidth(value);
  writeUnary(out, width, polarity);
  out.write(lowBits(value, width), width);
}

export class GammaCursor extends EliasCursor {
  protected readWidth(out: Sink): number {
    const width = readUnary(this.reader, this.polarity, this.maxWidth);
    out.trace?.field(this.reader.last, {
      role: 'length',
      name: 'length',
      label: String(width),
      meaning: `${describeRun(width, this.polarity)}, so ${plural(width, 'bit follows', 'bits follow')}`,
      tag: width,
      value: out.index,
    });
    return width;
  }

  protected scanValue(bits: BitScanner): number {
    return scanRemainder(bits, bits.run(this.flip));
  }
}

export const gamma = defineCodec({
  id: 'gamma',
  title: 'Elias gamma',
  family: 'bit',
  summary: 'The length of a value in unary, then its bits below the leading one.',
  options: ELIAS_OPTIONS,
  domain: eliasDomain,
  countSource: countSourceOfRuns,
  packing: bitStreamPacking,
  encode(values, out, { unary }) {
    for (let index = 0; index < values.length; index++) writeGamma(out, values.get(index), unary);
  },
  open: (input, { unary, zero }) => new GammaCursor(input, unary, zero),
});
