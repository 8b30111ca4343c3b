import fc from 'fast-check';
import assert from 'node:assert/strict';
import { Sink } from '../../../src/core/decode/sink';
import { IntList } from '../../../src/core/int-list';
import { encodeValues, encodedStream, rawStream } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { StreamIndex } from '../../../src/document/stream-index';

const LENGTH = 20_000;

describe('the index of a stream', () => {
  it('keeps no page of the file in a checkpoint, which therefore asks for it again', () => {
    const bytes = new Uint8Array(LENGTH).fill(1);
    let requests = 0;
    const source = { length: LENGTH, page: () => (requests++, { start: 0, bytes }) };
    const index = new StreamIndex(rawStream(parseLayout('vbyte'), source));
    finish(index.complete());
    requests = 0;
    index.checkpoints[9].cursor.step(new Sink());
    assert.ok(requests > 0);
  });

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
