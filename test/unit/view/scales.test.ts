import assert from 'node:assert/strict';
import { postingList } from '../../../scripts/samples/invented-lists';
import { windowsOf } from '../../../src/core/decode/window';
import { type PlacedRow, piecesOf } from '../../../webview/rows/row';
import { DIGITS, SCALES } from '../../../webview/rows/scales';
import { SheetMaker } from '../../../webview/rows/sheet';
import { describeStretch, stripScale } from '../../../webview/rows/strip';
import { NO_FOLDS } from '../../../webview/rows/tables';
import { streamOfValues } from '../../support/codec-checks';
import { series } from '../explanations/codec-examples';
import { VIEW, drawn } from './windows';

const [FINE_BARS] = SCALES;
const windowsIn = (spec: string, count: number, gap = 40) => [
  ...windowsOf(streamOfValues(spec, [...postingList(count, gap, 1)])),
];
const onScreen = (placed: readonly PlacedRow[]) =>
  placed.filter(({ row, top }) => top + row.height <= VIEW.height).map(({ row }) => row);

describe('a 1400 × 850 window', () => {
  // Longer codewords take the room of the list pane, which a file of one list does not have.
  for (const [gap, width] of [
    [4, VIEW.width],
    [40, VIEW.width],
    [100, VIEW.width + 170],
  ]) {
    it(`shows at least 100 VByte values with their digits, at gaps of about ${gap}`, () => {
      const { placed } = drawn(windowsIn('vbyte:gaps=diff', 500, gap), width, DIGITS);
      const listed = onScreen(placed).flatMap((row) => row.listed?.flat() ?? []);
      assert.ok(listed.length >= 100, `it shows ${listed.length}`);
    });
  }

  for (const spec of [
    'vbyte:gaps=diff',
    'simple9:gaps=diff',
    'elias-fano',
    'optpfor:gaps=diff',
    'plain:width=32',
  ]) {
    it(`shows at least 2,000 values of ${spec} zoomed out`, () => {
      const { placed } = drawn(windowsIn(spec, 3500), VIEW.width, FINE_BARS);
      const values = onScreen(placed).flatMap((row) => row.values);
      assert.ok(values.length >= 2000, `it shows ${values.length}`);
    });
  }
});

describe('bars', () => {
  const windows = windowsIn('vbyte:gaps=diff', 1500);
  const { metrics } = drawn(windows, VIEW.width, FINE_BARS);

  function assertUnbroken(rows: readonly PlacedRow[]): void {
    const cells = rows.flatMap(({ row, top }) =>
      piecesOf(row).map(({ x, width }) => {
        const from = ((top - rows[0].top) / row.height) * metrics.capacity + x;
        return [from, from + width];
      }),
    );
    assert.deepEqual(
      cells.slice(1).map(([from]) => from),
      cells.slice(0, -1).map(([, to]) => to),
    );
  }

  it('run on from window to window without a gap', () => {
    assertUnbroken(new SheetMaker(metrics, NO_FOLDS).sheetOf(windows).rows);
  });

  it('hold still when earlier windows arrive', () => {
    const maker = new SheetMaker(metrics, NO_FOLDS);
    const [{ row }] = maker.sheetOf(windows.slice(3)).rows;
    const { rows } = maker.sheetOf(windows.slice(1));
    assert.ok(rows.some((placed) => placed.row === row));
    assertUnbroken(rows);
  });

  it('give room to values that take no bits, so that a screen holds a bounded number', () => {
    const run = [
      ...windowsOf(
        streamOfValues(
          'bic',
          series(30_000, (index) => index),
        ),
      ),
    ];
    const values = onScreen(drawn(run, VIEW.width, FINE_BARS).placed).flatMap((row) => row.values);
    assert.ok(values.length > 2000 && values.length < 16_000, `it shows ${values.length}`);
  });
});

describe('the strip', () => {
  it('has a round scale that one costly stretch does not set', () => {
    assert.equal(stripScale([300, null, ...series(99, () => 9).map(Number)]), 10);
  });

  it('says what lies at a height', () => {
    const problem = { index: 150, severity: 'error' } as never;
    const profile = {
      isComplete: false,
      fraction: 0.6,
      count: 300,
      cells: [8, 9.25, null],
      diagnostics: [problem],
    };
    assert.deepEqual(
      [0, 0.5, 1].map((fraction) => describeStretch(profile, fraction)),
      [
        'Around values 0 to 99: about 8.0 bits per value',
        'Around values 100 to 199: about 9.3 bits per value, 1 problem',
        'Around values 200 to 299: not measured yet',
      ],
    );
  });
});
