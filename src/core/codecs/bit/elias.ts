import type { CursorInput } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import { type Int, MAX_UINT64, add, bitLength, shiftLeft } from '../../integers';
import { formatInt } from '../../wording';
import type { Domain } from '../codec';
import { BIT_STREAM_OPTIONS, choice } from '../options';
import { CodewordCursor } from './codeword-cursor';
import { type BitScanner, MAX_SCANNED_BITS, NOT_SCANNED } from './scanner';
import { type Polarity, UNARY_POLARITY, flipOf } from './unary-part';

/** The width at which a value wraps to zero. */
const WRAP_WIDTH = 64;

type Zero = 'none' | 'wraps';

export const ELIAS_OPTIONS = {
  unary: UNARY_POLARITY,
  zero: choice<Zero>(['none', 'wraps'], 'Zero has no codeword, or is written as 2^64, which wraps to it.'),
  ...BIT_STREAM_OPTIONS,
};

export function eliasDomain({ zero }: { readonly zero: Zero }): Domain {
  return { min: zero === 'wraps' ? 0 : 1, max: MAX_UINT64, order: 'any' };
}

/** The number of bits below the leading one. Zero stands for 2^64. */
export function remainderWidth(value: Int): number {
  return value === 0 ? WRAP_WIDTH : bitLength(value) - 1;
}

/** A value from the `width` bits below its leading one, for a tuned loop. */
export function scanRemainder(bits: BitScanner, width: number): number {
  return width < MAX_SCANNED_BITS ? (1 << width) | bits.take(width) : NOT_SCANNED;
}

/** Gamma and delta say in different ways how many bits lie below the leading one, then give those bits. */
export abstract class EliasCursor extends CodewordCursor {
  protected readonly flip: number;
  protected readonly maxWidth: number;

  constructor(
    input: CursorInput,
    protected readonly polarity: Polarity,
    zero: Zero = 'none',
  ) {
    super(input);
    this.flip = flipOf(polarity);
    this.maxWidth = zero === 'wraps' ? WRAP_WIDTH : WRAP_WIDTH - 1;
  }

  /** Reads and explains the length part, and returns at most `maxWidth`. */
  protected abstract readWidth(out: Sink): number;

  protected readValue(out: Sink): Int {
    const { reader } = this;
    const { trace, index } = out;
    const width = this.readWidth(out);
    reader.require(width, 'a codeword');
    const rest = reader.readInt(width);
    if (width > 0) {
      trace?.field(reader.last, {
        role: 'payload',
        name: 'remainder',
        label: formatInt(rest),
        meaning: formatInt(rest),
        value: index,
      });
    }
    const wraps = width === WRAP_WIDTH;
    const value = wraps ? rest : add(shiftLeft(1, width), rest);
    trace?.derive(
      index,
      'stored',
      `2^${width} + ${formatInt(rest)} ${wraps ? 'wraps to' : '='} ${formatInt(value)}`,
    );
    return value;
  }
}
