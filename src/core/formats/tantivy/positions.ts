import type { BitReader } from '../../bits/reader';
import { BLOCK_VALUES, readCheckedWidth } from '../../codecs/block/blocks';
import { PackedBlock } from '../../codecs/block/packed-block';
import { readVByte } from '../../codecs/byte/vbyte';
import type { Decoder } from '../../decode/decoder';
import { formatInt, plural } from '../../wording';
import { VINT_STOP, readVInt } from './envelope';
import { VINT } from './postings';

/**
 * The steps from each position to the next in its document, for all documents of a term in one sequence.
 *
 *     [ VInt blocks ] [ u8 width ] … [ 128 steps, bit-packed ] … [ the other steps, in VInts ]
 */
export const POSITION_STEPS: Decoder<{ widthsStart: number }> = {
  joinsSteps: true,

  start(r) {
    r.explain?.unit('List header', { shape: 'block' });
    const blocks = r.coded(readVInt, 'blocks', (count) => ({
      label: plural(count, 'block'),
      meaning: `${plural(count, 'full block')} of positions, whose widths follow`,
    }));
    const widthsStart = r.position;
    r.skip(blocks * 8);
    return { widthsStart };
  },

  unit(r, { widthsStart }) {
    const block = Math.floor(r.index / BLOCK_VALUES);
    if (r.left >= BLOCK_VALUES) {
      r.explain?.unit(`Block ${formatInt(block)}`, { shape: 'block' });
      const width = readCheckedWidth(r.at(widthsStart + block * 8), BLOCK_VALUES, 'widths');
      r.emitAll(new PackedBlock(r, { width, lanes: 4 }, BLOCK_VALUES).read(), BLOCK_VALUES);
      return;
    }
    if (block > 0)
      r.explain?.unit('Tail', {
        shape: 'block',
        caption: `the last ${plural(r.left, 'position')}, in VByte`,
      });
    while (r.left > 0) r.emit(readVByte(r, VINT));
  },
};

/** The count is not stored: the tail runs to the end of the term's bytes. Throws `Damage`. */
export function countPositions(list: BitReader): number {
  const reader = list.fork();
  const blocks = readVInt(reader);
  reader.require(blocks * 8, 'the widths of the blocks');
  let widths = 0;
  for (let left = blocks; left > 0; left--) widths += reader.read(8);
  reader.position += widths * BLOCK_VALUES;
  let rest = 0;
  while (reader.remaining > 0 && rest < BLOCK_VALUES - 1) if (reader.read(8) >>> 7 === VINT_STOP) rest++;
  return blocks * BLOCK_VALUES + rest;
}
