// The small files that describe a segment: `.si`, `.cfe`, `.fnm`, `.liv` and `.psm`.
import { readRelease } from './commit';
import { readHeader } from './envelope';
import type { Rows } from './rows';

/** Lucene 8 wrote the formats whose names have a number below 90. */
function readHeaderAndOrder(rows: Rows, known: Record<string, number[]>): ReturnType<typeof readHeader> {
  const header = readHeader(rows, known);
  rows.endian = /^Lucene[5-8]/.test(header.name) ? 'big' : 'little';
  return header;
}

export interface SegmentInfo {
  readonly release: string;
  /** Deleted ones included. */
  readonly documents: number;
  readonly isCompound: boolean;
  readonly files: readonly string[];
}

export function readSegmentInfo(rows: Rows): SegmentInfo {
  readHeaderAndOrder(rows, { Lucene86SegmentInfo: [0], Lucene90SegmentInfo: [0] });
  rows.heading('the release that wrote the segment');
  const release = readRelease((name) => rows.uint(32, name));
  rows.heading('the oldest release that contributed to it');
  if (rows.flag('is known')) readRelease((name) => rows.uint(32, name));
  rows.heading('segment');
  const documents = rows.uint(32, 'documents');
  const isCompound = rows.flag('is compound');
  // Release 9.9 added a byte without changing the version in the header.
  const [major, minor] = release.split('.').map(Number);
  if (major > 9 || (major === 9 && minor >= 9)) rows.flag('has nested documents');
  rows.heading('diagnostics');
  rows.map('key');
  rows.heading('files');
  const files = rows.strings('file name');
  rows.heading('attributes and order');
  rows.map('key');
  rows.leb('sort fields');
  return { release, documents, isCompound, files };
}

export interface CompoundEntry {
  /** The name of the file without that of the segment. */
  readonly ending: string;
  readonly offset: number;
  readonly length: number;
}

export function readCompoundEntries(rows: Rows): CompoundEntry[] {
  readHeaderAndOrder(rows, { Lucene50CompoundEntries: [0], Lucene90CompoundEntries: [0] });
  rows.heading('directory');
  return rows.repeat(rows.leb('files'), (number) => {
    rows.heading(`file ${number}`);
    const ending = rows.string('file name');
    return { ending, offset: rows.uint(64, 'offset', 'pointer'), length: rows.uint(64, 'length') };
  });
}

export interface FieldInfo {
  readonly name: string;
  readonly number: number;
  readonly hasFrequencies: boolean;
  readonly hasPositions: boolean;
  readonly hasOffsets: boolean;
  readonly hasPayloads: boolean;
  /** The name of its postings format, and the suffix of that format's files; undefined without postings. */
  readonly format: string | undefined;
  readonly suffix: string | undefined;
}

const POSTINGS = ['none', 'ids', 'ids and frequencies', 'positions too', 'positions and offsets too'];
const PAYLOADS_FLAG = 4;

export function readFieldInfos(rows: Rows): FieldInfo[] {
  const known = { Lucene60FieldInfos: [2], Lucene90FieldInfos: [0], Lucene94FieldInfos: [0, 1, 2] };
  const header = readHeaderAndOrder(rows, known);
  const isFrom94 = header.name === 'Lucene94FieldInfos';
  rows.heading('fields');
  return rows.repeat(rows.leb('fields'), (place) => {
    rows.heading(`field ${place}`);
    const name = rows.string('field name');
    const number = rows.leb('field number');
    const flags = rows.uint(
      8,
      'flags',
      'selector',
      (bits) => (bits & PAYLOADS_FLAG ? '' : 'no ') + 'payloads',
    );
    const postings = rows.uint(8, 'postings', 'selector', (code) => POSTINGS.at(code) ?? 'unknown');
    if (postings >= POSTINGS.length) {
      const sides = { expected: `0 to ${POSTINGS.length - 1}`, found: postings };
      throw rows.r.damage('header', `Field ${JSON.stringify(name)} has postings of no known kind.`, sides);
    }
    rows.uint(8, 'doc-values type', 'selector');
    if (isFrom94 && header.version >= 2) rows.uint(8, 'doc-values skip index', 'selector');
    rows.skip(8, 'generation of doc values');
    const attributes = rows.map('attribute');
    if (rows.leb('point dimensions') > 0) {
      rows.leb('indexed dimensions');
      rows.leb('bytes of a dimension');
    }
    if (header.name !== 'Lucene60FieldInfos') {
      rows.leb('vector dimensions');
      if (isFrom94) rows.uint(8, 'vector encoding', 'selector');
      rows.uint(8, 'vector similarity', 'selector');
    }
    return {
      name,
      number,
      hasFrequencies: postings >= 2,
      hasPositions: postings >= 3,
      hasOffsets: postings >= 4,
      hasPayloads: postings >= 3 && (flags & PAYLOADS_FLAG) !== 0,
      format: postings > 0 ? attributes.get('PerFieldPostingsFormat.format') : undefined,
      suffix: attributes.get('PerFieldPostingsFormat.suffix'),
    };
  });
}

/** Where the 64-bit words of a `.liv` file start in its source, and their byte order. */
export function readLiveHeader(rows: Rows): { from: number; endian: Rows['endian'] } {
  readHeaderAndOrder(rows, { Lucene50LiveDocs: [0], Lucene90LiveDocs: [0] });
  return { from: rows.r.position / 8, endian: rows.endian };
}

/** The sizes that a `.psm` file states for the files of these extensions. */
export function readPostingsMeta(rows: Rows, extensions: readonly string[]): Record<string, number> {
  readHeader(rows);
  rows.heading('the largest impacts');
  for (const level of [0, 1]) {
    rows.uint(32, `pairs in level ${level}`);
    rows.uint(32, `bytes in level ${level}`);
  }
  return readSizes(rows, extensions);
}

export function readSizes(rows: Rows, extensions: readonly string[]): Record<string, number> {
  rows.heading('sizes');
  return Object.fromEntries(
    extensions.map((extension) => [extension, rows.uint(64, `size of .${extension}`)]),
  );
}
