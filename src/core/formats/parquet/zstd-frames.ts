// Makes the frames of zstd (RFC 8878) safe for a library that trusts them.
import type { BitReader } from '../../bits/reader';
import { readBytes } from '../../bits/source';
import { LSB_FIRST } from '../../bits/span';

const ZSTD_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const MIN_WINDOW_LOG = 10;
const REPEATED_BYTE_BLOCK = 1;
const COMPRESSED_BLOCK = 2;
const LITERALS_WITH_TREE = 2;

/**
 * Whether the weights of a block's Huffman tree are coded with one symbol that has all the probability. Each then takes
 * no bits, and the library would read them for ever. One flipped bit can do that.
 */
function hasEndlessWeights(block: BitReader): boolean {
  if (block.read(2) !== LITERALS_WITH_TREE) return false;
  block.skip([20, 20, 28, 36][block.read(2)]);
  const areStoredPlainly = block.read(8) >= 128;
  if (areStoredPlainly) return false;
  const accuracy = block.read(4) + 5;
  let probability = block.read(accuracy);
  // A 1 stands for the probability 0, and is followed by the number of further such symbols.
  for (; probability === 1; probability = block.read(accuracy)) while (block.read(2) === 3);
  return probability === 2 ** accuracy - 1 && block.read(1) === 1;
}

/**
 * The next zstd frame (RFC 8878), with a header that asks for no larger window than the page can use. The library
 * allocates whatever window a frame names, which may be gigabytes, and moves all of it for each block.
 */
export function nextZstdFrame(reader: BitReader, size: number): Uint8Array | undefined {
  const word = (bytes: number): number => {
    reader.require(8 * bytes, 'a zstd frame');
    return reader.word(bytes, 'little');
  };
  const magic = word(4);
  if (magic >>> 4 === SKIPPABLE_MAGIC) return void reader.skip(8 * word(4));
  if (magic !== ZSTD_MAGIC) throw new Error('no zstd frame');
  const flags = word(1);
  const isOneSegment = (flags & 0x20) !== 0;
  const window = isOneSegment ? undefined : word(1);
  const dictionaryBytes = [0, 1, 2, 4][flags & 3];
  reader.skip(8 * (dictionaryBytes + [Number(isOneSegment), 2, 4, 8][flags >>> 6]));
  const start = reader.position / 8;
  for (let block = 0; (block & 1) === 0;) {
    block = word(3);
    const type = (block >>> 1) & 3;
    if (type === COMPRESSED_BLOCK && hasEndlessWeights(reader.repacked(LSB_FIRST)))
      throw new Error('a Huffman tree without an end');
    reader.skip(8 * (type === REPEATED_BYTE_BLOCK ? 1 : block >>> 3));
  }
  const blocks = readBytes(reader.source, start, reader.position / 8 - start);
  if (flags & 4) reader.skip(32);
  const enough = Math.max(0, Math.ceil(Math.log2(size)) - MIN_WINDOW_LOG) << 3;
  const frame = new Uint8Array(6 + blocks.length);
  new DataView(frame.buffer).setUint32(0, ZSTD_MAGIC, true);
  frame[5] = Math.min(window ?? enough, enough);
  frame.set(blocks, 6);
  return frame;
}
