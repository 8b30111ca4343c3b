import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { checkFile } from '../../../src/core/analysis/check';
import { combine, successor } from '../../../src/core/analysis/query';
import { explainWindow } from '../../../src/core/decode/window';
import { entriesOfFolder } from '../../../src/core/formats';
import { countLists, pathOf } from '../../../src/core/formats/format';
import { loneInput, recognise } from '../../../src/core/formats/open';
import { memorySource } from '../../../src/core/bits/source';
import { valuesStream } from '../../../src/core/formats/values';
import { IntList } from '../../../src/core/int-list';
import { finish } from '../../../src/core/work';
import { assertCovered, fieldsOf } from '../../support/codec-checks';
import { documentsOver } from '../../support/documents';
import { inputOf, openIndex } from '../../support/index-checks';
import {
  LUCENE_FIXTURES,
  assertHolds,
  filesOfIndex,
  listNamed,
  openCommit,
  trueDeletions,
  trueLists,
} from '../../support/lucene';
import { assertAnswersQueries, assertSeeksLikeReading, explainAll } from '../../support/stream-checks';
import { testDataOrSkip } from '../../support/testdata';
import { equationsIn } from '../explanations/arithmetic';

const RELEASES = readdirSync(LUCENE_FIXTURES);
const filesOf = (release: string) => filesOfIndex(join(LUCENE_FIXTURES, release));

function assertReadsAsLucene(folder: string): void {
  const file = openCommit(filesOfIndex(folder));
  assertHolds(file, trueLists(folder), trueDeletions(folder));
  assert.deepEqual(finish(checkFile(file)).diagnostics, []);
}

