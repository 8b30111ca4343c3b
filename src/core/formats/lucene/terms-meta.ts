import type { BitReader } from '../../bits/reader';
import { type FieldInfo, readSizes } from './descriptions';
import { readHeader, readNameAndVersion } from './envelope';
import { type StoredFile, inFile, readerAt } from './files';
import { readLeb } from './numbers';
import type { Rows } from './rows';
import type { PostingsVersion } from './versions';

/** What the `.tmd` file says of one field's terms. */
export interface TermsSummary {
  readonly info: FieldInfo;
  readonly terms: number;
  readonly postings: number;
  /** The sum of all frequencies. */
  readonly occurrences: number;
  /** Where the field starts in the `.tip` file. */
  readonly indexStart: number;
  /** The offset of the root block in the `.tim` file or, with a trie, of the root node from `indexStart`. */
  readonly root: number;
}

/** The two low bits of a block's code are flags. */
const CODE_SCALE = 4;

export function readTermsMeta(
  rows: Rows,
  version: PostingsVersion,
  infos: ReadonlyMap<number, FieldInfo>,
): { fields: TermsSummary[]; sizes: Record<string, number> } {
  const { r } = rows;
  const header = readHeader(rows, { BlockTreeTermsMeta: version.dictionaryVersions });
  const readRootCode = header.version === 1 || header.version === 2 ? readHighFirst : readLeb;
  rows.endian = version.endian;
  readHeader(rows);
  rows.heading('fields');
  const blockValues = rows.leb('block size');
  if (blockValues !== version.blockValues) {
    const message = `The size of a block is not that of the format ${version.name}.`;
    throw r.damage('header', message, { expected: version.blockValues, found: blockValues });
  }

  const fields = rows.repeat(rows.leb('fields'), (place): TermsSummary => {
    rows.heading(`field ${place}`);
    const number = rows.leb('field number');
    const info = infos.get(number);
    if (!info) {
      const sides = { expected: 'a field of the .fnm file', found: number };
      throw r.damage('header', 'The terms belong to a field that the segment does not have.', sides);
    }
    const terms = rows.leb('terms');
    let root = 0;
    if (version.termIndex === 'fst') {
      const length = rows.leb('length of the root code', 'length');
      root = Math.floor(readRootCode(r.raw.fork()) / CODE_SCALE);
      rows.skip(length, 'root code', `the root block is at byte ${root} of the .tim file`, 'pointer');
    }
    const occurrences = info.hasFrequencies ? rows.leb('sum of frequencies') : undefined;
    const postings = rows.leb('postings');
    rows.leb('documents');
    rows.string('first term');
    rows.string('last term');
    const indexStart = rows.leb('start in .tip', 'pointer');
    if (version.termIndex === 'fst') {
      readFstSummary(rows);
    } else {
      root = rows.leb('root node', 'pointer');
      rows.leb('end in .tip', 'pointer');
    }
    return { info, terms, postings, occurrences: occurrences ?? postings, indexStart, root };
  });
  return { fields, sizes: readSizes(rows, ['tip', 'tim']) };
}

function readFstSummary(rows: Rows): void {
  readNameAndVersion(rows);
  if (rows.flag('has an empty output')) rows.skip(rows.leb('length of the output', 'length'), 'empty output');
  rows.uint(8, 'kind of label', 'selector');
  rows.leb('start node', 'pointer');
  rows.leb('size in .tip');
}

/** A varint whose highest group comes first. */
function readHighFirst(raw: BitReader): number {
  let value = 0;
  for (let byte = 0x80; byte >= 0x80 && value < 2 ** 53;) {
    byte = raw.read(8);
    value = value * 0x80 + (byte & 0x7f);
  }
  return value;
}

/**
 * The offset of the root block, which a trie keeps in its root node. The two low bits of a node give its shape.
 *
 *     0   no children        [ head ] [ offset ]
 *     1   one child          [ head ] [ label ] [ distance to the child ] [ code ]
 *     3   several children   [ head, 3 bytes ] [ code ] …
 */
export function rootBlockInTrie(tip: StoredFile, { indexStart, root }: TermsSummary): number {
  return inFile(tip, () => {
    const raw = readerAt(tip, indexStart + root);
    let head = raw.word(1);
    const sizeAt = (shift: number): number => ((head >> shift) & 7) + 1;
    const shape = head & 3;
    if (shape === 0) return raw.word(sizeAt(2));
    if (shape === 3) head |= raw.word(2) << 8;
    else raw.skip((1 + sizeAt(2)) * 8);
    return Math.floor(raw.word(sizeAt(shape === 3 ? 6 : 5)) / CODE_SCALE);
  });
}
