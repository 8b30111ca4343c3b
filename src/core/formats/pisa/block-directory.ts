import type { BitReader } from '../../bits/reader';
import { BLOCK_VALUES } from '../../codecs/block/blocks';
import { type Directory, type Entry, lastPassing } from '../../codecs/shared/directory-cursor';
import { type Stated, checkLastValue, checkPointer } from '../../codecs/shared/stated';
import type { Cursor, Target } from '../../decode/cursor';
import { Reader } from '../../decode/reader';
import { Sink } from '../../decode/sink';
import { decodeUntil } from '../../decode/stream';
import type { QueryLog } from '../../decode/trace';
import type { Int } from '../../integers';
import { TransformCursor } from '../../decode/transform';
import { formatBitCount, formatInt, plural } from '../../wording';
import type { PartId } from '../parts';
import type { BlockCode } from './block-codes';
import type { ListInput } from './encoding';
import { openInterpolative } from './interpolative';

export interface BlockListOptions {
  readonly list: ListInput;
  readonly code: BlockCode;
  readonly part: PartId;
}

interface Block extends Entry {
  readonly lastId: Stated<number>;
  /** The last id of the block before, or −1. */
  readonly previousId: number;
  /** Where the next block starts. The last block has none. */
  readonly pointer: Stated<number> | undefined;
}

export function isInterpolative(code: BlockCode, count: number): boolean {
  return !code.open || (count < BLOCK_VALUES && !code.takesShortBlocks);
}

function describeBlock(code: BlockCode, count: number, part: PartId): string {
  const stored = `${plural(count, 'posting')}: each ${part === 'values' ? 'gap' : 'frequency'} − 1`;
  if (!isInterpolative(code, count)) return stored;
  const reason = code.open ? `, as in every block under ${BLOCK_VALUES}` : '';
  return `${stored}, summed up, and the sums in an interpolative tree${reason}`;
}

/**
 *     [ n ] [ u32 last id of each block ] [ u32 start of each block but the first ] [ blocks ]
 *     a block of 128 postings   [ each id's gap − 1 ] [ each frequency − 1 ]
 *
 * The two streams of a list share these bits. Each shows the other's as an echo, so no bit counts twice.
 */
export class BlockDirectory implements Directory<Block> {
  private readonly blocks: number;
  private readonly maxima: number;
  private readonly bodies: number;
  /** Every read sets the position first, so forks of a cursor can share it. */
  private readonly reader: BitReader;

  /** The reader stands after the count, and is left at the first block. */
  constructor(
    reader: BitReader,
    readonly count: number,
    private readonly options: BlockListOptions,
  ) {
    this.blocks = Math.ceil(count / BLOCK_VALUES);
    this.maxima = reader.position;
    this.bodies = this.maxima + (2 * this.blocks - 1) * 32;
    reader.require(this.bodies - this.maxima, 'the skip table of a list');
    reader.position = this.bodies;
    this.reader = reader.fork();
  }

  next(previous: Block | undefined): Block | undefined {
    const number = previous ? previous.number + 1 : 0;
    return number < this.blocks ? this.blockAt(number) : undefined;
  }

  open(block: Block, r: Reader): Cursor {
    const { list, part } = this.options;
    if (r.explain) this.readEntry(r, block);
    if (block.start > list.end && block.number > 0) {
      const { value, span } = this.pointerTo(block.number);
      const sides = { expected: `at most ${formatInt((list.end - this.bodies) / 8)}`, found: value, span };
      throw r.damage('skip-pointer', 'A skip pointer leads out of its list.', sides);
    }
    if (part === 'values')
      return new TransformCursor(this.openGaps(r, block), { gaps: 'diff-1' }, block.previousId);
    skipOtherPart(r, this.idBits(block), 'ids');
    return new TransformCursor(this.openNumbers(r, block.count), { gaps: 'none', bias: -1 });
  }

  close(block: Block, last: Int | undefined, r: Reader): void {
    const { list, part } = this.options;
    if (part === 'values') checkLastId(r, block.lastId, last, list.documents);
    if (part === 'values' && block.end > list.end) return;
    if (part === 'values' && block.end >= r.position) {
      r.need(block.end - r.position, 'the frequencies of a block');
      r.explain?.unit(`Frequencies of block ${formatInt(block.number)}`, { shape: 'block' });
      skipOtherPart(r, block.end - r.position, 'frequencies');
    } else if (block.pointer) {
      checkPointer(r, block.pointer, (r.position - this.bodies) / 8);
    }
  }

