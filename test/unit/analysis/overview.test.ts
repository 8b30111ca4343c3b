import assert from 'node:assert/strict';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { containerOf } from '../../../scripts/samples/container-of';
import { SORT_KEYS, describeTotals } from '../../../src/core/analysis/overview/report';
import { Sorter } from '../../../src/core/analysis/overview/sort';
import { Survey } from '../../../src/core/analysis/overview/survey';
import { ListTree } from '../../../src/core/analysis/overview/tree';
import { memorySource, readBytes } from '../../../src/core/bits/source';
import { decodeStream } from '../../../src/core/decode/stream';
import { type IndexFile, pathOf } from '../../../src/core/formats/format';
import { findListNamed } from '../../../src/core/formats/names';
import { rawFile } from '../../../src/core/formats/raw';
import { IntList } from '../../../src/core/int-list';
import { finish } from '../../../src/core/work';
import { SAMPLE } from '../../support/ciff-writer';
import { openIndex } from '../../support/index-checks';
import { LUCENE_FIXTURES, filesOfIndex, openCommit } from '../../support/lucene';
import { testDataOrSkip } from '../../support/testdata';
import { registerTrio, trioFiles } from '../../support/three-part-format';
import { series } from '../explanations/codec-examples';
import { FORMAT_EXAMPLES } from '../explanations/format-examples';

