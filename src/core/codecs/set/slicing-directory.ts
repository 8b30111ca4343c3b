import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import type { Cursor, Target } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import type { Sink } from '../../decode/sink';
import type { QueryLog, Table, Trace } from '../../decode/trace';
import type { Int } from '../../integers';
import { formatInt, plural } from '../../wording';
import { type Directory, type Entry, endsBefore, hopBefore } from '../shared/directory-cursor';
import { checkPointer, mismatch } from '../shared/mismatch';
import { BitmapCursor, rangeText } from './bitmap';
import { CHUNK_BITMAP_BYTES, CHUNK_VALUES, checkKeyOrder, explainKey } from './keyed-groups';
import { RunCursor } from './run';
import { BlocksCursor } from './slicing-blocks';

export const SPARSE = 1;
export const FULL = 2;
export const DENSE = 3;
export const MIN_DENSE_VALUES = CHUNK_VALUES / 2;
/** Every so many chunks share a skip pointer. */
export const GROUP_CHUNKS = 32;
/** The size of a chunk's header, and of a skip pointer. */
export const RECORD_BITS = 64;

const TYPES: Table = {
  title: 'Types of a chunk',
  columns: ['type', 'name', 'body'],
  rows: [
    ['1', 'sparse', 'blocks of 256 values'],
    ['2', 'full', 'none'],
    ['3', 'dense', 'a bitmap'],
  ],
};

/** Bit positions of the tables in front of the chunks. */
export interface SlicingTables {
  readonly chunks: number;
  readonly pointers: number;
  readonly headers: number;
  readonly bodies: number;
}

interface Header {
  readonly key: number;
  readonly count: number;
  readonly type: number;
  readonly blocks: number;
  readonly bytes: number;
}

interface Slice extends Entry, Header {
  readonly previousKey: number;
}

export class SlicingDirectory implements Directory<Slice> {
  readonly count: number;
  /** Every read sets the position first, so forks of a cursor can share it. */
  private readonly reader: BitReader;

  constructor(
    reader: BitReader,
    private readonly tables: SlicingTables,
  ) {
    this.reader = reader.fork();
    this.count = this.totalsOf(0, tables.chunks).count;
  }

  next(previous: Slice | undefined): Slice | undefined {
    if (!previous) return this.sliceAt(0, 0, this.tables.bodies);
    if (previous.number + 1 === this.tables.chunks) return undefined;
    return this.sliceAt(previous.number + 1, previous.first + previous.count, previous.end);
  }

  open(slice: Slice, { raw: reader, sink: out }: Reader): Cursor {
    const { number, key, count, type, blocks, start } = slice;
    const base = key * CHUNK_VALUES;
    if (out.trace) this.explain(slice, out.trace, out.index);
    if (number % GROUP_CHUNKS === 0 && number + GROUP_CHUNKS <= this.tables.chunks)
      this.passPointer(number, out);
    checkKeyOrder(key, slice.previousKey, this.headerSpan(number, 0, 2), out);
    if (type === SPARSE) return new BlocksCursor(reader, { base, count, blocks });
    if (type === DENSE) return new BitmapCursor(reader, { start, length: CHUNK_VALUES, base, count });
    if (type === FULL && count === CHUNK_VALUES) return new RunCursor(reader, base, count);
    const span = this.headerSpan(number, 4, 1);
    if (type !== FULL) {
      throw new Damage(
        mismatch(
          'unused-selector',
          'A chunk has a type that names no form.',
          { expected: '1 to 3', found: type },
          span,
        ),
      );
    }
    const sides = { expected: plural(CHUNK_VALUES, 'value'), found: count };
    throw new Damage(
      mismatch('container-type', 'A chunk is marked as full, and its cardinality is not.', sides, span),
    );
  }

  close({ number, start, bytes }: Slice, _last: Int | undefined, { raw: reader, sink: out }: Reader): void {
    checkPointer({ value: bytes, span: this.headerSpan(number, 6, 2) }, (reader.position - start) / 8, out);
  }

  lastBefore(target: Target, from: Slice, log?: QueryLog): Slice {
    let passed = from;
    while (passed.number % GROUP_CHUNKS !== GROUP_CHUNKS - 1) {
      const next = this.next(passed);
      if (!next || !this.canPass(next, target)) break;
      passed = next;
    }
    for (let end = this.groupAfter(passed); end && this.canPass(end, target); end = this.groupAfter(passed)) {
      const pointer = this.reader.span(this.pointerAt(end.number), RECORD_BITS);
      log?.step(
        `A skip pointer passes ${GROUP_CHUNKS} chunks, up to value ${formatInt(end.first + end.count)}.`,
        [pointer],
      );
      passed = end;
    }
    const last = hopBefore(this, target, passed);
    const hopFrom = passed.number - from.number >= GROUP_CHUNKS ? passed.number : from.number;
    log?.step(
      `By their headers, the chunks up to key ${formatInt(last.key)} hold ${plural(last.first + last.count, 'value')}, all before the target. Skip them.`,
      [
        this.reader.span(
          this.tables.headers + hopFrom * RECORD_BITS,
          (last.number - hopFrom + 2) * RECORD_BITS,
        ),
      ],
    );
    return last;
  }

