import type { BitWriter } from '../../bits/writer';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import { type Int, lowBits } from '../../integers';
import { plural } from '../../wording';
import { defineCodec } from '../codec';
import { bitStreamPacking } from '../options';
import { ELIAS_OPTIONS, EliasCursor, eliasDomain, remainderWidth, scanRemainder } from './elias';
import { writeGamma } from './gamma';
import { type BitScanner, NOT_SCANNED } from './scanner';
import { type Polarity, countSourceOfRuns, describeRun, readUnary } from './unary-part';

/** A length of 64 has six bits below its leading one. */
const MAX_LENGTH_BITS = 6;

/**
 *     59 = 111011    001 10 11011
 *                    │      └ the bits below the leading one
 *                    └ gamma(6): the value has six bits
 */
export function writeDelta(out: BitWriter, value: Int, polarity: Polarity = 'zeros'): void {
  const width = remainderWidth(value);
  writeGamma(out, width + 1, polarity);
  out.write(lowBits(value, width), width);
}

export class DeltaCursor extends EliasCursor {
  protected readWidth(out: Sink): number {
    const { reader } = this;
    const start = reader.position;
    const run = readUnary(reader, this.polarity, MAX_LENGTH_BITS);
    out.trace?.field(reader.last, {
      role: 'length',
      name: 'length of the length',
      label: String(run),
      meaning: `${describeRun(run, this.polarity)}, so ${run === 0 ? 'the value has 1 bit' : `the length is in the next ${plural(run, 'bit')}`}`,
      tag: run === 0 ? 0 : undefined,
      value: out.index,
    });
    if (run === 0) return 0;

    reader.require(run, 'a codeword');
    const rest = reader.read(run);
    const width = (1 << run) + rest - 1;
    out.trace?.field(reader.last, {
      role: 'length',
      name: 'length',
      label: String(width + 1),
      meaning: `the value has 2^${run} + ${rest} = ${width + 1} bits, so after its leading one ${plural(width, 'bit follows', 'bits follow')}`,
      tag: width,
      value: out.index,
    });
    if (width <= this.maxWidth) return width;
    throw new Damage({
      kind: 'overflow',
      message: 'A codeword gives a length that no value has.',
      expected: 'at most 64 bits',
      found: `${width + 1} bits`,
      span: reader.span(start),
    });
  }

  protected scan(bits: BitScanner): void {
    while (bits.isOpen) bits.put(this.scanValue(bits));
  }

  private scanValue(bits: BitScanner): number {
    const length = scanRemainder(bits, bits.run(this.flip));
    return length === NOT_SCANNED ? NOT_SCANNED : scanRemainder(bits, length - 1);
  }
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
  open: (input, { unary, zero }) => new DeltaCursor(input, unary, zero),
});
