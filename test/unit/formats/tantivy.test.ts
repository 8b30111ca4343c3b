import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../../scripts/detection/random';
import { memorySource } from '../../../src/core/bits/source';
import { Sink } from '../../../src/core/decode/sink';
import { decodeStream } from '../../../src/core/decode/stream';
import { explainWindow } from '../../../src/core/decode/window';
import { type IndexFile, pathOf } from '../../../src/core/formats/format';
import { readDirectory, readFooter } from '../../../src/core/formats/tantivy/envelope';
import { assertCovered, fieldsOf, problemsOf, valuesOf } from '../../support/codec-checks';
import { assertSurvives, inputOf, mutated, openIndex, structureProblemsOf } from '../../support/index-checks';
import { assertAnswersQueries, assertSeeksLikeReading } from '../../support/stream-checks';

const FIXTURES = ['ids-only', 'frequencies', 'positions', 'fields'];

function read(name: string): Buffer {
  return readFileSync(join(__dirname, '../../fixtures/tantivy', name));
}

function open(idx: Uint8Array, term: Uint8Array): IndexFile {
  return openIndex('a.idx', { 'a.idx': idx, 'a.term': term });
}

function openFixture(name: string): IndexFile {
  return open(read(`${name}.idx`), read(`${name}.term`));
}

/** What tantivy's own reader found. */
function trueLists(name: string): { term: string; values: number[]; frequencies: number[] }[] {
  const lines = read(`${name}.tsv`).toString().trimEnd().split('\n');
  return lines.map((line) => {
    const [, hex, ...parts] = line.split('\t');
    const [values, frequencies] = parts.map((part) => part.split(',').map(Number));
    return { term: Buffer.from(hex, 'hex').toString(), values, frequencies };
  });
}

function namesOf(file: IndexFile): (string | undefined)[] {
  return Array.from({ length: file.listCount }, (_, list) => file.nameOf(list));
}

