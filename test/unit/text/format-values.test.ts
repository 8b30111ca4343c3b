import assert from 'node:assert/strict';
import { IntList } from '../../../src/core/int-list';
import { MAX_UINT64 } from '../../../src/core/integers';
import { type ExportedList, formatLists, type ListFormat } from '../../../src/core/text/format-values';
import { parseNumbers } from '../../../src/core/text/numbers';

const water: ExportedList = {
  index: 4,
  name: 'wa"ter\n',
  values: IntList.from([3, 17]),
  frequencies: IntList.from([1, 2]),
};
const wide: ExportedList = { index: 5, values: IntList.from([1, MAX_UINT64]) };

const exported = (lists: ExportedList[], format: ListFormat): string =>
  [...formatLists(lists, format)].join('');

describe('formatLists', () => {
  it('writes one list as bare lines, and heads each of several', () => {
    assert.equal(exported([wide], 'text'), `1\n${MAX_UINT64}\n`);
    assert.equal(
      exported([water, wide], 'text'),
      `# list 4 "wa\\"ter\\n"\n3\t1\n17\t2\n# list 5\n1\n${MAX_UINT64}\n`,
    );
  });

  it('writes a CSV row for each value', () => {
    const rows = ['4,"wa""ter\n",0,3,1', '4,"wa""ter\n",1,17,2', '5,,0,1,', `5,,1,${MAX_UINT64},`];
    assert.equal(exported([water, wide], 'csv'), `list,name,index,value,frequency\n${rows.join('\n')}\n`);
  });

  it('marks the names that a spreadsheet would run or convert', () => {
    const rowOf = (name: string): string => exported([{ ...wide, name }], 'csv').split('\n')[1];
    for (const name of [
      '=1+1',
      '+1',
      '-a',
      '@SUM(A1)',
      '\t=1',
      '007',
      '1e5',
      '.5',
      '$5',
      '1/2',
      'SEPT2',
      'mar-1',
      'TRUE',
    ]) {
      assert.equal(rowOf(name), `5,"'${name}",0,1,`);
    }
    for (const name of ['march', 'a=b', 'truer']) assert.equal(rowOf(name), `5,"${name}",0,1,`);
  });

  it('writes JSON that stays exact in any reader', () => {
    assert.deepEqual(JSON.parse(exported([water, wide], 'json')), [
      { index: 4, name: 'wa"ter\n', values: [3, 17], frequencies: [1, 2] },
      { index: 5, values: ['1', String(MAX_UINT64)] },
    ]);
    assert.deepEqual(JSON.parse(exported([], 'json')), []);
  });

  it('streams a long list in small pieces that read back', () => {
    const values = IntList.from(Array(100_000).keys());
    for (const [format, column] of [['text'], ['csv', 'value'], ['json']] as [ListFormat, string?][]) {
      const pieces = [...formatLists([{ index: 0, name: 'n', values }], format)];
      assert.ok(pieces.every((piece) => piece.length < 2 ** 18));
      assert.equal(parseNumbers(pieces.join(''), { column }).firstDifference(values), -1);
    }
  });
});
