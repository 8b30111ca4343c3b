import assert from 'node:assert/strict';
import { Offsets } from '../../../src/core/formats/offsets';

describe('the offsets of many records', () => {
  it('are exact across chunks, and on both sides of 4 GB', () => {
    const expected = Array.from({ length: 10_000 }, (_, record) => 8 + record * 700_001);
    const offsets = new Offsets(expected[0]);
    for (const offset of expected.slice(1)) offsets.push(offset);
    assert.ok(offsets.last > 2 ** 32);
    assert.deepEqual(
      Array.from({ length: offsets.length }, (_, record) => offsets.at(record)),
      expected,
    );
  });
});
