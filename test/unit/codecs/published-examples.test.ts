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
