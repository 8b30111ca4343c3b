import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../../scripts/detection/random';
import { ROARING64_FORMAT, ROARING_FORMAT } from '../../../src/core/formats/roaring';
import { encode, problemsOf, valuesOf } from '../../support/codec-checks';
import { assertSurvives, inputOf, mutated, openIndex } from '../../support/index-checks';
import { testDataOrSkip } from '../../support/testdata';
import { assertOpenUntold } from '../../support/vector-files';

function every(step: number, from: number, to: number): number[] {
  return Array.from({ length: (to - from) / step }, (_, index) => from + index * step);
}

/** What the two test files of the Roaring specification hold. */
const SPECIFIED = [...every(1000, 0, 100_000), ...every(3, 300_000, 600_000), ...every(1, 700_000, 800_000)];
const SMALL = [5, 9, ...every(1, 70_000, 70_050), 2 ** 32 - 1];

describe('portable Roaring files', () => {
  for (const [name, spec] of [
    ['bitmapwithoutruns.bin', 'roaring'],
    ['bitmapwithruns.bin', 'roaring:runs=on'],
  ]) {
    it(`${name} of the specification decodes, and re-encodes to the same bytes`, function () {
      const bytes = new Uint8Array(readFileSync(join(testDataOrSkip(this, 'indexes/roaring'), name)));
      const stream = openIndex(name, { [name]: bytes }).streamOf(0, 'values');
      assert.deepEqual([stream.layout, valuesOf(stream), problemsOf(stream)], [spec, SPECIFIED, []]);
      assert.deepEqual(encode(spec, SPECIFIED), bytes);
    });

    it(`${spec} is known by its cookie, also when cut short or changed`, () => {
      const bytes = encode(spec, SMALL);
      const file = openIndex('a', { a: bytes });
      const stream = file.streamOf(0, 'values');
      assert.deepEqual([file.format, stream.count, valuesOf(stream)], ['roaring', SMALL.length, SMALL]);
      assert.deepEqual(problemsOf(openIndex('a', { a: bytes.subarray(0, -1) }).streamOf(0, 'values')), [
        'truncated',
      ]);
      const random = new Random(1);
      for (let run = 0; run < 200; run++) assertSurvives(inputOf('a', { a: mutated(bytes, random) }), random);
    });
  }

  it('of 64 bits, from Go, Rust and Python, open by themselves', function () {
    assertOpenUntold(testDataOrSkip(this, 'producers/roaring64'), 7);
  });

  it('of 64 bits are counted on opening only if they have few containers, and eight zeros are not one', () => {
    for (const [buckets, count] of [
      [40, 40],
      [5000, undefined],
    ]) {
      const values = every(2 ** 32, 7, buckets! * 2 ** 32 + 7);
      const file = openIndex('a', { a: encode('roaring64', values) });
      const stream = file.streamOf(0, 'values');
      assert.deepEqual([file.format, stream.count, valuesOf(stream)], ['roaring64', count, values]);
    }
    assert.equal(ROARING64_FORMAT.open(inputOf('a', { a: new Uint8Array(40) })), undefined);
  });

  it('an empty bitmap is a list without values', () => {
    assert.deepEqual(valuesOf(openIndex('a', { a: encode('roaring', []) }).streamOf(0, 'values')), []);
  });

  it('bytes with the short cookie are taken only if their keys increase', () => {
    const isTaken = (...keys: number[]) => {
      const bytes = Uint8Array.of(
        0x3b,
        0x30,
        keys.length - 1,
        0,
        0,
        ...keys.flatMap((key) => [key, 0, 0, 0]),
      );
      return ROARING_FORMAT.open(inputOf('a', { a: bytes })) !== undefined;
    };
    assert.deepEqual([isTaken(0, 4, 5), isTaken(0, 4, 4), isTaken(0, 4, 3)], [true, false, false]);
  });

  it('text that happens to begin with a cookie is left alone', () => {
    const text = new TextEncoder().encode(';0 is how this comment begins. '.repeat(400));
    assert.equal(ROARING_FORMAT.open(inputOf('a', { a: text })), undefined);
  });
});
