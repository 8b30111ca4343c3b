import { type Span, byteSpan } from '../../../bits/span';
import type { BitWriter } from '../../../bits/writer';
import { readPadding } from '../../../decode/padding';
import type { Sink } from '../../../decode/sink';
import { BLOCK_VALUES, BlocksCursor, widthNote } from '../../block/blocks-cursor';
import { PackedBlock, checkWidth, valueSlots, widthOf, writeBlock } from '../../block/packed-block';
import { defineComposite } from './composite';

/**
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

class SimdBp128Cursor extends BlocksCursor {
  /** The byte at which the widths of the current batch start. */
  private widthsAt = 0;

  protected readBlock(out: Sink, count: number): void {
    const { width, span } = this.readWidth();
    out.trace?.field(span, { ...widthNote(out, width, count), lane: 'width' });
    if (this.left === count) this.readAbsentWidths(out);
    new PackedBlock(this.reader, { width, lanes: 4 }, count).read(out, valueSlots(out.index));
    this.emitted(out, count);
  }

  protected override skipBlock(): Span {
    const { width, span } = this.readWidth();
    this.reader.skip(width * BLOCK_VALUES);
    return span;
  }

  private readWidth(): { width: number; span: Span } {
    const { reader } = this;
    const blockInBatch = this.blockNumber % BATCH_BLOCKS;
    if (blockInBatch === 0) {
      reader.require(BATCH_BLOCKS * 8, 'the widths of a batch');
      this.widthsAt = reader.position / 8;
      reader.skip(BATCH_BLOCKS * 8);
    }
    const span = byteSpan(this.widthsAt + widthOffset(blockInBatch), 1);
    const width = reader.fork(span.start).read(8);
    checkWidth(width, span);
    return { width, span };
  }

  private readAbsentWidths(out: Sink): void {
    for (let offset = 0; offset < BATCH_BLOCKS; offset++) {
      if (widthOffset(offset) <= this.blockNumber % BATCH_BLOCKS) continue;
      readPadding(this.reader.fork((this.widthsAt + offset) * 8), 8, out, {
        name: 'width of no block',
        lane: 'unused',
      });
    }
  }
}

export const fastpforSimdBp128 = defineComposite({
  id: 'fastpfor-simdbp128',
  title: 'FastPFor SIMD-BP128',
  summary:
    'FastPFor’s simdbinarypacking: blocks of 128 in four SIMD lanes, 16 widths at a time, then a VByte tail.',
  counts: 'values',
  writeBlocks: writeSimdBp128,
  openBlocks: (input) => new SimdBp128Cursor(input, BLOCK_VALUES),
});
