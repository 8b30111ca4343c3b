import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import { Cursor, type Target, liesBefore } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { QueryLog, Trace } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { mismatch } from '../shared/mismatch';
import { rangeText, readMembers, tooFewOnes, writeBitmap } from './bitmap';
import { type Group, checkKeyOrder, readLowWords, writeLowWords } from './keyed-groups';

export const BLOCK_VALUES = 256;
const MAX_ARRAY_VALUES = 30;
const BLOCK_HEADER_BITS = 16;

function blockBytes(count: number): number {
  return count <= MAX_ARRAY_VALUES ? count : BLOCK_VALUES / 8;
}

export function sparseBytes(blocks: readonly Group[]): number {
  return blocks.reduce((bytes, { values }) => bytes + BLOCK_HEADER_BITS / 8 + blockBytes(values.length), 0);
}

/**
 * A sparse chunk, which is cut again into blocks of 256 values:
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
    if (block.values.length <= MAX_ARRAY_VALUES) writeLowWords(out, block, 1);
    else writeBitmap(out, block.values, block.base, BLOCK_VALUES);
  }
}

export interface SparseChunk {
  readonly base: number;
  readonly count: number;
  readonly blocks: number;
}

/** Steps by blocks. */
export class BlocksCursor extends Cursor {
  private readonly headers: BitReader;
  private previousKey = -1;

  constructor(
    reader: BitReader,
    private readonly chunk: SparseChunk,
  ) {
    super({ reader, count: chunk.count });
    reader.require(chunk.blocks * BLOCK_HEADER_BITS, 'the headers of the blocks');
    this.headers = reader.fork(reader.position, reader.position + chunk.blocks * BLOCK_HEADER_BITS);
    reader.position = this.headers.end;
  }

  step(out: Sink): void {
    const { reader, headers } = this;
    const header = headers.position;
    const key = headers.read(8);
    const count = headers.read(8) + 1;
    const base = this.chunk.base + key * BLOCK_VALUES;
    if (out.trace) this.explain(out.trace, out.index, header);
    if (key <= this.previousKey) checkKeyOrder(key, this.previousKey, headers.span(header, 8), out);
    this.previousKey = key;
    this.done = headers.remaining === 0;
    if (count > this.left || this.done !== (count === this.left)) {
      const message = 'The blocks of a chunk do not add up to its cardinality.';
      const sides = {
        expected: this.chunk.count,
        found: `${formatInt(this.index + count)} up to this block`,
      };
      throw new Damage(mismatch('count', message, sides, headers.last));
    }

    const filled = out.values.length;
    const start = reader.position;
    try {
      if (count <= MAX_ARRAY_VALUES) readLowWords(reader, { base, count, bytes: 1, previous: -1 }, out);
      else readMembers(reader, { base, from: 0, length: BLOCK_VALUES, room: count }, out);
    } finally {
      this.index += out.values.length - filled;
    }
    if (out.values.length - filled < count)
      throw tooFewOnes(count, out.values.length - filled, reader.span(start));
  }

  override seek(target: Target, log?: QueryLog): void {
    const { headers } = this;
    const from = headers.position;
    while (headers.remaining > BLOCK_HEADER_BITS) {
      const key = headers.read(8);
      const count = headers.read(8) + 1;
      const max = this.chunk.base + (key + 1) * BLOCK_VALUES - 1;
      if (count >= this.left || !liesBefore(target, this.index + count, max)) {
        headers.position -= BLOCK_HEADER_BITS;
        break;
      }
      this.index += count;
      this.previousKey = key;
      this.reader.position += 8 * blockBytes(count);
    }
    if (headers.position === from) return;
    const skipped = plural((headers.position - from) / BLOCK_HEADER_BITS, 'block');
    log?.step(
      `Skip ${skipped} by the headers, whose cardinalities give the sizes, to value ${formatInt(this.index)} of the chunk.`,
      [headers.span(from, headers.position + BLOCK_HEADER_BITS - from)],
    );
  }

  private explain(trace: Trace, first: number, header: number): void {
    const reader = this.headers.fork(header);
    const key = reader.word(1);
    const keySpan = reader.last;
    const count = reader.word(1) + 1;
    const base = this.chunk.base + key * BLOCK_VALUES;
    const form =
      count <= MAX_ARRAY_VALUES ? 'low bytes, because they are at most' : 'a bitmap, because they are over';
    const caption = `${plural(count, 'value')} in ${rangeText(base, BLOCK_VALUES)}: ${form} ${MAX_ARRAY_VALUES}`;
    trace.unit(`Block ${key}`, { shape: 'block', caption });
    trace.field(keySpan, {
      role: 'high',
      name: 'block number',
      label: String(key),
      meaning: `the middle 8 bits, so the base is ${formatInt(this.chunk.base)} + ${key} × 256 = ${formatInt(base)}`,
      governs: { first, count },
      lane: 'block',
    });
    const meaning = `${count - 1} + 1 = ${plural(count, 'value')}`;
    trace.field(reader.last, {
      role: 'header',
      name: 'cardinality',
      label: `n ${count}`,
      meaning,
      lane: 'block',
    });
  }
}
