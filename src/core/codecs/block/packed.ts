import type { BitReader } from '../../bits/reader';
import { type BitOrder, type Span, byteSpan } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { CursorInput, Target } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { MAX_UINT32 } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { type ValuesOf, choice } from '../options';
import { BLOCK_OPTIONS, BlocksCursor, widthNote } from './blocks-cursor';
import {
  type BlockShape,
  PackedBlock,
  blockBits,
  checkWidth,
  valueSlots,
  widthOf,
  writeBlock,
} from './packed-block';

/**
 * A sorted list in blocks. The last value of each is its upper bound; the others are gaps.
 *
 *     1 3 13 14 15 | 16 20 22 23 34 | …
 *
 *     upper bounds, u32    15 34 …
 *     widths, u8           4  3  …
 *     gaps                 0001 0010 1010 0001 | 001 100 010 001 0000 | …     each block padded to a byte
 */
const OPTIONS = {
  ...BLOCK_OPTIONS,
  lanes: choice([1, 4], 'Gaps follow each other, or are dealt to four SIMD lanes, lowest bit first.'),
};
type PackedOptions = ValuesOf<typeof OPTIONS>;

const UPPER_BITS = 32;
/** What a block has in the two tables. */
const TABLE_BITS = UPPER_BITS + 8;

function orderOf({ lanes, order }: PackedOptions): BitOrder {
  return lanes === 4 ? 'lsb' : order;
}

function shapeOf(width: number, { lanes, order }: PackedOptions): BlockShape {
  return lanes === 4 ? { width, lanes } : { width, lanes, order, align: 8 };
}

function writePacked(out: BitWriter, numbers: Float64Array, options: PackedOptions): void {
  const gaps = new Float64Array(numbers.length);
  for (let index = 0; index < numbers.length; index++)
    gaps[index] = numbers[index] - (index > 0 ? numbers[index - 1] : 0);
  const blocks: { readonly first: number; readonly last: number; readonly width: number }[] = [];
  for (let first = 0; first < numbers.length; first += options.block) {
    const last = Math.min(first + options.block, numbers.length) - 1;
    blocks.push({ first, last, width: widthOf(gaps, first, last) });
  }
  for (const { last } of blocks) out.word(numbers[last], 4, options.endian);
  for (const { width } of blocks) out.word(width, 1);
  for (const { first, last, width } of blocks)
    writeBlock(out, gaps.subarray(first, last), shapeOf(width, options));
}

class PackedCursor extends BlocksCursor {
  /** Reads the two tables, while the cursor's own reader goes through the gaps. */
  private readonly tables: BitReader;
  private readonly start: number;
  private readonly blocks: number;
  private isOpen = false;
  /** The upper bound of the block before the next. */
  private previous = 0;

  constructor(
    input: CursorInput,
    private readonly options: PackedOptions,
  ) {
    super(input, options.block);
    this.tables = input.reader.fork();
    this.start = input.reader.position;
    this.blocks = Math.ceil((input.count ?? 0) / options.block);
  }

  override step(out: Sink): void {
    if (this.isOpen) {
      super.step(out);
      return;
    }
    // A step of its own, so that a query can search the bounds before any block is decoded.
    this.reader.require(this.blocks * TABLE_BITS, 'the upper bounds and widths');
    this.reader.skip(this.blocks * TABLE_BITS);
    this.isOpen = true;
  }

  protected readBlock(out: Sink, count: number): void {
    const upper = this.upperOf(this.blockNumber);
    const upperSpan = this.tables.last;
    out.trace?.field(upperSpan, {
      role: 'pointer',
      name: 'upper bound',
      label: formatInt(upper),
      meaning: `${formatInt(upper)}, the last value of the block, which needs no gap`,
      value: out.index + count - 1,
      lane: 'upper',
    });
    const width = this.widthOf(this.blockNumber);
    out.trace?.field(this.tables.last, { ...widthNote(out, width, count - 1), lane: 'width' });

    const block = new PackedBlock(this.reader, shapeOf(width, this.options), count - 1);
    block.read(out, valueSlots(out.index), 'gaps');
    this.checkUpper(out, this.sumGaps(out, count - 1), upper, upperSpan);
    this.emitted(out, count - 1);
    this.emit(out, upper);
    this.previous = upper;
  }

