import assert from 'node:assert/strict';
import { checkFile } from '../../../src/core/analysis/check';
import { diffLists } from '../../../src/core/analysis/diff';
import { checkExpected } from '../../../src/core/analysis/expect';
import { findPrevious } from '../../../src/core/analysis/find';
import { access, successor } from '../../../src/core/analysis/query';
import { memorySource } from '../../../src/core/bits/source';
import { CODECS } from '../../../src/core/codecs/registry';
import { decodeStream } from '../../../src/core/decode/stream';
import { windowsOf } from '../../../src/core/decode/window';
import { IntList } from '../../../src/core/int-list';
import { finish } from '../../../src/core/work';
import { fieldsOf } from '../../support/codec-checks';
import { containerBytes, containerIn, ids, scattered } from './files';

const RUNS = Number(process.env.BITSTREAM_RUNS ?? 3);

describe('analysing a container with a flipped bit', () => {
  const values = ids(300, 20);

  for (const [seed, { id }] of CODECS.entries()) {
    it(`notices it under ${id}, and every analysis ends and agrees`, () => {
      const bytes = containerBytes(id, [{ values }]);
      const sound = containerIn(memorySource(bytes));
      const { start, end } = sound.streamOf(0, 'values');
      for (const place of scattered(RUNS, end - start, seed + 1)) {
        const damaged = bytes.slice();
        damaged[(start + place) >> 3] ^= 1 << (place % 8);
        const file = containerIn(memorySource(damaged));
        assert.ok(finish(checkFile(file)).totals.error > 0);
        const { difference } = finish(checkExpected({ file }, IntList.from(values)));
        const { hunks } = finish(diffLists({ file: sound }, { file }));
        assert.equal(difference?.index, hunks.at(0)?.left.from);

        const stream = file.streamOf(0, 'values');
        for (const work of [access(stream, 290), successor(stream, values[290])]) {
          assert.ok(finish(work).steps.length > 0);
        }
        // Find goes to the last value that can still be read, and to none past the place it starts from.
        const readable = decodeStream(stream, { limit: values.length }).values.length;
        const found = finish(findPrevious(stream, { kind: 'value' }, values.length - 1));
        assert.equal(found?.index ?? -1, readable - 1);

        const fields = fieldsOf([...windowsOf(stream, 0, values.length)]);
        const owners = fields.flatMap((field) =>
          field.role === 'payload' && !field.echo && field.value !== undefined && field.value < values.length
            ? [field.value]
            : [],
        );
        const payload = finish(findPrevious(stream, { kind: 'field', role: 'payload' }, values.length - 1));
        assert.equal(payload?.index ?? -1, Math.max(-1, ...owners));
      }
    });
  }
});
