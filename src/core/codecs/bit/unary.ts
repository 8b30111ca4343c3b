import type { CursorInput } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import { formatInt } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking } from '../options';
import { CodewordCursor } from './codeword-cursor';
import { type BitScanner, MAX_SCANNED_BITS, NOT_SCANNED } from './scanner';
import {
  type Polarity,
  RUN_LIMIT,
  UNARY_POLARITY,
  countSourceOfRuns,
  describeRun,
  flipOf,
  readUnary,
  writeUnary,
} from './unary-part';

/**
 *     5    0000 1
 *          │    └ ends the run
 *          └ the value less one
 */
class UnaryCursor extends CodewordCursor {
  private readonly flip: number;

  constructor(
    input: CursorInput,
    private readonly polarity: Polarity,
  ) {
    super(input);
    this.flip = flipOf(polarity);
  }

  protected readValue(out: Sink): number {
    const run = readUnary(this.reader, this.polarity, RUN_LIMIT - 1);
    out.trace?.field(this.reader.last, {
      role: 'length',
      name: 'run',
      meaning: `${describeRun(run, this.polarity)} and the bit that ends them: ${formatInt(run + 1)}`,
      value: out.index,
    });
    return run + 1;
  }

  protected scan(bits: BitScanner): void {
    while (bits.isOpen) bits.put(this.scanValue(bits));
  }

  private scanValue(bits: BitScanner): number {
    const start = bits.position;
    for (let from = start; from <= bits.lastStart && from - start < RUN_LIMIT / 2; from += MAX_SCANNED_BITS) {
      bits.position = from;
      if (bits.run(this.flip) < MAX_SCANNED_BITS) return bits.position - start;
    }
    return NOT_SCANNED;
  }
}

export const unary = defineCodec({
  id: 'unary',
  title: 'Unary',
  family: 'bit',
  summary: 'A value x in x bits: a run of x − 1, and a bit that ends it.',
  traits: { acceptsAnyBytes: () => true },
  options: { unary: UNARY_POLARITY, ...BIT_STREAM_OPTIONS },
  domain: () => ({ min: 1, max: RUN_LIMIT, order: 'any' }),
  countSource: countSourceOfRuns,
  packing: bitStreamPacking,
  encode(values, out, options) {
    for (const value of values.numbers()) writeUnary(out, value - 1, options.unary);
  },
  open: (input, options) => new UnaryCursor(input, options.unary),
});
