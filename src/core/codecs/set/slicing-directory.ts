import type { Cursor } from '../../decode/cursor';
import type { Note } from '../../decode/explainer';
import { Reader } from '../../decode/reader';
import type { Table } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { type Directory, type Entry, endsBefore, hopBefore } from '../shared/directory-cursor';
import { type Stated, checkPointer } from '../shared/stated';
import { openBitmap } from './bitvector';
import { CHUNK_BITMAP_BYTES, CHUNK_VALUES, readChunkKey, reportUnsorted } from './keyed-groups';
import { openRun } from './run';
import { openBlocks } from './slicing-blocks';
import { describeSubset } from './subset';

export const [SPARSE, FULL, DENSE] = [1, 2, 3];
export const MIN_DENSE_VALUES = CHUNK_VALUES / 2;
export const CHUNKS_PER_POINTER = 32;
/** The size of a chunk's header, and of a skip pointer. */
const RECORD_BITS = 64;

const TYPES: Table = {
  title: 'Types of a chunk',
  columns: ['type', 'name', 'body'],
  rows: [
    ['1', 'sparse', 'blocks of 256 values'],
    ['2', 'full', 'none'],
    ['3', 'dense', 'a bitmap'],
  ],
};

interface Header extends Record<'key' | 'type' | 'bytes', Stated<number>> {
  readonly count: number;
  readonly blocks: number;
}

interface ChunkEntry extends Entry {
  readonly header: Header;
}

function readChunkHeader(r: Reader): Header {
  const { key, count } = readChunkKey(r);
  const type = { value: r.uint(8, 'little', 'type', (type) => typeNote(type, count)), span: r.last };
  const blocks = r.uint(8, 'little', 'blocks', type.value === SPARSE ? blocksNote : NO_BLOCKS) + 1;
  return { key, count, type, blocks, bytes: { value: r.uint(16, 'little', 'size', sizeNote), span: r.last } };
}

function openChunk(r: Reader, { key, count, type, blocks }: Header): Cursor {
  const base = key.value * CHUNK_VALUES;
  if (type.value === SPARSE) return openBlocks(r, { base, count, blocks });
  if (type.value === DENSE)
    return openBitmap(r.raw, { start: r.position, length: CHUNK_VALUES, base }, count);
  if (type.value !== FULL) {
    const sides = { expected: '1 to 3', found: type.value, span: type.span };
    throw r.damage('unused-selector', 'A chunk has a type that names no form.', sides);
  }
  if (count === CHUNK_VALUES) return openRun(r.raw, { count, base, universe: count });
  const sides = { expected: plural(CHUNK_VALUES, 'value'), found: count, span: type.span };
  throw r.damage('container-type', 'A chunk is marked as full, and its cardinality is not.', sides);
}

