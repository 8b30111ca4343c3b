import assert from 'node:assert/strict';
import { Sink } from '../../../src/core/decode/sink';
import { streamOfValues } from '../../support/codec-checks';

describe('seeking in an interpolative tree', () => {
  it('comes close to the root and to the last value, which are known before their neighbours', () => {
    const values = Array.from({ length: 100_000 }, (_, index) => index);
    const stream = streamOfValues('bic', values);
    for (const index of [49_999, 99_999]) {
      const cursor = stream.open();
      cursor.step(new Sink());
      cursor.seek({ kind: 'index', index });
      assert.ok(cursor.index <= index && index - cursor.index < 512, `${cursor.index} for ${index}`);
    }
  });
});
