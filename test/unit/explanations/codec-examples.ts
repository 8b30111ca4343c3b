import { WORKED_EXAMPLES } from '../../../scripts/samples/worked-examples';
import type { Int } from '../../../src/core/integers';

export interface CodecExample {
  readonly spec: string;
  readonly values: readonly Int[];
}

export function series(count: number, valueAt: (index: number) => number): number[] {
  return Array.from({ length: count }, (_, index) => valueAt(index));
}

/** Increasing and above zero, so that every codec can hold it. */
const PLAIN_LIST = [3, 4, 13, 21, 150];
const UNSORTED = [5, 300, 1, 70_000, 2];
/** One block of 128 small values with two outliers, and three values after it. */
const BLOCK_AND_TAIL = series(131, (index) => ({ 5: 900, 77: 41 })[index] ?? (index * 5) % 7);
/** A run, a dense stretch and a sparse one, for the codecs that choose a form for each stretch. */
const MIXED_DENSITY = [
  ...series(40, (index) => 1 + index),
  ...series(60, (index) => 42 + 2 * index - (index % 3 === 1 ? 1 : 0)),
  ...series(20, (index) => 900 + 517 * index),
];
const FULL_CHUNK = series(2 ** 16, (index) => index);
const DENSE_CHUNK = series(40_000, (index) => index + Math.floor(index / 2));

