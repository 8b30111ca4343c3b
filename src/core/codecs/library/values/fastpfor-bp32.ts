import { subSpan } from '../../../bits/span';
import type { BitWriter } from '../../../bits/writer';
import type { Decoder } from '../../../decode/decoder';
import { openDecoder } from '../../../decode/decoder-cursor';
import type { Reader } from '../../../decode/reader';
import { BLOCK_VALUES, beginBlock, hopBlocks, widthNote } from '../../block/blocks';
import { PackedBlock, checkWidth, widthOf, writeBlock } from '../../block/packed-block';
import { defineComposite } from './composite';

const GROUP_VALUES = 32;
const GROUPS = [0, 1, 2, 3];

/**
 * BP32 (Lemire and Boytsov, "Decoding billions of integers per second through vectorization", 2015).
 *
 *     [ u32: four widths, the first on top ] [ 32 slots ] [ 32 slots ] [ 32 slots ] [ 32 slots ]
 */
function writeBp32(out: BitWriter, numbers: Float64Array): void {
  for (let first = 0; first < numbers.length; first += BLOCK_VALUES) {
    const groups = GROUPS.map((group) =>
      numbers.subarray(first + group * GROUP_VALUES, first + (group + 1) * GROUP_VALUES),
    );
    const widths = groups.map((group) => widthOf(group));
    out.word(
      widths.reduce((word, width) => (word << 8) | width),
      4,
    );
    groups.forEach((group, place) => writeBlock(out, group, { width: widths[place], lanes: 1 }));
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

const BP32: Decoder = {
  unit(r) {
    beginBlock(r, BLOCK_VALUES);
    readWidths(r).forEach((width, group) => {
      const block = new PackedBlock(r, { width, lanes: 1 }, GROUP_VALUES);
      r.emitAll(block.read(r.explain && `group ${group}`), GROUP_VALUES);
    });
  },
  seek: (r, _state, _options, target, log) =>
    hopBlocks(r, target, log, () => {
      const widths = readWidths(r);
      const span = r.last;
      r.skip(widths.reduce((sum, width) => sum + width) * GROUP_VALUES);
      return span;
    }),
};

export const fastpforBp32 = defineComposite({
  id: 'fastpfor-bp32',
  title: 'FastPFor BP32',
  summary: 'FastPFor’s BP32: groups of 32 bit-packed values, four to a word of widths, then a VByte tail.',
  counts: 'values',
  writeBlocks: writeBp32,
  openBlocks: (input) => openDecoder(BP32, input, undefined),
});