  override seek(target: Target, log?: QueryLog): void {
    const from = this.blockNumber;
    if (!this.isOpen || this.left <= this.size) return;
    const wanted =
      target.kind === 'index' ? Math.floor(target.index / this.size) : this.search(target.value, log);
    const to = Math.min(wanted, this.blocks - 1);
    if (to <= from) return;
    if (target.kind === 'index') {
      log?.step(
        `Value ${formatInt(target.index)} is in block ⌊${formatInt(target.index)} / ${this.size}⌋ = ${formatInt(wanted)}.`,
        [],
      );
    }

    let bits = 0;
    for (let block = from; block < to; block++)
      bits += blockBits(shapeOf(this.widthOf(block), this.options), this.size - 1);
    log?.step(
      `The widths of the ${plural(to - from, 'block')} before it give ${plural(bits / 8, 'byte')} to skip.`,
      [byteSpan(this.widthsStart / 8 + from, to - from)],
    );
    this.reader.skip(bits);
    this.index = to * this.size;
    this.previous = this.upperOf(to - 1);
    log?.step(
      `The gaps of block ${formatInt(to)} start from the bound before it, ${formatInt(this.previous)}.`,
      [this.tables.last],
    );
  }

  override get progress(): number {
    const unreadBlocks = this.isOpen ? this.blocks - Math.ceil(this.index / this.size) : 0;
    return this.reader.position - unreadBlocks * TABLE_BITS;
  }

  private get widthsStart(): number {
    return this.start + this.blocks * UPPER_BITS;
  }

  private upperOf(block: number): number {
    this.tables.position = this.start + block * UPPER_BITS;
    return this.tables.word(4, this.options.endian);
  }

  private widthOf(block: number): number {
    this.tables.position = this.widthsStart + block * 8;
    const width = this.tables.word(1);
    checkWidth(width, this.tables.last);
    return width;
  }

  /** Binary search for the first block ahead whose bound is not below `value`; else the last block. */
  private search(value: number, log: QueryLog | undefined): number {
    let low = this.blockNumber;
    let high = this.blocks - 1;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      const upper = this.upperOf(middle);
      if (upper < value) low = middle + 1;
      else high = middle;
      const comparison = `${formatInt(upper)} ${upper < value ? '<' : '≥'} ${formatInt(value)}`;
      const rest =
        low === high ? `block ${formatInt(low)}` : `blocks ${formatInt(low)} to ${formatInt(high)}`;
      log?.step(`The bound of block ${formatInt(middle)} is ${comparison}, which leaves ${rest}.`, [
        this.tables.last,
      ]);
    }
    return low;
  }

  /** Turns the gaps that were read to just after the values of `out` into values, and returns the last. */
  private sumGaps(out: Sink, count: number): number {
    const { trace, index } = out;
    const { data, length } = out.values;
    let sum = this.previous;
    for (let slot = 0; slot < count; slot++) {
      const gap = data[length + slot];
      trace?.gap(index + slot, gap);
      trace?.derive(index + slot, 'value', `${formatInt(sum)} + ${formatInt(gap)} = ${formatInt(sum + gap)}`);
      data[length + slot] = sum += gap;
    }
    return sum;
  }

  private checkUpper(out: Sink, reached: number, upper: number, span: Span): void {
    if (reached <= upper) return;
    const isUnsorted = upper < this.previous;
    out.report({
      kind: isUnsorted ? 'unsorted' : 'block-maximum',
      message: isUnsorted
        ? 'An upper bound is below the one before it.'
        : 'The gaps of a block pass its upper bound.',
      expected: `at least ${formatInt(reached)}`,
      found: formatInt(upper),
      span,
    });
  }
}

export const packed = defineCodec({
  id: 'packed',
  title: 'Packed blocks',
  family: 'block',
  summary: 'A sorted list as blocks of bit-packed gaps, each with an upper bound to search and a width.',
  options: OPTIONS,
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'non-decreasing' }),
  countSource: () => 'needed',
  packing: (options) => ({ order: orderOf(options), swap: 1 }),
  encode: (values, out, options) => writePacked(out, values.numbers(), options),
  open: (input, options) => new PackedCursor(input, options),
});