describe('tantivy postings', () => {
  it('gives the field and the term as the path of a list', () => {
    const single = openFixture('positions');
    assert.deepEqual(pathOf(single, namesOf(single).indexOf('every')), ['field 0', 'every']);
    const several = openFixture('fields');
    const paths = namesOf(several).map((_, list) => pathOf(several, list));
    assert.deepEqual(
      paths.map(([field, term]) => `${term} (${field})`),
      namesOf(several),
    );
  });

  for (const name of FIXTURES) {
    it(`reads every list of "${name}" as tantivy does`, () => {
      const file = openFixture(name);
      const lists = trueLists(name);
      assert.equal(file.listCount, lists.length);
      assert.equal(file.parts.length, name === 'ids-only' ? 1 : 2);
      assert.deepEqual(structureProblemsOf(file), []);
      lists.forEach((truth, list) => {
        if (name !== 'fields') assert.equal(file.nameOf(list), truth.term);
        for (const { id: part } of file.parts) {
          const stream = file.streamOf(list, part);
          assert.deepEqual(valuesOf(stream), truth[part]);
          assert.deepEqual(problemsOf(stream), []);
          assert.equal(stream.count, truth[part].length);
          const from = Math.floor(truth[part].length * 0.9);
          assert.deepEqual([...decodeStream(stream, { from }).values], truth[part].slice(from));
        }
      });
    });

    it(`explains every bit of "${name}" once`, () => {
      const file = openFixture(name);
      const streams = namesOf(file).flatMap((_, list) =>
        file.parts.map(({ id: part }) => file.streamOf(list, part)),
      );
      streams.push(file.header!());
      const bytes = read(`${name}.idx`).length;
      assertCovered(streams.flatMap(fieldsOf), 0, bytes);
      assert.equal(
        streams.reduce((sum, { bitLength }) => sum + bitLength, 0),
        bytes * 8,
      );
    });
  }

  it('writes terms of other types readably', () => {
    const names = namesOf(openFixture('fields'));
    const expected = [
      ...['<b>bold</b> (field 0)', '1000 (field 4)', '-1 (field 5)', '-2.5 (field 6)'],
      ...['2023-11-14T22:13:20Z (field 7)', '192.0.2.1 (field 8)', '/goods/shoes (field 9)'],
      ...['0xff01 (field 10)', 'box.size:1 (field 11)', 'note:ba (field 11)', 'sold:true (field 11)'],
    ];
    assert.deepEqual(
      expected.filter((name) => !names.includes(name)),
      [],
    );
  });

  it('ties a skip entry to the values of its block', () => {
    const file = openFixture('positions');
    const window = explainWindow(file.streamOf(namesOf(file).indexOf('every'), 'values'), 300);
    const lastId = fieldsOf([window]).find(({ name }) => name === 'last id');
    assert.equal(lastId?.label, 'last id 383');
    assert.deepEqual(lastId.governs, { first: 256, count: 128 });
  });

  it('seeks to an id by the skip entries', () => {
    const file = openFixture('positions');
    const cursor = file.streamOf(namesOf(file).indexOf('every'), 'values').open();
    const steps: string[] = [];
    cursor.seek({ kind: 'value', value: 700 }, { step: (text) => steps.push(text) });
    assert.match(steps.join(), /hop over 5 blocks, to block 5/);
    const out = new Sink();
    cursor.step(out);
    assert.equal(out.values.get(0), 640);
  });

  it('reaches windows and answers queries as reading in order does', () => {
    const file = openFixture('positions');
    trueLists('positions').forEach((truth, list) => {
      if (truth.values.length < 127) return;
      for (const { id: part } of file.parts) {
        assertSeeksLikeReading(file.streamOf(list, part), truth[part].length);
        assertAnswersQueries(file.streamOf(list, part), truth[part], part === 'values');
      }
    });
  });

  it('reports a changed block by its skip entry and the checksum, and reads on rightly', () => {
    const whole = openFixture('positions');
    const list = namesOf(whole).indexOf('exactly256');
    const slot = fieldsOf(whole.streamOf(list, 'values')).find(({ value }) => value === 0)!;
    const idx = read('positions.idx');
    idx[slot.spans[0].start / 8] ^= 1;
    const file = open(idx, read('positions.term'));
    assert.deepEqual(problemsOf(file.streamOf(list, 'values')), ['block-maximum']);
    assert.equal(valuesOf(file.streamOf(list, 'values'))[128], 385);
    assert.deepEqual(structureProblemsOf(file), ['checksum']);
  });

  it('reads what is left of a cut file', () => {
    const file = open(read('fields.idx').subarray(0, 1000), read('fields.term'));
    assert.deepEqual(structureProblemsOf(file), ['truncated']);
    assert.deepEqual(valuesOf(file.streamOf(3, 'values')), trueLists('fields')[3].values);
    assert.deepEqual(problemsOf(file.streamOf(file.listCount - 1, 'values')), ['truncated']);
  });

  it('says what is wrong with the files that it cannot read', () => {
    const [idx, term] = [read('positions.idx'), read('positions.term')];
    const later = Buffer.from(idx.toString('latin1').replace('version":7', 'version":8'), 'latin1');
    assert.throws(() => open(later, term), /tantivy 0\.27\.0 in index format 8\. Only index formats/);
    assert.throws(() => openIndex('a.idx', { 'a.idx': idx }), /Put a\.term, from the same segment, beside/);
    assert.throws(() => open(idx, term.subarray(0, 500)), /\.term file .* is cut short/);
    assert.throws(() => openIndex('a.term', { 'a.term': term }), /Open the segment's \.idx file/);
    assert.deepEqual(structureProblemsOf(open(idx, read('ids-only.term'))), ['offset']);
  });

  it('names the sstable dictionary as one that it does not read', () => {
    const term = read('positions.term');
    const [field] = readDirectory(readFooter(memorySource(term))!.body).values();
    term[field.to - 4] = 2;
    assert.throws(() => open(read('positions.idx'), term), /sstable dictionary.*Only the default FST/);
  });

  it('survives damage to either file', () => {
    const random = new Random(1);
    for (let round = 0; round < 120; round++) {
      const name = round % 4 === 0 ? random.pick(FIXTURES) : 'fields';
      const files: Record<string, Uint8Array> = {
        'a.idx': read(`${name}.idx`),
        'a.term': read(`${name}.term`),
      };
      const victim = random.pick(Object.keys(files));
      files[victim] = mutated(files[victim], random);
      assertSurvives(inputOf('a.idx', files), random);
    }
  });
});
