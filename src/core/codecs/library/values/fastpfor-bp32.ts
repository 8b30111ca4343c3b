import { subSpan } from '../../../bits/span';
import type { BitWriter } from '../../../bits/writer';
import type { Cursor, CursorInput } from '../../../decode/cursor';
import type { Decoder } from '../../../decode/decoder';
import { openDecoder } from '../../../decode/decoder-cursor';
import type { Reader } from '../../../decode/reader';
import { sumText } from '../../../decode/transform';
import { formatInt } from '../../../wording';
import { BINARY_PACKING, BLOCK_VALUES, beginBlock, hopBlocks, widthNote } from '../../block/blocks';
import { MAX_WIDTH, PackedBlock, checkWidth, widthOf, writeBlock } from '../../block/packed-block';
import { defineComposite } from './composite';

export const GROUP_VALUES = 32;
const GROUPS = [0, 1, 2, 3];

/** Under `gaps` the slots hold the gaps of a sorted list, but those of a group of width 32 hold its values. */
export type SlotContent = 'values' | 'gaps';

/**
 * BP32 (Lemire and Boytsov, "Decoding billions of integers per second through vectorization", 2015).
 * In JavaFastPFOR up to three groups may be left over, and each then has a word for its width.
 *
 *     [ u32: four widths, the first on top ] [ 32 slots ] [ 32 slots ] [ 32 slots ] [ 32 slots ]
 */
export function writeBp32(out: BitWriter, values: Float64Array, content: SlotContent = 'values'): void {
  const numbers =
    content === 'gaps' ? values.map((value, at) => value - (at > 0 ? values[at - 1] : 0)) : values;
  for (let first = 0; first < numbers.length;) {
    const groups = first + BLOCK_VALUES <= numbers.length ? GROUPS : [0];
    const widths = groups.map((group) =>
      widthOf(numbers, first + group * GROUP_VALUES, first + (group + 1) * GROUP_VALUES),
    );
    out.word(
      widths.reduce((word, width) => (word << 8) | width),
      4,
    );
    for (const width of widths) {
      const slots = (width === MAX_WIDTH ? values : numbers).subarray(first, (first += GROUP_VALUES));
      writeBlock(out, slots, { width, lanes: 1 });
    }
  }
}

/** Throws unless every width of the next word suits 32-bit values. */
function checkWidths(r: Reader): void {
  const ahead = r.raw.fork();
  const word = ahead.word(4);
  const widths = GROUPS.map((group) => (word >>> (24 - group * 8)) & 0xff);
  const widest = Math.max(...widths);
  checkWidth(widest, subSpan(ahead.last, widths.indexOf(widest) * 8, 8));
}

function readWidths(r: Reader): number[] {
  checkWidths(r);
  const word = r.word(32, 'little');
  return GROUPS.map((group) =>
    word.take('msb', 8, 'width', (width) => ({
      ...widthNote(width, GROUP_VALUES),
      owner: group * GROUP_VALUES,
    })),
  );
}

function readLoneWidth(r: Reader): number {
  r.explain?.unit(`Group ${formatInt(r.index / GROUP_VALUES)}`, { shape: 'block' });
  const width = r.uint(32, 'little', 'width', (width) => widthNote(width, GROUP_VALUES));
  checkWidth(width, r.last);
  return width;
}

/** Turns a group of gaps into values, in place. */
function addUpGaps({ explain }: Reader, numbers: Float64Array, previous: number): void {
  for (let slot = 0, sum = previous; slot < GROUP_VALUES; slot++) {
    const value = (sum + numbers[slot]) >>> 0;
    explain?.gap(numbers[slot], slot);
    explain?.derive('value', sumText(sum, numbers[slot], value), slot);
    numbers[slot] = sum = value;
  }
}

const BP32: Decoder<{ previous: number }, SlotContent> = {
  state: () => ({ previous: 0 }),
  unit(r, state, content) {
    const isWhole = r.left >= BLOCK_VALUES;
    if (isWhole) beginBlock(r, BLOCK_VALUES);
    (isWhole ? readWidths(r) : [readLoneWidth(r)]).forEach((width, group) => {
      const block = new PackedBlock(r, { width, lanes: 1 }, GROUP_VALUES);
      const numbers = block.read(r.explain && isWhole ? `group ${group}` : undefined);
      if (content === 'gaps' && width < MAX_WIDTH) addUpGaps(r, numbers, state.previous);
      state.previous = numbers[GROUP_VALUES - 1];
      r.emitAll(numbers, GROUP_VALUES);
    });
  },
  seek(r, _state, content, target, log) {
    if (content === 'gaps') return;
    hopBlocks(r, target, log, () => {
      const widths = readWidths(r);
      const span = r.last;
      r.skip(widths.reduce((sum, width) => sum + width) * GROUP_VALUES);
      return span;
    });
  },
};

export function openBp32(input: CursorInput, content: SlotContent = 'values'): Cursor {
  return openDecoder(BP32, input, content);
}

export const fastpforBp32 = defineComposite({
  id: 'fastpfor-bp32',
  title: 'FastPFor BP32',
  algorithm: BINARY_PACKING,
  summary: 'FastPFor’s BP32: groups of 32 bit-packed values, four to a word of widths, then a VByte tail.',
  counts: 'values',
  writeBlocks: writeBp32,
  openBlocks: openBp32,
});
