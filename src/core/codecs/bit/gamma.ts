import type { BitWriter } from '../../bits/writer';
import type { Sink } from '../../decode/sink';
import { type Int, lowBits } from '../../integers';
import { plural } from '../../wording';
import { defineCodec } from '../codec';
import { bitStreamPacking } from '../options';
import type { Batch } from '../shared/tuned-cursor';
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

/**
 * In the textbook's order a codeword is its value with zeros in front, so one load yields several.
 * Stops at a codeword that no load holds whole.
 */
function fillFromWords(batch: Batch): void {
  const { view, data } = batch;
  const lastStart = (batch.end - 4) * 8;
  const lastFilled = batch.stop - 32;
  let { position, filled } = batch;
  while (position <= lastStart && filled <= lastFilled) {
    const loaded = 32 - (position & 7);
    let word = view.getInt32(position >>> 3) << (position & 7);
    let used = 0;
    for (let length = 2 * Math.clz32(word) + 1; used + length <= loaded; length = 2 * Math.clz32(word) + 1) {
      data[filled++] = (word >>> (32 - length)) | 0;
      word <<= length;
      used += length;
    }
    if (used === 0) break;
    position += used;
  }
  batch.position = position;
  batch.filled = filled;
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

  protected override fill(batch: Batch): void {
    if (this.polarity === 'zeros' && this.reader.packing.order === 'msb') fillFromWords(batch);
    super.fill(batch);
  }

  protected scan(bits: BitScanner): void {
    while (bits.isOpen) bits.put(scanRemainder(bits, bits.run(this.flip)));
  }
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
  open: (input, { unary, zero }) => new GammaCursor(input, unary, zero),
});
