import assert from 'node:assert/strict';
import { Random } from '../../../scripts/detection/random';
import { IntList } from '../../../src/core/int-list';
import { Reading } from '../../../src/document/reading';
import { inputOf } from '../../support/index-checks';

describe('work that is long even on a small input', () => {
  it('pauses throughout the search for a layout that gives the expected values', () => {
    const random = new Random(1);
    const reading = new Reading(inputOf('a.bin', { 'a.bin': random.bytes(1000) }), {
      choice: { spec: 'vbyte' },
    });
    const expected = IntList.from(Array.from({ length: 100 }, () => random.below(10_000)));
    const fractions = [...reading.closestLayoutTo(expected)];
    assert.ok(fractions.length > 1000);
    assert.ok(fractions.every((fraction) => fraction >= 0 && fraction <= 1));
  });
});
