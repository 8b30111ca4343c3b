import type { BitReader } from '../../bits/reader';
import { BLOCK_VALUES } from '../../codecs/block/blocks';
import { type Directory, type Entry, lastPassing } from '../../codecs/shared/directory-cursor';
import { type Stated, checkLastValue, checkPointer, mismatch } from '../../codecs/shared/mismatch';
import type { Cursor, Target } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import { Sink } from '../../decode/sink';
import { decodeUntil } from '../../decode/stream';
import type { QueryLog, Trace } from '../../decode/trace';
import type { Int } from '../../integers';
import { TransformCursor } from '../../decode/transform';
import { formatBitCount, formatInt, plural } from '../../wording';
import type { PartId } from '../parts';
import type { BlockCode } from './block-codes';
import type { ListInput } from './encoding';
import { openInterpolative } from './interpolative';

interface Word extends Stated {
  readonly value: number;
}

interface Block extends Entry {
  readonly lastId: Word;
  /** The last id of the block before, or −1. */
  readonly previousId: number;
  /** Where the next block starts. The last block has none. */
  readonly pointer: Word | undefined;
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
    private readonly context: { list: ListInput; code: BlockCode; part: PartId },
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

  open(block: Block, { raw: reader, sink: out }: Reader): Cursor {
    const { list, part } = this.context;
    if (out.trace) this.explain(block, out.trace, out.index);
    if (block.start > list.end && block.number > 0) {
      const { value, span } = this.pointerTo(block.number);
      const sides = { expected: `at most ${formatInt((list.end - this.bodies) / 8)}`, found: value };
      throw new Damage(mismatch('skip-pointer', 'A skip pointer leads out of its list.', sides, span));
    }
    if (part === 'values') {
      const gaps = this.openGaps(block, reader, out);
      return new TransformCursor(gaps, { gaps: 'diff-1' }, block.previousId);
    }
    reader.skip(this.idBits(block));
    if (out.trace) this.explainOtherPart(reader, 'ids', out.trace);
    return new TransformCursor(this.openPart(reader, block.count, undefined, out), {
      gaps: 'none',
      bias: -1,
    });
  }

  close(block: Block, last: Int | undefined, { raw: reader, sink: out }: Reader): void {
    const { list, part } = this.context;
    if (part === 'values') this.checkLastId(block, last, out);
    if (part === 'values' && block.end > list.end) return;
    if (part === 'values' && block.end >= reader.position) {
      reader.require(block.end - reader.position, 'the frequencies of a block');
      reader.skip(block.end - reader.position);
      out.trace?.unit(`Frequencies of block ${formatInt(block.number)}`, { shape: 'block' });
      if (out.trace) this.explainOtherPart(reader, 'frequencies', out.trace);
    } else if (block.pointer) {
      checkPointer(block.pointer, (reader.position - this.bodies) / 8, out);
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
    const gaps = this.openGaps(block, this.reader.fork(block.start), new Sink());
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
      max: this.context.part === 'values' ? lastId.value : Infinity,
      start: this.bodies + (number === 0 ? 0 : 8 * this.pointerTo(number).value),
      end: pointer ? this.bodies + 8 * pointer.value : this.context.list.end,
      lastId,
      previousId: number === 0 ? -1 : this.wordAt(number - 1).value,
      pointer,
    };
  }

  private wordAt(place: number): Word {
    this.reader.position = this.maxima + place * 32;
    return { value: this.reader.word(4), span: this.reader.last };
  }

  private pointerTo(block: number): Word {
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

  private openGaps({ count, lastId, previousId }: Block, reader: BitReader, out: Sink): Cursor {
    const total = lastId.value - previousId - count;
    if (total >= 0 || !isInterpolative(this.context.code, count))
      return this.openPart(reader, count, total, out);
    const sides = { expected: `at least ${formatInt(previousId + count)}`, found: lastId.value };
    throw new Damage(
      mismatch(
        'block-maximum',
        'The last id of a block leaves no room for its other ids.',
        sides,
        lastId.span,
      ),
    );
  }

  private openPart(reader: BitReader, count: number, total: number | undefined, out: Sink): Cursor {
    const { code } = this.context;
    if (!code.open || isInterpolative(code, count)) return openInterpolative(reader, count, total);
    return code.open({ reader, count }, out);
  }

  private checkLastId({ lastId }: Block, last: Int | undefined, out: Sink): void {
    const { documents } = this.context.list;
    checkLastValue(lastId, last, out);
    if (lastId.value < documents) return;
    const sides = { expected: `less than ${formatInt(documents)}`, found: lastId.value };
    out.report(mismatch('overflow', 'The last id of a block names no document.', sides, lastId.span));
  }

  private explain({ number, count, lastId, pointer }: Block, trace: Trace, first: number): void {
    const { code, part } = this.context;
    const echo = part === 'frequencies';
    const caption = describeBlock(code, count, part);
    trace.unit(`Block ${formatInt(number)}`, { shape: 'block', caption });
    trace.field(lastId.span, {
      role: 'pointer',
      name: 'block maximum',
      label: `last id ${formatInt(lastId.value)}`,
      meaning: `the block ends with id ${formatInt(lastId.value)}`,
      governs: echo ? undefined : { first: first + count - 1, count: 1 },
      lane: 'maximum',
      echo,
    });
    if (!pointer) return;
    const meaning = `block ${formatInt(number + 1)} starts ${plural(pointer.value, 'byte')} after block 0`;
    const label = `next at ${formatInt(pointer.value)}`;
    trace.field(pointer.span, { role: 'pointer', name: 'skip pointer', label, meaning, lane: 'skip', echo });
  }

  private explainOtherPart({ last }: BitReader, name: string, trace: Trace): void {
    const meaning = `the ${name} of this block, ${formatBitCount(last.length)}, which are explained with the list’s ${name}`;
    if (last.length > 0)
      trace.field(last, {
        role: 'absent',
        name,
        label: name,
        meaning,
        lane: name === 'ids' ? name : 'freqs',
        echo: true,
      });
  }
}
