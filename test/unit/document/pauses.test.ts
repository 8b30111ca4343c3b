import assert from 'node:assert/strict';
import { Random } from '../../../scripts/detection/random';
import { collectValues } from '../../../src/core/convert/convert';
import { IntList } from '../../../src/core/int-list';
import { Reading } from '../../../src/document/reading';
import { streamOfBytes } from '../../support/codec-checks';
import { inputOf } from '../../support/index-checks';

describe('long work in the worker', () => {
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

  it('pauses on the way to a range, also to one that lies past the end', () => {
    const stream = streamOfBytes('vbyte', new Uint8Array(1_000_000));
    const pausesTo = (from: number): number => [...collectValues(stream, { from, to: from + 1 })].length;
    assert.ok(pausesTo(900_000) > 50);
    // The list is then read once more, for the reason that it ended.
    assert.ok(pausesTo(2_000_000) > 100);
  });
});
