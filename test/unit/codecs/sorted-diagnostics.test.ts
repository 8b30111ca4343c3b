import assert from 'node:assert/strict';
import { successor } from '../../../src/core/analysis/query';
import { addressOf } from '../../../src/core/bits/span';
import type { DiagnosticKind } from '../../../src/core/decode/diagnostic';
import { type Stream, decodeStream } from '../../../src/core/decode/stream';
import { windowsOf } from '../../../src/core/decode/window';
import { finish } from '../../../src/core/work';
import { bytesOfBits, encode, fieldsOf, streamOfBytes, streamOfValues } from '../../support/codec-checks';

const SMALL = [3, 4, 7, 13, 14, 15, 21, 25, 36, 38, 54, 62];
const TWO_KEYS = [5, 9, 70_000, 70_001, 70_002, 70_003];
const UNIFORM = 'pef:partitions=uniform,block=4';
const SMALL_EF = 'elias-fano:low=2,universe=16';

function spaced(count: number, gap: number): number[] {
  return Array.from({ length: count }, (_, index) => index * gap);
}

/** The list with the last bit of the first field of that name flipped. */
function flipped(spec: string, values: number[], field: string): Stream {
  const bytes = encode(spec, values).slice();
  const [span] = fieldsOf(streamOfValues(spec, values)).find(({ name }) => name === field)!.spans;
  const { byte, bit } = addressOf(span, span.order === 'msb' ? span.length - 1 : 0);
  bytes[byte] ^= 1 << bit;
  return streamOfBytes(spec, bytes, values.length);
}

function patched(spec: string, values: number[], changes: Record<number, number>): Stream {
  return streamOfBytes(spec, Object.assign(encode(spec, values).slice(), changes));
}

function ofBits(spec: string, bits: string, count?: number): Stream {
  return streamOfBytes(spec, bytesOfBits(bits), count);
}

/** Roaring with one container of key 0, whatever its body. */
function roaringWith(count: number, body: Uint8Array): Stream {
  const header = new Uint8Array(Uint32Array.of(12_346, 1, (count - 1) * 2 ** 16, 16).buffer);
  return streamOfBytes('roaring', [...header, ...body]);
}

function asBitmap(values: number[]): Uint8Array {
  return Object.assign(new Uint8Array(8192), encode('bitvector:order=lsb', values));
}

type Case = [what: string, stream: () => Stream, kinds: DiagnosticKind[], values?: number[]];

// prettier-ignore
const CASES: Case[] = [
  ['Elias-Fano with more ones than values', () => ofBits(SMALL_EF, '110 10 0 00 01', 2), ['high-bits'], [0, 1]],
  ['Elias-Fano with fewer ones than values', () => ofBits(SMALL_EF, '10 0 10 00 01 10 00', 3), ['high-bits'], [1, 10]],
  ['Elias-Fano without its last bucket', () => ofBits(SMALL_EF, '10 0 0 01 01 10', 2), ['high-bits'], [1, 18]],
  ['Elias-Fano with a unary run of more than 32 bits', () => streamOfValues('elias-fano:low=0', [1, 50]), ['long-run'], [1, 50]],
  ['Elias-Fano whose low parts are not sorted', () => ofBits(SMALL_EF, '110 0 0 0 11 01', 2), ['unsorted'], [3, 1]],
  ['Elias-Fano whose stored last value is wrong', () => flipped('elias-fano', SMALL, 'last value'), ['block-maximum'], SMALL],
  ['Elias-Fano cut inside its low bits', () => ofBits(SMALL_EF, '10 0 10 0 01', 2), ['truncated'], [1]],
  ['a bit vector with more ones than the count', () => ofBits('bitvector', '0111', 2), ['count']],
  ['a bit vector with fewer ones than the count', () => ofBits('bitvector', '0101', 3), ['count'], [1, 3]],
  ['a wrong sample in a select index', () => flipped('course-elias-fano', spaced(99, 9), 'select index, samples'), ['skip-pointer'], spaced(99, 9)],
  ['a wrong block in a select index', () => flipped('course-elias-fano', SMALL, 'select index, blocks'), ['skip-pointer', 'skip-pointer'], SMALL],
  ['a wrong length of the low bits', () => flipped('course-elias-fano', SMALL, 'length of the low bits'), ['count'], SMALL],
  ['a wrong select sample in a partition', () => flipped('pef:partitions=uniform,block=999', spaced(600, 9), 'select₁ sample'), ['skip-pointer'], spaced(600, 9)],
  ['a wrong sample of zeros in a partition', () => flipped('pef:partitions=uniform,block=999', spaced(600, 9), 'select₀ sample'), ['skip-pointer'], spaced(600, 9)],
  ['a wrong select sample in a bitmap', () => flipped('opt-vbyte', spaced(600, 2), 'select₁ sample'), ['skip-pointer'], spaced(600, 2)],
  ['a wrong rank sample in a bitmap', () => flipped('opt-vbyte', spaced(600, 2), 'rank₁ sample'), ['skip-pointer'], spaced(600, 2)],
  ['a wrong number of partitions', () => streamOfBytes(UNIFORM, encode(UNIFORM, SMALL), 13), ['count'], []],
  ['a hybrid block of no known type', () => ofBits('hybrid:universe=8', '1 001 0101 111', 2), ['unused-selector'], []],
  ['an interpolative offset outside its bounds', () => ofBits('bic:code=binary', '00010 101 00001 10 111'), ['overflow'], []],
  ['an interpolative list whose last value repeats', () => ofBits('bic:code=binary', '00010 101 00001 10 101'), ['unsorted'], [5, 5]],
  ['an interpolative count that its bounds cannot hold', () => ofBits('bic', '00000 1 00001 11'), ['count'], []],
  ['an interpolative list cut inside a codeword', () => streamOfBytes('bic:code=binary', encode('bic:code=binary', SMALL).subarray(0, 5)), ['truncated'], [3, 4, 7]],
  ['padding that is not zero', () => patched('bic-binary', [5], { 3: 0x80 }), ['padding'], [5]],
  ['trailing bytes', () => streamOfBytes('roaring', [...encode('roaring', SMALL), 0]), ['trailing'], SMALL],
  ['a DAC value that ends in a zero chunk', () => ofBits('dac:chunk=3', '101 1 000 0', 1), ['overlong'], [5]],
  ['a DAC value that never ends', () => streamOfBytes('dac:chunk=7', Array(12).fill(0xff), 1), ['overflow'], []],
  ['a DAC level that is missing', () => ofBits('dac:chunk=3', '101 011 01', 2), ['truncated'], [5]],
  ['an unknown Roaring cookie', () => patched('roaring', SMALL, { 0: 0 }), ['header'], []],
  ['a wrong Roaring offset', () => flipped('roaring', TWO_KEYS, 'offset'), ['offset'], TWO_KEYS],
  ['Roaring keys out of order', () => patched('roaring', [5, 70_000], { 12: 0 }), ['unsorted'], [5, 4464]],
  ['a Roaring array out of order', () => patched('roaring', [5, 9], { 18: 4 }), ['unsorted'], [5, 4]],
  ['Roaring runs that miss their cardinality', () => flipped('roaring:runs=on', spaced(10, 1), 'run length'), ['count']],
  ['a Roaring bitmap that should be an array', () => roaringWith(12, asBitmap(SMALL)), ['container-type'], SMALL],
  ['a Roaring bitmap of exactly 4,096 values', () => roaringWith(4096, asBitmap(spaced(4096, 3))), ['container-type'], spaced(4096, 3)],
  ['a Roaring array that should be a bitmap', () => roaringWith(4097, new Uint8Array(Uint16Array.from(spaced(4097, 3)).buffer)), ['container-type'], spaced(4097, 3)],
  ['a Roaring bitmap with too few ones', () => roaringWith(5000, asBitmap(spaced(4999, 3))), ['count'], spaced(4999, 3)],
  ['a slice of no known type', () => flipped('slicing', TWO_KEYS, 'type'), ['unused-selector'], TWO_KEYS.slice(2)],
  ['a slice wrongly marked as full', () => patched('slicing', TWO_KEYS, { 6: 2 }), ['container-type'], TWO_KEYS.slice(2)],
  ['a wrong size of a slice', () => flipped('slicing', SMALL, 'size'), ['skip-pointer'], SMALL],
  ['a wrong skip pointer over slices', () => flipped('slicing', spaced(40, 2 ** 16), 'skip pointer'), ['skip-pointer'], spaced(40, 2 ** 16)],
];

