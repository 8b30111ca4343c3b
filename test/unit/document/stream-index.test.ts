import fc from 'fast-check';
import assert from 'node:assert/strict';
import { IntList } from '../../../src/core/int-list';
import { encodeValues, encodedStream } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { StreamIndex } from '../../../src/document/stream-index';

const LENGTH = 20_000;

describe('the index of a stream', () => {
  it('knows the order and the range of each stretch, wherever a value repeats or falls', () => {
    const layout = parseLayout('vbyte');
    const property = fc.property(fc.nat(LENGTH - 2), fc.constantFrom(1, 0, -1, -50), (before, step) => {
      const values = Array.from({ length: LENGTH }, (_, at) => 100 + 2 * at);
      values[before + 1] = values[before] + step;
      const index = new StreamIndex(
        encodedStream(layout, encodeValues(layout, IntList.from(values)), LENGTH),
      );
      finish(index.complete());

      assert.deepEqual([index.isSorted, index.isStrict], [step >= 0, step > 0]);
      index.checkpoints.forEach(({ cursor, min, max }, at) => {
        const stretch = values.slice(cursor.index, index.checkpoints.at(at + 1)?.cursor.index);
        assert.deepEqual([min, max], [Math.min(...stretch), Math.max(...stretch)]);
      });
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
