import assert from 'node:assert/strict';
import type { DiagnosticKind } from '../../../src/core/decode/diagnostic';
import { decodeStream } from '../../../src/core/decode/stream';
import { windowsOf } from '../../../src/core/decode/window';
import { EncodeError } from '../../../src/core/errors';
import { bytesOfBits, encode, streamOfBytes, valuesOf } from '../../support/codec-checks';

interface Case {
  readonly what: string;
  readonly spec: string;
  readonly bytes: ArrayLike<number>;
  readonly count?: number;
  readonly kinds: DiagnosticKind[];
  /** What is still decoded, where it is short enough to list. */
  readonly values?: number[];
}

function altered(spec: string, values: number[], changes: Record<number, number>): Uint8Array {
  return Object.assign(encode(spec, values).slice(), changes);
}

/** One block of ones with an exception in slot 100. */
const PATCHED = Array.from({ length: 128 }, (_, slot) => (slot === 100 ? 1000 : 1));
const SORTED = [1, 3, 13, 14, 15, 16, 20, 22, 23, 34];
const FASTPFOR = 'fastpfor-fastpfor128';

// prettier-ignore
const CASES: Case[] = [
  { what: 'data that ends inside a codeword', spec: 'gamma', bytes: bytesOfBits('011 00001'), count: 2, kinds: ['truncated'], values: [3] },
  { what: 'data that ends inside a codeword', spec: 'delta', bytes: bytesOfBits('1 00110 11'), count: 2, kinds: ['truncated'], values: [1] },
  { what: 'data that ends inside a codeword', spec: 'golomb:b=5', bytes: bytesOfBits('100 001 11'), count: 2, kinds: ['truncated'], values: [1] },
  { what: 'data that ends inside a run', spec: 'unary', bytes: bytesOfBits('01 000000'), count: 2, kinds: ['truncated'], values: [2] },
  { what: 'data that ends inside a word', spec: 'simple9', bytes: [5, 0, 0, 0x80, 1], count: 2, kinds: ['truncated'], values: [5] },
  { what: 'data that ends inside a value', spec: 'varintgb', bytes: [0b0100, 7, 1], kinds: ['truncated'], values: [7] },
  { what: 'data that ends inside a value', spec: 'plain:width=16', bytes: [7, 0, 1], kinds: ['truncated'], values: [7] },
  { what: 'a dangling continuation bit', spec: 'vbyte', bytes: [5, 0xac], kinds: ['dangling-continuation'], values: [5] },
  { what: 'a dangling continuation bit', spec: 'nibble', bytes: [0x5d], kinds: ['dangling-continuation'], values: [5] },
  { what: 'an overlong varint', spec: 'vbyte', bytes: [0x85, 0, 6], kinds: ['overlong'], values: [5, 6] },
  { what: 'an overlong varint', spec: 'nibble:groups=high-first', bytes: [0x85], kinds: ['overlong'], values: [5] },
  { what: 'a value wider than declared', spec: 'vbyte:width=32', bytes: [0x81, 0x80, 0x80, 0x80, 0x10], kinds: ['overflow'], values: [1] },
  { what: 'a length of over 64 bits', spec: 'gamma', bytes: [...new Uint8Array(8), 0xff], kinds: ['overflow'], values: [] },
  { what: 'a length of over 64 bits', spec: 'delta', bytes: bytesOfBits('0000001 111111'), kinds: ['overflow'], values: [] },
  { what: 'an unused selector', spec: 'simple9', bytes: [5, 0, 0, 0x80, 0, 0, 0, 0x90], kinds: ['unused-selector'], values: [5] },
  { what: 'an unused selector', spec: 'qmx', bytes: [1, 0xff], count: 1, kinds: ['unused-selector'], values: [] },
  { what: 'an entry that is not in the dictionary', spec: 'dint', bytes: [0, 0, 0, 9, 0, 7, 0], kinds: ['unused-selector'], values: [9] },
  { what: 'spare slots counted as values', spec: 'simple9', bytes: encode('simple9', [300]), kinds: ['spare-slots'], values: [300, 0, 0] },
  { what: 'spare slots counted as values', spec: 'simple8b', bytes: encode('simple8b', [2 ** 29]), kinds: ['spare-slots'], values: [2 ** 29, 0] },
  { what: 'spare slots counted as values', spec: 'relative10', bytes: encode('relative10', [999]), kinds: ['spare-slots'], values: [999, 0, 0] },
  { what: 'spare slots counted as values', spec: 'qmx', bytes: encode('qmx', Array<number>(17).fill(3)), kinds: ['spare-slots'] },
  { what: 'a last run that may be spare slots', spec: 'simple8b:runs=ones', bytes: encode('simple8b:runs=ones', Array<number>(100).fill(1)), kinds: ['spare-slots'] },
  { what: 'a last run that may be spare slots', spec: 'simple8b', bytes: encode('simple8b', Array<number>(100).fill(0)), kinds: ['spare-slots'] },
  { what: 'a spare bit that is set', spec: 'simple9', bytes: altered('simple9', [300, 1, 0], { 0: 1 }), count: 3, kinds: ['padding'], values: [300, 1, 0] },
  { what: 'padding that is not zero', spec: 'gamma', bytes: bytesOfBits('011 00001'), count: 1, kinds: ['padding'], values: [3] },
  { what: 'an unused length code that is set', spec: 'streamvbyte', bytes: [0xc0, 7], count: 1, kinds: ['padding'], values: [7] },
  { what: 'trailing bytes', spec: 'vbyte', bytes: [5, 6], count: 1, kinds: ['trailing'], values: [5] },
  { what: 'bytes between payload and selectors', spec: 'qmx', bytes: [5, 6, 0x8f], count: 1, kinds: ['trailing'], values: [5] },
  { what: 'more units than the count needs', spec: 'qmx', bytes: [5, 0x8e], count: 1, kinds: ['count'], values: [5] },
  { what: 'values past the count', spec: 'qmx', bytes: encode('qmx', Array<number>(20).fill(3)), count: 19, kinds: ['padding', 'count'] },
  { what: 'a size that no count explains', spec: 'streamvbyte', bytes: [0b11, 1, 2], kinds: ['count'], values: [] },
  { what: 'a stored count that is not the given one', spec: 'fastpfor-simple9', bytes: encode('fastpfor-simple9', [300, 1]), count: 3, kinds: ['count'] },
  { what: 'a stored count that is not the given one', spec: 'course-gamma', bytes: altered('course-gamma', [4, 9], { 12: 3 }), count: 2, kinds: ['count'], values: [4, 9] },
  { what: 'a stored number of blocks that is not the given one', spec: 'fastpfor-optpfor', bytes: encode('fastpfor-optpfor', PATCHED), count: 5, kinds: ['count'], values: PATCHED },
  { what: 'a tail that is not of the given length', spec: 'fastpfor-bp32', bytes: encode('fastpfor-bp32', [1, 2, 3]), count: 2, kinds: ['count'] },
  { what: 'a wrong number of bits', spec: 'course-delta', bytes: altered('course-delta', [4, 9], { 0: 99 }), kinds: ['count'], values: [4, 9] },
  { what: 'a count of part of a block', spec: 'fastpfor-bp32', bytes: [5, 0, 0, 0], kinds: ['header'], values: [] },
  { what: 'a divisor of zero', spec: 'golomb', bytes: [0, 0xff], kinds: ['header'], values: [] },
  { what: 'a width of over 32 bits', spec: 'pfor', bytes: [0, 33, 0], count: 1, kinds: ['header'], values: [] },
  { what: 'an offset outside the data', spec: FASTPFOR, bytes: altered(FASTPFOR, PATCHED, { 5: 1 }), kinds: ['offset'], values: [] },
  { what: 'gaps that pass the upper bound', spec: 'packed:block=5', bytes: altered('packed:block=5', SORTED, { 4: 22 }), count: 10, kinds: ['block-maximum'] },
  { what: 'upper bounds that are not sorted', spec: 'packed:block=5', bytes: altered('packed:block=5', SORTED, { 4: 2 }), count: 10, kinds: ['unsorted'] },
  { what: 'an exception outside its block', spec: 'optpfor', bytes: altered('optpfor', PATCHED, { 7: 0xdf }), count: 128, kinds: ['exception-position'] },
  { what: 'an exception outside its block', spec: FASTPFOR, bytes: altered(FASTPFOR, PATCHED, { 31: 200 }), kinds: ['exception-position'] },
  { what: 'more exceptions than their words hold', spec: 'optpfor', bytes: altered('optpfor', PATCHED, { 2: 9 }), count: 128, kinds: ['count'] },
];

