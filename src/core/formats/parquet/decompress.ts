// Each decompressor returns exactly the number of bytes that the page header states, or throws an error that says why
// not. The libraries trust their input, so what they would not notice is checked here.
import type * as Zstd from 'fzstd';
import { decompressLz4Raw } from 'hyparquet-compressors/src/lz4.js';
import { snappyUncompressor } from 'hysnappy';
import { BitReader } from '../../bits/reader';
import { memorySource, readBytes } from '../../bits/source';
import { MemorySpool } from '../../bits/spool';
import { readVarint } from '../../bits/varint';
import { InputError } from '../../errors';
import { plural } from '../../wording';
import { finish } from '../../work';
import { inflateWhole } from '../ciff/gzip';
import { nextZstdFrame } from './zstd-frames';

type Decompressor = (packed: Uint8Array, size: number) => Uint8Array;

const TOO_LONG = 'more bytes';

function checkSize(found: number, size: number): void {
  if (found !== size)
    throw new Error(Number.isNaN(found) ? 'a block that is cut short' : plural(found, 'byte'));
}

/** Its memory never shrinks, so after a larger page it is dropped. */
const MAX_KEPT_SNAPPY_BYTES = 2 ** 24;
let keptSnappy: Decompressor | undefined;

function snappy(packed: Uint8Array, size: number): Uint8Array {
  checkSize(readVarint(new BitReader(memorySource(packed))), size);
  const uncompress = keptSnappy ?? snappyUncompressor();
  // One that has failed may be in any state.
  keptSnappy = undefined;
  const bytes = uncompress(packed, size);
  if (size <= MAX_KEPT_SNAPPY_BYTES) keptSnappy = uncompress;
  return bytes;
}

function gzip(packed: Uint8Array, size: number): Uint8Array {
  try {
    const { source, problems } = finish(inflateWhole(memorySource(packed), new MemorySpool(), size));
    const [problem] = problems;
    if (problems.length > 0) throw new Error(`a gzip member that is damaged (${problem.kind})`);
    checkSize(source.length, size);
    return readBytes(source, 0, size);
  } catch (error) {
    throw error instanceof InputError ? new Error(TOO_LONG) : error;
  }
}

/** The bytes that an LZ4 block stands for: each token gives a number of literals, and a match of 4 bytes or more. */
function sizeOfLz4(block: Uint8Array): number {
  let [at, size] = [0, 0];
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15 ? 255 : 0; more === 255; length += more) more = block[at++];
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >>> 4);
    at += literals;
    size += literals;
    if (at === block.length) return size;
    at += 2;
    size += lengthFrom(token & 15) + 4;
  }
  return NaN;
}

function lz4Block(packed: Uint8Array, size: number): Uint8Array {
  checkSize(sizeOfLz4(packed), size);
  return size === 0 ? new Uint8Array(0) : decompressLz4Raw(packed, size);
}

/** Under the older name, Hadoop's writers put two big-endian sizes before each block, and others write a bare one. */
function olderLz4(packed: Uint8Array, size: number): Uint8Array {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const blocks: { block: Uint8Array; from: number; length: number }[] = [];
  let [at, from] = [0, 0];
  while (at + 8 < packed.length) {
    const [length, end] = [view.getUint32(at), at + 8 + view.getUint32(at + 4)];
    blocks.push({ block: packed.subarray(at + 8, end), from, length });
    [at, from] = [end, from + length];
  }
  if (at !== packed.length || from !== size) return lz4Block(packed, size);
  const bytes = new Uint8Array(size);
  for (const { block, from, length } of blocks) bytes.set(lz4Block(block, length), from);
  return bytes;
}

function zstd(packed: Uint8Array, size: number): Uint8Array {
  // eslint-disable-next-line no-restricted-globals, @typescript-eslint/no-require-imports -- it builds tables as it loads
  const { Decompress } = require('fzstd') as typeof Zstd;
  const bytes = new Uint8Array(size);
  let filled = 0;
  const append = (block: Uint8Array): void => {
    if (filled + block.length > size) throw new Error(TOO_LONG);
    bytes.set(block, filled);
    filled += block.length;
  };
  for (const reader = new BitReader(memorySource(packed)); reader.remaining > 0;) {
    const frame = nextZstdFrame(reader, size);
    if (frame) new Decompress(append).push(frame, true);
  }
  checkSize(filled, size);
  return bytes;
}

const DECOMPRESSORS: Record<string, Decompressor> = {
  SNAPPY: snappy,
  GZIP: gzip,
  ZSTD: zstd,
  LZ4_RAW: lz4Block,
  LZ4: olderLz4,
};

export function canDecompress(compressor: string): boolean {
  return compressor in DECOMPRESSORS;
}

export function decompress(compressor: string, packed: Uint8Array, size: number): Uint8Array {
  if (!canDecompress(compressor)) throw new Error('a compressor that is not read');
  return DECOMPRESSORS[compressor](packed, size);
}
