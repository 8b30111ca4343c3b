import type { BitWriter } from '../../bits/writer';
import type { CursorInput } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { FieldNote } from '../../decode/trace';
import { MAX_UINT32, bitLength, powerOfTwo } from '../../integers';
import { formatInt } from '../../wording';
import { defineCodec } from '../codec';
import { type ValuesOf, integerOrAuto } from '../options';
import { readVarint, writeVarint } from '../shared/varint';
import { BLOCK_OPTIONS, BlocksCursor, widthNote } from './blocks-cursor';
import { MAX_WIDTH, PackedBlock, checkWidth, writeBlock } from './packed-block';

/**
 * Each block, here 3 4 7 21 9 with base 2 and width 4:
 *
 *     [ base: varint ] [ width: u8 ] 0001 0010 0101 1111 0111 0000 [ 21: u32 ]
 *       if base=auto     if auto     └ value − base └ escape  └ to a byte
 */
const OPTIONS = {
  base: integerOrAuto(0, MAX_UINT32, 'What a slot is added to; auto stores the least value of each block.'),
  width: integerOrAuto(1, MAX_WIDTH, 'Bits of a slot; auto stores for each block what makes it smallest.'),
  ...BLOCK_OPTIONS,
};
type PforOptions = ValuesOf<typeof OPTIONS>;

const EXCEPTION_BITS = 32;

function escapeOf(width: number): number {
  return powerOfTwo(width) - 1;
}

function leastOf(block: Float64Array): number {
  let least = block[0];
  for (let slot = 1; slot < block.length; slot++) least = Math.min(least, block[slot]);
  return least;
}

function chooseWidth(block: Float64Array, base: number): number {
  // A slot must stay below the escape code, so a value needs the bits of its offset plus one.
  const needing = Array<number>(MAX_WIDTH + 2).fill(0);
  for (let slot = 0; slot < block.length; slot++)
    if (block[slot] >= base) needing[bitLength(block[slot] - base + 1)]++;
  let best = 1;
  let bestBits = Infinity;
  let exceptions = block.length;
  for (let width = 1; width <= MAX_WIDTH; width++) {
    exceptions -= needing[width];
    const bits = width * block.length + exceptions * EXCEPTION_BITS;
    if (bits >= bestBits) continue;
    best = width;
    bestBits = bits;
  }
  return best;
}

function writePfor(out: BitWriter, numbers: Float64Array, options: PforOptions): void {
  const slots = new Float64Array(Math.min(options.block, numbers.length));
  for (let first = 0; first < numbers.length; first += options.block) {
    const block = numbers.subarray(first, first + options.block);
    const base = options.base === 'auto' ? leastOf(block) : options.base;
    const width = options.width === 'auto' ? chooseWidth(block, base) : options.width;
    if (options.base === 'auto') writeVarint(out, base);
    if (options.width === 'auto') out.word(width, 1);

    const escape = escapeOf(width);
    for (let slot = 0; slot < block.length; slot++) {
      slots[slot] = block[slot] < base ? escape : Math.min(escape, block[slot] - base);
    }
    writeBlock(out, slots.subarray(0, block.length), { width, lanes: 1, order: options.order, align: 8 });
    for (let slot = 0; slot < block.length; slot++)
      if (slots[slot] === escape) out.word(block[slot], 4, options.endian);
  }
}

function slotNote(index: number, slot: number, stored: number, escape: number): FieldNote {
  const name = `slot ${slot}`;
  if (stored !== escape) return { role: 'payload', name, meaning: formatInt(stored), value: index };
  const meaning = 'all ones, the escape code: the value is the next exception';
  return { role: 'exception', name, label: '*', meaning, value: index };
}

class PforCursor extends BlocksCursor {
  constructor(
    input: CursorInput,
    private readonly options: PforOptions,
  ) {
    super(input, options.block);
  }

  protected readBlock(out: Sink, count: number): void {
    const { options } = this;
    const { trace, index } = out;
    const base = options.base === 'auto' ? this.readBase(out, count) : options.base;
    const width = options.width === 'auto' ? this.readWidth(out, count) : options.width;
    const escape = escapeOf(width);
    const block = new PackedBlock(this.reader, { width, lanes: 1, order: options.order, align: 8 }, count);
    const data = block.read(out, (slot, stored) => slotNote(index + slot, slot, stored, escape));

    const at = out.values.length;
    for (let slot = 0; slot < count; slot++) {
      const stored = data[at + slot];
      if (stored === escape) {
        data[at + slot] = this.readException(out, slot);
      } else {
        data[at + slot] = base + stored;
        trace?.derive(
          index + slot,
          'with the base',
          `${formatInt(base)} + ${formatInt(stored)} = ${formatInt(base + stored)}`,
        );
      }
    }
    this.emitted(out, count);
  }

  private readBase(out: Sink, count: number): number {
    const base = readVarint(this.reader);
    const span = this.reader.last;
    out.trace?.field(span, {
      role: 'header',
      name: 'base',
      label: `base ${formatInt(base)}`,
      meaning: `slots count up from ${formatInt(base)}, the least value of the block`,
      governs: { first: out.index, count },
    });
    if (base <= MAX_UINT32) return base;
    const message = 'The base of a block is above any value.';
    throw new Damage({
      kind: 'overflow',
      message,
      expected: 'at most 32 bits',
      found: formatInt(base),
      span,
    });
  }

  private readWidth(out: Sink, count: number): number {
    const width = this.reader.word(1);
    out.trace?.field(this.reader.last, widthNote(out, width, count));
    checkWidth(width, this.reader.last);
    return width;
  }

  private readException(out: Sink, slot: number): number {
    this.reader.require(EXCEPTION_BITS, 'an exception');
    const value = this.reader.word(4, this.options.endian);
    out.trace?.field(this.reader.last, {
      role: 'patch',
      name: 'exception',
      meaning: `${formatInt(value)}, the whole value of slot ${slot}`,
      value: out.index + slot,
      lane: 'exceptions',
    });
    return value;
  }
}

export const pfor = defineCodec({
  id: 'pfor',
  title: 'PFor',
  family: 'block',
  summary:
    'Blocks of offsets from a base; an escape code sends a value that does not fit to a list of exceptions.',
  traits: { optionKinds: { base: 'base', width: 'slot-width' } },
  options: OPTIONS,
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
  countSource: () => 'needed',
  packing: ({ order }) => ({ order, swap: 1 }),
  encode: (values, out, options) => writePfor(out, values.numbers(), options),
  open: (input, options) => new PforCursor(input, options),
});
