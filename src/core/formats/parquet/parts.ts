// The parts of a column: which pages hold each, and how one page of it is read.
import { openParquetDelta } from '../../codecs/library/columns/parquet-delta';
import { openParquetRle } from '../../codecs/library/columns/parquet-rle';
import type { Cursor } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import { skipUntil } from '../../decode/stream';
import { type Part, VALUES } from '../parts';
import { type Body, type SectionName, maxLevelOf } from './body';
import { LengthsCursor, MeaningCursor } from './checked-cursors';
import type { Chunk, Column } from './chunk';
import { Dictionary } from './dictionary';
import type { LevelKind, Page } from './page';
import { openFields, openPlain, openSplit } from './words';

export interface ColumnPart {
  readonly part: Part;
  /** Where in a page it lies. In the values of a data page it has a number for each value; else one for each entry. */
  readonly section: SectionName;
  /** Why a column has none of it. */
  readonly absence: string;
  isIn(column: Column): boolean;
  isInPage(page: Page): boolean;
  /** The count of a whole chunk, where the footer tells. */
  countIn?(chunk: Chunk): number | undefined;
  /** The cursor of one page. May throw `Damage`. */
  open(body: Body, count: number): Cursor;
  /** What follows it in its section, if anything should. */
  readonly followedBy?: string;
}

const LENGTH_TYPE = { bits: 32, isSigned: true } as const;
const INDEX_ENCODINGS = ['RLE_DICTIONARY', 'PLAIN_DICTIONARY'];

function sidePart(id: string, title: string, one: string, many: string): Part {
  return { id, title, one, many, mayBeSorted: false, isPerValue: false, isOfEncoding: true };
}

function underEncodings(wanted: readonly string[]): Pick<ColumnPart, 'section' | 'isIn' | 'isInPage'> {
  return {
    section: 'values',
    isIn: ({ chunks }) => chunks.some(({ encodings }) => encodings.some((name) => wanted.includes(name))),
    isInPage: (page) => page.isData && wanted.includes(page.encoding),
  };
}

export function holdsIndices(page: Page): boolean {
  return page.isData && INDEX_ENCODINGS.includes(page.encoding);
}

function openIndices(body: Body, count: number, isReplacing: boolean): Cursor {
  const indices = openParquetRle(
    { reader: body.section('values'), count },
    { width: 'auto', length: 'none' },
  );
  return count === 0
    ? indices
    : new MeaningCursor(indices, new Dictionary(body.chunk, body.page, isReplacing));
}

function openValues(body: Body, count: number): Cursor {
  const { page } = body;
  const { encoding } = page;
  const { integer, type } = body.chunk.column;
  const reader = body.section('values');
  if (integer && holdsIndices(page)) return openIndices(body, count, true);
  if (integer && encoding.startsWith('PLAIN')) return openPlain(reader, count, integer);
  if (integer && encoding === 'DELTA_BINARY_PACKED') return openParquetDelta({ reader, count }, integer);
  if (integer && encoding === 'BYTE_STREAM_SPLIT') return openSplit(reader, count, integer);
  if (!integer && encoding === 'PLAIN') return openFields(reader, count, 1, 'lsb');
  if (!integer && encoding === 'RLE') return openParquetRle({ reader, count }, { width: 1, length: 'u32' });
  const sides = { expected: `an encoding of ${type}`, found: encoding };
  throw new Damage(
    page.problem('header', 'The values are in an encoding that is not read.', sides, 'encoding'),
  );
}

function openPrefixes(body: Body, count: number): Cursor {
  return openParquetDelta({ reader: body.section('values'), count }, LENGTH_TYPE);
}

function openLengths(body: Body, count: number): Cursor {
  const reader = body.section('values');
  if (body.page.encoding === 'DELTA_BYTE_ARRAY') {
    // Nothing stores where the prefixes end.
    const prefixes = openPrefixes(body, count);
    skipUntil(prefixes, Infinity);
    reader.position = prefixes.end;
  }
  return new LengthsCursor(openParquetDelta({ reader, count }, LENGTH_TYPE));
}

function levels(kind: LevelKind, title: string, absence: string): ColumnPart {
  return {
    part: { ...sidePart(kind, title, `${kind} level`, `${kind} levels`), isOfEncoding: false },
    section: kind,
    absence,
    isIn: (column) => maxLevelOf(column, kind) > 0,
    isInPage: (page) => page.isData,
    countIn: (chunk) => chunk.entries,
    open: (body) => body.openLevels(kind),
  };
}

export const COLUMN_VALUES: ColumnPart = {
  part: VALUES,
  section: 'values',
  absence: 'only integers and booleans are values here',
  isIn: ({ integer, type }) => integer !== undefined || type === 'BOOLEAN',
  isInPage: (page) => page.isData,
  countIn: (chunk) => chunk.statedValues,
  open: openValues,
};

const INDICES: ColumnPart = {
  part: sidePart('indices', 'Indices', 'dictionary index', 'dictionary indices'),
  ...underEncodings(INDEX_ENCODINGS),
  absence: 'the column has no dictionary',
  open: (body, count) => openIndices(body, count, false),
};

export const DICTIONARY_ENTRIES: ColumnPart = {
  part: sidePart('dictionary', 'Dictionary entries', 'dictionary entry', 'dictionary entries'),
  section: 'values',
  absence: 'the column has no dictionary of integers',
  isIn: (column) => column.integer !== undefined && INDICES.isIn(column),
  isInPage: (page) => page.kind === 'dictionary page',
  open: openValues,
};

export const COLUMN_PARTS: readonly ColumnPart[] = [
  COLUMN_VALUES,
  levels('definition', 'Definition levels', 'the column is required, so every entry has a value'),
  levels('repetition', 'Repetition levels', 'the column is in no list, so every entry starts a row'),
  INDICES,
  DICTIONARY_ENTRIES,
  {
    part: sidePart('lengths', 'Lengths', 'string length', 'string lengths'),
    ...underEncodings(['DELTA_LENGTH_BYTE_ARRAY', 'DELTA_BYTE_ARRAY']),
    absence: 'the column has no delta-coded strings',
    followedBy: 'strings',
    open: openLengths,
  },
  {
    part: sidePart('prefixes', 'Prefixes', 'prefix length', 'prefix lengths'),
    ...underEncodings(['DELTA_BYTE_ARRAY']),
    absence: 'the column has no strings that share their starts',
    followedBy: 'lengths and strings',
    open: openPrefixes,
  },
];

/** The count of a page that can be told without reading its body. */
export function knownCount(part: ColumnPart, chunk: Chunk, page: Page): number | undefined {
  if (!part.isInPage(page)) return 0;
  if (part.section !== 'values' || !page.isData) return page.entries;
  return page.countedValues ?? chunk.statedValuesOf(page);
}