/** Moves `r` past the skip pointers and the headers, whose entries are explained each with its chunk. */
export function readSlicingDirectory(r: Reader, chunks: number): Directory<ChunkEntry> {
  const pointers = r.position;
  const headers = pointers + Math.floor(chunks / CHUNKS_PER_POINTER) * RECORD_BITS;
  const bodies = headers + chunks * RECORD_BITS;
  r.need(bodies - pointers, 'the headers of the chunks');
  r.position = bodies;
  const silent = Reader.over(r.raw.fork());
  const pointerOf = (chunk: number): number =>
    pointers + Math.floor(chunk / CHUNKS_PER_POINTER) * RECORD_BITS;

  function headerAt(number: number): Header {
    silent.position = headers + number * RECORD_BITS;
    return readChunkHeader(silent);
  }

  function entryAt(number: number, first: number, start: number): ChunkEntry {
    const header = headerAt(number);
    const max = (header.key.value + 1) * CHUNK_VALUES - 1;
    return { number, first, count: header.count, max, start, end: start + 8 * header.bytes.value, header };
  }

  function totalsOf(first: number, count: number): { value: number; byte: number } {
    const totals = { value: 0, byte: 0 };
    for (let number = first; number < first + count; number++) {
      const header = headerAt(number);
      totals.value += header.count;
      totals.byte += header.bytes.value;
    }
    return totals;
  }

  /** Reads the skip pointer of the chunks from `first` on, and checks it against their headers. */
  function readPointer(pointer: Reader, first: number): void {
    for (const [noun, expected] of Object.entries(totalsOf(first, CHUNKS_PER_POINTER))) {
      const found = pointer.uint(32, 'little', 'skip pointer', (total) => pointerNote(plural(total, noun)));
      const message = `A skip pointer disagrees with the ${noun}s of its chunks.`;
      if (found !== expected) pointer.report('skip-pointer', message, { expected, found });
    }
  }

  /** Where a skip pointer's chunks begin after this one, the last of them, found without their headers. */
  function jumpFrom({ number, first, count, end }: ChunkEntry): ChunkEntry | undefined {
    const last = number + CHUNKS_PER_POINTER;
    if ((number + 1) % CHUNKS_PER_POINTER !== 0 || last >= chunks) return undefined;
    const header = headerAt(last);
    const pointer = silent.raw.fork(pointerOf(last));
    const [values, bytes] = [pointer.word(4), pointer.word(4)];
    return entryAt(last, first + count + values - header.count, end + 8 * (bytes - header.bytes.value));
  }

  const total = totalsOf(0, chunks).value;
  r.checkCount(total, r.span(headers));
  return {
    count: total,
    next(previous) {
      if (!previous) return entryAt(0, 0, bodies);
      const { number, first, count, end } = previous;
      return number + 1 === chunks ? undefined : entryAt(number + 1, first + count, end);
    },
    open({ number, header }, r) {
      r.explain?.unit(`Chunk ${formatInt(number)}`, { shape: 'block', caption: captionOf(header) });
      if (r.explain) readChunkHeader(r.at(headers + number * RECORD_BITS, { lane: 'header' }));
      const hasPointer = number % CHUNKS_PER_POINTER === 0 && number + CHUNKS_PER_POINTER <= chunks;
      if (hasPointer) readPointer(r.at(pointerOf(number)), number);
      const { key } = header;
      const previousKey = number === 0 ? -1 : headerAt(number - 1).key.value;
      if (key.value <= previousKey) reportUnsorted(r, 'keys', previousKey, key.value, key.span);
      return openChunk(r, header);
    },
    close: ({ header, start }, _last, r) => checkPointer(r, header.bytes, (r.position - start) / 8),
    // Hops by headers up to a skip pointer, jumps by skip pointers, and hops again.
    lastBefore(target, from, log) {
      const canPass = (entry: ChunkEntry): boolean => endsBefore(entry, target) && entry.number + 1 < chunks;
      let passed = from;
      for (let next = this.next(from); next && next.number % CHUNKS_PER_POINTER !== 0 && canPass(next);) {
        [passed, next] = [next, this.next(next)];
      }
      for (let next = jumpFrom(passed); next && canPass(next); next = jumpFrom(passed)) {
        passed = next;
        const text = `A skip pointer passes ${CHUNKS_PER_POINTER} chunks, up to value ${formatInt(next.first + next.count)}.`;
        log?.step(text, [silent.span(pointerOf(next.number), RECORD_BITS)]);
      }
      const last = hopBefore(this, target, passed);
      const firstHop = passed.number - from.number >= CHUNKS_PER_POINTER ? passed.number : from.number;
      log?.step(
        `By their headers, the chunks up to key ${formatInt(last.header.key.value)} hold ${plural(last.first + last.count, 'value')}, all before the target. Skip them.`,
        [silent.span(headers + firstHop * RECORD_BITS, (last.number - firstHop + 2) * RECORD_BITS)],
      );
      return last;
    },
  };
}

function typeNote(type: number, count: number): Note {
  const name = TYPES.rows[type - 1]?.[1] as string | undefined;
  const choice = name ? { table: TYPES, row: type - 1 } : undefined;
  const meaning = name ?? `${type} is not in the table`;
  return { role: 'selector', label: name ?? '?', meaning, tag: type, choice, governs: count };
}

const NO_BLOCKS: Note = { role: 'padding', label: '', meaning: 'unused, as only a sparse chunk has blocks' };

function blocksNote(stored: number): Note {
  return {
    role: 'header',
    label: String(stored + 1),
    meaning: `${stored} + 1 = ${plural(stored + 1, 'block')}`,
  };
}

function sizeNote(bytes: number): Note {
  return {
    role: 'pointer',
    label: plural(bytes, 'byte'),
    meaning: `the body takes ${plural(bytes, 'byte')}`,
  };
}

function pointerNote(label: string): Note {
  const meaning = `the ${CHUNKS_PER_POINTER} chunks from this one on have ${label}`;
  return { role: 'pointer', label, meaning, lane: 'skip' };
}

function captionOf({ key, type, count, bytes }: Header): string {
  const reasons: Partial<Record<number, string>> = {
    [SPARSE]: `sparse, ${plural(bytes.value, 'byte')}, where a bitmap takes ${formatInt(CHUNK_BITMAP_BYTES)}`,
    [FULL]: 'full, so no bits',
    [DENSE]: `dense, because ${count >= MIN_DENSE_VALUES ? 'they fill half the chunk' : 'blocks would be no smaller'}`,
  };
  const content = describeSubset({ count, base: key.value * CHUNK_VALUES, universe: CHUNK_VALUES });
  return `${content}: ${reasons[type.value] ?? 'damaged'}`;
}