describe('a Lucene index', () => {
  for (const release of RELEASES) {
    const folder = join(LUCENE_FIXTURES, release);
    it(`of ${release} holds what Lucene reads`, () => assertReadsAsLucene(folder));

    it(`of ${release} has every bit of its lists explained once, with sums that hold`, () => {
      const file = openCommit(filesOf(release));
      const lists = trueLists(folder);
      const regions = file.regions().filter(({ name }) => /: (lists|positions)$/.test(name));
      const streams = lists.flatMap((truth, list) =>
        file.parts.map(({ id }) => ({ stream: file.streamOf(list, id), truth: truth[id as 'values'] })),
      );
      for (const { source, from, to } of regions) {
        const within = streams.filter(
          ({ stream }) =>
            stream.source === source &&
            stream.bitLength > 0 &&
            stream.start >= from * 8 &&
            stream.start < to * 8,
        );
        assertCovered(
          within.flatMap(({ stream }) => fieldsOf(stream)),
          from,
          to,
        );
        assert.equal(
          within.reduce((sum, { stream }) => sum + stream.bitLength, 0),
          (to - from) * 8,
        );
      }
      for (const { stream, truth } of streams) {
        assert.equal(explainAll(stream).values.numbers().join(), truth.join());
        for (const { text } of explainWindow(stream, truth.length).values.flatMap(
          (value) => value.arithmetic,
        ))
          assert.ok(
            equationsIn(text).every(({ holds }) => holds),
            text,
          );
      }
    });

    it(`of ${release} seeks and answers queries as reading in order does`, () => {
      const file = openCommit(filesOf(release));
      const lists = trueLists(folder);
      for (const name of [
        'dense (tag, _0)',
        'exactly256 (tag, _0)',
        'common (marked, _0)',
        'spiky (counted, _0)',
      ]) {
        const list = listNamed(file, name);
        for (const { id } of file.parts) {
          const truth = lists[list][id as 'values'];
          if (truth.length === 0) continue;
          assertSeeksLikeReading(file.streamOf(list, id), truth.length);
          assertAnswersQueries(file.streamOf(list, id), truth, id === 'values');
        }
      }
    });

    it(`of ${release} has every bit of each of its files explained as a header`, () => {
      const files = filesOf(release);
      for (const name of Object.keys(files).filter((other) =>
        /^segments|\.(si|cf[se]|fnm|liv|tmd|tim|doc|psm)$/.test(other),
      )) {
        const window = explainWindow(openIndex(name, files).header!(), 0);
        assert.deepEqual(window.diagnostics, []);
        assertCovered(fieldsOf([window]), 0, files[name].length);
      }
    });
  }

  it('hops by the highest level of skip data that helps, in Succ and in AND', () => {
    const steps = { '9.8.0': [2, 0], '10.6.0': [1] };
    for (const [release, levels] of Object.entries(steps)) {
      const file = openCommit(filesOf(release));
      const all = { stream: file.streamOf(listNamed(file, 'all (tag, _0)'), 'values'), subject: 'all' };
      const traced = finish(successor(all.stream, 8400));
      assert.deepEqual(traced.answer, { index: 8400, value: '8400' });
      assert.deepEqual(
        traced.steps.flatMap(({ text }) => /^Skip data, level (\d)/.exec(text)?.[1] ?? []).map(Number),
        levels,
      );
      const late = { stream: valuesStream(IntList.from([8300, 8400])), subject: 'late' };
      assert.match(
        JSON.stringify(finish(combine('and', [late, all]))),
        /"skippedValues":8\d{3},"jumps":[12]/,
      );
    }
  });

  it('shows the bytes of the dictionary for a term with one document', () => {
    const file = openCommit(filesOf('10.6.0'));
    const [id, frequency] = ['values', 'frequencies'].map((part) =>
      file.streamOf(listNamed(file, 'echo (body, _0)'), part),
    );
    assert.equal(id.path, '_0_Lucene104_0.tim');
    assert.equal(fieldsOf(id).find(({ name }) => name === 'id')?.bits, '0000011');
    assert.equal(explainWindow(frequency, 0).values[0].arithmetic.at(-1)?.text, '299 + 1 = 300');
  });

  it('marks deleted documents, among the ids and on the cards of their positions', () => {
    const file = openCommit(filesOf('8.11.4'));
    const { values } = explainWindow(file.streamOf(listNamed(file, 'all (tag, _0)'), 'values'), 0);
    assert.deepEqual(
      values
        .filter(({ isDeleted }) => isDeleted)
        .map(({ value }) => value)
        .slice(0, 3),
      ['5', '42', '79'],
    );
    const positions = explainWindow(file.streamOf(listNamed(file, 'common (marked, _0)'), 'positions'), 0);
    assert.match(
      JSON.stringify(positions.values),
      /id 4, position 1 of \d.*id 5 \(deleted\), position 1 of \d/,
    );
  });

  it('opens a segment by any of its main files, also without its commit or its description', () => {
    const folder = join(LUCENE_FIXTURES, '9.12.3');
    const lone = filesOf('9.12.3');
    delete lone.segments_2;
    const bare = Object.fromEntries(Object.entries(lone).filter(([name]) => !name.endsWith('.si')));
    assert.deepEqual(entriesOfFolder(Object.keys(lone)), ['_0_Lucene912_0.tim', '_1.cfs']);
    for (const name of ['_0_Lucene912_0.doc', '_0_Lucene912_0.tim', '_1.cfs']) {
      const own = trueLists(folder).filter(({ path }) => name.startsWith(path[0]));
      for (const files of [lone, bare]) assertHolds(openIndex(name, files), own, trueDeletions(folder));
    }
  });

  it('takes the newest commit of a folder, counting in base 36', () => {
    assert.deepEqual(entriesOfFolder(['segments_z', 'segments_10', 'segments_9', 'pending_segments_11']), [
      'segments_10',
    ]);
  });

  it("names its other files and its loose bytes, and leaves Word's documents alone", () => {
    const files = { ...filesOf('10.6.0'), 'letter.doc': Buffer.from('d0cf11e0a1b11ae1', 'hex') };
    const inputs = [
      inputOf('_0.fdt', files),
      loneInput(memorySource(files['_1.cfs'])),
      inputOf('letter.doc', files),
    ];
    assert.deepEqual(
      inputs.map((input) => recognise(input).kind),
      ['foreign', 'foreign', 'unknown'],
    );
    assert.throws(
      () => openIndex('_1.cfs', { '_1.cfs': files['_1.cfs'] }),
      /_1\.cfe is missing.*beside them/,
    );
  });

  it('gives the view its headings, and finds the list of an offset and of a bare term', () => {
    const { call, document } = documentsOver(filesOf('10.6.0'))('segments_2');
    const file = document.reading.requireFile();
    const ref = { list: listNamed(file, 'all (tag, _0)'), part: 'values' };
    const { headings } = call('lists', { filter: '', from: 0, count: 1 });
    assert.deepEqual(
      headings.slice(0, 2).map(({ path }) => path),
      [
        ['_0', 'body'],
        ['_0', 'counted'],
      ],
    );
    assert.deepEqual(
      headings.map(({ first }) => pathOf(file, first).slice(0, 2)),
      headings.map(({ path }) => path),
    );
    const spiky = listNamed(file, 'spiky (counted, _0)');
    assert.equal(
      call('locate', { ref, query: `@${file.streamOf(spiky, 'values').start / 8 + 1}` }).ref.list,
      spiky,
    );
    assert.match(
      JSON.stringify(call('query', { ref, query: 'and page/99/of/a/very/long/and/repeated/path' })),
      /key, _0/,
    );
    assert.throws(
      () => call('query', { ref, query: 'and spiky' }),
      /"spiky \(counted, _0\)", "spiky \(counted, _1\)"/,
    );
  });

  it('of every release in the test data holds what Lucene reads', function () {
    this.timeout(120_000);
    const root = testDataOrSkip(this, 'lucene');
    const releases = readdirSync(root).filter((name) => /\d/.test(name));
    assert.ok(releases.length > 0);
    for (const release of releases)
      for (const kind of readdirSync(join(root, release))) assertReadsAsLucene(join(root, release, kind));
  });

  it('of 8.8.1 holds what Lucene reads', function () {
    const folder = testDataOrSkip(this, 'indexes/lucene');
    const lists = readFileSync(join(folder, 'expected.tsv'), 'utf8')
      .trimEnd()
      .split('\n')
      .slice(1)
      .map((line) => {
        const [term, , , ...parts] = line.split('\t');
        const [values, frequencies] = parts.map((part) => part.split(',').map(Number));
        return { path: ['_0', 'body', term], values, frequencies, positions: [] };
      });
    const file = openCommit(filesOfIndex(folder));
    assert.ok(file.listCount < countLists(file) / 10, 'opening walks only the start of the dictionary');
    assertHolds(file, lists, {});
  });
});
