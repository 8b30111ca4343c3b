import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ByteSource } from '../../../src/core/bits/source';
import { explainWindow } from '../../../src/core/decode/window';
import type { IndexFile } from '../../../src/core/formats/format';
import { PISA_FORMAT } from '../../../src/core/formats/pisa';
import { assertCovered, fieldsOf, pagedSource, problemsOf } from '../../support/codec-checks';
import { numbersOf, openCollection } from '../../support/collections';
import { openIndex, structureProblemsOf } from '../../support/index-checks';
import { FOREST, type Stretches, inventIndex } from '../../support/pisa-lists';
import { PISA_ENCODINGS, type PisaContent, writePisa } from '../../support/pisa-writer';
import { assertAnswersQueries, assertSeeksLikeReading, assertTiles } from '../../support/stream-checks';
import { testDataOrSkip } from '../../support/testdata';

const SAMPLES = join(__dirname, '../../../samples/pisa');
/** Each width that QMX has a type for, as a largest gap and frequency. */
const EVERY_WIDTH: Stretches = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 21].map((bits) => [
  128,
  2 ** bits,
  2 ** bits,
]);
const LARGE = inventIndex(2 ** 32 - 1, [
  EVERY_WIDTH,
  [[130, 2 ** 25, 3]],
  [
    [3000, 2, 2],
    [2000, 40, 300],
    [700, 1, 1],
  ],
  [[1, 2 ** 28, 1]],
]);
const SHORT_LISTS: Stretches[] = Array.from({ length: 250 }, (_, list) => [
  [1 + (list % 23), 400, 1 + (list % 5)],
]);

function open(bytes: Uint8Array): IndexFile {
  return openIndex('a.idx', { 'a.idx': bytes });
}

function assertHolds(file: IndexFile, { documents, lists }: PisaContent): void {
  assert.deepEqual([file.format, file.listCount, file.universe], ['pisa', lists.length, documents]);
  assert.deepEqual(structureProblemsOf(file), []);
  lists.forEach((postings, list) => {
    for (const { id: part } of file.parts) {
      const stream = file.streamOf(list, part);
      assert.deepEqual(numbersOf(file, list, part), postings[part], `${part} of list ${list}`);
      assert.deepEqual([stream.count, problemsOf(stream)], [postings[part].length, []]);
    }
  });
}

/** Between them, the two streams of a list explain each of its bits once. */
function assertExplains(file: IndexFile, list: number): void {
  const streams = file.parts.map(({ id: part }) => file.streamOf(list, part));
  const spans = streams.map((stream) => fieldsOf(stream).flatMap((field) => (field.echo ? [] : field.spans)));
  const isShared = streams[0].start === streams[1].start;
  streams.forEach(({ start, end, bitLength }, place) => {
    assertTiles(isShared ? spans.flat() : spans[place], start, end);
    assert.equal(
      bitLength,
      spans[place].reduce((sum, { length }) => sum + length, 0),
    );
  });
}

