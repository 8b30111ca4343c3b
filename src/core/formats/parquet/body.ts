//     version 1   compressed: [ length, repetition levels ] [ length, definition levels ] [ values ]
//     version 2   [ repetition levels ] [ definition levels ] compressed: [ values ]
import { BitReader } from '../../bits/reader';
import { LSB_FIRST } from '../../bits/span';
import { openParquetRle } from '../../codecs/library/columns/parquet-rle';
import type { Cursor } from '../../decode/cursor';
import { Damage, mismatch } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { bitLength, roundUp } from '../../integers';
import { plural } from '../../wording';
import { MeaningCursor } from './checked-cursors';
import type { Chunk } from './chunk';
import type { LevelKind, Page } from './page';
import { isPacked } from './page-source';
import type { Leaf } from './schema';
import { openFields } from './words';

export type SectionName = LevelKind | 'values';

const LENGTH_BITS = 32;

export function maxLevelOf(leaf: Leaf, kind: LevelKind): number {
  return kind === 'definition' ? leaf.maxDefinition : leaf.maxRepetition;
}

function describeLevel({ maxDefinition, path }: Leaf, kind: LevelKind, level: number): string {
  if (kind === 'repetition')
    return level === 0
      ? '0 starts a row'
      : `${level} goes on with the list at depth ${level} of the same row`;
  if (level === maxDefinition) return `${level} is the maximum: the entry has a value`;
  if (path.length === 1) return `${level} is below the maximum: the entry has no value`;
  return `no value: ${level} of the ${maxDefinition} optional or repeated elements on the path ${level === 1 ? 'is' : 'are'} there`;
}

/** The sections of a page. Asking for one may decompress the page, and may throw `Damage`. */
export class Body {
  constructor(
    readonly chunk: Chunk,
    readonly page: Page,
  ) {}

  get isPacked(): boolean {
    return isPacked(this.page, this.chunk.compressor);
  }

  /** The levels of a version 2 page are reached without decompressing it. */
  liesInFile(name: SectionName): boolean {
    return !this.isPacked || (name !== 'values' && this.page.kind === 'data page v2');
  }

  /** A reader of that section alone. */
  section(name: SectionName): BitReader {
    const { chunk, page } = this;
    const { source } = chunk.column;
    if (page.kind === 'data page v2' && name !== 'values') {
      const start = page.bodyStart + (name === 'definition' ? page.levelBytes.repetition : 0);
      return new BitReader(source, start * 8, (start + page.levelBytes[name]) * 8, LSB_FIRST);
    }
    const reader = source.readerOf(page, chunk.compressor);
    for (const kind of ['repetition', 'definition'] as const) {
      const end = reader.position + (page.kind === 'data page v1' ? this.bitsOfLevels(reader, kind) : 0);
      if (kind === name) return reader.fork(reader.position, end);
      reader.position = end;
    }
    return reader.fork();
  }

  openLevels(kind: LevelKind): Cursor {
    const { page } = this;
    const { column } = this.chunk;
    const [reader, count, max] = [this.section(kind), page.entries, maxLevelOf(column, kind)];
    const width = bitLength(max);
    const levels =
      page.levelEncodings[kind] === 'BIT_PACKED'
        ? openFields(reader, count, width, 'msb')
        : openParquetRle({ reader, count }, { width, length: page.kind === 'data page v1' ? 'u32' : 'none' });
    return new MeaningCursor(levels, {
      limit: max + 1,
      fault: `A ${kind} level is above the maximum that the schema gives.`,
      apply({ values, trace, index }, from) {
        for (let at = from; trace && at < values.length; at++)
          trace.derive(index - values.length + at, 'level', describeLevel(column, kind, values.data[at]));
      },
    });
  }

  /** The number of entries that have a value: those at the maximum definition level. */
  countValues(): number {
    const { page } = this;
    const { maxDefinition } = this.chunk.column;
    if (maxDefinition === 0 || !page.isData) return page.entries;
    if (page.countedValues !== undefined) return page.countedValues;
    let count = 0;
    for (const [levels, out] = [this.openLevels('definition'), new Sink()]; !levels.done;) {
      out.values.truncate(0);
      levels.step(out);
      const { data, length } = out.values;
      for (let at = 0; at < length; at++) if (data[at] === maxDefinition) count++;
    }
    return (page.countedValues = count);
  }

  /** For a version 1 page, with the reader at the start of those levels. */
  private bitsOfLevels(reader: BitReader, kind: LevelKind): number {
    const { page } = this;
    const width = bitLength(maxLevelOf(this.chunk.column, kind));
    const encoding = page.levelEncodings[kind];
    if (width === 0) return 0;
    if (encoding === 'BIT_PACKED') {
      const bits = roundUp(page.entries * width, 8);
      reader.require(bits, `the ${kind} levels`);
      return bits;
    }
    if (encoding !== 'RLE') {
      const sides = { expected: 'RLE or BIT_PACKED', found: encoding };
      throw new Damage(
        page.problem('header', 'No levels have this encoding.', sides, `${kind}_level_encoding`),
      );
    }
    reader.require(LENGTH_BITS, `the length of the ${kind} levels`);
    const ahead = reader.fork();
    const bytes = ahead.word(LENGTH_BITS / 8, 'little');
    if (bytes * 8 <= ahead.remaining) return LENGTH_BITS + bytes * 8;
    const sides = { expected: `at most ${plural(ahead.remaining / 8, 'byte')}`, found: bytes };
    throw new Damage(
      mismatch('truncated', `The ${kind} levels run past the end of the page.`, sides, ahead.last),
    );
  }
}
