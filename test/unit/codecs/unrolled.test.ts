import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { unrolledFiles } from '../../../scripts/unroll/files';
import { memorySource } from '../../../src/core/bits/source';
import { decodeStream } from '../../../src/core/decode/stream';
import { IntList } from '../../../src/core/int-list';
import { encodeValues, rawStream } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import { explainAll } from '../../support/stream-checks';

describe('the unrolled loops', () => {
  it('are what "npm run unroll" writes', async () => {
    for (const [path, source] of await unrolledFiles())
      assert.equal(readFileSync(path, 'utf8'), source, path);
  });
});

describe('an OptPFor list with a full and a short block', () => {
  it('reads alike with and without a trace, whichever bit is flipped', () => {
    const layout = parseLayout('optpfor');
    const values = IntList.from(
      Array.from({ length: 171 }, (_, at) => (at % 13 === 0 ? 40 + at * at : at % 7)),
    );
    const sound = encodeValues(layout, values).bytes;
    let reported = 0;
    for (let bit = 0; bit < sound.length * 8; bit++) {
      const altered = sound.slice();
      altered[bit >> 3] ^= 1 << (bit & 7);
      const stream = rawStream(layout, memorySource(altered), { count: values.length });
      const [decoded, explained] = [decodeStream(stream), explainAll(stream)];
      assert.deepEqual([...decoded.values], [...explained.values], `bit ${bit}`);
      assert.deepEqual(decoded.diagnostics, explained.diagnostics, `bit ${bit}`);
      reported += Math.min(1, decoded.diagnostics.length);
    }
    assert.ok(reported > 64, 'the flips should reach the headers and the padding');
  });
});
