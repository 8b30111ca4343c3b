// Tuned loops work in batches that are longer than most lists of the property suite, and stop at page edges.
import assert from 'node:assert/strict';
import { postingList } from '../../../scripts/samples/invented-lists';
import { decodeStream } from '../../../src/core/decode/stream';
import { withDefaultGaps } from '../../../src/core/layout/domain';
import { encodeValues, rawStream } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import { pagedSource } from '../../support/codec-checks';
import { explainAll } from '../../support/stream-checks';

const SPECS = [
  ...['bitvector', 'bitvector:order=lsb', 'roaring', 'slicing', 'pef', 'pef:partitions=uniform', 'hybrid'],
  ...['elias-fano', 'elias-fano:order=lsb', 'bic', 'bic:code=leftmost', 'bic:code=binary'],
  ...['opt-vbyte', 'course-elias-fano', 'roaring:runs=on', 'dac'],
  ...['golomb', 'rice', 'simple9', 'simple16', 'simple8b', 'simple8b:order=lsb', 'optpfor'],
];
const COUNT = 5000;
const MEAN_GAPS = [2, 12, 400];
const PAGE_SIZES = [2 ** 20, 333, 64];
const RUNS = Number(process.env.BITSTREAM_RUNS ?? 3);

describe('tuned loops on long lists', () => {
  for (const spec of SPECS) {
    it(`${spec} reads what explaining reads, sound or altered, in pages of any size`, function () {
      this.timeout(0);
      for (const gap of MEAN_GAPS) {
        const values = postingList(COUNT, gap, 1);
        const layout = withDefaultGaps(parseLayout(spec), values);
        const sound = encodeValues(layout, values).bytes;
        const open = (bytes: Uint8Array, pageSize: number) =>
          rawStream(layout, pagedSource(bytes, pageSize), { count: COUNT });
        for (const size of PAGE_SIZES)
          assert.equal(decodeStream(open(sound, size)).values.firstDifference(values), -1);

        for (let run = 1; run <= RUNS; run++) {
          const altered = sound.slice();
          altered[Math.floor((run * sound.length) / (RUNS + 1))] ^= 1 << (run % 8);
          const stream = open(altered, PAGE_SIZES[run % PAGE_SIZES.length]);
          const [decoded, explained] = [decodeStream(stream), explainAll(stream)];
          assert.equal(decoded.values.firstDifference(explained.values), -1);
          assert.deepEqual(decoded.diagnostics, explained.diagnostics);
        }
      }
    });
  }
});