function surveyed(file: IndexFile): Survey {
  const survey = new Survey(file);
  finish(survey.run());
  return survey;
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Lists of these lengths, at one byte a value. */
function fileOfLengths(lengths: number[]): IndexFile {
  const source = containerOf(
    lengths.map((length, list) => ({
      name: `n${list}`,
      spec: 'plain:width=8,gaps=none',
      values: IntList.from(series(length, () => 7)),
    })),
  );
  return openIndex('a.idx', { 'a.idx': readBytes(source, 0, source.length) });
}

describe('the overview of a file', () => {
  const lucene = () => openCommit(filesOfIndex(join(LUCENE_FIXTURES, '10.6.0')));

  for (const { name, files } of FORMAT_EXAMPLES) {
    it(`accounts for every byte and value of ${name} once`, () => {
      const all = files();
      const file = openIndex(Object.keys(all)[0], all);
      const { bytes, bits, count, lists, byteMaps, lengths, parts } = surveyed(file).describe();
      const stored = file.regions().filter(({ isDecompressed }) => !isDecompressed);
      assert.equal(bytes, sum(stored.map(({ from, to }) => to - from)));
      for (const map of byteMaps) {
        assert.equal(sum(map.shares.map((share) => share.bytes)), map.bytes);
        assert.equal(sum(map.regions.flatMap(({ shares }) => shares.map((share) => share.bytes))), map.bytes);
      }
      assert.ok(bits <= 8 * byteMaps.at(-1)!.bytes);
      const inBar = byteMaps.flatMap(({ shares }) => shares).filter(({ kind }) => kind === 'part');
      const ofParts = sum(parts.map((part) => part.bits ?? 0));
      assert.ok(Math.abs(sum(inBar.map((share) => share.bytes)) - ofParts / 8) <= file.regions().length);
      for (const part of parts)
        assert.equal(
          part.count,
          sum(series(lists, (list) => decodeStream(file.streamOf(list, part.id)).values.length)),
        );
      const totals = (['lists', 'count', 'bits'] as const).map((key) =>
        sum(lengths.map((each) => each[key])),
      );
      assert.deepEqual(totals, [lists, count, bits]);
    });
  }

  it('sorts lists into classes of length, without holes', () => {
    const { lengths } = surveyed(fileOfLengths([0, 1, 2, 9, 10, 99, 1000])).describe();
    assert.deepEqual(
      lengths.map(({ min, max, lists, bits }) => [min, max, lists, bits / 8]),
      [
        [0, 0, 1, 0],
        [1, 1, 1, 1],
        [2, 9, 2, 11],
        [10, 99, 2, 109],
        [100, 999, 0, 0],
        [1000, 9999, 1, 1000],
      ],
    );
  });

  it('leads from a part to its largest list, and keeps bookkeeping apart from the values', () => {
    const [{ shares }] = surveyed(fileOfLengths([3, 50, 4])).describe().byteMaps;
    assert.deepEqual(shares[0], {
      name: 'values',
      bytes: 57,
      kind: 'part',
      place: 0,
      largest: { list: 1, part: 'values' },
    });
    assert.equal(shares.find(({ name }) => name === 'lists, the rest')?.kind, 'bookkeeping');
  });

  it('counts parts that share their bits once, and decompressed bytes apart', () => {
    const gzipped = gzipSync(SAMPLE);
    const { bytes, byteMaps, parts } = surveyed(openIndex('a.ciff.gz', { 'a.ciff.gz': gzipped })).describe();
    assert.deepEqual(
      [bytes, ...byteMaps.map((map) => map.bytes)],
      [gzipped.length, gzipped.length, SAMPLE.length],
    );
    assert.equal(byteMaps[1].shares[0].name, 'ids and frequencies');
    assert.deepEqual(
      parts.map(({ bits }) => bits),
      [8 * byteMaps[1].shares[0].bytes, 0],
    );
  });

  it('counts a column once, whose parts only know its whole size', () => {
    const files = FORMAT_EXAMPLES.find(({ name }) => name.startsWith('parquet'))!.files();
    const { bits, parts, byteMaps } = surveyed(openIndex(Object.keys(files)[0], files)).describe();
    const ofColumns = byteMaps[0].regions.filter(({ name }) => name.includes(': '));
    assert.equal(bits, 8 * sum(ofColumns.map(({ bytes }) => bytes)));
    assert.ok(bits > 0 && parts.every((part) => part.bits === undefined));
  });

  it('counts a raw stream by decoding it, and shows the bytes that it leaves', () => {
    const file = rawFile(memorySource(Uint8Array.of(9, 9, 1, 0x81, 1, 3)), { spec: 'leb128', offset: 2 });
    const overview = surveyed(file).describe();
    assert.deepEqual(describeTotals(overview), ['1 list', '3 values', '6 bytes']);
    assert.deepEqual(
      overview.byteMaps[0].shares.map(({ kind, bytes }) => [kind, bytes]),
      [
        ['part', 4],
        ['unclaimed', 2],
      ],
    );
  });

  it('says while it is partial, and has a tree of what it has', () => {
    const survey = new Survey(fileOfLengths(series(200, () => 2)));
    for (const work = survey.run(); survey.measuredLists < 50;) work.next();
    const partial = survey.describe();
    assert.deepEqual([partial.isComplete, partial.count], [false, 2 * partial.measuredLists]);
    assert.match(describeTotals(partial).join(), /^200 lists,\d+ values so far/);
    assert.ok(partial.byteMaps[0].shares.some(({ name }) => name === 'lists, not yet measured'));
    const tree = finish(ListTree.of(survey, { sort: 'size', isDescending: true }));
    assert.equal(tree.page([], 0, 1).total, partial.measuredLists);
  });

  for (const sort of SORT_KEYS) {
    it(`puts every list under its path, by ${sort} either way`, () => {
      const survey = surveyed(lucene());
      for (const isDescending of [false, true]) {
        const rows = [...finish(ListTree.of(survey, { sort, isDescending })).firstRows(Infinity)];
        assert.equal(
          new Set(rows.filter((row) => row.heading === undefined).map(({ list }) => list)).size,
          survey.file.listCount,
        );
        const above: typeof rows = [];
        for (const [at, row] of rows.entries()) {
          const sibling = above.at(row.depth);
          above.splice(row.depth, Infinity, row);
          assert.deepEqual(
            above.map(({ name }) => name),
            pathOf(survey.file, row.list).slice(0, row.depth + 1),
          );
          const keyOf = ({ list, count, bits }: typeof row) =>
            ({ file: list, count, size: bits, 'bits-per-value': bits / count })[sort];
          if (sibling) assert.ok((keyOf(row) - keyOf(sibling)) * (isDescending ? -1 : 1) >= 0);
          if (row.heading === undefined) continue;
          const end = rows.findIndex(({ depth }, other) => other > at && depth <= row.depth);
          const under = rows
            .slice(at + 1, end < 0 ? undefined : end)
            .filter(({ heading }) => heading === undefined);
          assert.deepEqual([row.lists, row.bits], [under.length, sum(under.map(({ bits }) => bits))]);
        }
      }
    });
  }

  it('folds headings that would hide others, and pages through those that are opened', () => {
    const tree = finish(ListTree.of(surveyed(lucene()), { sort: 'file', isDescending: false }));
    const top = tree.page([], 0, 10).rows;
    assert.deepEqual(
      top.map(({ name, isOpen }) => [name, isOpen]),
      [
        ['_0', false],
        ['_1', false],
      ],
    );
    const field = tree.page([top[0].heading!], 1, 1).rows[0];
    const toggled = [top[0].heading!, field.heading!];
    const { total, rows } = tree.page(toggled, 0, 1e6);
    assert.equal(total, 2 + field.siblings + field.lists);
    assert.deepEqual(tree.page(toggled, total - 4, 3).rows, rows.slice(-4, -1));
  });

  it('sorts a heading among the lists beside it', () => {
    const file = Object.assign(fileOfLengths([9, 2, 3, 1, 7]), {
      pathOf: (list: number) => (list === 1 || list === 2 ? ['group', `n${list}`] : [`n${list}`]),
    });
    const survey = surveyed(file);
    const rowsBy = (sort: 'file' | 'size') =>
      finish(ListTree.of(survey, { sort, isDescending: sort === 'size' }))
        .page([], 0, 9)
        .rows.map(({ name, place }) => `${name} ${place}`);
    assert.deepEqual(rowsBy('file'), ['n0 0', 'group 1', 'n1 0', 'n2 1', 'n3 2', 'n4 3']);
    assert.deepEqual(rowsBy('size'), ['n0 0', 'n4 1', 'group 2', 'n2 0', 'n1 1', 'n3 3']);
  });

  it('keeps only the lists of one length', () => {
    const order = { sort: 'count', isDescending: true, length: 2 } as const;
    const { rows } = finish(ListTree.of(surveyed(fileOfLengths([1, 2, 10, 9, 2])), order)).page([], 0, 9);
    assert.deepEqual(
      rows.map(({ name }) => name),
      ['n3', 'n1', 'n4'],
    );
  });

  it('finds the headings of a format that only has paths', () => {
    const forget = registerTrio();
    try {
      const file = openIndex(
        'a.trio',
        trioFiles('a', [{ values: [1], frequencies: [2], positions: [3, 4] }]),
      );
      const rows = finish(ListTree.of(surveyed(file), { sort: 'file', isDescending: false })).page(
        [],
        0,
        9,
      ).rows;
      assert.deepEqual(
        rows.map(({ name, bits }) => [name, bits]),
        [
          ['segment', 32],
          ['body', 32],
          ['term0', 32],
        ],
      );
    } finally {
      forget();
    }
  });

  it('sorts exactly beyond 2^32, and keeps equals in their order', () => {
    const keys = series(40_000, (at) => [2 ** 40 + (at % 7), (at % 13) / 3, 0][at % 3]);
    const sorter = new Sorter(Uint32Array.from(keys.keys()));
    finish(sorter.byKey((at) => keys[at], true));
    assert.deepEqual(
      [...sorter.items],
      [...keys.keys()].sort((left, right) => keys[right] - keys[left]),
    );
  });

  it('finds a list by its path, joined by slashes', () => {
    const file = lucene();
    const { lists } = surveyed(file).describe();
    for (const list of [0, lists >> 1, lists - 1])
      assert.equal(finish(findListNamed(file, pathOf(file, list).join('/'))), list);
    assert.equal(finish(findListNamed(file, '_0/no field/all')), undefined);
  });

  it('gives the totals of a dictionary that Lucene indexed', function () {
    this.timeout(60_000);
    const survey = surveyed(openCommit(filesOfIndex(testDataOrSkip(this, 'lucene/gcide'))));
    const { documents, lists, count } = survey.describe();
    assert.deepEqual([documents, lists, count], [126_240, 216_928, 3_846_478]);
    const { rows } = finish(ListTree.of(survey, { sort: 'count', isDescending: true })).page([], 0, 3);
    assert.deepEqual(
      rows.map((row) => `${row.name} ${row.count}`),
      ['_0 3846478', 'body 3846478', 'webster 113185'],
    );
  });
});
