import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { Damage, mismatch, unlessDamaged } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import type { Stream } from '../../decode/stream';
import { formatHex } from '../../wording';
import { headerStream } from '../header-stream';
import { type StoredFile, extensionOf, inFile, readerAt } from './files';
import { Rows } from './rows';

/**
 * What every file has around its contents, also inside a compound file.
 *
 *     [ magic ] [ name ] [ be32 version ] [ 16-byte id ] [ suffix ]  …  [ ~magic ] [ be32 0 ] [ be64 CRC-32 ]
 */
const MAGIC = 0x3fd76c17;
const FOOTER_MAGIC = 0xc02893e8;
export const FOOTER_BYTES = 16;
export const CHECKSUM_BYTES = 8;

const CONTENTS: Record<string, string> = {
  'segment info': 'si',
  'compound directory': 'cfe',
  'compound data': 'cfs',
  'field info': 'fnm',
  'live documents': 'liv',
  'term metadata': 'tmd',
  'term dictionary': 'tim',
  'term index': 'tip',
  lists: 'doc',
  positions: 'pos',
  'offsets and payloads': 'pay',
  'postings metadata': 'psm',
  'stored fields': 'fdt fdx fdm',
  'term vectors': 'tvd tvx tvm',
  norms: 'nvd nvm',
  'doc values': 'dvd dvm dvs',
  points: 'kdd kdi kdm',
  vectors: 'vec vem vex vemf veq vemq veb vemb',
  'Bloom filter': 'bfi bfm blm',
};

export interface Header {
  readonly name: string;
  readonly version: number;
  readonly id: string;
}

/** What a file holds, by its name. */
export function contentsOf({ name }: StoredFile): string {
  const extension = extensionOf(name);
  const contents = Object.keys(CONTENTS).find((key) => CONTENTS[key].split(' ').includes(extension));
  return contents ?? (name.startsWith('segments') ? 'commit' : 'other data');
}

export function startsWithMagic(source: ByteSource): boolean {
  return source.length >= 4 && new BitReader(source).word(4, 'big') === MAGIC;
}

/** The start of a header, which the FST of a term index has too. */
export function readNameAndVersion(rows: Rows): Omit<Header, 'id'> {
  const { r } = rows;
  const magic = r.uint(32, 'big', 'magic', { label: 'magic', meaning: 'starts every header of Lucene' });
  if (magic === MAGIC) return { name: rows.string('format name'), version: rows.bigEndian(32, 'version') };
  const sides = { expected: formatHex(MAGIC, 8), found: formatHex(magic, 8) };
  throw r.damage('header', "The header does not start as Lucene's do.", sides);
}

/** What to throw for a sound file of a kind that is not read. That is no damage, so it is only a warning. */
export function unknownFormat({ r }: Rows, { name, version }: Omit<Header, 'id'>): Damage {
  const found = `${JSON.stringify(name.slice(0, 80))} version ${version}`;
  const sides = { expected: 'a format of Lucene 8.11 to 10.6', found, severity: 'warning' } as const;
  return r.damage('header', `The format ${found} is not read.`, sides);
}

/** With `known`, the versions that are read under each name, any other is refused. */
export function readHeader(rows: Rows, known?: Record<string, readonly number[]>): Header {
  rows.heading('header');
  const { name, version } = readNameAndVersion(rows);
  const isKnown = !known || (Object.hasOwn(known, name) && known[name].includes(version));
  if (!isKnown) throw unknownFormat(rows, { name, version });
  const id = rows.id('id');
  rows.skip(rows.uint(8, 'length of the suffix', 'length'), 'suffix', "the end of the file's name");
  return { name, version, id };
}

/** Reads a file silently from its first byte, and keeps the function for `explainedFile`. Throws `Damage`. */
export function parse<Result>(file: StoredFile, read: (rows: Rows) => Result): Result {
  file.readAgain = read;
  return inFile(file, () => read(new Rows(Reader.over(readerAt(file)), file.name)));
}

/** The byte of the source at which the header ends. */
export function headerEndOf(file: StoredFile): number {
  const r = Reader.over(readerAt(file));
  return unlessDamaged(() => readHeader(new Rows(r, file.name))) ? r.position / 8 : file.from;
}

function hasFooter(file: StoredFile): boolean {
  const offset = file.to - file.from - FOOTER_BYTES;
  return offset >= 0 && readerAt(file, offset).word(4, 'big') === FOOTER_MAGIC;
}

/** The byte of the source at which the footer starts, or a file without one ends. */
export function contentsEndOf(file: StoredFile): number {
  return unlessDamaged(() => hasFooter(file)) ? file.to - FOOTER_BYTES : file.to;
}

export function requireFooter(file: StoredFile): void {
  inFile(file, () => {
    if (hasFooter(file)) return;
    const message = 'The file is cut short, or its end is damaged.';
    const sides = { expected: 'a footer', found: 'none' };
    throw new Damage(mismatch('truncated', message, sides, byteSpan(file.to, 0)));
  });
}

/** A whole file as a stream without values. Contents that are not metadata are one field. */
export function explainedFile(file: StoredFile): Stream {
  return headerStream(file.source, file.to, (r) => explainFile(r, file));
}

function explainFile(r: Reader, file: StoredFile): void {
  const rows = new Rows(r.at(file.from * 8, { end: file.to * 8 }), file.name);
  const passTo = (end: number, name: string, role?: 'padding'): void => {
    const bytes = end - rows.r.position / 8;
    if (bytes <= 0) return;
    rows.heading(name);
    rows.skip(bytes, name, undefined, role ?? 'payload');
  };
  try {
    (file.readAgain ?? readHeader)(rows);
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    r.reportProblem(error.problem);
  }
  for (const inner of file.inner ?? []) {
    passTo(inner.from, 'padding', 'padding');
    explainFile(rows.r, inner);
  }
  const end = contentsEndOf(file);
  passTo(end, contentsOf(file));
  if (end < file.to) {
    rows.r.position = end * 8;
    rows.heading('footer');
    rows.skip(4, 'magic', 'starts every footer of Lucene');
    rows.bigEndian(32, 'kind of checksum');
    rows.skip(CHECKSUM_BYTES, 'CRC-32', `of all the bytes of ${file.name} before it`, 'checksum');
  }
  r.position = file.to * 8;
}
