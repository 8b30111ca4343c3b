import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import type { CursorInput } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import { bitLength, powerOfTwo } from '../../integers';
import { formatInt, plural } from '../../wording';
import type { Domain } from '../codec';
import { CodewordCursor } from './codeword-cursor';
import { type BitScanner, MAX_SCANNED_BITS } from './scanner';
import { type Polarity, RUN_LIMIT, describeRun, flipOf, readUnary, writeUnary } from './unary-part';

/** A code stores x − 1, which has 32 bits. No divisor needs to be larger either. */
export const MAX_DIVIDED = 2 ** 32;
/** Keeps a scanned value below 2^31. */
const MAX_SCANNED_REMAINDER = 24;

/** What Golomb and Rice codes divide by. */
export interface Divisor {
  readonly value: number;
  /** The bits of a long remainder. */
  readonly width: number;
  /** Remainders below this take one bit less. It is 0 for a power of two. */
  readonly cutoff: number;
  /** The parameter and where it came from, for the card of a value. */
  readonly origin: string;
}

export function divisorOf(value: number, origin = ''): Divisor {
  const width = bitLength(value - 1);
  return { value, width, cutoff: powerOfTwo(width) - value, origin };
}

/** A fixed divisor limits the values, since a quotient is written in unary. */
export function dividedDomain(divisor: number | 'auto'): Domain {
  const max = divisor === 'auto' ? MAX_DIVIDED : Math.min(MAX_DIVIDED, divisor * RUN_LIMIT);
  return { min: 1, max, order: 'any' };
}

/** The mean of some values, and the least divisor under which none has too long a quotient. */
export function surveyValues(numbers: Float64Array): { mean: number; leastDivisor: number } {
  let sum = 0;
  let largest = 0;
  for (let index = 0; index < numbers.length; index++) {
    sum += numbers[index];
    if (numbers[index] > largest) largest = numbers[index];
  }
  return { mean: sum / numbers.length, leastDivisor: Math.ceil(largest / RUN_LIMIT) };
}

export function writeDivided(
  out: BitWriter,
  numbers: Float64Array,
  divisor: Divisor,
  polarity: Polarity,
): void {
  const { value, width, cutoff } = divisor;
  for (let index = 0; index < numbers.length; index++) {
    const quotient = Math.floor((numbers[index] - 1) / value);
    const remainder = numbers[index] - 1 - quotient * value;
    writeUnary(out, quotient, polarity);
    if (cutoff === 0) {
      out.write(remainder, width);
    } else if (remainder < cutoff) {
      out.write(remainder, width - 1);
    } else {
      // The last bit is a field of its own, so that the code is prefix-free in either bit order.
      out.write((remainder + cutoff) >>> 1, width - 1);
      out.write((remainder + cutoff) & 1, 1);
    }
  }
}

function scanTruncated(bits: BitScanner, width: number, cutoff: number): number {
  if (cutoff === 0) return bits.take(width);
  const short = bits.take(width - 1);
  // 1 for a long remainder, by arithmetic: a branch on it would be mispredicted half the time.
  const extra = (cutoff - 1 - short) >>> 31;
  return (short << extra) + bits.take(extra) - (cutoff & (0 - extra));
}

/** Reads and explains a divisor that is stored in front of the codewords. */
export type DivisorReader = (reader: BitReader, out: Sink) => Divisor;

export class QuotientCursor extends CodewordCursor {
  private divisor: Divisor;
  /** Set until a stored divisor has been read. */
  private readDivisor: DivisorReader | undefined;
  private readonly flip: number;

  constructor(
    input: CursorInput,
    divisor: Divisor | DivisorReader,
    private readonly polarity: Polarity,
  ) {
    super(input);
    this.divisor = typeof divisor === 'function' ? divisorOf(1) : divisor;
    this.readDivisor = typeof divisor === 'function' ? divisor : undefined;
    this.flip = flipOf(polarity);
  }

  override step(out: Sink): void {
    if (!this.readDivisor) {
      super.step(out);
    } else if (!this.finishIfExhausted()) {
      out.trace?.unit('Header', { shape: 'block' });
      this.divisor = this.readDivisor(this.reader, out);
      this.readDivisor = undefined;
    }
  }

  override bulk(out: Sink, limit: number): void {
    if (!this.readDivisor && this.divisor.width <= MAX_SCANNED_REMAINDER) super.bulk(out, limit);
  }

  protected readValue(out: Sink): number {
    const { reader, divisor } = this;
    const { trace, index } = out;
    const quotient = readUnary(reader, this.polarity, RUN_LIMIT - 1);
    trace?.field(reader.last, {
      role: 'length',
      name: 'quotient',
      label: formatInt(quotient),
      meaning: `${describeRun(quotient, this.polarity)}: the quotient is ${formatInt(quotient)}`,
      tag: quotient,
      value: index,
    });
    const remainder = this.readRemainder(out);
    const value = quotient * divisor.value + remainder + 1;
    trace?.derive(index, 'divisor', divisor.origin);
    trace?.derive(
      index,
      'stored',
      `${formatInt(quotient)} × ${formatInt(divisor.value)} + ${formatInt(remainder)} + 1 = ${formatInt(value)}`,
    );
    return value;
  }

  protected scan(bits: BitScanner): void {
    const value = this.divisor.value | 0;
    const width = this.divisor.width | 0;
    const cutoff = this.divisor.cutoff | 0;
    const flip = this.flip | 0;
    while (bits.isOpen) {
      const quotient = bits.run(flip);
      if (quotient >= MAX_SCANNED_BITS) return;
      bits.put((Math.imul(quotient, value) + scanTruncated(bits, width, cutoff) + 1) | 0);
    }
  }

  private readRemainder(out: Sink): number {
    const { reader } = this;
    const { width, cutoff } = this.divisor;
    if (width === 0) return 0;
    const start = reader.position;
    const shortWidth = cutoff === 0 ? width : width - 1;
    reader.require(shortWidth, 'a codeword');
    let code = reader.read(shortWidth);
    const isLong = cutoff > 0 && code >= cutoff;
    if (isLong) {
      reader.position = start;
      reader.require(width, 'a codeword');
      code = 2 * reader.read(shortWidth) + reader.read(1);
    }
    const remainder = isLong ? code - cutoff : code;
    out.trace?.field(reader.span(start), {
      role: 'payload',
      name: 'remainder',
      label: formatInt(remainder),
      meaning: this.describeRemainder(remainder),
      value: out.index,
    });
    return remainder;
  }

  private describeRemainder(remainder: number): string {
    const { width, cutoff } = this.divisor;
    const text = formatInt(remainder);
    if (cutoff === 0) return text;
    if (remainder < cutoff)
      return `${text}: remainders below ${formatInt(cutoff)} take only ${plural(width - 1, 'bit')}`;
    const shift = formatInt(cutoff);
    return `${formatInt(remainder + cutoff)} − ${shift} = ${text}: remainders from ${shift} up take ${width} bits, with ${shift} added`;
  }
}
