import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { inventTerms, tsvOf, writeIndex } from '../../support/home-made-writer';
import { Sandbox, lines } from './program';

describe('a home-made index on the command line', function () {
  this.timeout(120_000);
  const terms = inventTerms(12, 4, 200);
  const { bytes, rows } = writeIndex(terms, { spec: 'gamma:gaps=diff', postings: 'ids+freqs', inBits: true });
  const flags = '--lexicon a.lex --codec gamma:gaps=diff --postings ids+freqs';
  let box: Sandbox;
  before(() => {
    box = new Sandbox();
    box.write('a.idx', bytes);
    box.write('a.lex', tsvOf(rows));
  });

  it('converts the sample under a guessed layout, without changing a value', () => {
    cpSync(join(__dirname, '../../../samples/home-made'), box.folder, { recursive: true });
    box.output('encode orchard.idx --lexicon orchard.lex --codec elias-fano -o converted.idx');
    assert.match(box.output('diff orchard.idx converted.idx --lexicon orchard.lex'), /^same values/);
  });

  it('says what the data showed, and what is a guess', () => {
    const { stdout, stderr } = box.run(`decode a.idx ${flags} --name term3 --freqs`);
    assert.equal(stdout, lines(terms[3].freqs));
    assert.match(stderr, /--lexicon-columns name,bit-offset,count/);
    const report = JSON.parse(box.output('check a.idx --lexicon a.lex --codec gamma:gaps=diff --json'));
    assert.deepEqual([report.ok, report.layout.isGuess], [true, true]);
    box.refuses('lists a.idx --lexicon a.lex --codec simple9', /Cannot tell .* Give --postings/);
  });

  it('points to a lexicon beside a file whose layout it must guess', () => {
    assert.match(box.run('lists a.idx').stderr, /a.lex lies beside a.idx.*--lexicon/);
  });

  it('fails a check of a wrong lexicon, and writes over neither file', () => {
    box.write('b.lex', tsvOf(rows.toSpliced(4, 1)));
    const { status, stdout } = box.run(`check a.idx ${flags.replace('a.lex', 'b.lex')}`);
    assert.match(stdout, /"term3".* hole/);
    assert.equal(status, 1);
    for (const output of ['a.idx', 'a.lex'])
      box.refuses(`encode a.idx --lexicon a.lex --codec vbyte -o ${output}`, /Choose another output/);
  });

  it('diffs lists that follow each other against those of a lexicon, and guesses their layout', () => {
    box.write('b.idx', writeIndex(terms, { spec: 'simple9:gaps=diff', postings: 'ids', count: 'u32' }).bytes);
    const a = '--lexicon-a a.lex --codec-a gamma:gaps=diff --postings-a ids+freqs';
    assert.match(
      box.output(`diff a.idx b.idx ${a} --codec-b simple9:header=u32,gaps=diff --repeat`),
      /^same values/,
    );
    const { stdout, stderr } = box.run('decode b.idx --repeat --list 3');
    assert.equal(stdout, lines(terms[3].ids));
    assert.match(stderr, /The layout is a guess: --codec .*simple9.* --postings ids\n/);
  });
});
