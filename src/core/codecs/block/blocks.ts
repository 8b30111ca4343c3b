import type { BitOrder, Span } from '../../bits/span';
import { MAX_STEP_VALUES, type Target } from '../../decode/cursor';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { ENDIAN, choice, integer } from '../options';
import { checkWidth } from './packed-block';

/** The block of FastPFor, PISA, Lucene and tantivy. */
export const BLOCK_VALUES = 128;

/** The algorithm of blocks that have one width each and no exceptions. */
export const BINARY_PACKING = 'Binary packing';

/** The options of a codec whose blocks no library fixes. */
export const BLOCK_OPTIONS = {
  block: integer(BLOCK_VALUES, 2, MAX_STEP_VALUES, 'Values in a block; the last block may have fewer.'),
  order: choice<BitOrder>(['msb', 'lsb'], 'Whether slots fill a byte from its top or from its bottom.'),
  endian: ENDIAN,
};

/** The note for a field that gives the width of the next `count` values. */
export function widthNote(width: number, count: number): Note {
  return {
    role: 'header',
    label: plural(width, 'bit'),
    meaning: `each slot has ${plural(width, 'bit')}`,
    tag: width,
    governs: count,
  };
}

/** Reads the width of the next `count` values from a byte. One that no value needs is left unexplained. */
export function readCheckedWidth(r: Reader, count: number, lane?: string): number {
  checkWidth(r.raw.word(1), r.last);
  r.position -= 8;
  return r.uint(8, 'little', 'width', (width) => ({ ...widthNote(width, count), lane }));
}

/** Names the next block of a list in blocks of `size` values, and returns its count: the last may be short. */
export function beginBlock(r: Reader, size: number): number {
  const count = Math.min(size, r.left);
  r.explain?.unit(
    count === r.count
      ? `Values ${formatInt(r.listIndex)}–${formatInt(r.listIndex + count - 1)}`
      : `Block ${formatInt(Math.floor(r.index / size))}`,
    { shape: 'block' },
  );
  return count;
}

/**
 * Seeks by hopping from one header of `size` values to the next. `skipBlock` moves past a block without
 * unpacking it, and returns the bits that told its length; undefined leaves the block to `unit`.
 */
export function hopBlocks(
  r: Reader,
  target: Target,
  log: QueryLog | undefined,
  skipBlock: () => Span | undefined,
  size = BLOCK_VALUES,
): void {
  if (target.kind !== 'index') return;
  const headers: Span[] = [];
  while (r.index + size <= target.index && r.left > size) {
    const header = skipBlock();
    if (!header) break;
    r.skipTo(r.index + size);
    if (log) headers.push(header);
  }
  if (headers.length === 0) return;
  const hops = `${plural(headers.length, 'block')}, to block ${formatInt(r.index / size)}`;
  log?.step(`A header gives the length of its block: hop over ${hops}.`, headers);
}