describe('PISA indexes', () => {
  for (const encoding of PISA_ENCODINGS) {
    describe(encoding, () => {
      it('is told from the bytes, and every bit of the file is explained', () => {
        const bytes = writePisa(encoding, FOREST);
        const file = open(bytes);
        assert.equal(file.title, `PISA index, ${encoding}`);
        assertHolds(file, FOREST);
        FOREST.lists.forEach((_, list) => assertExplains(file, list));
        assert.deepEqual(problemsOf(file.header!()), []);
        assertCovered(fieldsOf(file.header!()), 0, bytes.length);
      });

      it('is read over 2^32 − 1 documents, with numbers of every width', () => {
        const file = open(writePisa(encoding, LARGE));
        assertHolds(file, LARGE);
        assertExplains(file, 0);
        assertExplains(file, 2);
      });

      it('is read where every stored number is a one, which QMX keeps in no bits', () => {
        const values = Array.from({ length: 300 }, (_, index) => 2 * index + 1);
        const content = { documents: 600, lists: [{ values, frequencies: values.map(() => 2) }] };
        assertHolds(open(writePisa(encoding, content)), content);
      });

      it('seeks and answers queries by its skip tables', () => {
        const file = open(writePisa(encoding, LARGE));
        for (const { id: part } of file.parts) {
          const stream = file.streamOf(2, part);
          assertSeeksLikeReading(stream, stream.count!);
          const mostBits = assertAnswersQueries(stream, LARGE.lists[2][part], part === 'values');
          assert.ok(mostBits < (stream.end - stream.start) / 2, `a query read ${mostBits} bits`);
        }
      });

      it('is read with short lists only, and with one longer list that no probe meets', () => {
        const content = inventIndex(10_000, SHORT_LISTS);
        assertHolds(open(writePisa(encoding, content)), content);
        const hidden = inventIndex(10_000, [
          [
            [70, 1, 1],
            [70, 2, 1],
          ],
          ...SHORT_LISTS,
        ]);
        assertHolds(open(writePisa(encoding, hidden)), hidden);
      });

      it('is read without padding, as before 0.9.0, even if its last list ends in zeros', () => {
        const content = inventIndex(5000, [[[200, 9, 5]], [[256, 1, 1]]]);
        for (const isOld of [true, false])
          assertHolds(open(writePisa(encoding, { ...content, isOld })), content);
      });
    });
  }

  it('say so where short lists leave several encodings possible', () => {
    const file = open(writePisa('block_qmx', inventIndex(10_000, SHORT_LISTS)));
    assert.equal(file.title, 'PISA index, block_interpolative or 6 others, which read its lists alike');
  });

  it('open, and reach their last list, by reading a small part of the file', () => {
    const content = inventIndex(100_000, Array<Stretches>(4000).fill([[200, 400, 9]]));
    const paged = pagedSource(writePisa('block_varintgb', content), 512);
    const pagesRead = new Set<number>();
    const source: ByteSource = {
      length: paged.length,
      page: (offset) => (pagesRead.add(Math.floor(offset / 512)), paged.page(offset)),
    };
    const file = PISA_FORMAT.open({ source, name: '', sibling: () => undefined })!;
    assert.deepEqual(numbersOf(file, 3999, 'values'), content.lists[3999].values);
    assert.ok(pagesRead.size < paged.length / 512 / 50, `read ${pagesRead.size} pages`);
  });

  it('show the other part of a block as one field that says what it is', () => {
    const file = open(writePisa('block_simple16', FOREST));
    const echoes = fieldsOf([explainWindow(file.streamOf(0, 'values'), 0)]).filter(({ echo }) => echo);
    assert.deepEqual(
      echoes.map(({ name }) => name),
      ['frequencies'],
    );
  });

  it('include the sample, whose lists are named by the file beside it', () => {
    const files = Object.fromEntries(
      ['forest.idx', 'forest.terms'].map((name) => [name, readFileSync(join(SAMPLES, name))]),
    );
    const file = openIndex('forest.idx', files);
    assertHolds(file, FOREST);
    assert.equal(file.title, 'PISA index, block_optpfor');
    assert.deepEqual(
      FOREST.lists.map((_, list) => file.nameOf(list)),
      FOREST.terms,
    );
  });
});

describe('indexes written by PISA', () => {
  let folder: string;
  let content: PisaContent;

  before(function () {
    folder = testDataOrSkip(this, 'indexes/pisa');
    const truth = openCollection(join(folder, 'sample'));
    const lists = Array.from({ length: truth.listCount }, (_, list) => ({
      values: numbersOf(truth, list, 'values'),
      frequencies: numbersOf(truth, list, 'frequencies'),
    }));
    content = { documents: truth.universe!, lists };
  });

  for (const encoding of PISA_ENCODINGS) {
    it(`${encoding} holds the lists of the collection, and is what the tests’ writer writes`, () => {
      const bytes = new Uint8Array(readFileSync(join(folder, `sample.${encoding}.idx`)));
      const file = open(bytes);
      assert.equal(file.title, `PISA index, ${encoding}`);
      assertHolds(file, content);
      for (let list = 4; list < file.listCount; list += 15) assertExplains(file, list);

      const written = writePisa(encoding, content);
      if (encoding !== 'block_qmx') return assert.deepEqual(written, bytes);
      // PISA's QMX may end a block in four 16-bit values, which that of 2i_bench never does. One block here does.
      const rewritten = open(written);
      const bytesOf = (index: IndexFile, all: Uint8Array, list: number): Buffer => {
        const { start, end } = index.streamOf(list, 'values');
        return Buffer.from(all.subarray(start / 8, end / 8));
      };
      const others = content.lists.filter(
        (_, list) => !bytesOf(file, bytes, list).equals(bytesOf(rewritten, written, list)),
      );
      assert.ok(others.length <= 1);
    });
  }
});
