import assert from 'node:assert/strict';
import type { Field } from '../../../src/core/decode/recorder';
import { type Window, explainWindow } from '../../../src/core/decode/window';
import { LABEL_CHARACTER, metricsOf } from '../../../webview/rows/metrics';
import { needsOf } from '../../../webview/rows/needs';
import { type Row, piecesOf } from '../../../webview/rows/row';
import { DIGITS, SCALES, type Scale } from '../../../webview/rows/scales';
import { tablesOf } from '../../../webview/rows/tables';
import { gutterOf } from '../../../webview/rows/text';
import { fieldsOf } from '../../support/codec-checks';
import { openWritten } from '../../support/home-made-writer';
import { series } from '../explanations/codec-examples';
import { GOLDENS } from '../explanations/goldens';
import { VIEW, drawn, windowOf } from './windows';

const bitsIn = (row: Row) =>
  piecesOf(row)
    .map(({ bits }) => bits)
    .join(' ');
const labelsIn = (row: Row) => piecesOf(row).map(({ label }) => label);
const indexesIn = (row: Row) => row.values.map(({ index }) => index);

function assertDrawnWhole(window: Window, width: number, scale: Scale, isHeader: boolean): void {
  const tables = tablesOf(window, { isHeader, chosen: new Map() });
  const keys = tables.flatMap(({ key, entries }) => [key, ...entries.map((entry) => entry.key)]);
  const unfolded = { isHeader, chosen: new Map(keys.map((key) => [key, true])) };
  const { rows, metrics } = drawn(window, width, scale, unfolded);
  const shown = new Map<Field, string>();
  for (const line of rows.flatMap((row) => (row.table ? [] : row.lines))) {
    let right = 0;
    for (const piece of line.groups.flatMap((group) => group.pieces)) {
      const { field, from, bits, label, x } = piece;
      assert.ok(x >= right - 1e-9, `"${field.name}" overlaps the field before it`);
      right = x + piece.width;
      assert.ok(right <= metrics.capacity + 1e-9, `"${field.name}" runs off its row`);
      assert.ok(
        label.length <= 1 || label.length * LABEL_CHARACTER <= piece.width * metrics.cell,
        `"${label}" is clipped`,
      );
      if ('minCell' in metrics.scale && piece.unit.shape !== 'table' && !isHeader)
        assert.equal(line.lane, field.lane ?? '');
      assert.equal(from, (shown.get(field) ?? '').length);
      shown.set(field, (shown.get(field) ?? '') + bits);
    }
  }
  for (const field of fieldsOf([window])) {
    if (field.bits.length === field.length) assert.equal(shown.get(field), field.bits);
    else assert.ok(field.bits.startsWith(shown.get(field)!));
  }
  const listed = rows.flatMap(indexesIn).sort((left, right) => left - right);
  assert.deepEqual(
    listed,
    window.values.map(({ index }) => index),
  );
  assert.equal(new Set(rows.map(({ key }) => key)).size, rows.length);
}

describe('laying a window out in rows', () => {
  for (const golden of GOLDENS) {
    it(`draws each bit and value of ${golden.path} once, within its row, at any width and scale`, () => {
      for (const { stream, from = 0 } of golden.sections()) {
        const window = explainWindow(stream, from);
        const isHeader = stream.layout === 'file header';
        for (const width of [360, 1000, 1900]) assertDrawnWhole(window, width, DIGITS, isHeader);
        for (const scale of SCALES) assertDrawnWhole(window, 700, scale, isHeader);
      }
    });
  }

  it('puts codewords side by side, and starts a row when one is full', () => {
    const { rows } = drawn(windowOf('vbyte', [1, 2, 3, 300, 5]), 440);
    assert.deepEqual(rows.map(bitsIn), ['0 0000001 0 0000010 0 0000011', '1 0101100 0 0000010 0 0000101']);
    assert.deepEqual(rows.map(indexesIn), [
      [0, 1, 2],
      [3, 4],
    ]);
    assert.deepEqual(
      rows[1].lines[0].captions.map(({ text }) => text),
      ['300', '5'],
    );
  });

  it('labels a codeword once, and its fields only in large digits where they say more', () => {
    const window = windowOf('vbyte', [5, 300]);
    const [[usual], [large]] = [DIGITS, SCALES[3]].map((scale) => drawn(window, 1000, scale).rows);
    assert.deepEqual(labelsIn(usual), ['', '', '', '', '', '']);
    assert.deepEqual(labelsIn(large), ['■', '', '→', '44', '■', '2']);
  });

  it('labels the codeword of another part once, too', () => {
    const choice = { spec: 'leb128:gaps=diff', postings: 'ids,freqs' };
    const file = openWritten(Uint8Array.of(3, 4, 5, 1), choice, 'term,offset,df\nfig,0,2\n');
    const [row] = drawn(explainWindow(file.streamOf(0, 'values'), 0)).rows;
    assert.deepEqual(
      row.lines[0].captions.map(({ text }) => text),
      ['+3', '×4', '+5', '×1'],
    );
    assert.equal(labelsIn(row).join(''), '');
  });

  it('marks the lines whose bits come lowest first', () => {
    const directionsIn = (spec: string) =>
      drawn(windowOf(spec, [3, 9, 20])).rows.flatMap(({ lines }) => lines.map(({ direction }) => direction));
    assert.deepEqual(directionsIn('plain:width=5,order=lsb'), ['low→high']);
    assert.deepEqual(directionsIn('plain:width=5'), [undefined]);
    assert.deepEqual(directionsIn('qmx').slice(0, 2), [undefined, 'low→high']);
  });

  it('draws a word from its top bit down, whatever order it was read in', () => {
    const { rows } = drawn(windowOf('simple9:selector=low,order=lsb', [5, 300, 1, 70_000]), 600);
    assert.deepEqual(rows.map(bitsIn), [
      '0 000000001 100101100 000000101 0110',
      '0000000000010001000101110000 1000',
    ]);
    assert.deepEqual(labelsIn(rows[0]), ['', '1', '300', '5', '3×9']);
  });

  it('breaks a 64-bit word in the middle, unless the view is wide', () => {
    const window = windowOf(
      'simple8b',
      series(3, () => 2 ** 19),
    );
    const lengths = (width: number) =>
      drawn(window, width).rows.map((row) => bitsIn(row).replaceAll(' ', '').length);
    assert.deepEqual([lengths(600), lengths(900)], [[32, 32], [64]]);
  });

  it('shades every other value, and labels a gap with its sign', () => {
    const [row] = drawn(windowOf('simple9:gaps=diff,zigzag=on', [40, 100, 98, 130])).rows;
    assert.deepEqual(labelsIn(row).slice(1), ['+40', '+60', '-2', '+32']);
    assert.deepEqual(
      piecesOf(row)
        .slice(1)
        .map(({ isAlternate }) => isAlternate),
      [false, true, false, true],
    );
  });

  it('lists a patched value beside its slot, and a run beside its selector', () => {
    const patched = drawn(windowOf('pfor:base=0,width=4', [1, 900, 2])).rows;
    assert.deepEqual(patched.map(indexesIn), [[0, 1, 2], []]);
    const runs = drawn(windowOf('simple8b', [...series(120, () => 0), 7]), 1100).rows;
    assert.deepEqual(
      runs.map(({ values }) => values.length),
      [120, 1],
    );
  });

  it('indents the nodes of a tree by their depth, under their captions', () => {
    const nodes = drawn(windowOf('bic', [3, 4, 13, 21, 150])).rows.filter(({ heading }) => heading);
    assert.deepEqual(
      nodes.map(({ heading }) => heading?.name),
      ['Node 2', 'Node 1', 'Node 0', 'Node 3'],
    );
    assert.deepEqual(
      nodes.map((row) => piecesOf(row)[0].x),
      [0, 0.8, 1.6, 0.8],
    );
  });
});

