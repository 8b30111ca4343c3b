import type { Cursor, CursorInput } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import { readPadding } from '../../decode/padding';
import { PartsCursor } from '../../decode/parts-cursor';
import type { Sink } from '../../decode/sink';
import { type Int, MAX_UINT64, roundUp, shiftLeft, shiftRight } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, type ValuesOf, bitStreamPacking, choice, integerOrAuto } from '../options';
import { readVarintInt, writeVarint } from '../shared/varint';
import { EliasFanoArrays, writeHighBits, writeLowBits } from './elias-fano-arrays';

/**
 *     [ low width: 8 bits ] [ last value: varint ] [ high bits ] [ low bits ]
 *       if low=auto           if universe=auto
 *
 * High bits come first by default, so that a list that is cut short still has readable values.
 */
const OPTIONS = {
  low: integerOrAuto(0, 64, 'Low bits of each value; auto stores ⌈log2(universe / count)⌉ in a byte.'),
  universe: integerOrAuto(
    1,
    Number.MAX_SAFE_INTEGER,
    'All values lie below this; auto stores the last value.',
  ),
  first: choice(['high', 'low'], 'The array that comes first.'),
  align: choice([1, 8, 32, 64], 'The first array is padded to a multiple of this many bits.'),
  ...BIT_STREAM_OPTIONS,
};
type EliasFanoOptions = ValuesOf<typeof OPTIONS>;

/** The least width at which there are no more buckets than values. */
function chooseLowWidth(count: number, largest: Int): number {
  let width = 0;
  while (shiftLeft(count, width) <= largest) width++;
  return width;
}

function bucketsOf(largest: Int, lowWidth: number): number {
  return Number(shiftRight(largest, lowWidth)) + 1;
}

class EliasFanoCursor extends PartsCursor {
  private storedLast: Int | undefined = undefined;
  private headerEnd = 0;
  private readonly start: number;

  constructor(
    input: CursorInput,
    private readonly options: EliasFanoOptions,
  ) {
    super(input);
    this.start = input.reader.position;
  }

  override step(out: Sink): void {
    // The header is a step of its own, so that a query can use the arrays from their start.
    if (this.part) super.step(out);
    else if (!this.finishIfExhausted()) this.part = this.openPart(out);
  }

  protected openPart(out: Sink): Cursor {
    const { reader, options } = this;
    out.trace?.unit('Header', { shape: 'block' });
    const lowWidth = options.low === 'auto' ? this.readLowWidth(out) : options.low;
    const buckets = bucketsOf(
      options.universe === 'auto' ? this.readLast(out) : options.universe - 1,
      lowWidth,
    );
    this.headerEnd = reader.position;
    const count = (this.count ??= this.countOnes(buckets));

    const highLength = count + buckets;
    const firstLength = options.first === 'high' ? highLength : count * lowWidth;
    const firstStart = reader.position;
    const secondStart = firstStart + roundUp(firstLength, options.align);
    const [highStart, lowStart] =
      options.first === 'high' ? [firstStart, secondStart] : [secondStart, firstStart];
    if (secondStart <= reader.end) {
      const gap = reader.fork(firstStart + firstLength);
      readPadding(gap, secondStart - gap.position, out, { lane: 'between' });
    }
    return new EliasFanoArrays(reader, { count, lowWidth, highStart, highLength, lowStart });
  }

  protected closePart(arrays: EliasFanoArrays, out: Sink): void {
    this.done = true;
    this.reader.position = arrays.end;
    if (this.storedLast === undefined || arrays.last === -1 || arrays.last === this.storedLast) return;
    out.report({
      kind: 'block-maximum',
      message: 'The last value disagrees with the header.',
      expected: formatInt(this.storedLast),
      found: formatInt(arrays.last),
      span: this.reader.span(this.start, this.headerEnd - this.start),
    });
  }

  private readLowWidth(out: Sink): number {
    const { reader } = this;
    reader.require(8, 'the header');
    const width = reader.read(8);
    out.trace?.field(reader.last, {
      role: 'header',
      name: 'low width',
      label: `${width} low`,
      meaning: `${plural(width, 'low bit')} a value, chosen as ⌈log2(universe / count)⌉`,
      tag: width,
    });
    if (width <= 64) return width;
    const message = 'The low parts are wider than any value.';
    throw new Damage({
      kind: 'header',
      message,
      expected: 'at most 64 bits',
      found: `${width} bits`,
      span: reader.last,
    });
  }

  private readLast(out: Sink): Int {
    const last = readVarintInt(this.reader);
    const text = formatInt(last);
    const meaning = `the last value is ${text}, which fixes the number of buckets`;
    out.trace?.field(this.reader.last, {
      role: 'header',
      name: 'last value',
      label: `last ${text}`,
      meaning,
    });
    this.storedLast = last;
    return last;
  }

  /** The high bits end with the zero of their last bucket, so the ones before it give the count. */
  private countOnes(buckets: number): number {
    const high = this.reader.fork();
    const zeros = high.pass(0, buckets);
    return high.position - this.reader.position - zeros;
  }
}

export const eliasFano = defineCodec({
  id: 'elias-fano',
  title: 'Elias-Fano',
  family: 'set',
  summary: 'The low bits of each value as they are, and the high bits as bucket sizes in unary.',
  options: OPTIONS,
  domain: ({ universe }) => ({
    min: 0,
    max: universe === 'auto' ? MAX_UINT64 : universe - 1,
    order: 'non-decreasing',
  }),
  countSource: ({ first }) => (first === 'high' ? 'implied' : 'needed'),
  packing: bitStreamPacking,
  encode(values, out, options) {
    if (values.length === 0) return;
    const largest = options.universe === 'auto' ? values.get(values.length - 1) : options.universe - 1;
    const lowWidth = options.low === 'auto' ? chooseLowWidth(values.length, largest) : options.low;
    if (options.low === 'auto') out.write(lowWidth, 8);
    if (options.universe === 'auto') writeVarint(out, largest);

    const writeHigh = (): void => writeHighBits(out, values, lowWidth, bucketsOf(largest, lowWidth));
    const writeLow = (): void => writeLowBits(out, values, lowWidth);
    const [writeFirst, writeSecond] =
      options.first === 'high' ? [writeHigh, writeLow] : [writeLow, writeHigh];
    const start = out.length;
    writeFirst();
    out.writeRun(0, roundUp(out.length - start, options.align) - (out.length - start));
    writeSecond();
  },
  open: (input, options) => new EliasFanoCursor(input, options),
});
