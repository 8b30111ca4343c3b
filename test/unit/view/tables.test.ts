import assert from 'node:assert/strict';
import { explainWindow } from '../../../src/core/decode/window';
import { Folding } from '../../../webview/model/folding';
import { type Row, piecesOf } from '../../../webview/rows/row';
import { DIGITS, SCALES } from '../../../webview/rows/scales';
import { NO_FOLDS } from '../../../webview/rows/tables';
import { openIndex } from '../../support/index-checks';
import { containerBytes } from '../analysis/files';
import { series } from '../explanations/codec-examples';
import { FORMAT_EXAMPLES, sectionsOf } from '../explanations/format-examples';
import { drawn, windowOf } from './windows';

const HEADER = { ...NO_FOLDS, isHeader: true };

function textOf(row: Row): string {
  const { table } = row;
  if (!table)
    return piecesOf(row)
      .map(({ bits }) => bits)
      .join(' ');
  if (table.kind !== 'title') return table.cells.map(({ text }) => text).join(' | ');
  return [`${table.name} ${table.caption}`.trim(), ...piecesOf(row).map(({ label }) => label)].join(' | ');
}

function headerOf(name: string, scale = DIGITS as (typeof SCALES)[number]): Row[] {
  const [{ stream }] = sectionsOf(FORMAT_EXAMPLES.find((example) => example.name === name)!);
  return drawn(explainWindow(stream, 0), 1000, scale, HEADER).rows;
}

describe('bookkeeping', () => {
  const bytes = containerBytes('vbyte', [{ values: [3, 7] }]);
  const listIn = (file: Uint8Array) =>
    explainWindow(openIndex('a.idx', { 'a.idx': file }).streamOf(0, 'values'), 0);

  it('takes one line before the values of a segment, and one after', () => {
    assert.deepEqual(drawn(listIn(bytes)).rows.map(textOf), [
      'Segment 0 vbyte:gaps=diff-1 | layout 0 | count 2 | base 0 | bit length 16',
      '0 0000011 0 0000011',
      'Segment end | checksum good',
    ]);
  });

  it('shows the table and the bits of an entry at one click, and folds again', () => {
    const window = listIn(bytes);
    const folding = new Folding();
    const lines = () => drawn(window, 1000, DIGITS, folding.folds.value).rows.map(textOf);
    const count = { ...piecesOf(drawn(window).rows[0])[1], bit: 0 };
    folding.showBits(count, true);
    assert.deepEqual(lines().slice(0, 2), [
      'Segment 0 vbyte:gaps=diff-1',
      'offset | field | value | bytes | meaning',
    ]);
    assert.match(lines()[3], /^\w{6} \| count \| 2 \| 02 \| the segment holds 2 values$/);
    assert.equal(lines()[4], '00000010');
    folding.showBits(count, true);
    assert.match(lines()[4], /\| base \|/);
    folding.toggleTable(count);
    assert.equal(lines().length, 3);
  });

  it('is open where it has a problem', () => {
    const damaged = bytes.with(-1, bytes.at(-1)! ^ 1);
    assert.match(textOf(drawn(listIn(damaged)).rows.at(-1)!), /\| checksum \| wrong \|/);
  });

  it("puts a partition's directory entry on one row", () => {
    const values = series(120, (index) => (index < 100 ? index + (index >> 1) : 500 * index));
    const { rows } = drawn(windowOf('pef', values), 1200);
    const at = rows.findIndex((row) => textOf(row).startsWith('Partition 0'));
    assert.match(
      textOf(rows[at]),
      /\| cut 100 \| first value 0 \| upper bound 148 \| skip pointer \d+ \| type 1$/,
    );
    assert.ok(rows[at + 1].values.length > 0);
  });

  it("names a header's fields in words, with their values and bytes, at any scale", () => {
    for (const scale of SCALES) {
      const lines = headerOf('pisa-ef', scale).map(textOf);
      assert.equal(lines[3], '000008 | zero sampling | 9 | 09 | Elias-Fano samples one zero in 2^9');
    }
  });

  it('gives a field of a protocol buffer one line, with its tag', () => {
    assert.ok(
      headerOf('ciff')
        .map(textOf)
        .includes('000009 | docs | 100,000 | 28 a0 8d 06 | the whole collection has 100,000 documents'),
    );
  });

  for (const { name } of FORMAT_EXAMPLES.filter(({ shown }) => shown[0] === 'header')) {
    it(`is all that the header of ${name} shows`, () => {
      const rows = headerOf(name);
      assert.ok(rows.some(({ table }) => table?.kind === 'entry'));
      assert.deepEqual(rows.filter(({ table }) => !table).map(textOf), []);
    });
  }
});
