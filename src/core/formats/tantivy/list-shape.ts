import type { BitReader } from '../../bits/reader';
import { BLOCK_VALUES } from '../../codecs/block/blocks';
import { Reader } from '../../decode/reader';
import { VINT_STOP } from './envelope';
import { ENTRY_BYTES, bitsOfBlock, readSkipEntry, readSkipSize } from './skip-entry';

/**
 * A list. Its count is in the dictionary; with fewer than 128 postings it is a tail and nothing else.
 *
 *     [ VInt size ] [ skip entry ] … [ ids ] [ frequencies ] … [ gaps ] [ frequencies ]
 *                   └ one a block ┘  └ 128 each, bit-packed ┘  └ the tail, in VInts ──┘
 */
export interface ListShape {
  readonly count: number;
  readonly blocks: number;
  readonly hasFrequencies: boolean;
  readonly entryBytes: number;
  /** Bit positions. */
  readonly entriesStart: number;
  readonly blocksStart: number;
}

/** The reader spans the list. Throws `Damage`. */
export function readShape(list: BitReader, count: number): ListShape {
  const r = Reader.over(list.fork());
  const blocks = Math.floor(count / BLOCK_VALUES);
  if (blocks === 0) {
    passVInts(r.raw, count);
    const start = list.position;
    return {
      count,
      blocks,
      hasFrequencies: r.remaining > 0,
      entryBytes: 0,
      entriesStart: start,
      blocksStart: start,
    };
  }
  const bytes = readSkipSize(r, blocks);
  r.need(bytes * 8, 'the skip entries');
  const entryBytes = bytes / blocks;
  const hasFrequencies = entryBytes > ENTRY_BYTES.ids;
  return {
    count,
    blocks,
    hasFrequencies,
    entryBytes,
    entriesStart: r.position,
    blocksStart: r.position + bytes * 8,
  };
}

/** Moves past `count` VInts, or to the end. */
export function passVInts(reader: BitReader, count: number): void {
  for (let passed = 0; passed < count && reader.remaining > 0;) {
    if (reader.read(8) >>> 7 === VINT_STOP) passed++;
  }
}

/** The size of the frequencies in the blocks and the tail. All other bits count as the ids'. Throws `Damage`. */
export function frequencyBits(list: BitReader, shape: ListShape): number {
  if (!shape.hasFrequencies) return 0;
  const entries = Reader.over(list.fork(shape.entriesStart));
  let inBlocks = 0;
  let tailStart = shape.blocksStart;
  for (let block = 0; block < shape.blocks; block++) {
    const entry = readSkipEntry(entries, shape.entryBytes, block);
    inBlocks += entry.frequencyWidth * BLOCK_VALUES;
    tailStart += bitsOfBlock(entry);
  }
  const tail = list.fork(tailStart);
  tail.require(8 * (shape.count % BLOCK_VALUES), 'the tail');
  passVInts(tail, shape.count % BLOCK_VALUES);
  return Math.min(list.remaining, inBlocks + tail.remaining);
}
