import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import { BLOCK_VALUES } from '../../codecs/block/blocks';
import { checkWidth } from '../../codecs/block/packed-block';
import { type Stated, mismatch } from '../../codecs/shared/mismatch';
import { readVarint } from '../../bits/varint';
import { Damage } from '../../decode/diagnostic';
import { plural } from '../../wording';
import { VINT_STOP } from './envelope';

/**
 * A list. Its count is in the dictionary; with fewer than 128 postings it is a tail and nothing else.
 *
 *     [ VInt size ] [ skip entry ] … [ ids ] [ frequencies ] … [ gaps ] [ frequencies ]
 *                   └ one a block ┘  └ 128 each, bit-packed ┘  └ the tail, in VInts ──┘
 *
 *     skip entry   u32 last id, u8 id width                                                   5 bytes
 *                  u32 last id, u8 id width, u8 tf width,             u8 norm, u8 best tf     8 bytes
 *                  u32 last id, u8 id width, u8 tf width, u32 tf sum, u8 norm, u8 best tf    12 bytes
 *
 * The schema chooses among the three, but the size of the skip entries gives it away.
 */
const ENTRY_BYTES = { ids: 5, frequencies: 8, positions: 12 };
/** In the byte of the id width: the block holds gaps and frequencies less one. */
const LESS_ONE_FLAG = 0x40;
const WIDTH_MASK = 0x1f;

export interface ListShape {
  readonly count: number;
  readonly blocks: number;
  readonly hasFrequencies: boolean;
  /** The size of the skip entries, in front of them. Absent with no blocks. */
  readonly skipSize: Stated | undefined;
  readonly entryBytes: number;
  /** Bit positions. */
  readonly entriesStart: number;
  readonly blocksStart: number;
}

export interface Stored extends Stated {
  readonly value: number;
}

export interface SkipEntry {
  readonly span: Span;
  readonly lastId: Stored;
  readonly idWidth: Stored;
  readonly isLessOne: boolean;
  readonly frequencyWidth?: Stored;
  readonly frequencySum?: Stored;
  /** The length norm and the frequency of the posting with the best score. */
  readonly best?: { readonly norm: Stored; readonly frequency: Stored };
}

/** The reader spans the list. Throws `Damage`. */
export function readShape(list: BitReader, count: number): ListShape {
  const reader = list.fork();
  const blocks = Math.floor(count / BLOCK_VALUES);
  if (blocks === 0) {
    const start = reader.position;
    passVInts(reader, count);
    const hasFrequencies = reader.remaining > 0;
    const noEntries = { skipSize: undefined, entryBytes: 0, entriesStart: start, blocksStart: start };
    return { count, blocks, hasFrequencies, ...noEntries };
  }
  const skipSize = { value: readVarint(reader, VINT_STOP), span: reader.last };
  const entryBytes = skipSize.value / blocks;
  if (!Object.values(ENTRY_BYTES).includes(entryBytes)) {
    const message = 'The size of the skip entries does not fit the count in the .term file.';
    const expected = `5, 8 or 12 bytes for each of ${plural(blocks, 'block')}`;
    const found = plural(skipSize.value, 'byte');
    throw new Damage(mismatch('skip-pointer', message, { expected, found }, skipSize.span));
  }
  reader.require(skipSize.value * 8, 'the skip entries');
  const entriesStart = reader.position;
  const blocksStart = entriesStart + skipSize.value * 8;
  const hasFrequencies = entryBytes > ENTRY_BYTES.ids;
  return { count, blocks, hasFrequencies, skipSize, entryBytes, entriesStart, blocksStart };
}

/** Moves past `count` VInts, or to the end. */
export function passVInts(reader: BitReader, count: number): void {
  for (let passed = 0; passed < count && reader.remaining > 0;) {
    if (reader.read(8) >>> 7 === VINT_STOP) passed++;
  }
}

export function readSkipEntry(list: BitReader, shape: ListShape, block: number): SkipEntry {
  const start = shape.entriesStart + block * shape.entryBytes * 8;
  const reader = list.fork(start);
  const stored = (bytes: number): Stored => ({ value: reader.word(bytes), span: reader.last });
  const lastId = stored(4);
  const flagged = stored(1);
  const ids = {
    span: reader.span(start, shape.entryBytes * 8),
    lastId,
    idWidth: { value: flagged.value & WIDTH_MASK, span: flagged.span },
    isLessOne: (flagged.value & LESS_ONE_FLAG) !== 0,
  };
  if (!shape.hasFrequencies) return ids;
  const frequencyWidth = stored(1);
  checkWidth(frequencyWidth.value, frequencyWidth.span);
  const frequencySum = shape.entryBytes === ENTRY_BYTES.positions ? stored(4) : undefined;
  return { ...ids, frequencyWidth, frequencySum, best: { norm: stored(1), frequency: stored(1) } };
}

export function bitsOfBlock(entry: SkipEntry): { ids: number; frequencies: number } {
  return {
    ids: entry.idWidth.value * BLOCK_VALUES,
    frequencies: (entry.frequencyWidth?.value ?? 0) * BLOCK_VALUES,
  };
}

/** The size of the frequencies in the blocks and the tail. All other bits count as the ids'. Throws `Damage`. */
export function frequencyBits(list: BitReader, shape: ListShape): number {
  if (!shape.hasFrequencies) return 0;
  let inBlocks = 0;
  let tailStart = shape.blocksStart;
  for (let block = 0; block < shape.blocks; block++) {
    const { ids, frequencies } = bitsOfBlock(readSkipEntry(list, shape, block));
    inBlocks += frequencies;
    tailStart += ids + frequencies;
  }
  const tail = list.fork(tailStart);
  tail.require(8 * (shape.count % BLOCK_VALUES), 'the tail');
  passVInts(tail, shape.count % BLOCK_VALUES);
  return Math.min(list.remaining, inBlocks + tail.remaining);
}
