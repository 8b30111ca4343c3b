import { InputError } from '../../errors';
import { VERSIONS_READ } from './envelope';
import { Fst } from './fst';
import type { ByteRange } from './byte-range';

/** The bytes that a term has among those of its field. */
export interface Extent {
  readonly from: number;
  readonly to: number;
}

/** Where a term's list and its positions lie, and how many postings it has. */
export interface TermInfo extends Extent {
  readonly count: number;
  readonly positions: Extent;
}

/**
 * One field's dictionary in the `.term` file. Terms come in blocks of 256: the first of each is written in full,
 * and the others are bit-packed against it.
 *
 *     [ FST ] [ u64 size of heads ] [ u64 terms ] [ heads ] [ packed ] [ u64 size ] [ u32 1 ] [ u32 kind ]
 *             └ `size` bytes ────────────────────────────────────────┘
 *     head     u64 offset in `packed`, u32 count, u64 list start, u32 list size, the same two for positions,
 *              and the widths of a count, a list start and a positions start
 *     packed   for each further term: list start, positions start, count. Then the ends of the last term's.
 */
const TERMS_PER_BLOCK = 256;
const HEAD_BYTES = 39;
const HEAD_NUMBERS = [8, 4, 8, 4, 8, 4];
const TRAILER_BYTES = 16;
const FST_KIND = 1;
const SSTABLE_KIND = 2;
const FST_DICTIONARY_VERSION = 1;

/** Every method throws `Damage`, and so does the constructor. */
export class Dictionary {
  readonly termCount: number;
  private readonly fst: Fst;
  private readonly heads: ByteRange;
  private readonly packed: ByteRange;

  constructor(range: ByteRange) {
    requireFstKind(range);
    const storeEnd = range.length - TRAILER_BYTES;
    const storeStart = storeEnd - range.word(storeEnd, 8);
    const store = range.slice(storeStart, storeEnd);
    this.fst = new Fst(range.slice(0, storeStart));
    this.termCount = store.word(8, 8);
    this.heads = store.slice(16, 16 + Math.ceil(this.termCount / TERMS_PER_BLOCK) * HEAD_BYTES);
    this.packed = store.slice(16 + store.word(0, 8));
  }

  termAt(ordinal: number): Uint8Array {
    return this.fst.termAt(ordinal);
  }

  infoAt(ordinal: number): TermInfo {
    const inBlock = ordinal % TERMS_PER_BLOCK;
    const head = this.heads.reader(((ordinal - inBlock) / TERMS_PER_BLOCK) * HEAD_BYTES);
    const [packedOffset, firstCount, base, firstSize, positionsBase, positionsSize] = HEAD_NUMBERS.map(
      (bytes) => head.word(bytes),
    );
    if (inBlock === 0) {
      const positions = { from: positionsBase, to: positionsBase + positionsSize };
      return { count: firstCount, from: base, to: base + firstSize, positions };
    }

    // No real width comes near 53 bits, the most that one read can take.
    const [countWidth, startWidth, positionsWidth] = [1, 1, 1].map((bytes) => Math.min(53, head.word(bytes)));
    const reader = this.packed.reader(packedOffset);
    reader.skip((inBlock - 1) * (startWidth + positionsWidth + countWidth));
    const from = base + reader.read(startWidth);
    const positionsFrom = positionsBase + reader.read(positionsWidth);
    const count = reader.read(countWidth);
    const to = base + reader.read(startWidth);
    return {
      count,
      from,
      to,
      positions: { from: positionsFrom, to: positionsBase + reader.read(positionsWidth) },
    };
  }
}

function requireFstKind(range: ByteRange): void {
  const kind = range.word(range.length - 4, 4);
  if (kind === SSTABLE_KIND) {
    throw new InputError(
      'The .term file holds an sstable dictionary, which tantivy writes under its "quickwit" feature. Only the default FST dictionary is read.',
    );
  }
  if (kind !== FST_KIND || range.word(range.length - 8, 4) !== FST_DICTIONARY_VERSION) {
    throw new InputError(
      `The .term file is damaged, or holds a kind of dictionary that is not among ${VERSIONS_READ}.`,
    );
  }
}
