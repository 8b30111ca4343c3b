import { LSB_FIRST } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { CursorInput } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import { MAX_UINT32 } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { openDirectory } from '../shared/directory-cursor';
import { type Body, HeadedCursor, isEmptyList } from '../shared/headed-cursor';
import { noteHeader } from '../shared/header-codes';
import { checkStoredCount } from '../shared/mismatch';
import { writeBitmap } from './bitmap';
import { CHUNK_BITMAP_BYTES, CHUNK_VALUES, type Group, groupsOf } from './keyed-groups';
import { BLOCK_VALUES, sparseBytes, writeBlocks } from './slicing-blocks';
import {
  DENSE,
  FULL,
  GROUP_CHUNKS,
  MIN_DENSE_VALUES,
  RECORD_BITS,
  SPARSE,
  SlicingDirectory,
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
  for (let first = 0; first + GROUP_CHUNKS <= chunks.length; first += GROUP_CHUNKS) {
    const group = chunks.slice(first, first + GROUP_CHUNKS);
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

function readHeader(input: CursorInput, out: Sink): Body | undefined {
  const { reader } = input;
  if (isEmptyList(input)) return undefined;
  out.trace?.unit('Header', { shape: 'block' });
  const chunks = reader.word(2) + 1;
  noteHeader(reader, out, () => ({
    name: 'chunks',
    label: plural(chunks, 'chunk'),
    meaning: `${formatInt(chunks - 1)} + 1 = ${plural(chunks, 'chunk')} of 2^16 with values`,
  }));
  const pointers = reader.position;
  const headers = pointers + Math.floor(chunks / GROUP_CHUNKS) * RECORD_BITS;
  const bodies = headers + chunks * RECORD_BITS;
  reader.require(bodies - pointers, 'the headers of the chunks');
  reader.position = bodies;
  const directory = new SlicingDirectory(reader, { chunks, pointers, headers, bodies });
  checkStoredCount(input.count, directory.count, reader.span(headers), out);
  return { cursor: openDirectory(reader, directory) };
}

/**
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
  open: (input) => new HeadedCursor(input, readHeader),
});
