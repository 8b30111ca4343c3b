import assert from 'node:assert/strict';
import { Random } from '../../../scripts/detection/random';
import { closestLayout } from '../../../src/core/analysis/detect';
import { memorySource } from '../../../src/core/bits/source';
import { MemorySpool } from '../../../src/core/bits/spool';
import { collectValues } from '../../../src/core/convert/convert';
import { reencodeInPlace } from '../../../src/core/convert/in-place';
import type { Container } from '../../../src/core/formats/container/read';
import { IntList } from '../../../src/core/int-list';
import { parseLayout } from '../../../src/core/layout/spec';
import { streamOfBytes } from '../../support/codec-checks';
import { containerBytes, containerIn } from '../analysis/files';

describe('long work in the worker', () => {
  it('pauses throughout the search for a layout that gives the expected values', () => {
    const random = new Random(1);
    const source = memorySource(random.bytes(1000));
    const expected = IntList.from(Array.from({ length: 100 }, () => random.below(10_000)));
    const fractions = [...closestLayout(source, expected, {})];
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

  it('pauses while it finds out why a container that is to be re-encoded is damaged', () => {
    const bytes = containerBytes('vbyte', [{ values: Array<number>(1_000_000).fill(0) }]);
    const file = containerIn(memorySource(bytes)) as Container;
    // The segment's length in bits follows its layout, count and base, which take 1, 3 and 1 bytes.
    bytes[file.entryOf(0, 'values').start + 5 + 2] -= 1;
    const work = reencodeInPlace(
      file,
      { scope: {}, part: 'values', layout: parseLayout('vbyte') },
      new MemorySpool(),
    );
    let pauses = 0;
    assert.throws(() => {
      while (!work.next().done) pauses++;
    }, /is damaged/);
    assert.ok(pauses > 50, `${pauses} pauses`);
  });
});