  lastBefore(target: Target, from: Block, log?: QueryLog): Block {
    const lastSkippable = this.blocks - 2;
    const number =
      target.kind === 'index'
        ? Math.min(lastSkippable, Math.floor(target.index / BLOCK_VALUES) - 1)
        : lastPassing(from.number, lastSkippable, (probed) => this.probe(probed, target.value, log));
    const block = this.blockAt(number);
    log?.step(
      `Skip to block ${formatInt(number + 1)}, which starts with value ${formatInt(block.first + block.count)}: its pointer says ${formatBitCount(block.end - this.bodies)} in, and the id before it is ${formatInt(block.lastId.value)}.`,
      [this.pointerTo(number + 1).span, block.lastId.span],
    );
    return block;
  }

  /** Nothing stores where a block's ids end and its frequencies begin. Only decoding the ids tells. */
  idBits(block: Block): number {
    const gaps = this.openGaps(Reader.over(this.reader.fork(block.start)), block);
    decodeUntil(gaps, new Sink(), Infinity);
    return gaps.end - block.start;
  }

  private blockAt(number: number): Block {
    const lastId = this.wordAt(number);
    const pointer = number + 1 < this.blocks ? this.pointerTo(number + 1) : undefined;
    const first = number * BLOCK_VALUES;
    return {
      number,
      first,
      count: Math.min(BLOCK_VALUES, this.count - first),
      max: this.options.part === 'values' ? lastId.value : Infinity,
      start: this.bodies + (number === 0 ? 0 : 8 * this.pointerTo(number).value),
      end: pointer ? this.bodies + 8 * pointer.value : this.options.list.end,
      lastId,
      previousId: number === 0 ? -1 : this.wordAt(number - 1).value,
      pointer,
    };
  }

  private wordAt(place: number): Stated<number> {
    this.reader.position = this.maxima + place * 32;
    return { value: this.reader.word(4), span: this.reader.last };
  }

  private pointerTo(block: number): Stated<number> {
    return this.wordAt(this.blocks + block - 1);
  }

  private probe(block: number, value: number, log?: QueryLog): boolean {
    const lastId = this.wordAt(block);
    const turn = lastId.value < value ? 'further on' : 'no further';
    log?.step(
      `Binary search: block ${formatInt(block)} ends with ${formatInt(lastId.value)}, so look ${turn}.`,
      [lastId.span],
    );
    return lastId.value < value;
  }

  private openGaps(r: Reader, { count, lastId, previousId }: Block): Cursor {
    const total = lastId.value - previousId - count;
    if (total >= 0 || !isInterpolative(this.options.code, count)) return this.openNumbers(r, count, total);
    const sides = {
      expected: `at least ${formatInt(previousId + count)}`,
      found: lastId.value,
      span: lastId.span,
    };
    throw r.damage('block-maximum', 'The last id of a block leaves no room for its other ids.', sides);
  }

  /** The gaps or the frequencies of a block. `total` is their sum, where the skip table tells it. */
  private openNumbers(r: Reader, count: number, total?: number): Cursor {
    const { code } = this.options;
    if (!code.open || isInterpolative(code, count)) return openInterpolative(r.raw, count, total);
    return code.open({ reader: r.raw, count }, r);
  }

  /** Draws a block's words of the skip table above it. */
  private readEntry(r: Reader, { number, count, lastId, pointer }: Block): void {
    const { code, part } = this.options;
    const echo = part === 'frequencies';
    r.explain?.unit(`Block ${formatInt(number)}`, {
      shape: 'block',
      caption: describeBlock(code, count, part),
    });
    r.at(lastId.span.start, { lane: 'maximum' }).uint(32, 'little', 'block maximum', (id) => ({
      role: 'pointer',
      label: `last id ${formatInt(id)}`,
      meaning: `the block ends with id ${formatInt(id)}`,
      ...(echo ? { echo } : { owner: count - 1, governs: 1 }),
    }));
    if (!pointer) return;
    r.at(pointer.span.start, { lane: 'skip' }).uint(32, 'little', 'skip pointer', (bytes) => ({
      role: 'pointer',
      label: `next at ${formatInt(bytes)}`,
      meaning: `block ${formatInt(number + 1)} starts ${plural(bytes, 'byte')} after block 0`,
      echo,
    }));
  }
}

function checkLastId(r: Reader, lastId: Stated<number>, last: Int | undefined, documents: number): void {
  checkLastValue(r, lastId, last);
  if (lastId.value < documents) return;
  const sides = { expected: `less than ${formatInt(documents)}`, found: lastId.value, span: lastId.span };
  r.report('overflow', 'The last id of a block names no document.', sides);
}

function skipOtherPart(r: Reader, length: number, name: 'ids' | 'frequencies'): void {
  r.skip(length, name, () => ({
    role: 'absent',
    label: name,
    meaning: `the ${name} of this block, ${formatBitCount(length)}, which are explained with the list’s ${name}`,
    lane: name === 'ids' ? name : 'freqs',
    echo: true,
  }));
}
