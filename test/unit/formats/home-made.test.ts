import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkFile } from '../../../src/core/analysis/check';
import { diffFiles } from '../../../src/core/analysis/diff';
import { convertToContainer } from '../../../src/core/convert/convert';
import { explainWindow } from '../../../src/core/decode/window';
import type { IndexFile } from '../../../src/core/formats/format';
import { loneInput, openContainer } from '../../../src/core/formats/open';
import { parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import {
  type Row,
  type Writing,
  inventTerms,
  openWritten,
  partsOf,
  readAll,
  tsvOf,
  writeIndex,
} from '../../support/home-made-writer';
import { assertTiled } from '../../support/index-checks';
import { assertAnswersQueries, assertSeeksLikeReading, explainAll } from '../../support/stream-checks';
import { testDataOrSkip } from '../../support/testdata';

const TERMS = inventTerms(16, 1, 300);
const POSITIONAL = 'ids,freqs,positions';
const WITH_LENGTHS = { term: 'name', offset: 'offset', df: 'count', length: 'length' } as const;

const problemsOf = (file: IndexFile) => finish(checkFile(file)).diagnostics;

function opened(writing: Writing, terms = TERMS) {
  const { bytes, rows } = writeIndex(terms, writing);
  return openWritten(bytes, writing as { spec: string; count: undefined }, tsvOf(rows));
}

describe('a home-made index', () => {
  const writings: Writing[] = [
    { spec: 'vbyte:groups=high-first,stop=1,gaps=diff', postings: 'ids,freqs' },
    { spec: 'leb128:gaps=diff-1', postings: POSITIONAL },
    { spec: 'gamma:gaps=diff', postings: 'ids+freqs' },
    { spec: 'gamma:gaps=diff', postings: 'ids+freqs', runs: 'aligned' },
    { spec: 'unary:gaps=diff', postings: 'ids+freqs', runs: 'aligned' },
    { spec: 'delta:gaps=diff', postings: POSITIONAL, inBits: true },
    { spec: 'rice:order=lsb,gaps=diff', postings: 'ids+freqs', inBits: true },
    { spec: 'gamma:unary=ones,gaps=diff', postings: 'ids', inBits: true },
    { spec: 'gamma:word=32,gaps=diff', postings: 'ids,freqs' },
    { spec: 'simple9:gaps=diff', postings: 'ids+freqs' },
    { spec: 'simple9:gaps=diff', postings: 'ids+freqs', runs: 'joined' },
    { spec: 'simple16:gaps=diff', postings: POSITIONAL },
    { spec: 'fastpfor-simple9:gaps=diff', postings: 'ids+freqs' },
    { spec: 'optpfor:gaps=diff', postings: 'ids+freqs', runs: 'joined' },
    { spec: 'streamvbyte:gaps=diff', postings: 'ids,freqs' },
    { spec: 'plain', postings: POSITIONAL },
    { spec: 'elias-fano', postings: 'ids' },
    { spec: 'hybrid:block=32', postings: 'ids', inBits: true },
    { spec: 'opt-vbyte', postings: 'ids', inBits: true },
  ];
  for (const writing of writings) {
    it(`is read and explained as ${Object.values(writing).join(' ')}`, () => {
      const file = opened(writing);
      const expected = partsOf(TERMS, writing.postings);
      assert.deepEqual(readAll(file), expected);
      assert.deepEqual(problemsOf(file), []);
      assertTiled(file.regions());
      for (const [part, { id }] of file.parts.entries()) {
        const stream = file.streamOf(0, id);
        assert.equal(stream.count, expected[0][part].length);
        assert.deepEqual([...explainAll(stream).values], expected[0][part]);
        assertSeeksLikeReading(stream, expected[0][part].length);
      }
      assertAnswersQueries(file.streamOf(0, 'values'), expected[0][0], true);
    });
  }

  it('is counted from its lengths, without the unused slots of a last word', () => {
    for (const postings of ['ids', 'ids,freqs', 'ids+freqs', POSITIONAL]) {
      const choice = { spec: 'simple9:gaps=diff', postings };
      const { bytes, rows } = writeIndex(TERMS, choice);
      const file = openWritten(
        bytes,
        choice,
        tsvOf(rows, { term: 'name', offset: 'offset', size: 'length' }),
      );
      assert.deepEqual([readAll(file), problemsOf(file)], [partsOf(TERMS, postings), []]);
    }
  });

  it('warns where only counts could tell the last values from padding', () => {
    const choice = { spec: 'simple9:gaps=diff-1', postings: 'ids' };
    const { bytes, rows } = writeIndex(TERMS, choice);
    const file = openWritten(bytes, choice, tsvOf(rows, { term: 'name', offset: 'offset', bytes: 'length' }));
    assert.match(file.diagnostics[0].message, /cannot be told from padding/);
  });

  it('warns where the numbers show that ids and frequencies stand in the other order', () => {
    const doubtsOf = (spec: string, written: string, postings: string) => {
      const { bytes, rows } = writeIndex(TERMS, { spec, postings: written, runs: 'joined' });
      return openWritten(bytes, { spec, postings }, tsvOf(rows)).diagnostics.map(({ message }) => message);
    };
    for (const spec of ['leb128:gaps=diff', 'gamma:gaps=diff', 'simple9:gaps=diff']) {
      assert.match(doubtsOf(spec, 'ids,freqs', 'ids+freqs').join(), /The form may be "ids,freqs"/, spec);
      assert.match(doubtsOf(spec, 'ids+freqs', 'ids,freqs').join(), /The form may be "ids\+freqs"/, spec);
      for (const form of ['ids,freqs', 'ids+freqs']) assert.deepEqual(doubtsOf(spec, form, form), []);
    }
  });

  it('takes a bias for the frequencies too, unless that would make one zero', () => {
    const spec = 'leb128:gaps=diff,bias=1';
    const read = (...bytes: number[]) =>
      readAll(openWritten(Uint8Array.from(bytes), { spec, postings: 'ids,freqs' }));
    assert.deepEqual(read(1, 2, 4, 3), [
      [
        [0, 3],
        [1, 2],
      ],
    ]);
    assert.deepEqual(read(1, 1, 4, 3), [
      [
        [0, 3],
        [1, 3],
      ],
    ]);
  });

  it('says what each number is under the tab of every part', () => {
    const file = openWritten(Uint8Array.of(5, 2, 7, 3, 4, 1, 9), {
      spec: 'plain:width=8,gaps=diff',
      postings: POSITIONAL,
    });
    const shown = (part: string) =>
      explainWindow(file.streamOf(0, part), 0).units.flatMap(({ fields }) =>
        fields.map((field) => [field.part?.name, field.value ?? field.label]),
      );
    assert.deepEqual(shown('values'), [
      [undefined, 0],
      ['frequency', '×2'],
      ['position', '@7'],
      ['position', '@10'],
      [undefined, 1],
      ['frequency', '×1'],
      ['position', '@9'],
    ]);
    assert.deepEqual(
      shown('positions').map(([, text]) => text),
      ['+5', '×2', 0, 1, '+4', '×1', 2],
    );
  });

  it('folds the positions of a very frequent term under the tab of its ids', () => {
    const positions = Array.from({ length: 500 }, (_, at) => at + 1);
    const term = { name: 'the', ids: [1, 2], freqs: [500, 500], positions: [positions, positions] };
    const { units, values } = explainWindow(
      opened({ spec: 'leb128:gaps=diff', postings: POSITIONAL }, [term]).streamOf(0, 'values'),
      0,
    );
    assert.deepEqual(
      values.map(({ value }) => value),
      ['1', '2'],
    );
    assert.ok(units.length < 20);
    assert.equal(
      units.flatMap(({ fields }) => fields).reduce((sum, { length }) => sum + length, 0),
      1006 * 8,
    );
  });

  it('is converted to a container that has the same lists', () => {
    const file = opened(writings[0]);
    const container = openContainer(loneInput(finish(convertToContainer(file, {}, parseLayout('gamma')))))!;
    const { verdict, pairedBy } = finish(diffFiles(file, container));
    assert.deepEqual([verdict, pairedBy], ['same-values', 'name']);
  });

  it('refuses a layout that cannot hold the form', () => {
    assert.throws(
      () => openWritten(new Uint8Array(4), { spec: 'elias-fano', postings: 'ids,freqs' }),
      /only sorted lists/,
    );
    assert.throws(
      () => openWritten(new Uint8Array(4), { spec: 'vbyte', postings: 'freqs' }),
      /is not a form/,
    );
  });

  describe('without a lexicon', () => {
    const cases: [Writing, string, string?][] = [
      [{ spec: 'simple9:gaps=diff', postings: 'ids', count: 'u32' }, 'simple9:gaps=diff,header=u32'],
      [{ spec: 'simple9:gaps=diff', postings: 'ids+freqs', count: 'u32' }, 'simple9:gaps=diff,header=u32'],
      [{ spec: 'leb128:gaps=diff', postings: POSITIONAL, count: 'first' }, 'leb128:gaps=diff,header=varint'],
      [{ spec: 'vbyte:gaps=diff,header=u32', postings: 'ids,freqs' }, 'vbyte:gaps=diff,header=u32'],
      [
        { spec: 'gamma:gaps=diff', postings: 'ids,freqs', count: 'first', inBits: true },
        'gamma:gaps=diff',
        ':count=first',
      ],
      [{ spec: 'bic', postings: 'ids' }, 'bic'],
    ];
    for (const [writing, spec, options = ''] of cases) {
      it(`is read list after list as ${writing.postings} in ${spec}`, () => {
        const file = openWritten(writeIndex(TERMS, writing).bytes, {
          spec,
          postings: writing.postings + options,
          repeat: true,
        });
        assert.deepEqual([readAll(file), problemsOf(file)], [partsOf(TERMS, writing.postings), []]);
      });
    }

    it('names the header that is missing from the spec, and says where lists are lost', () => {
      const { bytes } = writeIndex(TERMS, cases[0][0]);
      assert.throws(
        () => openWritten(bytes, { spec: 'simple9', repeat: true }),
        /read as simple9:header=u32\./,
      );
      const cut = openWritten(bytes.subarray(0, -4), { spec: cases[0][1], repeat: true });
      assert.match(problemsOf(cut)[0].message, /end of list 15 cannot be found/);
    });
  });

  describe('whose lexicon disagrees with it', () => {
    const faults: Record<string, [(rows: Row[]) => unknown, RegExp]> = {
      'a count that is too small': [(rows) => rows[5].count--, /ends early|not zero/],
      'a count that is too large': [(rows) => rows[5].count++, /ends late/],
      'a missing row': [(rows) => rows.splice(6, 1), /hole/],
      'a missing last row': [(rows) => rows.pop(), /hole/],
      'two rows at one offset': [(rows) => (rows[6].offset = rows[5].offset), /overlap/],
      'an offset past the end': [(rows) => (rows[15].offset += 900), /past its end/],
    };
    const kinds = [
      writings[0],
      writings[1],
      writings[2],
      writings[5],
      { spec: 'simple9:gaps=diff', postings: 'ids' },
    ];
    for (const [name, [spoil, message]] of Object.entries(faults)) {
      it(`is found to have ${name}`, () => {
        for (const [writing, columns] of kinds.flatMap((kind) => [[kind], [kind, WITH_LENGTHS]] as const)) {
          const { bytes, rows } = writeIndex(TERMS, writing);
          spoil(rows);
          const errors = problemsOf(
            openWritten(bytes, { spec: writing.spec, postings: writing.postings }, tsvOf(rows, columns)),
          ).filter(({ severity }) => severity === 'error');
          assert.match(errors.map((error) => error.message).join(), message, writing.spec);
          assert.ok(errors.length <= 4, writing.spec);
        }
      });
    }

    it('passes padding to a common boundary, empty lists and a short file header', () => {
      const lists = Array.from({ length: 8 }, (_, list) => [list + 1, 2, 0, 0]);
      const rows = lists.map((_, list) => `t${list},${4 + 4 * list},2,2`);
      const file = openWritten(
        Uint8Array.from([7, 7, 7, 7, ...lists.flat()]),
        { spec: 'leb128' },
        ['term,offset,df,bytes', 'none,8,0,0', ...rows].join('\n'),
      );
      assert.deepEqual(
        problemsOf(file).map(({ severity, found }) => [severity, found]),
        [['warning', '4 bytes in none']],
      );
    });
  });

  it('reads the examples of the test data', function () {
    const folder = testDataOrSkip(this, 'home-made');
    const read = (name: string) => readFileSync(join(folder, name));
    const lines = read('expected.tsv').toString().trimEnd().split('\n').slice(1);
    const expected = lines.map((line) =>
      line
        .split('\t')
        .slice(1)
        .map((cell) => cell.split(/[ ;]/).map(Number)),
    );
    for (const [name, lexicon, spec, postings] of [
      ['pairs', 'lex', 'vbyte:groups=high-first,stop=1,gaps=diff', 'ids,freqs'],
      ['positional', 'json', 'leb128:gaps=diff', POSITIONAL],
      ['halves', 'csv', 'gamma:gaps=diff', 'ids+freqs'],
      ['counted', '', 'simple9:header=u32,gaps=diff', 'ids'],
    ]) {
      const file = openWritten(
        read(`${name}.idx`),
        { spec, postings, repeat: !lexicon },
        lexicon ? read(`${name}.${lexicon}`) : undefined,
      );
      assert.deepEqual(
        [readAll(file), problemsOf(file)],
        [expected.map((parts) => parts.slice(0, file.parts.length)), []],
      );
    }
  });
});
