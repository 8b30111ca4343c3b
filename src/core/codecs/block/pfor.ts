import { writeVarint } from '../../bits/varint';
import type { BitWriter } from '../../bits/writer';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { MAX_UINT32, bitLength, powerOfTwo } from '../../integers';
import { formatInt } from '../../wording';
import { defineCodec } from '../codec';
import { type ValuesOf, integerOrAuto } from '../options';
import { drawPatchedBlock } from '../shared/pictures';
import { BLOCK_OPTIONS, beginBlock, widthNote } from './blocks';
import { MAX_WIDTH, PackedBlock, checkWidth, writeBlock } from './packed-block';

/**
 * Patched frame of reference (Zukowski et al., 2006), as in Pibiri's lecture "List Compressors".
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

const ESCAPE_NOTE: Note = {
  role: 'exception',
  label: '*',
  meaning: 'all ones, the escape code: the value is the next exception',
};

function readBase(r: Reader, count: number): number {
  const base = r.varint('base', (base) => ({
    role: 'header',
    label: `base ${formatInt(base)}`,
    meaning: `slots count up from ${formatInt(base)}, the least value of the block`,
    governs: count,
  }));
  if (base <= MAX_UINT32) return Number(base);
  throw r.damage('overflow', 'The base of a block is above any value.', {
    expected: 'at most 32 bits',
    found: base,
  });
}

function readWidth(r: Reader, count: number): number {
  const width = r.uint(8, 'little', 'width', (width) => widthNote(width, count));
  checkWidth(width, r.last);
  return width;
}

function readException(r: Reader, slot: number, { endian }: PforOptions): number {
  r.need(EXCEPTION_BITS, 'an exception');
  return r.uint(EXCEPTION_BITS, endian, 'exception', (value) => ({
    role: 'patch',
    meaning: `${formatInt(value)}, the whole value of slot ${slot}`,
    owner: slot,
    lane: 'exceptions',
  }));
}

const NO_SLOTS: readonly number[] = [];

function slotsHolding(code: number, slots: Float64Array): number[] {
  return [...slots.keys()].filter((slot) => slots[slot] === code);
}

/** A value needs the bits that keep its offset below the escape code. One below the base has no offset. */
function drawBlock(
  r: Reader,
  values: Float64Array,
  { base, width }: { base: number; width: number },
  exceptions: readonly number[],
): void {
  const neededBy = (slot: number): number =>
    values[slot] < base ? EXCEPTION_BITS : bitLength(values[slot] - base + 1);
  drawPatchedBlock(r, { count: values.length, width, exceptions, neededBy });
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
  unit(r, _state, options) {
    const count = beginBlock(r, options.block);
    const base = options.base === 'auto' ? readBase(r, count) : options.base;
    const width = options.width === 'auto' ? readWidth(r, count) : options.width;
    const escape = escapeOf(width);
    const block = new PackedBlock(r, { width, lanes: 1, order: options.order, align: 8 }, count);
    const numbers = block.read(undefined, (_slot, stored) => (stored === escape ? ESCAPE_NOTE : {}));
    const { explain } = r;
    const escaped = explain ? slotsHolding(escape, numbers.subarray(0, count)) : NO_SLOTS;
    for (let slot = 0; slot < count; slot++) {
      const stored = numbers[slot];
      numbers[slot] = stored === escape ? readException(r, slot, options) : base + stored;
      if (explain && stored !== escape) {
        explain.derive(
          'with the base',
          `${formatInt(base)} + ${formatInt(stored)} = ${formatInt(base + stored)}`,
          slot,
        );
      }
    }
    if (explain) drawBlock(r, numbers.subarray(0, count), { base, width }, escaped);
    r.emitAll(numbers, count);
  },
});