describe('the text beside a row', () => {
  it('shows the bytes of a line in file order, with a dot where they are apart', () => {
    const words = drawn(windowOf('simple9', [3, 4, 13, 21, 150]), 600);
    assert.deepEqual(
      words.rows.map((row) => gutterOf(piecesOf(row), words.metrics)),
      [
        { offset: '000000', hex: '95 06 61 50' },
        { offset: '000004', hex: '00 00 b0 64' },
      ],
    );
    const [selector, , , , last] = piecesOf(words.rows[0]);
    assert.equal(gutterOf([selector, last], words.metrics).hex, '95·50');
  });

  it('gives the values of a dense bitmap the room to be listed', () => {
    const { rows } = drawn(
      windowOf(
        'bitvector',
        series(250, (index) => index + (index >> 2)),
      ),
      VIEW.width,
    );
    assert.equal(rows.flatMap((row) => row.listed?.flat() ?? []).length, 250);
  });

  it('lists only the values that fit, on more lines if that shows them all', () => {
    const window = windowOf(
      'simple9',
      series(28, () => 1),
    );
    const listedAt = (width: number) => drawn(window, width).rows[0].listed!.map((line) => line.length);
    const sum = (counts: number[]) => counts.reduce((all, count) => all + count);
    assert.deepEqual([listedAt(500).length, sum(listedAt(500)) < 28], [2, true]);
    assert.deepEqual([listedAt(700).length, sum(listedAt(700))], [3, 28]);
  });

  for (const spec of [
    'packed:lanes=4',
    'qmx',
    'fastpfor-simdbp128',
    'fastpfor-optpfor',
    'optpfor',
    'bic',
    'vbyte',
  ]) {
    it(`lets the index of every value of ${spec} be told`, () => {
      const window = windowOf(
        spec,
        series(256, (index) => 9 * index + 500 * Math.floor(index / 50)),
      );
      let next = 0;
      for (const { listed = [] } of drawn(window).rows) {
        for (const { tag, value } of listed.flat()) {
          assert.equal(tag === '' ? next : Number(tag.slice(1)), value.index);
          assert.ok(spec !== 'vbyte' || tag === '', 'values in order need no index');
          next = value.index + 1;
        }
      }
    });
  }

  it('keeps the columns apart and within the view, at any width', () => {
    const needs = needsOf([windowOf('elias-fano', [3, 4, 13])], 2 ** 30);
    assert.deepEqual([needs.laneCharacters, needs.offsetDigits], ['high'.length, 8]);
    for (let width = 500; width < 2600; width += 37) {
      const { hexLeft, laneLeft, bitsLeft, capacity, cell, valuesLeft, valuesWidth } = metricsOf(
        width,
        needs,
        DIGITS,
      );
      const edges = [
        hexLeft,
        laneLeft,
        bitsLeft,
        bitsLeft + capacity * cell,
        valuesLeft,
        valuesLeft + valuesWidth,
        width,
      ];
      assert.deepEqual(
        edges,
        [...edges].sort((left, right) => left - right),
        `at ${width} pixels`,
      );
    }
  });
});
