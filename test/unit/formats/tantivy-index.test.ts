import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../../scripts/detection/random';
import { checkFile } from '../../../src/core/analysis/check';
import { diffFiles } from '../../../src/core/analysis/diff';
import { pathOf } from '../../../src/core/formats/format';
import { findListNamed } from '../../../src/core/formats/names';
import { valuesFile } from '../../../src/core/formats/values';
import { IntList } from '../../../src/core/int-list';
import { finish } from '../../../src/core/work';
import { assertCovered, fieldsOf, problemsOf, valuesOf } from '../../support/codec-checks';
import { assertSurvives, inputOf, mutated, openIndex, structureProblemsOf } from '../../support/index-checks';

const FOLDER = join(__dirname, '../../fixtures/tantivy/whole');
const NAMES = readdirSync(FOLDER);
const nameOf = (ending: string) => NAMES.find((name) => name.endsWith(ending))!;
const filesBut = (...endings: string[]): Record<string, Uint8Array> =>
  Object.fromEntries(
    NAMES.filter((name) => !endings.some((ending) => name.endsWith(ending))).map((name) => [
      name,
      readFileSync(join(FOLDER, name)),
    ]),
  );
const open = (files = filesBut()) => openIndex(nameOf('.idx'), files);
const linesOf = (name: string) => readFileSync(join(FOLDER, name), 'utf8').split('\n').slice(0, -1);
const TRUTH = linesOf('lists.tsv').map((line) =>
  line
    .split('\t')
    .slice(2)
    .map((part) => (part === '' ? [] : part.split(',').map(Number))),
);

describe('a tantivy segment among the other files of its index', () => {
  it('has the ids, frequencies and positions that tantivy reads', () => {
    const file = open();
    assert.deepEqual(
      file.parts.map(({ id }) => id),
      ['values', 'frequencies', 'positions'],
    );
    assert.deepEqual(
      TRUTH.map((_, list) => file.parts.map(({ id }) => valuesOf(file.streamOf(list, id)))),
      TRUTH,
    );
    assert.deepEqual(finish(checkFile(file)).diagnostics, []);
  });

  it('explains every bit of the positions once', () => {
    const file = open();
    const end = file.regions().findLast(({ parts }) => parts.includes('positions'))!.to;
    assertCovered(
      TRUTH.flatMap((_, list) => fieldsOf(file.streamOf(list, 'positions'))),
      0,
      end,
    );
  });

  it('names fields and writes terms as the schema says', () => {
    const file = open();
    assert.deepEqual(pathOf(file, 2), ['title', 'water']);
    assert.deepEqual(TRUTH.map((_, list) => file.nameOf(list)).slice(-6), [
      'true (sold)',
      '9223372036854775808 (huge)',
      '9223372036854775809 (huge)',
      '0x6162 (bytes)',
      'size:7 (json)',
      'size:"7" (json)',
    ]);
    assert.match(fieldsOf(file.header!())[0].meaning, /field 0 \("title", of type text\)/);
    assert.equal(open(filesBut('meta.json')).nameOf(TRUTH.length - 1), 'size:"7" (field 6)');
  });

  it('finds a list by its term where one field has it, and by its released name', () => {
    const file = open();
    const find = (name: string) => finish(findListNamed(file, name));
    assert.deepEqual(
      ['water', 'water (field 0)', '1 (field 3)', 'ab (field 5)', 'size:7 (field 6)', 'wat'].map(find),
      [2, 2, 18, 21, 22, undefined],
    );
    assert.throws(() => find('every'), /"every \(title\)", "every \(body\)"/);
  });

  it('has the same values as a file that bears its released names', () => {
    const file = open();
    const converted = valuesFile(
      TRUTH.map(([ids], list) => ({ name: file.formerNameOf!(list), values: IntList.from(ids) })),
    );
    assert.equal(finish(diffFiles(converted, file)).verdict, 'same-values');
  });

  it('pairs its lists with the few that the first release converted', () => {
    const converted = valuesFile([
      { name: 'ab (field 5)', values: IntList.from(TRUTH[21][0]) },
      { name: 'water (field 0)', values: IntList.from(TRUTH[2][0]) },
    ]);
    const { totals } = finish(diffFiles(converted, open()));
    assert.deepEqual([totals['same-values'], totals['left-only']], [2, 0]);
  });

  it('marks the deleted documents, with or without meta.json', () => {
    for (const file of [open(), open(filesBut('meta.json'))]) {
      const { deletions } = file.streamOf(0, 'values');
      const ids = Array.from({ length: 400 }, (_, id) => id);
      assert.deepEqual(
        ids.filter((id) => deletions?.has(id)),
        linesOf('deleted.tsv').map(Number),
      );
    }
  });

  it('warns of a file that it cannot use, and reads the lists without it', () => {
    for (const ending of ['meta.json', '.pos', '.del']) {
      const files = filesBut();
      files[nameOf(ending)] = files[nameOf(ending)].subarray(0, 100);
      const file = open(files);
      assert.deepEqual(
        file.diagnostics.map(({ severity, message }) => [severity, message.split(' ')[0]]),
        [['warning', nameOf(ending)]],
      );
      assert.deepEqual(valuesOf(file.streamOf(0, 'values')), TRUTH[0][0]);
    }
  });

  it('does not guess at names that are not UTF-8', () => {
    const files = filesBut();
    files['meta.json'] = Buffer.from(files['meta.json'].toString().replace('title', 'títle'), 'latin1');
    assert.deepEqual([pathOf(open(files), 0)[0], open(files).diagnostics.length], ['field 0', 1]);
  });

  it('reports positions that do not fit the frequencies, and checks the files that hold them', () => {
    const files = filesBut();
    files[nameOf('.pos')][open().streamOf(0, 'positions').end / 8 - 2] &= 0x7f;
    files[nameOf('.del')][4] ^= 1;
    assert.ok(problemsOf(open(files).streamOf(0, 'positions')).includes('count'));
    assert.deepEqual(structureProblemsOf(open(files)), ['checksum', 'checksum', 'count']);
  });

  it('survives damage to any file', () => {
    const random = new Random(1);
    for (let round = 0; round < 150; round++) {
      const files = filesBut('.tsv');
      const victim = random.pick(Object.keys(files));
      files[victim] = mutated(files[victim], random);
      assertSurvives(inputOf(nameOf('.idx'), files), random);
    }
  });
});
