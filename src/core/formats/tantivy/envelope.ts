import { type ByteSource, readBytes } from '../../bits/source';
import { readVarint } from '../../bits/varint';
import { InputError } from '../../errors';
import { formatInt, plural } from '../../wording';
import { HeaderReader } from '../header-stream';
import { Sink } from '../../decode/sink';
import type { Role } from '../../decode/trace';
import { Section } from './section';

/**
 * What every file of a segment has around its contents. A VInt is a varint whose last byte has the top bit set.
 *
 *     [ field ] [ field ] … [ directory ] [ u32 size ] [ footer, JSON ] [ u32 size ] [ u32 1337 ]
 *                             └ VInt count; for each field: VInt start less the start before, u32 field, VInt 0
 */
export const VINT_STOP = 1;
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
  readonly body: Section;
}

/** Undefined for a file that does not end as tantivy's do. */
export function readFooter(source: ByteSource): Footer | undefined {
  const tail = readBytes(source, Math.max(0, source.length - MAX_FOOTER_BYTES), MAX_FOOTER_BYTES);
  const text = String.fromCharCode(...tail);
  const match = FOOTER_PATTERN.exec(text);
  if (!match) return undefined;
  const file = new Section(source);
  const bodyBytes = source.length - 8 - file.word(source.length - 8, 4);
  const format = Number(match[4]);
  const isFramed = file.word(source.length - 4, 4) === MAGIC && bodyBytes >= 0;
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

/** The part of the body that each field has, by field number, in the order of the file. Throws `Damage`. */
export function readDirectory(body: Section, out = new Sink()): Map<number, Section> {
  const directoryStart = body.length - 4 - body.word(body.length - 4, 4);
  const header = new HeaderReader(body.reader(directoryStart), out);
  const vint = (name: string, meaning: (value: number) => string, role?: Role): number => {
    const value = readVarint(header.reader, VINT_STOP);
    header.note(name, formatInt(value), meaning(value), role);
    return value;
  };

  const count = vint('fields', (value) => `the file holds ${plural(value, 'indexed field')}`);
  const starts: [field: number, start: number][] = [];
  for (let start = 0; starts.length < count;) {
    start += vint('start', (step) => `a field starts at byte ${formatInt(start + step)}`, 'pointer');
    starts.push([header.word(4, 'field', (field) => `it is field ${field} of the schema`), start]);
    vint('part', () => 'a field has one part in this file');
  }
  header.word(4, 'size', (bytes) => `the directory of fields takes ${plural(bytes, 'byte')}`, 'pointer');
  return new Map(
    starts.map(([field, start], at) => [field, body.slice(start, starts.at(at + 1)?.[1] ?? directoryStart)]),
  );
}

export function explainFooter(header: HeaderReader, { release, format, body }: Footer): void {
  header.reader.position = body.to * 8;
  const meaning = `tantivy ${release}, index format ${format}, and the CRC-32 of all that comes before`;
  header.bits(header.reader.remaining - 64, 'footer', meaning, 'checksum');
  header.word(4, 'size', (bytes) => `the footer takes ${plural(bytes, 'byte')}`, 'pointer');
  header.word(4, 'magic', () => 'every tantivy file ends with this number');
}
