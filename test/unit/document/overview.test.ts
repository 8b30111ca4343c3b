import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Window } from '../../../src/core/decode/window';
import { InputError } from '../../../src/core/errors';
import { abandon, finish } from '../../../src/core/work';
import { Surveyor } from '../../../src/document/file-overview';
import { documentsOver } from '../../support/documents';
import { LUCENE_FIXTURES, filesOfIndex, openCommit } from '../../support/lucene';

const SAMPLES = join(__dirname, '../../../samples');

describe("the worker's overview", () => {
  const lucene = () => openCommit(filesOfIndex(join(LUCENE_FIXTURES, '10.6.0')));
  const complete = (surveyor: Surveyor) => {
    for (;;) {
      const overview = finish(surveyor.advance());
      if (overview.isComplete) return overview;
    }
  };

  it('goes on where a cancelled request stopped, and sorts again once it has more lists', () => {
    const surveyor = new Surveyor(lucene());
    const cancelled = surveyor.advance();
    for (let pauses = 0; pauses < 3; pauses++) cancelled.next();
    abandon(cancelled);
    const params = { order: { sort: 'size', isDescending: true }, from: 0, count: 9 } as const;
    const listsInTree = () =>
      finish(surveyor.page({ ...params, toggled: [] })).rows.reduce(
        (sum, row) => sum + (row.depth === 0 ? row.lists : 0),
        0,
      );
    const early = listsInTree();
    const overview = complete(surveyor);
    assert.deepEqual(overview, complete(new Surveyor(lucene())));
    assert.ok(early < overview.lists);
    assert.equal(listsInTree(), overview.lists);
  });

  it('starts afresh after a failed read, and does not pass for complete', () => {
    const file = lucene();
    const surveyor = new Surveyor(file);
    const streamOf = file.streamOf.bind(file);
    file.streamOf = (list, part) => {
      if (list === 5) throw new InputError('The file has changed.');
      return streamOf(list, part);
    };
    assert.throws(() => complete(surveyor), /has changed/);
    file.streamOf = streamOf;
    assert.deepEqual(complete(surveyor), complete(new Surveyor(lucene())));
  });

  it('opens a region in the header that explains it, and else as its bytes', () => {
    const files = Object.fromEntries(
      ['forest.idx', 'forest.terms'].map((name) => [name, readFileSync(join(SAMPLES, 'pisa', name))]),
    );
    const { call, document } = documentsOver(files)('forest.idx');
    assert.deepEqual(call('locateRegion', { list: 2, region: 0 }).ref, {
      list: 2,
      isHeader: true,
      region: undefined,
    });
    const region = document.reading
      .requireFile()
      .regions()
      .findIndex(({ path }) => path === 'forest.terms');
    const { ref } = call('locateRegion', { list: 2, region });
    assert.equal(call('stream', { ref }).layout, 'names in forest.terms, as bytes');
    const [{ values }]: Window[] = JSON.parse(
      new TextDecoder().decode(call('windows', { ref, index: 0, direction: 1 })),
    );
    assert.deepEqual(
      values.slice(0, 9).map(({ value }) => Number(value)),
      [...files['forest.terms'].subarray(0, 9)],
    );
    assert.throws(() => call('locateRegion', { list: 0, region: 999 }), /no longer has that region/);
  });
});