describe('diagnostics of the codecs for sorted lists', () => {
  for (const [what, open, kinds, expected] of CASES) {
    it(`name ${what}`, () => {
      const { values, diagnostics } = decodeStream(open());
      assert.deepEqual(
        diagnostics.map(({ kind }) => kind),
        kinds,
      );
      if (expected) assert.deepEqual([...values], expected);
      assert.deepEqual(
        [...windowsOf(open())].flatMap((window) => window.diagnostics),
        diagnostics,
      );
    });
  }

  for (const spec of ['bic', 'bic:layout=puglisi', 'course-elias-fano', 'roaring', 'slicing']) {
    it(`name a stored count in ${spec} that disagrees with the given one`, () => {
      const { values, diagnostics } = decodeStream(streamOfBytes(spec, encode(spec, SMALL), 11));
      const [{ kind, expected, found }] = diagnostics;
      assert.deepEqual([kind, expected, found, [...values]], ['count', '11', '12', SMALL]);
    });
  }

  it('name a wrong skip pointer between partitions, and lose only the partition it points to', () => {
    const { values, diagnostics } = decodeStream(flipped(UNIFORM, SMALL, 'skip pointer'));
    assert.deepEqual([diagnostics[0].kind, diagnostics[0].index], ['skip-pointer', 4]);
    assert.deepEqual([...values].slice(-4), SMALL.slice(-4));
  });

  it('name a wrong upper bound of a partition', () => {
    const values = [100, 200, 300, 402, 500, 600, 700, 800];
    const [{ kind, expected, found }] = decodeStream(flipped(UNIFORM, values, 'upper bound')).diagnostics;
    assert.deepEqual([kind, expected, found], ['block-maximum', '403', '402']);
  });

  it('go on at the next Roaring container after one whose number of runs is wrong', () => {
    const values = [0, 1, 2, 3].flatMap((key) => spaced(9, 1).map((low) => key * 2 ** 16 + low));
    const decoded = decodeStream(flipped('roaring:runs=on', values, 'runs'));
    assert.deepEqual([decoded.diagnostics[0].kind, [...decoded.values]], ['count', values.slice(9)]);
  });

  it('name a cut that a query has jumped over', () => {
    const cut = streamOfBytes('elias-fano:low=6,align=32', [0x90, 0x01, 0xef, 0x40, 0x00], 8);
    assert.equal(finish(successor(cut, 2 ** 33)).damage?.kind, 'truncated');
  });
});
