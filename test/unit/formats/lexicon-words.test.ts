import assert from 'node:assert/strict';
import {
  type Row,
  inventTerms,
  openWritten,
  partsOf,
  readAll,
  writeIndex,
} from '../../support/home-made-writer';

const WORDS = ['start', 'offset', 'count', 'term', 'length'];
const TERMS = inventTerms(12, 1, 100).map((term, at) => ({ ...term, name: WORDS[at] ?? term.name }));
const choice = { spec: 'leb128:gaps=diff', postings: 'ids,freqs', count: undefined };
const { bytes, rows } = writeIndex(TERMS, choice);

function columnsOf(lexicon: string) {
  const file = openWritten(bytes, choice, lexicon);
  assert.deepEqual([readAll(file), file.nameOf(1)], [partsOf(TERMS, choice.postings), 'offset']);
  return file.choice.columns;
}

const csvOf = (header: string, cellsOf: (row: Row, at: number) => unknown[]) =>
  [header, ...rows.map(cellsOf)].join('\n');

describe('the words of a lexicon', () => {
  it('are terms in an object of offsets, even those that could be headings', () => {
    const offsets = Object.fromEntries(rows.map(({ name, offset }) => [name, offset]));
    assert.equal(columnsOf(JSON.stringify(offsets)), 'name,offset');
  });

  it("do not make a count of a document's id", () => {
    const text = csvOf('term,doc_id,offset,freq', (row, at) => [
      row.name,
      TERMS[at].ids[0],
      row.offset,
      row.count,
    ]);
    assert.equal(columnsOf(text), 'name,-,offset,count');
  });

  it('may be "first" and "total" in the headings of a place and a count', () => {
    const text = csvOf('term,first_byte,total_bytes,total_docs', (row) => [
      row.name,
      row.offset,
      row.length,
      row.count,
    ]);
    assert.equal(columnsOf(text), 'name,offset,length,count');
  });
});
