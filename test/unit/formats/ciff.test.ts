import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { Random } from '../../../scripts/detection/random';
import { checkFile } from '../../../src/core/analysis/check';
import { memorySource } from '../../../src/core/bits/source';
import { MemorySpool } from '../../../src/core/bits/spool';
import { CIFF_FORMAT } from '../../../src/core/formats/ciff';
import { inflateWhole } from '../../../src/core/formats/ciff/gzip';
import { type IndexFile, countLists } from '../../../src/core/formats/format';
import { finish } from '../../../src/core/work';
import { LISTS, LONG_IDS, RECORDS, SAMPLE, field, header, message, posting } from '../../support/ciff-writer';
import { assertCovered, encode, fieldsOf, problemsOf, valuesOf } from '../../support/codec-checks';
import { assertSurvives, inputOf, mutated, openIndex, structureProblemsOf } from '../../support/index-checks';
import { assertAnswersQueries, assertSeeksLikeReading } from '../../support/stream-checks';
import { testDataOrSkip } from '../../support/testdata';

function open(bytes: ArrayLike<number>): IndexFile {
  return openIndex('a.ciff', { 'a.ciff': Uint8Array.from(bytes) });
}

function contentsOf(file: IndexFile): unknown[][] {
  return Array.from({ length: countLists(file) }, (_, list) => [
    file.nameOf(list),
    ...file.parts.map(({ id: part }) => valuesOf(file.streamOf(list, part))),
  ]);
}