describe('diagnostics of the value codecs', () => {
  for (const { what, spec, bytes, count, kinds, values } of CASES) {
    it(`${spec} reports ${what}`, () => {
      const stream = streamOfBytes(spec, bytes, count);
      const decoded = decodeStream(stream);
      assert.deepEqual(
        decoded.diagnostics.map(({ kind }) => kind),
        kinds,
      );
      if (values) assert.deepEqual([...decoded.values], values);
      assert.deepEqual(
        [...windowsOf(stream)].flatMap(({ diagnostics }) => diagnostics),
        decoded.diagnostics,
      );
    });
  }

  it('padding is only a warning', () => {
    const { diagnostics } = decodeStream(streamOfBytes('gamma', bytesOfBits('011 00001'), 1));
    assert.equal(diagnostics[0].severity, 'warning');
  });

  it('OptPFor goes on after a block with a bad exception', () => {
    const bytes = altered('optpfor', [...PATCHED, ...PATCHED], { 7: 0xdf });
    assert.deepEqual(valuesOf(streamOfBytes('optpfor', bytes, 256)).slice(128), PATCHED);
  });

  it('FastPFor goes on at the page after a damaged one', () => {
    const values = Array.from({ length: 65_536 + 128 }, (_, index) => (index < 65_536 ? 0 : index));
    const firstWidth = 12;
    const { values: decoded, diagnostics } = decodeStream(
      streamOfBytes(FASTPFOR, altered(FASTPFOR, values, { [firstWidth]: 40 })),
    );
    assert.deepEqual([diagnostics.map(({ kind }) => kind), [...decoded]], [['header'], values.slice(65_536)]);
  });

  it('plain bytes are read whatever they are, with no count', () => {
    const bytes = [0, 0xff, 0x80, 0, 0, 0];
    const { values, diagnostics } = decodeStream(streamOfBytes('plain:width=8', bytes));
    assert.deepEqual([[...values], diagnostics], [bytes, []]);
  });

  const refusals: [string, number[]][] = [
    ['gamma', [1, 0]],
    ['simple9', [1, 2 ** 28]],
    ['unary', [1, 2 ** 31]],
    ['rice:k=0', [1, 2 ** 31]],
    ['packed', [2, 1]],
    ['course-gamma', [0, 2 ** 32 - 1]],
  ];
  for (const [spec, values] of refusals) {
    it(`${spec} refuses ${values.join(', ')} with an index and a way out`, () => {
      assert.throws(
        () => encode(spec, values),
        (error) => error instanceof EncodeError && error.index === 1 && error.wayOut !== '',
      );
    });
  }
});
