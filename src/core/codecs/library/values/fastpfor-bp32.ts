import { type Span, subSpan } from '../../../bits/span';
import type { BitWriter } from '../../../bits/writer';
import type { Sink } from '../../../decode/sink';
import { BLOCK_VALUES, BlocksCursor, widthNote } from '../../block/blocks-cursor';
import { PackedBlock, checkWidth, valueSlots, widthOf, writeBlock } from '../../block/packed-block';
import { defineComposite } from './composite';

const GROUP_VALUES = 32;
const GROUPS = [0, 1, 2, 3];

/**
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

class Bp32Cursor extends BlocksCursor {
  protected readBlock(out: Sink): void {
    const { widths, span } = this.readWidths();
    for (const group of GROUPS) {
      out.trace?.field(subSpan(span, group * 8, 8), {
        ...widthNote(out, widths[group], GROUP_VALUES),
        governs: { first: out.index + group * GROUP_VALUES, count: GROUP_VALUES },
      });
    }
    for (const group of GROUPS) {
      const block = new PackedBlock(this.reader, { width: widths[group], lanes: 1 }, GROUP_VALUES);
      block.read(out, valueSlots(out.index), out.trace && `group ${group}`);
      this.emitted(out, GROUP_VALUES);
    }
  }

  protected override skipBlock(): Span {
    const { widths, span } = this.readWidths();
    this.reader.skip(widths.reduce((sum, width) => sum + width) * GROUP_VALUES);
    return span;
  }

  private readWidths(): { widths: number[]; span: Span } {
    const header = this.reader.fork();
    const word = header.word(4);
    const span = header.last;
    const widths = GROUPS.map((group) => (word >>> (24 - group * 8)) & 0xff);
    const widest = Math.max(...widths);
    checkWidth(widest, subSpan(span, widths.indexOf(widest) * 8, 8));
    this.reader.position = header.position;
    return { widths, span };
  }
}

export const fastpforBp32 = defineComposite({
  id: 'fastpfor-bp32',
  title: 'FastPFor BP32',
  summary: 'FastPFor’s BP32: groups of 32 bit-packed values, four to a word of widths, then a VByte tail.',
  counts: 'values',
  writeBlocks: writeBp32,
  openBlocks: (input) => new Bp32Cursor(input, BLOCK_VALUES),
});
