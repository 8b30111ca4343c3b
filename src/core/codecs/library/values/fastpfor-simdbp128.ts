import { MSB_FIRST } from '../../../bits/span';
import type { BitWriter } from '../../../bits/writer';
import type { Decoder } from '../../../decode/decoder';
import { openDecoder } from '../../../decode/decoder-cursor';
import type { Reader } from '../../../decode/reader';
import { BINARY_PACKING, BLOCK_VALUES, beginBlock, hopBlocks, readCheckedWidth } from '../../block/blocks';
import { PackedBlock, widthOf, writeBlock } from '../../block/packed-block';
import { defineComposite } from './composite';

/**
 * SIMD-BP128 (Lemire and Boytsov, "Decoding billions of integers per second through vectorization", 2015).
 * A batch of 16 blocks, each 128 values in four SIMD lanes:
 *
 *     [ widths 3 2 1 0 ] [ 7 6 5 4 ] [ 11 10 9 8 ] [ 15 14 13 12 ] [ block 0 ] [ block 1 ] …
 */
const BATCH_BLOCKS = 16;

/** Widths fill little-endian words from the top, so each four lie reversed in the file. */
function widthOffset(blockInBatch: number): number {
  return blockInBatch ^ 3;
}

function writeSimdBp128(out: BitWriter, numbers: Float64Array): void {
  for (let first = 0; first < numbers.length; first += BATCH_BLOCKS * BLOCK_VALUES) {
    // Blocks past the end are empty, and so have width 0.
    const blocks = Array.from({ length: BATCH_BLOCKS }, (_, block) =>
      numbers.subarray(first + block * BLOCK_VALUES, first + (block + 1) * BLOCK_VALUES),
    );
    const widths = blocks.map((block) => widthOf(block));
    for (let offset = 0; offset < BATCH_BLOCKS; offset++) out.word(widths[widthOffset(offset)], 1);
    blocks.forEach((block, place) => writeBlock(out, block, { width: widths[place], lanes: 4 }));
  }
}

interface SimdState {
  /** Where the widths of the current batch start. */
  widthsStart: number;
}

function placeInBatch(r: Reader): number {
  return (r.index / BLOCK_VALUES) % BATCH_BLOCKS;
}

/** A reader at the width of the next block. At the start of a batch, `r` passes all its widths. */
function findWidth(r: Reader, state: SimdState): Reader {
  if (placeInBatch(r) === 0) {
    r.need(BATCH_BLOCKS * 8, 'the widths of a batch');
    state.widthsStart = r.position;
    r.skip(BATCH_BLOCKS * 8);
  }
  return r.at(state.widthsStart + widthOffset(placeInBatch(r)) * 8, { packing: MSB_FIRST, lane: 'width' });
}

const SIMD_BP128: Decoder<SimdState> = {
  state: () => ({ widthsStart: 0 }),
  unit(r, state) {
    const count = beginBlock(r, BLOCK_VALUES);
    const width = readCheckedWidth(findWidth(r, state), count);
    const isLastBlock = r.left === count;
    for (let offset = 0; isLastBlock && offset < BATCH_BLOCKS; offset++) {
      if (widthOffset(offset) > placeInBatch(r))
        r.at(state.widthsStart + offset * 8).padding(8, 'width of no block', 'unused');
    }
    r.emitAll(new PackedBlock(r, { width, lanes: 4 }, count).read(), count);
  },
  seek: (r, state, _options, target, log) =>
    hopBlocks(r, target, log, () => {
      const widths = findWidth(r, state);
      r.skip(readCheckedWidth(widths, BLOCK_VALUES) * BLOCK_VALUES);
      return widths.last;
    }),
};

export const fastpforSimdBp128 = defineComposite({
  id: 'fastpfor-simdbp128',
  title: 'FastPFor SIMD-BP128',
  algorithm: BINARY_PACKING,
  summary:
    'FastPFor’s simdbinarypacking: blocks of 128 in four SIMD lanes, 16 widths at a time, then a VByte tail.',
  counts: 'values',
  writeBlocks: writeSimdBp128,
  openBlocks: (input) => openDecoder(SIMD_BP128, input, undefined),
});
