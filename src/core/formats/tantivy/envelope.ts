import type { BitReader } from '../../bits/reader';
import { type ByteSource, readBytes } from '../../bits/source';
import { LSB_FIRST } from '../../bits/span';
import { readVarint } from '../../bits/varint';
import { Reader } from '../../decode/reader';
import type { Stream } from '../../decode/stream';
import { InputError } from '../../errors';
import { formatInt, plural } from '../../wording';
import { headerBits, headerNumber, headerStream, startHeaderRow } from '../header-stream';
import type { Role } from '../../decode/trace';
import { ByteRange } from './byte-range';

/**
 * What every file of a segment has around its contents. A VInt is a varint whose last byte has the top bit set.
 *
 *     [ field ] [ field ] … [ directory ] [ u32 size ] [ footer, JSON ] [ u32 size ] [ u32 1337 ]
 *                             └ VInt count; for each field: VInt start less the start before, u32 field, VInt 0
 */
export const VINT_STOP = 1;
/** In the `.idx` file a field is a u64, the number of its tokens, and then its lists in term order. */
export const TOKEN_COUNT_BYTES = 8;
const TRAILER_BYTES = 8;
const MAGIC = 1337;
const MAX_FOOTER_BYTES = 512;
const FOOTER_PATTERN = /"major":(\d+),"minor":(\d+),"patch":(\d+),"index_format_version":(\d+)\}/;
const OLDEST_FORMAT = 5;
const NEWEST_FORMAT = 7;
export const VERSIONS_READ = `index formats ${OLDEST_FORMAT} to ${NEWEST_FORMAT} (tantivy 0.20 to 0.27)`;

export interface Footer {
  /** Such as "0.27.0". */
  readonly release: string;
  readonly format: number;
  /** The CRC-32 of the body. */
  readonly checksum: number | undefined;
  /** Everything before the footer. */
  readonly body: ByteRange;
}

/** A field of the schema, whose bytes in the `.idx` file are `[from, to)`. */
export interface FieldPlace {
  readonly number: number;
  /** "field 2", with its name and type where they are known. */
  readonly description: string;
  readonly from: number;
  readonly to: number;
}

export function readVInt(reader: BitReader): number {
  return readVarint(reader, VINT_STOP);
}

function readTrailer(r: Reader): { footerBytes: number; magic: number } {
  return {
    footerBytes: headerNumber(
      r,
      32,
      'size',
      (bytes) => `the footer takes ${plural(bytes, 'byte')}`,
      'pointer',
    ),
    magic: headerNumber(r, 32, 'magic', () => 'every tantivy file ends with this number'),
  };
}

/** Undefined for a file that does not end as tantivy's do. */
export function readFooter(source: ByteSource): Footer | undefined {
  const tail = readBytes(source, Math.max(0, source.length - MAX_FOOTER_BYTES), MAX_FOOTER_BYTES);
  const text = String.fromCharCode(...tail);
  const match = FOOTER_PATTERN.exec(text);
  if (!match) return undefined;
  const file = new ByteRange(source);
  const { footerBytes, magic } = readTrailer(Reader.over(file.reader(source.length - TRAILER_BYTES)));
  const bodyBytes = source.length - TRAILER_BYTES - footerBytes;
  const format = Number(match[4]);
  const isFramed = magic === MAGIC && bodyBytes >= 0;
  // The earliest formats frame the same JSON in another way, and are only ever named.
  if (!isFramed && format >= OLDEST_FORMAT) return undefined;
  const checksum = /"crc":(\d+)/.exec(text)?.[1];
  return {
    release: match.slice(1, 4).join('.'),
    format,
    checksum: checksum === undefined ? undefined : Number(checksum),
    body: isFramed ? file.slice(0, bodyBytes) : file,
  };
}

export function requireKnownVersion({ release, format }: Footer): void {
  if (format >= OLDEST_FORMAT && format <= NEWEST_FORMAT) return;
  throw new InputError(
    `This file was written by tantivy ${release} in index format ${format}. Only ${VERSIONS_READ} are read.`,
  );
}

/** The bytes of the body that each field has, by field number, in the order of the file. Throws `Damage`. */
export function readDirectory(body: ByteRange, file = Reader.over(body.reader())): Map<number, ByteRange> {
  const directory = body.slice(body.length - 4 - body.word(body.length - 4, 4));
  const r = file.at(directory.from * 8, { end: directory.to * 8, packing: LSB_FIRST });
  const vint = (name: string, meaning: (value: number) => string, role?: Role): number => {
    startHeaderRow(r);
    return r.coded(readVInt, name, (value) => ({ role, label: formatInt(value), meaning: meaning(value) }));
  };

  const count = vint('fields', (value) => `the file holds ${plural(value, 'indexed field')}`);
  const starts: [field: number, start: number][] = [];
  for (let start = 0; starts.length < count;) {
    start += vint('start', (step) => `a field starts at byte ${formatInt(start + step)}`, 'pointer');
    starts.push([headerNumber(r, 32, 'field', (field) => `it is field ${field} of the schema`), start]);
    vint('part', () => 'a field has one part in this file');
  }
  headerNumber(r, 32, 'size', (bytes) => `the directory of fields takes ${plural(bytes, 'byte')}`, 'pointer');
  return new Map(
    starts.map(([field, start], at) => [field, body.slice(start, starts.at(at + 1)?.[1] ?? directory.from)]),
  );
}

/** All of an `.idx` file that is not a list: the number in front of each field, the directory and the footer. */
export function envelopeStream({ release, format, body }: Footer, fields: readonly FieldPlace[]): Stream {
  const { source } = body;
  const stream = headerStream(source, source.length, (r) => {
    for (const { description, from } of fields) {
      r.position = from * 8;
      headerNumber(
        r,
        TOKEN_COUNT_BYTES * 8,
        'tokens',
        (tokens) => `${description} has ${plural(tokens, 'token')}`,
      );
    }
    readDirectory(body, r);
    r.position = body.to * 8;
    const meaning = `tantivy ${release}, index format ${format}, and the CRC-32 of all that comes before`;
    headerBits(r, r.remaining - TRAILER_BYTES * 8, 'footer', meaning, 'checksum');
    readTrailer(r);
  });
  const listBytes = fields.reduce((sum, { from, to }) => sum + to - from - TOKEN_COUNT_BYTES, 0);
  return { ...stream, bitLength: Math.max(0, source.length - listBytes) * 8 };
}
