import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../../scripts/detection/random';
import { detectPostings } from '../../../src/core/analysis/detect-postings';
import { memorySource } from '../../../src/core/bits/source';
import { finish } from '../../../src/core/work';
import {
  type Writing,
  inventTerms,
  lexiconFile,
  openWritten,
  partsOf,
  readAll,
  tsvOf,
  writeIndex,
} from '../../support/home-made-writer';
import { testDataOrSkip } from '../../support/testdata';

const TERMS = inventTerms(30, 3, 300);
const detect = (bytes: Uint8Array, lexicon: string | Uint8Array, spec?: string) =>
  finish(detectPostings(memorySource(bytes), lexiconFile(lexicon), { spec }));

describe('detection of lists that follow each other', () => {
  const detectRepeated = (bytes: Uint8Array) => finish(detectPostings(memorySource(bytes), undefined));
  const writings: Writing[] = [
    { spec: 'simple9:gaps=diff', postings: 'ids' },
    { spec: 'leb128:gaps=diff', postings: 'ids,freqs' },
    { spec: 'gamma:gaps=diff', postings: 'ids+freqs' },
  ];
  for (const writing of writings) {
    it(`reads ${writing.postings} in ${writing.spec} rightly`, () => {
      const { bytes } = writeIndex(TERMS, { ...writing, count: 'u32' });
      const { candidates, doubt } = detectRepeated(bytes);
      assert.equal(doubt, undefined);
      const { spec, postings } = candidates[0];
      assert.deepEqual(
        readAll(openWritten(bytes, { spec, postings, repeat: true })),
        partsOf(TERMS, writing.postings),
      );
    });
  }

  it('is not led astray by a chain that soon breaks', () => {
    const { bytes } = writeIndex(TERMS, { ...writings[0], count: 'u32' });
    const tooLong = Uint8Array.of(0, 0, 16, 0);
    assert.ok(detectRepeated(Buffer.concat([bytes, tooLong, new Random(1).bytes(200_000)])).doubt);
  });

  it('cannot tell from noise, from zeros, or from counts that any bytes spell', () => {
    const { bytes } = writeIndex(TERMS, { ...writings[1], count: 'first' });
    for (const input of [new Random(1).bytes(4000), new Uint8Array(400), bytes])
      assert.ok(detectRepeated(input).doubt);
  });
});

describe('detection with the help of a lexicon', function () {
  this.timeout(120_000);
  const writings: Writing[] = [
    { spec: 'vbyte:groups=high-first,gaps=diff-1', postings: 'ids+freqs' },
    { spec: 'delta:gaps=diff', postings: 'ids,freqs,positions', inBits: true },
    { spec: 'simple16:gaps=diff', postings: 'ids+freqs' },
    { spec: 'plain', postings: 'ids,freqs' },
  ];
  for (const writing of writings) {
    it(`reads ${writing.postings} in ${writing.spec} rightly`, () => {
      const { bytes, rows } = writeIndex(TERMS, writing);
      const { candidates, doubt } = detect(bytes, tsvOf(rows));
      assert.equal(doubt, undefined);
      const { spec, postings } = candidates[0];
      assert.deepEqual(
        readAll(openWritten(bytes, { spec, postings }, tsvOf(rows))),
        partsOf(TERMS, writing.postings),
      );
    });
  }

  it('finds each form under a known layout, even from lengths alone', () => {
    for (const postings of ['ids', 'ids,freqs', 'ids+freqs', 'ids,freqs,positions']) {
      const { bytes, rows } = writeIndex(TERMS, { spec: 'leb128:gaps=diff', postings });
      const { candidates, doubt } = detect(
        bytes,
        tsvOf(rows, { term: 'name', offset: 'offset', bytes: 'length' }),
        'leb128:gaps=diff',
      );
      assert.deepEqual([candidates[0].postings, doubt], [postings, undefined]);
    }
  });

  it('cannot tell from noise, or from a list that reads as well in two forms', () => {
    const { bytes, rows } = writeIndex(TERMS, writings[0]);
    assert.ok(detect(new Random(1).bytes(bytes.length), tsvOf(rows)).doubt);
    assert.match(
      detect(Uint8Array.of(1, 2, 3, 1), 'term,offset,df\na,0,2', 'leb128').doubt ?? '',
      /about as well/,
    );
  });

  it('finds the layouts of the examples in the test data', function () {
    const folder = testDataOrSkip(this, 'home-made');
    for (const [name, lexicon, ...expected] of [
      ['dense-start', 'lex', 'vbyte:groups=high-first,stop=1,gaps=diff', 'ids,freqs'],
      ['positional', 'json', 'leb128:gaps=diff', 'ids,freqs,positions'],
      ['halves', 'csv', 'gamma:gaps=diff', 'ids+freqs'],
    ]) {
      const { candidates, doubt } = detect(
        readFileSync(join(folder, `${name}.idx`)),
        readFileSync(join(folder, `${name}.${lexicon}`)),
      );
      assert.deepEqual([candidates[0].spec, candidates[0].postings, doubt], [...expected, undefined]);
    }
  });
});
