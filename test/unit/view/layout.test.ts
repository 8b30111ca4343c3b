import assert from 'node:assert/strict';
import type { Field } from '../../../src/core/decode/recorder';
import { type Window, explainWindow } from '../../../src/core/decode/window';
import { LABEL_CHARACTER, metricsOf, needsOf } from '../../../webview/rows/metrics';
import { type Row, piecesOf } from '../../../webview/rows/row';
import { fittingValues, gutterOf } from '../../../webview/rows/text';
import { fieldsOf } from '../../support/codec-checks';
import { series } from '../explanations/codec-examples';
import { GOLDENS } from '../explanations/goldens';
import { drawn, windowOf } from './windows';

const bitsIn = (row: Row) =>
  piecesOf(row)
    .map(({ bits }) => bits)
    .join(' ');
const labelsIn = (row: Row) => piecesOf(row).map(({ label }) => label);
const indexesIn = (row: Row) => row.values.map(({ index }) => index);

function assertDrawnWhole(window: Window, width: number): void {
  const { rows, metrics } = drawn(window, width);
  const shown = new Map<Field, string>();
  for (const line of rows.flatMap((row) => row.lines)) {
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
    it(`draws each bit and value of ${golden.path} once, within its row, at any width`, () => {
      for (const { stream, from = 0 } of golden.sections()) {
        const window = explainWindow(stream, from);
        for (const width of [360, 1000, 1900]) assertDrawnWhole(window, width);
      }
    });
  }

  it('puts codewords side by side, and starts a row when one is full', () => {
    const { rows } = drawn(windowOf('vbyte', [1, 2, 3, 300, 5]));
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

  it('gives a word its own row, from its top bit down, whatever order it was read in', () => {
    const { rows } = drawn(windowOf('simple9:selector=low,order=lsb', [5, 300, 1, 70_000]));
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
    assert.deepEqual([lengths(959), lengths(960)], [[32, 32], [64]]);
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
    const runs = drawn(windowOf('simple8b', [...series(120, () => 0), 7]), 1900).rows;
    assert.deepEqual(
      runs.map(({ values }) => values.length),
      [120, 1],
    );
  });

  it('indents the nodes of a tree by their depth, under their captions', () => {
    const nodes = drawn(windowOf('bic', [3, 4, 13, 21, 150])).rows.filter(({ depth }) => depth !== undefined);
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
    const words = drawn(windowOf('simple9', [3, 4, 13, 21, 150]));
    assert.deepEqual(
      words.rows.map((row) => gutterOf(row.lines[0], words.metrics)),
      [
        { offset: '000000', hex: '95 06 61 50' },
        { offset: '000004', hex: '00 00 b0 64' },
      ],
    );
    const [line] = words.rows[0].lines;
    const [selector, , , , last] = line.groups[0].pieces;
    const ends = { ...line, groups: [{ ...line.groups[0], pieces: [selector, last] }] };
    assert.equal(gutterOf(ends, words.metrics).hex, '95·50');
  });

  it('lists only the values that fit', () => {
    const { rows, metrics } = drawn(
      windowOf(
        'simple9',
        series(28, () => 1),
      ),
    );
    const fitting = (valuesWidth: number) =>
      fittingValues(rows[0], { ...metrics, valuesWidth }).map((line) => line.length);
    assert.deepEqual([fitting(70), fitting(700)], [[3, 3], [28]]);
  });

  it('keeps the columns apart and within the view, at any width', () => {
    const needs = needsOf([windowOf('elias-fano', [3, 4, 13])], 2 ** 30);
    assert.deepEqual([needs.laneCharacters, needs.offsetDigits], ['high'.length, 8]);
    for (let width = 500; width < 2600; width += 37) {
      const { hexLeft, laneLeft, bitsLeft, capacity, cell, valuesLeft, valuesWidth } = metricsOf(
        width,
        needs,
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
