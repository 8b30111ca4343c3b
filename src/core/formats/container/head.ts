import { buf as crc32 } from 'crc-32';
import { joinSources } from '../../bits/pieces';
import { type ByteSource, chunksOf, memorySource, readBytes } from '../../bits/source';
import { BitWriter } from '../../bits/writer';
import { InputError } from '../../errors';
import { MAX_UINT32 } from '../../integers';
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
export const FLAG_FREQUENCIES = 1;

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

export function checksumOf(source: ByteSource, from = 0, to = source.length): number {
  let checksum = 0;
  for (const chunk of chunksOf(source, from, to)) checksum = crc32(chunk, checksum);
  return checksum >>> 0;
}

/** The source must hold `FIXED_BYTES`. */
export function readFixedHeader(source: ByteSource): FixedHeader {
  const bytes = readBytes(source, 0, FIXED_BYTES);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    version: view.getUint16(8, true),
    flags: view.getUint8(10),
    entryWidth: view.getUint8(11),
    lists: view.getUint32(12, true),
    universe: Number(view.getBigUint64(16, true)),
    layoutBytes: view.getUint32(24, true),
    nameBytes: view.getUint32(28, true),
    tablesChecksum: view.getUint32(TABLES_CHECKSUM_AT, true),
    checksum: view.getUint32(HEADER_CHECKSUM_AT, true),
  };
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
