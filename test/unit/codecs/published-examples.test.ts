// Examples from the specifications of codes, and how each treats bytes that its writers would not write.
import assert from 'node:assert/strict';
import { decode, encode } from '../../../src/core';
import type { Int } from '../../../src/core/integers';

const bytesOf = (hex: string) => Uint8Array.from(Buffer.from(hex.replaceAll(' ', ''), 'hex'));

// prettier-ignore
const EXAMPLES: [spec: string, values: Int[], hex: string][] = [
  // DWARF 5, table 7.8.
  ['sleb128', [2, -2, 127, -127, 128, -128, 129, -129], '02 7e ff00 817f 8001 807f 8101 ff7e'],
  ['sleb128', [-(2n ** 63n), 2n ** 63n - 1n], '808080808080808080 7f ffffffffffffffffff 00'],
  ['sqlite-varint', [300, 2n ** 56n, 2n ** 64n - 1n], '822c 80c080808080808000 ffffffffffffffffff'],
  ['sqlite-varint:signed=on', [-1], 'ffffffffffffffffff'],
  ['git-varint', [127, 128, 16_511, 16_512], '7f 8000 ff7f 808000'],
  // RFC 9000, appendix A.1.
  ['quic-varint', [151_288_809_941_952_652n, 494_878_333, 15_293, 37], 'c2197c5eff14e88c 9d7f3e7d 7bbd 25'],
  ['compactsize', [252, 253, 300, 65_536, 2 ** 32], 'fc fdfd00 fd2c01 fe00000100 ff0000000001000000'],
  // H.264, tables 9-2 and 9-3: 1 010 011 00100 00101.
  ['exp-golomb', [0, 1, 2, 3, 4], 'a6 42 80'],
  ['exp-golomb-signed', [0, 1, -1, 2, -2], 'a6 42 80'],
  // Boldi and Vigna, for 1, 2, 7 and 8: 100 1010 1111 0100000.
  ['zeta', [0, 1, 6, 7], '95 e8 00'],
  // The filter of block 100,000 of Bitcoin Cash, cut to three values.
  ['bip158', [312_395, 762_670, 1_489_549], '03 4c44b6dee398baf8'],
  // The encoding guide of Protocol Buffers.
  ['protobuf-packed:type=int32,field=4', [3, 270, 86_942], '22 06 03 8e02 9ea705'],
  ['protobuf-packed:type=sint32', [-1, 2 ** 31 - 1], '0a 06 01 feffffff0f'],
  ['protobuf-packed:type=sfixed32', [-2], '0a 04 feffffff'],
  ['streamvbyte:lengths=0124', [0, 5, 300, 70_000, 0], 'e4 00 05 2c01 70110100'],
  ['parquet-delta32', [2 ** 31 - 1, -(2 ** 31)], '8001 04 02 feffffff0f 02 00000000'],
  // Parquet's Encodings.md packs 0 to 7 in three bits.
  ['parquet-rle:width=3,length=u32', [0, 1, 2, 3, 4, 5, 6, 7], '04000000 03 88c6fa'],
  // The ORC specification, whose examples are unsigned.
  ['orc-rlev2:signed=off', [10_000, 10_000, 10_000, 10_000, 10_000], '0a 2710'],
  ['orc-rlev2:signed=off', [23_713, 43_806, 57_005, 48_879], '5e03 5ca1 ab1e dead beef'],
  // Standard MIDI Files 1.0.
  ['midi', [0x40, 0x80, 0x2000, 0x1f_ffff, 0x800_0000], '40 8100 c000 ffff7f c0808000'],
];

// prettier-ignore
const ODD_BYTES: [spec: string, hex: string, values: Int[], problems: string[]][] = [
  ['quic-varint', '4025', [37], []],
  ['quic-varint', '25 9d7f', [37], ['error truncated']],
  ['compactsize', 'fdfc00', [252], ['error overlong']],
  ['sleb128', 'ff7f', [-1], ['warning overlong']],
  ['sleb128:width=32', '8080808008', [-(2 ** 31)], ['error overflow']],
  ['sqlite-varint', '8005', [5], ['warning overlong']],
  ['git-varint', '05 80', [5], ['error dangling-continuation']],
  ['exp-golomb', '0000000000000000 80 0000000000000080', [0], ['error overflow']],
  ['protobuf-packed', '0a0101 0a00 0a020203', [1, 2, 3], []],
  ['protobuf-packed', '0a0101 1005', [1], ['error trailing']],
  ['protobuf-packed', '0a030102', [1, 2], ['error truncated']],
  ['protobuf-packed', '0896 01', [], ['error header']],
  ['protobuf-packed:type=int32', '0a05 ffffffff0f', [-1], ['warning overflow']],
  ['protobuf-packed:type=uint32', '0a05 8080808010', [0], ['error overflow']],
  ['parquet-delta32', '8001 04 02 02 00 21 ffffff 01' + '00'.repeat(131), [1, 2], ['error overflow']],
  ['parquet-delta32:signed=off', '8001 04 02 01 01 00000000', [2 ** 32 - 1, 2 ** 32 - 2], []],
  ['parquet-delta', '08 01 05 02 02 00', [1, 2, 3, 4, 5], ['error header']],
  ['parquet-delta', '8001 00 01 00', [], ['error header']],
  ['parquet-rle', '01 03 05', [1, 0, 1, 0, 0, 0, 0, 0], ['warning spare-slots']],
  ['parquet-rle', '01 04 02', [2, 2], ['error overflow']],
  ['parquet-rle', '01 04 01 0000000000000000', [1, 1], []],
  ['parquet-rle:width=1,length=u32', '03000000 0401', [1, 1], ['error count']],
  ['orc-rlev2:signed=off', 'c609 02 02 22424246', [2, 3, 5, 7, 11, 13, 17, 19, 23, 29], []],
  ['orc-rlev2:signed=off', '8e09 2b21 07d0 1e00147028323c46505a fce8', [2030, 2000, 2020, 1_000_000, 2040, 2050, 2060, 2070, 2080, 2090], []],
  ['orc-rlev2', '8000 0021 00 00 e0', [0], ['error exception-position']],
];

describe('examples from specifications', () => {
  for (const [codec, values, hex] of EXAMPLES) {
    it(`${codec} writes and reads ${hex.slice(0, 40)}`, () => {
      assert.deepEqual(encode(values, codec), bytesOf(hex));
      assert.deepEqual(decode(bytesOf(hex), { codec, count: values.length }), { values, problems: [] });
    });
  }

  for (const [codec, hex, values, problems] of ODD_BYTES) {
    it(`${codec} reads ${hex.slice(0, 40)} with ${problems.join(' and ') || 'no problem'}`, () => {
      const decoded = decode(bytesOf(hex), { codec });
      const found = decoded.problems.map(({ severity, kind }) => `${severity} ${kind}`);
      assert.deepEqual([decoded.values, found], [values, problems]);
    });
  }
});

describe('a negative int32 of Protocol Buffers that is not extended', () => {
  it('is reported with the bytes that it takes', () => {
    const { problems } = decode(bytesOf('0a06 ffffffff8f00'), { codec: 'protobuf-packed:type=int32' });
    assert.equal(problems.find(({ kind }) => kind === 'overflow')?.found, '6 bytes');
  });
});
