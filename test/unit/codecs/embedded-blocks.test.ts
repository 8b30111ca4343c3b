import fc from 'fast-check';
import assert from 'node:assert/strict';
import { BitReader } from '../../../src/core/bits/reader';
import { LSB_FIRST, MSB_FIRST } from '../../../src/core/bits/span';
import { BitWriter } from '../../../src/core/bits/writer';
import { openBitPacked } from '../../../src/core/codecs/block/bit-packed';
import { openOptPfor } from '../../../src/core/codecs/block/optpfor';
import { type BlockShape, writeBlock } from '../../../src/core/codecs/block/packed-block';
import { openStreamVByte } from '../../../src/core/codecs/byte/streamvbyte';
import { openVarintGb } from '../../../src/core/codecs/byte/varintgb';
import { openQmx } from '../../../src/core/codecs/word/qmx';
import { openSimple16 } from '../../../src/core/codecs/word/simple16';
import { openSimple8b } from '../../../src/core/codecs/word/simple8b';
import type { Cursor } from '../../../src/core/decode/cursor';
import { Recorder } from '../../../src/core/decode/recorder';
import { Sink } from '../../../src/core/decode/sink';
import { decodeUntil } from '../../../src/core/decode/stream';
import { recordStep } from '../../../src/core/decode/window';
import { anyListIn } from '../../support/arbitraries';
import { assertCovered, encode, pagedSource } from '../../support/codec-checks';

type Open = (input: { reader: BitReader; count: number }) => Cursor;

const BEFORE = [0xff, 0xa5, 0xff];
const AFTER = Array<number>(40).fill(0xff);
const SETTINGS = { seed: 20_261_220, numRuns: 60 };

function anyBlock(max: number): fc.Arbitrary<number[]> {
  return anyListIn({ min: 0, max, order: 'any' })
    .filter((values) => values.length > 0)
    .map((values) => values.slice(0, 128).map(Number));
}

/** Reads the bytes in the middle of other data, with and without a trace and under either bit order. */
function assertReadsInPlace(open: Open, bytes: Uint8Array, values: number[], endsWithBlock = false): void {
  const end = BEFORE.length + bytes.length;
  for (const [packing, pageSize] of [
    [MSB_FIRST, 4096],
    [LSB_FIRST, 37],
  ] as const) {
    const source = pagedSource(Uint8Array.of(...BEFORE, ...bytes, ...AFTER), pageSize);
    const reader = new BitReader(source, BEFORE.length * 8, endsWithBlock ? end * 8 : undefined, packing);
    const cursor = open({ reader, count: values.length });
    const traced = cursor.fork();

    const out = new Sink();
    decodeUntil(cursor, out, Infinity);
    assert.deepEqual([[...out.values], out.diagnostics, cursor.end], [values, [], end * 8]);

    const recorder = new Recorder(source);
    while (!traced.done) recordStep(traced, new Sink(recorder), recorder);
    assert.deepEqual([recorder.values.map(({ value }) => Number(value)), traced.end], [values, end * 8]);
    const fields = recorder.units.flatMap((unit) => unit.fields);
    assertCovered(fields, BEFORE.length, end);
  }
}

describe('one block inside a larger file', () => {
  const codecs: [string, Open, number][] = [
    ['simple16', openSimple16, 2 ** 28 - 1],
    ['simple8b', openSimple8b, 2 ** 32 - 1],
    ['optpfor', openOptPfor, 2 ** 32 - 1],
    ['varintgb', openVarintGb, 2 ** 32 - 1],
    ['streamvbyte', openStreamVByte, 2 ** 32 - 1],
    ['qmx', openQmx, 2 ** 32 - 1],
  ];
  for (const [id, open, max] of codecs) {
    it(`is read in ${id}, up to its last byte`, () => {
      const property = fc.property(anyBlock(max), (values) => {
        assertReadsInPlace(open, encode(id, values), values, id === 'qmx');
      });
      fc.assert(property, SETTINGS);
    });
  }

  const shapes: Omit<BlockShape, 'width'>[] = [
    { lanes: 1, order: 'lsb', align: 8 },
    { lanes: 1, order: 'msb', align: 32 },
    { lanes: 4 },
  ];
  for (const rest of shapes) {
    it(`is read bit-packed at every width as ${JSON.stringify(rest)}`, () => {
      for (let width = 0; width <= 32; width++) {
        const shape = { ...rest, width };
        const property = fc.property(anyBlock(2 ** width - 1), (values) => {
          const out = new BitWriter(shape.order ?? 'lsb');
          writeBlock(out, Float64Array.from(values), shape);
          const open: Open = (input) => openBitPacked(input, shape);
          assertReadsInPlace(open, out.toBytes(), values);
          const reader = new BitReader(pagedSource(out.toBytes(), 7));
          assert.equal(open({ reader, count: values.length }).access?.(values.length - 1), values.at(-1));
        });
        fc.assert(property, { ...SETTINGS, numRuns: 5 });
      }
    });
  }
});