describe('CIFF', () => {
  it('reads omitted zeros, unknown fields and fields in any order', () => {
    const file = open(SAMPLE);
    assert.deepEqual(contentsOf(file), [
      ['café', [0, 7, 20_007], [4, 300, 1]],
      ['odd', [5], [0]],
      ['long', LONG_IDS, LONG_IDS.map(() => 2)],
    ]);
    assert.equal(file.universe, 100_000);
    assert.deepEqual(structureProblemsOf(file), []);
  });

  it('explains every bit of the header and of each list', () => {
    const file = open(SAMPLE);
    const lists = [0, 1, 2].flatMap((list) => file.parts.map(({ id: part }) => file.streamOf(list, part)));
    for (const stream of [file.header!(), ...lists]) {
      assertCovered(fieldsOf(stream), stream.start / 8, stream.end / 8);
      assert.deepEqual(problemsOf(stream), []);
    }
    assert.match(fieldsOf(lists[0]).find(({ value }) => value === 0)!.meaning, /zero is left out/);
    assert.ok(fieldsOf(file.header!()).some(({ meaning }) => meaning.endsWith('a document is 2.5')));
  });

  it('reaches windows and answers queries as reading in order does', () => {
    const stream = open(SAMPLE).streamOf(2, 'values');
    assertSeeksLikeReading(stream, LONG_IDS.length);
    assertAnswersQueries(stream, LONG_IDS, true);
  });

  it('checks the stored counts and sums, and the ids', () => {
    const problemsOfList = (...fields: number[][]): string[] =>
      problemsOf(
        open([...header(1), ...message(field(1, 'a'), ...fields), ...RECORDS]).streamOf(0, 'values'),
      );
    assert.deepEqual(problemsOfList(field(2, 2), field(3, 1), posting(1, 1)), ['count']);
    assert.deepEqual(problemsOfList(field(2, 1), field(3, 9), posting(1, 1)), ['count']);
    assert.deepEqual(problemsOfList(field(2, 2), field(3, 2), posting(1, 1), posting(0, 1)), ['unsorted']);
    assert.deepEqual(problemsOfList(field(2, 1), field(3, 1), posting(100_000, 1)), ['overflow']);
    for (const stated of [2, 4]) {
      const file = open([...header(stated), ...LISTS.flat(), ...RECORDS]);
      assert.deepEqual([countLists(file), structureProblemsOf(file)], [3, ['count']]);
    }
    assert.deepEqual(structureProblemsOf(open([...header(3), ...LISTS.flat()])), ['count']);
  });

  it('finds many lists a batch at a time', () => {
    const file = open([...header(1000), ...Array<number[]>(1000).fill(LISTS[0]).flat(), ...RECORDS]);
    assert.ok(file.listCount < 1000);
    assert.equal(countLists(file), 1000);
  });

  it('gives what is readable of a cut file', () => {
    const file = open(SAMPLE.subarray(0, 2000));
    const ids = valuesOf(file.streamOf(2, 'values'));
    assert.ok(ids.length > 250);
    assert.deepEqual(ids, LONG_IDS.slice(0, ids.length));
    assert.deepEqual(problemsOf(file.streamOf(2, 'values')), ['truncated']);
    assert.deepEqual(structureProblemsOf(file), ['truncated']);
  });

  it('names another version, and leaves other bytes alone', () => {
    assert.throws(() => open([...header(3, 2), ...LISTS.flat()]), /version 2\. Only version 1/);
    for (const bytes of [
      encode('leb128', [4, 8, 1, 16, 5, 3, 3]),
      gzipSync('some text'),
      new Uint8Array(0),
    ]) {
      assert.equal(CIFF_FORMAT.open(inputOf('a', { a: bytes })), undefined);
    }
  });

  it('reads a gzipped file, in one member or several, and reports damage to it', () => {
    const packed = gzipSync(SAMPLE);
    const members = Buffer.concat([gzipSync(SAMPLE.subarray(0, 99)), gzipSync(SAMPLE.subarray(99))]);
    for (const file of [open(packed), open(members)]) {
      assert.deepEqual(contentsOf(file), contentsOf(open(SAMPLE)));
      assert.deepEqual(structureProblemsOf(file), []);
    }
    const cut = open(packed.subarray(0, -12));
    assert.deepEqual(contentsOf(cut)[0], contentsOf(open(SAMPLE))[0]);
    assert.equal(structureProblemsOf(cut)[0], 'truncated');
    packed[packed.length - 6] ^= 1;
    assert.deepEqual(structureProblemsOf(open(packed)), ['checksum']);
  });

  it('checks every gzip member, reads on past a wrong checksum, and takes zeros after a member', () => {
    const members = () =>
      [0, 1, 2].map((at) => gzipSync(SAMPLE.subarray(at * 99, at < 2 ? at * 99 + 99 : undefined)));
    const outcomeOf = (pieces: Uint8Array[]) => {
      const file = open(Buffer.concat(pieces));
      assert.deepEqual(contentsOf(file), contentsOf(open(SAMPLE)));
      return file.diagnostics.map(({ kind, message }) => `${kind} ${/member \d/.exec(message) ?? ''}`.trim());
    };
    for (const damaged of [0, 1, 2]) {
      for (const [fromEnd, kind] of [
        [8, 'checksum'],
        [4, 'count'],
      ] as const) {
        const pieces = members();
        pieces[damaged][pieces[damaged].length - fromEnd] ^= 1;
        assert.deepEqual(outcomeOf(pieces), [`${kind} member ${damaged + 1}`]);
      }
    }
    for (const zeros of [1, 3, 512, 200_000]) {
      assert.deepEqual(outcomeOf([...members(), new Uint8Array(zeros)]), []);
      assert.deepEqual(outcomeOf(members().flatMap((member) => [member, new Uint8Array(zeros)])), []);
    }
    assert.deepEqual(outcomeOf([...members(), gzipSync('')]), []);
    assert.deepEqual(outcomeOf([...members(), Uint8Array.of(0, 0, 7)]), ['trailing']);
  });

  it('reads the same index whatever the order of the fields in each message', () => {
    const random = new Random(5);
    /** Postings keep their order among themselves. */
    const shuffled = (loose: number[][], ordered: number[][] = []): number[] => {
      const fields = [...ordered];
      for (const one of loose) fields.splice(random.below(fields.length + 1), 0, one);
      return fields.flat();
    };
    const terms = ['', 'a', 'b'];
    const ids = Array.from({ length: 40 }, (_, at) => at);
    for (let round = 0; round < 60; round++) {
      const postings = () => ids.map((id) => field(4, shuffled([field(1, Math.min(id, 1)), field(2, 2)])));
      const file = open([
        ...message(shuffled([1, 3, 2, 3, 100, 5].map((count, at) => field(at + 1, count)))),
        ...terms.flatMap((term) =>
          message(shuffled([term ? field(1, term) : [], field(2, 40), field(3, 80)], postings())),
        ),
        ...[0, 1].flatMap((id) =>
          message(shuffled([field(1, id), id ? field(2, 'd') : [], field(3, 2 + id)])),
        ),
      ]);
      assert.deepEqual(
        contentsOf(file),
        terms.map((term) => [term || undefined, ids, ids.map(() => 2)]),
      );
      assert.deepEqual([file.streamOf(2, 'values').count, structureProblemsOf(file)], [40, []]);
    }
  });

  it('reads a file that leaves out its version, counts and sums, and warns only of what other readers need', () => {
    for (const head of [
      message(field(1, 1)),
      message(field(5, 9)),
      message(field(8, 'about'), field(1, 1)),
    ]) {
      const file = open([...head, ...message(field(1, 'a'), posting(3, 1), posting(4, 2)), ...RECORDS]);
      assert.deepEqual(contentsOf(file), [['a', [3, 7], [1, 2]]]);
      assert.deepEqual(
        finish(checkFile(file)).diagnostics.map(
          ({ severity, message }) => `${severity}: ${message.split('.')[0]}`,
        ),
        [
          'warning: The header leaves out the number of lists',
          'warning: The header leaves out the number of document records',
          'warning: The list leaves out its number of postings',
        ],
      );
    }
  });

  it('takes a bare file for CIFF by its name alone, and reads a long description', () => {
    const list = message(posting(3, 1), posting(4, 2));
    const long = message(field(1, 1), field(2, 1), field(4, 1), field(8, 'y'.repeat(70_000)));
    for (const head of [message(), message(field(2, 1), field(1, 1)), long]) {
      const bytes = Uint8Array.from([...head, ...list]);
      for (const file of [open(bytes), open(gzipSync(bytes))])
        assert.deepEqual(contentsOf(file), [[undefined, [3, 7], [1, 2]]]);
      assert.equal(CIFF_FORMAT.open(inputOf('a.bin', { 'a.bin': bytes })) !== undefined, head === long);
    }
  });

  it('refuses a gzip stream that inflates past the limit', () => {
    const packed = memorySource(gzipSync(new Uint8Array(500_000)));
    assert.throws(
      () => finish(inflateWhole(packed, new MemorySpool(), 100_000)),
      /more than the limit of 100\.0 kB\. Unpack it/,
    );
  });

  it('survives damage', () => {
    const random = new Random(2);
    for (let round = 0; round < 80; round++) {
      const bytes = mutated(round % 5 === 0 ? gzipSync(SAMPLE) : SAMPLE, random);
      assertSurvives(inputOf('a.ciff', { 'a.ciff': bytes }), random);
    }
  });

  it('equals the collection that the sample was exported from', function () {
    const read = (path: string): Buffer => readFileSync(testDataOrSkip(this, `indexes/${path}`));
    const names = ['sample.docs', 'sample.freqs', 'sample.terms'];
    const truth = openIndex(names[0], Object.fromEntries(names.map((name) => [name, read(`pisa/${name}`)])));
    for (const file of [open(read('ciff/sample.ciff')), open(gzipSync(read('ciff/sample.ciff')))]) {
      assert.deepEqual(contentsOf(file), contentsOf(truth));
      assert.deepEqual(structureProblemsOf(file), []);
      for (let list = 0; list < file.listCount; list++) {
        assert.deepEqual(problemsOf(file.streamOf(list, 'values')), []);
      }
    }
  });
});
