import { buf as crc32 } from 'crc-32';
import { joinSources } from '../../bits/pieces';
import { type ByteSource, chunksOf, memorySource, readBytes } from '../../bits/source';
import { BitWriter } from '../../bits/writer';
import type { Reader } from '../../decode/reader';
import type { Stream } from '../../decode/stream';
import { InputError } from '../../errors';
import { MAX_UINT32 } from '../../integers';
import { formatHex, formatInt, plural } from '../../wording';
import { type HeaderName, headerBits, headerNumber, headerStream } from '../header-stream';
import type { Directory } from './directory-writer';

/**
 * Everything before the lists. docs/container.md is the full description.
 *
 *     [ fixed header, 40 bytes ] [ layout table ] [ directory ] [ name ends, name text ] [ segments … ]
 */
export const MAGIC = Uint8Array.of(0x89, 0x42, 0x53, 0x49, 0x0d, 0x0a, 0x1a, 0x0a);
export const VERSION = 1;
export const FIXED_BYTES = 40;
/** The header's checksum covers the fixed bytes before it. */
export const HEADER_CHECKSUM_AT = 36;
export const TABLES_CHECKSUM_AT = 32;
export const ENTRY_WIDTH_AT = 11;
export const FLAG_FREQUENCIES = 1;
const MAX_LAYOUT_BYTES = 2 ** 20;
const LINE_FEED = 0x0a;

/** Given only long pieces of even length, V8 compiles the library's loop and throws it away again, over and over. */
const CHECKSUM_STEP = 1021;
export const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

export interface FixedHeader {
  readonly version: number;
  readonly flags: number;
  /** The size of each number in the directory: 4 or 8. */
  readonly entryWidth: number;
  readonly lists: number;
  /** The number of documents; 0 where it is unknown. */
  readonly universe: number;
  readonly layoutBytes: number;
  /** 0 where the lists have no names. */
  readonly nameBytes: number;
  readonly tablesChecksum: number;
  readonly checksum: number;
}

/** What the tables say. A stream is the values or the frequencies of one list. */
export interface Tables {
  readonly hasFrequencies: boolean;
  readonly universe: number | undefined;
  readonly layouts: readonly string[];
  readonly directory: Directory;
  readonly names: ByteSource;
}

export function checksumOfBytes(bytes: Uint8Array): number {
  return crc32(bytes, 0) >>> 0;
}

export function checksumOf(source: ByteSource, from = 0, to = source.length): number {
  let checksum = 0;
  for (const chunk of chunksOf(source, from, to)) {
    for (let at = 0; at < chunk.length; at += CHECKSUM_STEP)
      checksum = crc32(chunk.subarray(at, at + CHECKSUM_STEP), checksum);
  }
  return checksum >>> 0;
}

export function readFixedHeader(r: Reader): FixedHeader {
  const checksum = (name: HeaderName, subject: string): number =>
    headerNumber(r, 32, name, (sum) => `${formatHex(sum, 8)} for ${subject}`, 'checksum');
  headerBits(r, MAGIC.length * 8, 'magic', 'marks a Bitstream container');
  return {
    version: headerNumber(r, 16, 'version', (version) => `version ${version} of the format`),
    flags: headerNumber(
      r,
      8,
      'flags',
      (flags) => `the lists have ${flags & FLAG_FREQUENCIES ? '' : 'no '}frequencies`,
    ),
    entryWidth: headerNumber(
      r,
      8,
      ['directory width', 'width'],
      (width) => `each number in the directory takes ${plural(width, 'byte')}`,
    ),
    lists: headerNumber(r, 32, 'lists', (lists) => `the file holds ${plural(lists, 'list')}`),
    universe: headerNumber(r, 64, 'documents', (count) =>
      count === 0 ? 'not stated' : `every id lies below ${formatInt(count)}`,
    ),
    layoutBytes: headerNumber(
      r,
      32,
      ['size of the layouts', 'layout bytes'],
      (size) => `the layout table takes ${plural(size, 'byte')}`,
    ),
    nameBytes: headerNumber(r, 32, ['size of the names', 'name bytes'], (size) =>
      size === 0 ? 'the lists have no names' : `the names take ${plural(size, 'byte')}`,
    ),
    tablesChecksum: checksum(
      ['checksum of the tables', 'tables CRC'],
      'the layout table, directory and names',
    ),
    checksum: checksum(['checksum of the header', 'header CRC'], 'the bytes before it'),
  };
}

/** The specs of the layout table, one a line, as far as the file has whole lines. */
export function readLayoutTable(r: Reader, bytes: number): string[] {
  const table = readBytes(r.raw.source, r.position / 8, Math.min(bytes, MAX_LAYOUT_BYTES));
  const specs: string[] = [];
  for (let from = 0, to; (to = table.indexOf(LINE_FEED, from)) >= 0; from = to + 1) {
    const spec = UTF8.decode(table.subarray(from, to));
    headerBits(r, (to + 1 - from) * 8, `layout ${specs.length}`, spec, 'dictionary');
    specs.push(spec);
  }
  return specs;
}

/** The header and the tables, which take `bytes` in all. */
export function headStream(source: ByteSource, bytes: number): Stream {
  return headerStream(source, bytes, (r) => {
    const { layoutBytes, nameBytes } = readFixedHeader(r);
    readLayoutTable(r, layoutBytes);
    const directoryBits = (bytes - nameBytes - layoutBytes - FIXED_BYTES) * 8;
    headerBits(
      r,
      directoryBits,
      'directory',
      'for each list, where it ends and how many values it holds',
      'pointer',
    );
    headerBits(r, nameBytes * 8, 'names', 'where each name ends, then the names in UTF-8', 'dictionary');
  });
}

export function writeHead({ hasFrequencies, universe, layouts, directory, names }: Tables): ByteSource {
  if (names.length > MAX_UINT32) throw new InputError('The names of the lists take more than 4 GB.');
  const layoutTable = new TextEncoder().encode(layouts.map((spec) => `${spec}\n`).join(''));
  const tables = joinSources([memorySource(layoutTable), directory.entries, names]);

  const header = new BitWriter();
  header.bytes(MAGIC);
  header.word(VERSION, 2);
  header.word(hasFrequencies ? FLAG_FREQUENCIES : 0, 1);
  header.word(directory.entryWidth, 1);
  header.word(directory.streams / (hasFrequencies ? 2 : 1), 4);
  header.word(universe ?? 0, 8);
  header.word(layoutTable.length, 4);
  header.word(names.length, 4);
  header.word(checksumOf(tables), 4);
  header.word(checksumOf(memorySource(header.toBytes())), 4);
  return joinSources([memorySource(header.toBytes()), tables]);
}