/** Lists that reach what `PLAIN_LIST` does not: other dialects, whole blocks, exceptions, runs and each form. */
// prettier-ignore
const FURTHER_EXAMPLES: [spec: string, values: readonly Int[]][] = [
  ['unary:unary=ones,order=lsb', [1, 4, 2]],
  ['gamma:zero=wraps', [1, 0, 2n ** 64n - 1n]],
  ['delta:unary=ones,order=lsb,word=32', [1, 2, 77]],
  ['golomb:b=1', [1, 3]],
  ['rice:k=2,unary=ones', [1, 4, 5, 14]],
  ['rice:k=0', [1, 3]],
  ['vbyte:stop=1,groups=high-first', [0, 300, 2n ** 60n]],
  ['vbyte:gaps=diff-1,header=varint,pad=8', [3, 4, 200]],
  ['vbyte:gaps=diff,zigzag=on,bias=1,header=u32be', [5, 2, -70]],
  ['vbyte:gaps=sum,header=u64', [5, 2, 9]],
  ['vbyte:gaps=diff2,zigzag=on', [1000, 1015, 1030, 1043]],
  ['vbyte:gaps=diff,zigzag=on', [-(2n ** 63n), 2n ** 63n - 1n]],
  ['plain:width=8,gaps=diff,signed=on', [-1, 127, -128]],
  ['sleb128', [-1, 64, -65]],
  ['sqlite-varint', [2n ** 56n]],
  ['git-varint', [16_511, 16_512]],
  ['quic-varint', [494_878_333, 151_288_809_941_952_652n]],
  ['compactsize', [252, 253, 70_000, 2 ** 32]],
  ['nibble:t=3,groups=high-first,stop=1,order=lsb', [2, 27]],
  ['varintgb:order=msb,endian=big', UNSORTED],
  ['streamvbyte:order=msb,endian=big', UNSORTED],
  ['simple9:endian=big,selector=low,order=lsb', UNSORTED],
  ['simple16:endian=big,selector=low,order=lsb', [700, 300, 9, 1, 70_000]],
  ['simple8b:endian=big,selector=low,order=lsb', [5, 300, 2n ** 59n + 1n]],
  ['simple8b:runs=ones', [...series(120, () => 1), 6]],
  ['relative10:start=e,endian=big,order=lsb', UNSORTED],
  ['carryover12:endian=big,order=msb', [...UNSORTED, 100, 90, 80, 70, 3, 9]],
  ['qmx', [...series(256, () => 1), ...series(64, (index) => index % 13), ...series(36, (index) => 70 + index), 70_000]],
  ['plain:width=auto,order=lsb', [3, 4, 13]],
  ['plain:width=64,endian=big', [2n ** 63n + 5n]],
  ['packed:block=4,order=lsb', [7, 7, 7, 7, 7, 7, 7, 7, 9, 30]],
  ['packed:lanes=4', series(131, (index) => 5 * index + (index % 3))],
  ['pfor:block=4,order=lsb,endian=big', [7, 7, 7, 7, 10, 11, 9000, 12, 3]],
  ['optpfor', BLOCK_AND_TAIL],
  ['dint:codeword=8', [...series(40, (index) => [1, 2, 7, 2][index % 4]), ...series(32, () => 0), 300, 70_000]],
  ['dint', [...series(64, () => 1), ...series(24, (index) => 4 + (index % 2)), 70_000]],
  ['bitvector:order=lsb,word=32', [0, 1, 9, 40]],
  ['elias-fano:first=low,align=8,order=lsb', [2, 2, 9, 70]],
  ['elias-fano:low=0', [0, 2, 2, 5]],
  ['pef', MIXED_DENSITY],
  ['pef:partitions=uniform,block=4', [1, 2, 3, 4, 6, 7, 9, 11, 90, 300]],
  ['pef:partitions=uniform,block=600', [...series(600, (index) => 9 * index), ...series(600, (index) => 6000 + 2 * index)]],
  ['roaring:runs=on', [5, 9, ...series(6, (index) => 70_000 + index), 70_100, 70_101, 70_102]],
  ['roaring:runs=on', [1, 2, 3, 4, 5, 70_000, 140_000, 210_000]],
  ['roaring', [...series(4100, (index) => 3 * index), 70_000]],
  ['slicing', [...series(40, (index) => 3 * index), 300, 301, 70_000]],
  ['slicing', [...FULL_CHUNK, ...DENSE_CHUNK.map((value) => 2 ** 16 + value)]],
  ['opt-vbyte', MIXED_DENSITY],
  ['hybrid:block=20', MIXED_DENSITY],
  ['hybrid:block=20,prefer=speed', MIXED_DENSITY],
  ['hybrid:block=4', [1, 2, 3, 900, 910, 1000, 1100, 1227, 1228, 1230]],
  ['hybrid:prefer=speed', [100, 220, 340]],
  ['hybrid:prefer=speed', [1, 2, 3, 4, 5, 6, 7, 8, 90_000]],
  ['bic:order=lsb', [1, 2, 3, 4, 5, 6, 7, 20]],
  ['dac:chunk=4,order=lsb', [5, 300, 1]],
  ['fastpfor-simple8b', [...series(240, () => 0), 6]],
  ['fastpfor-bp32', BLOCK_AND_TAIL],
  ['fastpfor-simdbp128', BLOCK_AND_TAIL],
  ['fastpfor-newpfor', BLOCK_AND_TAIL],
  ['fastpfor-optpfor', BLOCK_AND_TAIL],
  ['fastpfor-fastpfor128', BLOCK_AND_TAIL],
  ['streamvbyte:lengths=0124', [5, 0, 300, 70_000, 0]],
  ['exp-golomb-signed', [0, 1, -1, -7]],
  ['zeta:k=2,order=lsb', [0, 1, 7]],
  ['roaring64', [5, 2 ** 32 + 1, 2n ** 64n - 1n]],
  ['protobuf-packed:type=int32,field=4', [-1]],
  ['protobuf-packed:type=sint64', [-300, 2]],
  ['protobuf-packed:type=sfixed32', [-2]],
  ['go-simple8b', series(120, () => 1)],
  ['javafastpfor-simple9:endian=little', UNSORTED],
  ['javafastpfor-binarypacking', series(161, (index) => index % 7)],
  ['javafastpfor-integratedintcompressor', series(34, (index) => 3 * index)],
  ['javafastpfor-newpfd', BLOCK_AND_TAIL],
  ['javafastpfor-optpfd:endian=little', BLOCK_AND_TAIL],
  ['javafastpfor-fastpfor', [...BLOCK_AND_TAIL, ...BLOCK_AND_TAIL]],
  ['javafastpfor-fastpfor128', BLOCK_AND_TAIL],
  ['parquet-delta32', [2 ** 31 - 1, -(2 ** 31)]],
  ['parquet-delta:writer=java', series(131, (index) => 1000 - 3 * index + (index % 4))],
  ['parquet-rle', [...series(300, () => 5), 1, 2, 0]],
  ['parquet-rle:width=0,length=u32', [0, 0]],
  ['orc-rlev2', [-300, -300, -300, 5, -3, 12, 0, 7, 7, 7, 9, 6, 3, 0, -3]],
  ['orc-rlev2', series(20, (index) => (index === 11 ? 995 : ((index * 3) % 8) - 5))],
  ['orc-rlev2:signed=off', [2000, 2003, 2009, 2010, 2021]],
  ['course-elias-fano', series(70, (index) => 9 * index + (index % 4))],
];

/** Bytes that no encoder writes, with a count where one is given. */
export const DAMAGED_EXAMPLES: readonly [spec: string, bytes: number[], count?: number][] = [
  ['vbyte', [0x05, 0x81, 0x82]],
  ['vbyte', [0x85, 0x00, 0x07, 0x09], 2],
  ['gamma', [0b0110_0001], 1],
  ['simple9', [0x01, 0x00, 0x00, 0x60, 0x05, 0x00, 0x00, 0xf0]],
  ['simple9', [0x05, 0x00, 0x00, 0x80, 0x05, 0x00], 2],
  ['elias-fano:low=2,universe=8', [0b1010_0111], 3],
];

/** The lists whose explanations are pinned for a codec. A new codec starts with `PLAIN_LIST`. */
export function examplesOf(id: string): CodecExample[] {
  const further = FURTHER_EXAMPLES.map(([spec, values]) => ({ spec, values }));
  const own = [...WORKED_EXAMPLES, ...further].filter(({ spec }) => spec.split(':')[0] === id);
  return [{ spec: id, values: PLAIN_LIST }, ...own];
}
