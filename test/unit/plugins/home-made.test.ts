import assert from 'node:assert/strict';
import { type CodecDefinition, encode, registerCodec } from '../../../src/core';
import { detectPostings } from '../../../src/core/analysis/detect-postings';
import { memorySource } from '../../../src/core/bits/source';
import { finish } from '../../../src/core/work';
import {
  inventTerms,
  lexiconFile,
  openWritten,
  partsOf,
  readAll,
  tsvOf,
  writeIndex,
} from '../../support/home-made-writer';

const TERMS = inventTerms(12, 1, 100);
const postings = 'ids,freqs';
const { bytes, rows } = writeIndex(TERMS, { spec: 'leb128:gaps=diff', postings });

describe('a plugin', () => {
  let remove: () => void;
  const use = (members: Omit<CodecDefinition<{ last: number }>, 'id'>) =>
    (remove = registerCodec({ id: 'mine', ...members }));
  afterEach(() => remove());

  it('reads the lists of a lexicon', () => {
    use({ unit: (r) => r.emit(r.varint('number')) });
    const file = openWritten(bytes, { spec: 'mine:gaps=diff', postings, count: undefined }, tsvOf(rows));
    assert.deepEqual([readAll(file), file.diagnostics], [partsOf(TERMS, postings), []]);
  });

  it('is doubted where it adds the frequencies to the ids', () => {
    use({ state: { last: 0 }, unit: (r, state) => r.emit((state.last += Number(r.varint('gap')))) });
    const file = openWritten(bytes, { spec: 'mine', postings, count: undefined }, tsvOf(rows));
    assert.match(file.diagnostics[0].message, /frequencies rise .* mine adds up its numbers itself/);
    const { doubt } = finish(detectPostings(memorySource(bytes), lexiconFile(tsvOf(rows)), { spec: 'mine' }));
    assert.match(doubt ?? '', /frequencies rise/);
  });

  it('is told how to say that a helper reads its count', () => {
    const readCount: NonNullable<CodecDefinition['header']> = (r) => r.setCount(r.bits(8, 'count'));
    const codec: Parameters<typeof use>[0] = {
      header: (...given) => readCount(...given),
      unit: (r) => r.emit(r.bits(8, 'a')),
    };
    const open = () =>
      openWritten(Uint8Array.of(2, 5, 6, 1, 9), { spec: 'mine', repeat: true, count: undefined });
    use(codec);
    assert.throws(open, /count: 'stored'/);
    remove();
    use({ ...codec, count: 'stored' });
    assert.deepEqual(readAll(open()), [[[5, 6]], [[9]]]);
  });

  it('is told of domains where its own gaps turn out negative', () => {
    use({
      unit: (r) => r.emit(r.bits(8, 'a')),
      encode: ([one, two], w) => w.bits(8, Number(two) - Number(one)),
    });
    assert.throws(() => encode([5, 2], 'mine'), /-3 does not fit.*order: 'non-decreasing'/);
  });

  it('cannot write in a byte order that is misspelt', () => {
    use({
      unit: (r) => r.emit(r.uint(16, 'little', 'a')),
      encode: ([value], w) => w.uint(16, 'be' as 'big', value),
    });
    assert.throws(() => encode([1], 'mine'), /byte order must be/);
  });
});
