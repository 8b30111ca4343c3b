import type { BitWriter } from '../../bits/writer';
import { type Cursor, liesBefore } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import { checkOnes, readStretch, writeBitmap } from './bitvector';
import { type Group, cardinalityNote, readLowWords, reportUnsorted, writeLowWords } from './keyed-groups';
import {
  BLOCK_VALUES,
  type BlocksState,
  HEADER_BITS,
  MAX_ARRAY_VALUES,
  blockBytes,
  bulkBlocks,
} from './slicing-bulk';
import { describeSubset } from './subset';

export function sparseBytes(blocks: readonly Group[]): number {
  return blocks.reduce((bytes, { values }) => bytes + HEADER_BITS / 8 + blockBytes(values.length), 0);
}

/**
 * A sparse chunk is cut again, into blocks of 256 values:
 *
 *     for each block that has values   [ u8 block number ] [ u8 cardinality − 1 ]
 *     then for each                    [ up to 30 low bytes | a bitmap of 256 bits ]
 */
export function writeBlocks(out: BitWriter, blocks: readonly Group[]): void {
  for (const { key, values } of blocks) {
    out.write(key % BLOCK_VALUES, 8);
    out.write(values.length - 1, 8);
  }
  for (const block of blocks) {
    if (block.values.length <= MAX_ARRAY_VALUES) writeLowWords(out, block, 8);
    else writeBitmap(out, block.values, block.base, BLOCK_VALUES);
  }
}

interface SparseChunk {
  readonly base: number;
  readonly count: number;
  readonly blocks: number;
}

/** A unit is a block. `r` goes through the bodies, and `headers` through the headers in front of them. */
const BLOCKS: Decoder<BlocksState, SparseChunk> = {
  state: (r, { blocks }) => ({
    headers: r.at(r.position - blocks * HEADER_BITS, { end: r.position, lane: 'block' }),
    previousKey: -1,
  }),
  unit(r, state, chunk) {
    const { headers, previousKey } = state;
    const key = headers.uint(8, 'little', 'block number', (key) => nameBlock(headers, chunk, key));
    if (key <= previousKey) reportUnsorted(r, 'keys', previousKey, key, r.span(headers.position - 8, 8));
    state.previousKey = key;
    const count = headers.uint(8, 'little', 'cardinality', cardinalityNote) + 1;
    if (count > r.left || (headers.remaining === 0) !== (count === r.left)) {
      const found = `${formatInt(r.index + count)} up to this block`;
      const sides = { expected: chunk.count, found, span: r.span(headers.position - 8, 8) };
      throw r.damage('count', 'The blocks of a chunk do not add up to its cardinality.', sides);
    }
    readBlock(r, chunk.base + key * BLOCK_VALUES, count);
    if (r.left === 0) r.finish();
  },
  bulk: bulkBlocks,
  seek(r, state, chunk, target, log) {
    const { headers } = state;
    const ahead = headers.raw.fork();
    const from = ahead.position;
    while (ahead.remaining > HEADER_BITS) {
      const [key, count] = [ahead.read(8), ahead.read(8) + 1];
      if (count >= r.left || !liesBefore(target, r.index + count, chunk.base + (key + 1) * BLOCK_VALUES - 1))
        break;
      state.previousKey = key;
      headers.position = ahead.position;
      r.position += 8 * blockBytes(count);
      r.skipTo(r.index + count);
    }
    if (headers.position === from) return;
    log?.step(
      `Skip ${plural((headers.position - from) / HEADER_BITS, 'block')} by the headers, whose cardinalities give the sizes, to value ${formatInt(r.index)} of the chunk.`,
      [r.span(from, headers.position + HEADER_BITS - from)],
    );
  },
};

function readBlock(r: Reader, base: number, count: number): void {
  if (count <= MAX_ARRAY_VALUES) return readLowWords(r, base, 8, count);
  const bitmap = { start: r.position, length: BLOCK_VALUES, base };
  const first = r.index;
  readStretch(r, bitmap, BLOCK_VALUES, count);
  checkOnes(r, bitmap, count, r.index - first);
}

/** Starts the unit of a block whose number was just read, and returns the note for that number. */
function nameBlock(headers: Reader, chunk: SparseChunk, key: number): Note {
  const base = chunk.base + key * BLOCK_VALUES;
  const count = headers.raw.fork().read(8) + 1;
  const form =
    count <= MAX_ARRAY_VALUES ? 'low bytes, because they are at most' : 'a bitmap, because they are over';
  const caption = `${describeSubset({ count, base, universe: BLOCK_VALUES })}: ${form} ${MAX_ARRAY_VALUES}`;
  headers.explain?.unit(`Block ${key}`, { shape: 'block', caption });
  const meaning = `the middle 8 bits, so the base is ${formatInt(chunk.base)} + ${key} × 256 = ${formatInt(base)}`;
  return { role: 'high', label: String(key), meaning, governs: count };
}

export function openBlocks(r: Reader, chunk: SparseChunk): Cursor {
  r.need(chunk.blocks * HEADER_BITS, 'the headers of the blocks');
  r.skip(chunk.blocks * HEADER_BITS);
  return openDecoder(BLOCKS, { reader: r.raw, count: chunk.count }, chunk);
}