  private canPass(slice: Slice, target: Target): boolean {
    return endsBefore(slice, target) && slice.number + 1 < this.tables.chunks;
  }

  /** The last chunk of the whole group that begins after a chunk, by the group's skip pointer. */
  private groupAfter({ number, first, count, end }: Slice): Slice | undefined {
    const last = number + GROUP_CHUNKS;
    if ((number + 1) % GROUP_CHUNKS !== 0 || last >= this.tables.chunks) return undefined;
    const header = this.headerAt(last);
    this.reader.position = this.pointerAt(last);
    const [values, bytes] = [this.reader.word(4), this.reader.word(4)];
    return this.sliceAt(last, first + count + values - header.count, end + 8 * (bytes - header.bytes));
  }

  private pointerAt(chunk: number): number {
    return this.tables.pointers + Math.floor(chunk / GROUP_CHUNKS) * RECORD_BITS;
  }

  private headerAt(number: number): Header {
    const { reader } = this;
    reader.position = this.tables.headers + number * RECORD_BITS;
    const key = reader.word(2);
    return {
      key,
      count: reader.word(2) + 1,
      type: reader.word(1),
      blocks: reader.word(1) + 1,
      bytes: reader.word(2),
    };
  }

  private headerSpan(number: number, offset: number, bytes: number): Span {
    this.reader.position = this.tables.headers + number * RECORD_BITS + offset * 8;
    this.reader.word(bytes);
    return this.reader.last;
  }

  private sliceAt(number: number, first: number, start: number): Slice {
    const previousKey = number === 0 ? -1 : this.headerAt(number - 1).key;
    const { key, count, type, blocks, bytes } = this.headerAt(number);
    const max = (key + 1) * CHUNK_VALUES - 1;
    return {
      number,
      first,
      count,
      max,
      start,
      end: start + 8 * bytes,
      key,
      type,
      blocks,
      bytes,
      previousKey,
    };
  }

  private totalsOf(from: number, to: number): { count: number; bytes: number } {
    const totals = { count: 0, bytes: 0 };
    for (let number = from; number < to; number++) {
      const { count, bytes } = this.headerAt(number);
      totals.count += count;
      totals.bytes += bytes;
    }
    return totals;
  }

  private passPointer(number: number, out: Sink): void {
    const { count, bytes } = this.totalsOf(number, number + GROUP_CHUNKS);
    const reader = this.reader.fork(this.pointerAt(number));
    for (const [noun, expected] of [
      ['value', count],
      ['byte', bytes],
    ] as const) {
      const found = reader.word(4);
      const label = plural(found, noun);
      const meaning = `the ${GROUP_CHUNKS} chunks from this one on have ${label}`;
      out.trace?.field(reader.last, { role: 'pointer', name: 'skip pointer', label, meaning, lane: 'skip' });
      if (found === expected) continue;
      const message = `A skip pointer disagrees with the ${noun}s of its chunks.`;
      out.report(mismatch('skip-pointer', message, { expected, found }, reader.last));
    }
  }

  private explain(slice: Slice, trace: Trace, first: number): void {
    const { number, key, count, type, blocks, bytes } = slice;
    const lane = 'header';
    const caption = `${plural(count, 'value')} in ${rangeText(key * CHUNK_VALUES, CHUNK_VALUES)}: ${reasonFor(slice)}`;
    trace.unit(`Chunk ${formatInt(number)}`, { shape: 'block', caption });
    explainKey(this.reader.fork(this.tables.headers + number * RECORD_BITS), trace, first, lane);
    const name = TYPES.rows[type - 1]?.[1] as string | undefined;
    trace.field(this.headerSpan(number, 4, 1), {
      role: 'selector',
      name: 'type',
      label: name ?? '?',
      meaning: name ?? `${type} is not in the table`,
      tag: type,
      choice: name ? { table: TYPES, row: type - 1 } : undefined,
      governs: { first, count },
      lane,
    });
    const blocksNote =
      type === SPARSE
        ? ({
            role: 'header',
            label: String(blocks),
            meaning: `${blocks - 1} + 1 = ${plural(blocks, 'block')}`,
          } as const)
        : ({ role: 'padding', label: '', meaning: 'unused, as only a sparse chunk has blocks' } as const);
    trace.field(this.headerSpan(number, 5, 1), { ...blocksNote, name: 'blocks', lane });
    const size = plural(bytes, 'byte');
    trace.field(this.headerSpan(number, 6, 2), {
      role: 'pointer',
      name: 'size',
      label: size,
      meaning: `the body takes ${size}`,
      lane,
    });
  }
}

function reasonFor({ type, count, bytes }: Slice): string {
  if (type === FULL) return 'full, so no bits';
  if (type === SPARSE)
    return `sparse, ${plural(bytes, 'byte')}, where a bitmap takes ${formatInt(CHUNK_BITMAP_BYTES)}`;
  if (type !== DENSE) return 'damaged';
  return `dense, because ${count >= MIN_DENSE_VALUES ? 'they fill half the chunk' : 'blocks would be no smaller'}`;
}
