import fc from 'fast-check';
import assert from 'node:assert/strict';
import { joinSources, sliceSource, spliceSource } from '../../../src/core/bits/pieces';
import { BitReader } from '../../../src/core/bits/reader';
import { memorySource, readBytes } from '../../../src/core/bits/source';
import { type BitOrder, addressOf, offsetWithin } from '../../../src/core/bits/span';
import { BitWriter } from '../../../src/core/bits/writer';
import { lowBits, normalize } from '../../../src/core/integers';
import { encode, pagedSource, streamOfValues, valuesOf } from '../../support/codec-checks';

const SETTINGS = { seed: 11, numRuns: 200 };
const anyOrder = fc.constantFrom<BitOrder>('msb', 'lsb');

describe('bits', () => {
  it('reads back fields of any width to 64, in either order', () => {
    const field = fc
      .tuple(fc.nat(64), fc.bigInt(0n, 2n ** 64n - 1n))
      .map(([width, value]) => ({ width, value: lowBits(normalize(value), width) }));
    const property = fc.property(anyOrder, fc.array(field), (order, fields) => {
      const out = new BitWriter(order);
      for (const { value, width } of fields) out.write(value, width);
      const reader = new BitReader(pagedSource(out.toBytes(), 7), 0, out.length, { order, swap: 1 });
      assert.deepEqual(
        fields.map(({ width }) => reader.readInt(width)),
        fields.map(({ value }) => value),
      );
    });
    fc.assert(property, SETTINGS);
  });

  it('ranks, selects and addresses bits as a plain array does, under every packing', () => {
    const property = fc.property(
      anyOrder,
      fc.constantFrom(1, 2, 4, 8),
      fc.uint8Array({ minLength: 32, maxLength: 32 }),
      fc.nat(256),
      (order, swap, bytes, count) => {
        const reader = new BitReader(memorySource(bytes), 0, 256, { order, swap });
        const whole = reader.span(0, 256);
        const bits = Array.from({ length: 256 }, (_, at) => {
          const address = addressOf(whole, at);
          assert.equal(offsetWithin(whole, address), at);
          return (bytes[address.byte] >> address.bit) & 1;
        });
        assert.equal(reader.fork().countOnes(count), bits.slice(0, count).filter(Boolean).length);
        const afterOnes = [0, ...bits.flatMap((bit, at) => (bit ? [at + 1] : []))];
        reader.pass(1, count);
        assert.equal(reader.position, afterOnes[count] ?? 256);
      },
    );
    fc.assert(property, SETTINGS);
  });

  it('lays a bit stream into words of either byte order', () => {
    assert.deepEqual([...encode('gamma:word=32,endian=big', [8, 6, 3])], [0x10, 0x66, 0, 0]);
    assert.deepEqual([...encode('gamma:word=32,endian=little', [8, 6, 3])], [0, 0, 0x66, 0x10]);
  });

  it('edits a source as splicing an array would', () => {
    const property = fc.property(
      fc.uint8Array(),
      fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.uint8Array({ maxLength: 3 }))),
      (bytes, edits) => {
        const model = [...bytes];
        let source = joinSources([pagedSource(bytes, 3)]);
        for (const [place, removed, inserted] of edits) {
          const from = place % (model.length + 1);
          source = spliceSource(source, from, from + removed, inserted);
          model.splice(from, removed, ...inserted);
        }
        assert.deepEqual([...readBytes(source, 0, source.length)], model);
        assert.deepEqual([...readBytes(sliceSource(source, 2), 0, 99)], model.slice(2));
      },
    );
    fc.assert(property, SETTINGS);
  });

  it('undoes every transform', () => {
    const values = fc.array(fc.bigInt(-(2n ** 55n), 2n ** 55n).map(normalize), { maxLength: 40 });
    const property = fc.property(
      fc.constantFrom('none', 'diff', 'diff-1', 'sum'),
      fc.nat(9),
      values,
      (gaps, bias, list) => {
        assert.deepEqual(valuesOf(streamOfValues(`vbyte:gaps=${gaps},zigzag=on,bias=${bias}`, list)), list);
      },
    );
    fc.assert(property, SETTINGS);
  });
});
