import assert from 'node:assert/strict';
import { lexiconsBeside } from '../../../src/core/formats/home-made/lexicon/find';
import {
  type Row,
  inventTerms,
  openWritten,
  partsOf,
  readAll,
  tsvOf,
  writeIndex,
} from '../../support/home-made-writer';
import { inputOf } from '../../support/index-checks';

const TERMS = inventTerms(12, 2, 600);
const CHOICE = { spec: 'leb128:gaps=diff', postings: 'ids,freqs' };
const { bytes, rows } = writeIndex(TERMS, CHOICE);

const lines = (line: (row: Row, at: number) => string, from = rows) => from.map(line).join('\n');
const byTerm = (value: (row: Row) => unknown) =>
  Object.fromEntries(rows.map((row) => [row.name, value(row)]));
const namesIn = (lexicon: string | Uint8Array) => {
  const file = openWritten(bytes, CHOICE, lexicon);
  assert.deepEqual(readAll(file), partsOf(TERMS, CHOICE.postings));
  return rows.map((_, list) => file.nameOf(list));
};

describe('a lexicon', () => {
  const forms: Record<string, string | Uint8Array> = {
    'TSV with a header': tsvOf(rows),
    'other headings, in another order': tsvOf(rows, {
      Size: 'length',
      DocFreq: 'count',
      Word: 'name',
      Start: 'offset',
    }),
    'rows in any order': tsvOf(rows.toReversed(), { word: 'name', pos: 'offset', count: 'count' }),
    'a length that is a count': tsvOf(rows, { term: 'name', offset: 'offset', length: 'count' }),
    'unknown headings': tsvOf(rows, { wort: 'name', anzahl: 'count', stelle: 'offset' }),
    'offsets alone': tsvOf(rows, { term: 'name', offset: 'offset' }),
    'CSV without a header': lines((row) => `${row.name},${row.count},${row.offset}`),
    'lengths without a header': lines((row) => `${row.length} ${row.offset} ${row.name}`),
    'all columns without a header': lines((row) => `${row.name};${row.length};${row.count};${row.offset}`),
    'bits without a header': lines((row) => `${row.name},${8 * row.offset},${row.count}`),
    ends: `term,start,end\n${lines((row) => `${row.name},${row.offset},${row.offset + row.length}`)}`,
    'a total of frequencies beside the count': `term,cf,df,offset\n${lines((row) => `${row.name},${2 * row.count},${row.count},${row.offset}`)}`,
    'a title, a comment and grouped digits': `My index\n\n# term,offset,df\n${lines((row) => `"${row.name}","${row.offset.toLocaleString('en')}",${row.count}.0`)}\n# end\n`,
    'UTF-16 with CRLF': Buffer.from(`\ufeff${tsvOf(rows).replaceAll('\n', '\r\n')}`, 'utf16le'),
    'JSON objects by term': JSON.stringify(
      byTerm((row) => ({ offset: row.offset, df: row.count })),
      undefined,
      1,
    ),
    'JSON arrays by term': JSON.stringify(byTerm((row) => [row.count, row.offset])),
    'JSON rows under a key': JSON.stringify({ documents: 3000, terms: rows }),
    'JSON arrays under a header': JSON.stringify([
      ['term', 'offset', 'df'],
      ...rows.map((row) => [row.name, row.offset, row.count]),
    ]),
    'JSON columns': JSON.stringify({
      terms: rows.map((row) => row.name),
      offsets: rows.map((row) => row.offset),
      df: rows.map((row) => row.count),
    }),
    'JSON Lines': lines((row) =>
      JSON.stringify({ word: row.name, byteOffset: row.offset, bytes: String(row.length) }),
    ),
    'JSON Lines of arrays': lines((row) => JSON.stringify([row.name, row.offset, row.count])),
    'JSON Lines by term': lines((row) =>
      JSON.stringify({ [row.name]: { start: row.offset, count: row.count } }),
    ),
  };
  for (const [name, lexicon] of Object.entries(forms)) {
    it(`may be ${name}`, () =>
      assert.deepEqual(
        namesIn(lexicon),
        rows.map((row) => row.name),
      ));
  }

  it('takes any text as a term', () => {
    const names = [
      '#',
      '"',
      '1990',
      'null',
      'term',
      "it's",
      'água',
      'new york',
      '[',
      '__proto__',
      '"x',
      '007',
    ];
    const named = rows.map((row, at) => ({ ...row, name: names[at] }));
    assert.deepEqual(namesIn(tsvOf(named)), names);
    assert.deepEqual(namesIn(lines((row) => `${row.name},${row.offset},${row.count}`, named)), names);
    const quoted = ['a,b', 'say "hi"', 'two\nlines', ...names.slice(3)];
    assert.deepEqual(
      namesIn(lines((row, at) => `"${quoted[at].replaceAll('"', '""')}",${row.offset},${row.count}`)),
      quoted,
    );
  });

  it('names its lists by numbers where it has no words', () => {
    assert.deepEqual(
      namesIn(lines((row, at) => `${at + 100},${row.offset},${row.count}`)),
      rows.map((_, at) => String(at + 100)),
    );
  });

  it('is warned of where its names may be in another code page', () => {
    const { diagnostics } = openWritten(
      bytes,
      CHOICE,
      Buffer.from(tsvOf(rows).replace('term0', 'água'), 'latin1'),
    );
    assert.match(diagnostics[0].message, /Save it as UTF-8/);
  });

  it('asks where the data does not show what the columns mean', () => {
    const unclear = lines((row) => `${row.name},${row.offset},${3 * row.length + 1}`);
    assert.throws(() => openWritten(bytes, CHOICE, unclear), /does not say what its columns mean/);
    assert.deepEqual(
      readAll(openWritten(bytes, { ...CHOICE, columns: 'name,offset,-' }, unclear)),
      partsOf(TERMS, CHOICE.postings),
    );
    assert.throws(
      () => openWritten(Uint8Array.of(1, 2, 3), { spec: 'leb128' }, 'term,start,pos\na,0,0\nb,1,2\n'),
      /both as/,
    );
  });

  it('is refused with the line and the cause', () => {
    const refusals: [string, RegExp][] = [
      ['term,offset,df\na,0,1\nb,2,x\nc,4,1\nd,6,1', /line 3, column "df": "x" is not an integer/],
      ['term,offset,df\na,0,1\nb,-2,1\nc,4,1', /line 3, column "offset": "-2" is not a number from 0/],
      ['term,offset,df\na,0,1\nb,2\nc,4,1\nd,6,1', /line 3: "b,2" has 2 cells/],
      ['term,offset,df\na,0,1\n1,000,2,1\nc,4,1\nd,6,1', /line 3: .* in quotation marks/],
      [
        '{"a": {"offset": 0, "df": 1}, "b": {"offset": 2}}',
        /entry 2 \("b"\), column "df": the number is missing/,
      ],
      ['{"offset": 0}\n{"offset": 2,}\n', /line 2: .* is not valid JSON/],
      ['term,df\na,1', /no column of offsets/],
      ['alpha\nbeta\n', /hold no numbers/],
      ['', /is empty/],
    ];
    for (const [lexicon, message] of refusals)
      assert.throws(() => openWritten(bytes, CHOICE, lexicon), message);
  });

  it('is found beside its index, and a file of values is not', () => {
    const text = (content: string) => Buffer.from(content);
    const files = {
      'a.idx': bytes,
      'a.txt': text('1\n5\n9\n'),
      'a.csv': text('id,tf\n1,2\n5,1\n'),
      'a.lex': text(tsvOf(rows)),
      'dictionary.json': text(JSON.stringify(rows)),
      'b.lex': text(tsvOf(rows)),
    };
    assert.deepEqual(lexiconsBeside(inputOf('a.idx', files)), ['a.lex', 'dictionary.json']);
  });
});
