// What Roaring and slicing share: both cut the universe at fixed places, and store each group under its key.
import type { Span } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import type { Stated } from '../shared/stated';
import { describeOffset } from './subset';

/** A chunk of the universe holds the values that share their high 16 bits. */
export const CHUNK_VALUES = 2 ** 16;
export const CHUNK_BITMAP_BYTES = CHUNK_VALUES / 8;

/** The values that share their high bits, the key. */
export interface Group {
  readonly key: number;
  /** The least value with that key. */
  readonly base: number;
  readonly values: Float64Array;
}

/** Cuts sorted values wherever they cross a multiple of `size`, and leaves out the empty groups. */
export function groupsOf(values: Float64Array, size: number): Group[] {
  const groups: Group[] = [];
  for (let from = 0, to = 0; from < values.length; from = to) {
    const key = Math.floor(values[from] / size);
    while (to < values.length && values[to] < (key + 1) * size) to++;
    groups.push({ key, base: key * size, values: values.subarray(from, to) });
  }
  return groups;
}

/** Each value less the base, in a little-endian word. The writer fills bytes from their lowest bit. */
export function writeLowWords(out: BitWriter, { base, values }: Group, width: 8 | 16): void {
  for (const value of values) out.write(value - base, width);
}

/** Reads `count` such words. `previous` is the value before the first. */
export function readLowWords(r: Reader, base: number, width: 8 | 16, count: number, previous = -1): void {
  const name = width === 8 ? 'low 8 bits' : 'low 16 bits';
  for (let taken = 0; taken < count; taken++) {
    if (r.explain && r.remaining >= width) r.explain.unit(`Value ${formatInt(r.listIndex)}`);
    const low = r.uint(width, 'little', name, lowNote);
    if (base !== 0) r.explain?.derive('joined', describeOffset(base, low));
    if (base + low <= previous) reportUnsorted(r, 'values of an array', previous, base + low, r.last);
    previous = base + low;
    r.emit(previous);
  }
}

function lowNote(low: number): Note {
  return { role: 'low', meaning: formatInt(low) };
}

export function reportUnsorted(r: Reader, what: string, previous: number, found: number, span: Span): void {
  r.report('unsorted', `The ${what} do not increase.`, {
    expected: `more than ${formatInt(previous)}`,
    found,
    span,
  });
}

export function cardinalityNote(stored: number): Note {
  const meaning = `${formatInt(stored)} + 1 = ${plural(stored + 1, 'value')}`;
  return { role: 'header', label: `n ${formatInt(stored + 1)}`, meaning };
}

/** The header of a chunk begins with [ u16 key ] [ u16 cardinality − 1 ]. */
export function readChunkKey(r: Reader): { key: Stated<number>; count: number } {
  const value = r.uint(16, 'little', 'key', (key) => ({
    role: 'high',
    label: `key ${formatInt(key)}`,
    meaning: `the high 16 bits, so the base is ${formatInt(key)} × 2^16 = ${formatInt(key * CHUNK_VALUES)}`,
    governs: r.raw.fork().word(2) + 1,
  }));
  return { key: { value, span: r.last }, count: r.uint(16, 'little', 'cardinality', cardinalityNote) + 1 };
}
