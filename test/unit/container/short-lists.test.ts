import assert from 'node:assert/strict';
import { Random } from '../../../scripts/detection/random';
import { diffFiles, diffLists } from '../../../src/core/analysis/diff';
import { memorySource } from '../../../src/core/bits/source';
import { CODECS } from '../../../src/core/codecs/registry';
import { Sink } from '../../../src/core/decode/sink';
import { decodeStream } from '../../../src/core/decode/stream';
import { checksumOfBytes } from '../../../src/core/formats/container/head';
import { rawFile } from '../../../src/core/formats/raw';
import { finish } from '../../../src/core/work';
import { containerBytes, containerIn, containerOf, ids } from '../analysis/files';

describe('the tuned reading of a short list', () => {
  it('accepts only what the plain reading finds sound, and gives the same values', () => {
    const random = new Random(19);
    const counts = { accepted: 0, declined: 0 };
    const dialects = [
      'simple9:selector=low,order=lsb',
      'simple16:endian=big',
      'vbyte:groups=high-first,stop=1',
    ];
    const cases = [...CODECS.map(({ id }) => id), ...dialects].flatMap((id) =>
      [1, 2 + random.below(8), 40].map((count) => ({ id, count })),
    );
    for (const { id, count } of cases) {
      // A tuned loop looks ahead, into the list that follows.
      const sound = containerBytes(id, [{ values: ids(count, 50) }, { values: ids(30, 50) }]);
      const [from, to] = (({ start, end }) => [start / 8, end / 8 - 4])(
        containerIn(memorySource(sound)).streamOf(0, 'values'),
      );
      for (let round = 0; round < 12; round++) {
        const bytes = Uint8Array.from(sound);
        if (round > 0) bytes[round < 4 ? to - 1 : from + random.below(to - from)] ^= 1 << random.below(8);
        // With its checksum mended, the damage reaches the codec.
        if (round !== 1)
          new DataView(bytes.buffer).setUint32(to, checksumOfBytes(bytes.subarray(from, to)), true);
        const stream = containerIn(memorySource(bytes)).streamOf(0, 'values');
        const out = new Sink();
        const isAccepted = stream.bulk?.(out) ?? false;
        counts[isAccepted ? 'accepted' : 'declined']++;
        if (!isAccepted) continue;
        const { values, diagnostics } = decodeStream(stream);
        assert.deepEqual([[...out.values], diagnostics], [[...values], []], `${id}, round ${round}`);
      }
    }
    assert.ok(counts.accepted > CODECS.length && counts.declined > CODECS.length, JSON.stringify(counts));
  });

  it('is not misled by the problems of the list before', () => {
    const out = new Sink();
    out.diagnostics.push(
      ...decodeStream(rawFile(memorySource(Uint8Array.of(0x80)), { spec: 'vbyte' }).streamOf(0, 'values'))
        .diagnostics,
    );
    assert.equal(out.diagnostics.length, 1);
    assert.ok(
      containerOf('simple9', [{ values: [3, 9] }])
        .streamOf(0, 'values')
        .bulk?.(out),
    );
    assert.deepEqual([[...out.values], out.diagnostics], [[3, 9], []]);
  });

  it('gives a pair of lists the verdict that aligning them does', () => {
    const values = ids(5, 50);
    const left = containerOf('vbyte', [{ values }]);
    const rights = [
      left,
      ...['leb128', 'simple9', 'vbyte:stop=1'].map((spec) => containerOf(spec, [{ values }])),
      containerOf('vbyte', [{ values: values.slice(1) }]),
    ];
    const verdicts = rights.map((right) => finish(diffFiles(left, right, 0)).verdict);
    assert.deepEqual(verdicts, ['identical', 'identical', 'same-values', 'same-values', 'different-values']);
    assert.deepEqual(
      verdicts,
      rights.map((file) => finish(diffLists({ file: left }, { file })).verdict),
    );
  });
});
