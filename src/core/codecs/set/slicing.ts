import { LSB_FIRST } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import { MAX_UINT32 } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { CHUNKS, enterDirectory } from '../shared/directory-cursor';
import { writeBitmap } from './bitvector';
import { CHUNK_BITMAP_BYTES, CHUNK_VALUES, type Group, groupsOf } from './keyed-groups';
import { sparseBytes, writeBlocks } from './slicing-blocks';
import { BLOCK_VALUES } from './slicing-bulk';
import {
  CHUNKS_PER_POINTER,
  DENSE,
  FULL,
  MIN_DENSE_VALUES,
  SPARSE,
  readSlicingDirectory,
} from './slicing-directory';

interface Planned extends Group {
  readonly type: number;
  readonly blocks: readonly Group[];
  readonly bytes: number;
}

function plan(chunk: Group): Planned {
  const count = chunk.values.length;
  if (count === CHUNK_VALUES) return { ...chunk, type: FULL, blocks: [], bytes: 0 };
  const blocks = groupsOf(chunk.values, BLOCK_VALUES);
  const bytes = sparseBytes(blocks);
  if (count < MIN_DENSE_VALUES && bytes < CHUNK_BITMAP_BYTES)
    return { ...chunk, type: SPARSE, blocks, bytes };
  return { ...chunk, type: DENSE, blocks: [], bytes: CHUNK_BITMAP_BYTES };
}

function writeTables(out: BitWriter, chunks: readonly Planned[]): void {
  out.word(chunks.length - 1, 2);
  for (let first = 0; first + CHUNKS_PER_POINTER <= chunks.length; first += CHUNKS_PER_POINTER) {
    const group = chunks.slice(first, first + CHUNKS_PER_POINTER);
    const count = group.reduce((sum, { values }) => sum + values.length, 0);
    const size = group.reduce((sum, { bytes }) => sum + bytes, 0);
    out.word(count, 4);
    out.word(size, 4);
  }
  for (const { key, values, type, blocks, bytes } of chunks) {
    out.word(key, 2);
    out.word(values.length - 1, 2);
    out.word(type, 1);
    out.word(Math.max(0, blocks.length - 1), 1);
    out.word(bytes, 2);
  }
}

/**
 * Slicing, which Pibiri's lecture "List Compressors" describes as Roaring with a third level. For K chunks:
 *
 *     [ u16 K − 1 ]
 *     for each 32 chunks   [ u32 their values ] [ u32 their bytes ]
 *     K ×                  [ u16 key ] [ u16 cardinality − 1 ] [ u8 type ] [ u8 blocks − 1 ] [ u16 bytes ]
 *     K ×                  [ nothing, if full | a bitmap of 2^16 bits, if dense | blocks, if sparse ]
 *
 * An empty list has no bytes.
 */
export const slicing = defineCodec({
  id: 'slicing',
  title: 'Slicing',
  family: 'set',
  summary: 'The universe cut into chunks of 2^16 values, and sparse chunks again into blocks of 256.',
  options: {},
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'increasing' }),
  countSource: () => 'stored',
  packing: () => LSB_FIRST,
  encode(values, out) {
    if (values.length === 0) return;
    const chunks = groupsOf(values.numbers(), CHUNK_VALUES).map(plan);
    writeTables(out, chunks);
    for (const chunk of chunks) {
      if (chunk.type === SPARSE) writeBlocks(out, chunk.blocks);
      else if (chunk.type === DENSE) writeBitmap(out, chunk.values, chunk.base, CHUNK_VALUES);
    }
  },
  ...CHUNKS,
  start(r) {
    if (r.hasNoBits) return r.finishEmpty();
    r.explain?.unit('Header', { shape: 'block' });
    const stored = r.uint(16, 'little', 'chunks', (stored) => ({
      label: plural(stored + 1, 'chunk'),
      meaning: `${formatInt(stored)} + 1 = ${plural(stored + 1, 'chunk')} of 2^16 with values`,
    }));
    return enterDirectory(r, readSlicingDirectory(r, stored + 1));
  },
});
