import assert from 'node:assert/strict';
import {
  type TimedRow,
  axisOver,
  distanceTo,
  overlap,
  placeLabels,
  rowOfLayout,
  unbeaten,
} from '../../../webview/panes/chart-geometry';

function row(spec: string, bits: number, decodeNsPerValue: number, storedAs = spec): TimedRow {
  return {
    spec,
    storedAs,
    bits,
    bitsPerValue: bits,
    decodeNsPerValue,
    title: spec,
    algorithm: spec,
    aliases: [],
  };
}

describe('the chart of size against time', () => {
  it('finds the rows that nothing beats in both', () => {
    const rows = [
      row('slow twin', 5, 9),
      row('fast', 32, 1),
      row('beaten', 9, 4),
      row('small', 5, 8),
      row('between', 8, 3),
      row('large twin', 40, 1),
    ];
    assert.deepEqual(
      unbeaten(rows).map(({ spec }) => spec),
      ['small', 'between', 'fast'],
    );
  });

  it('finds the current layout, else its codec, and nothing for a mixture or a foreign one', () => {
    const rows = [row('a:x=1', 9, 1, 'a:x=1,gaps=diff'), row('a:x=2', 8, 1), row('ab', 1, 1)];
    const found = ['a:x=1,gaps=diff', 'a:endian=big', 'a:x=2 + ab', 'Their own'].map(
      (layout) => rowOfLayout(rows, layout)?.spec,
    );
    assert.deepEqual(found, ['a:x=1', 'a:x=2', undefined, undefined]);
  });

  it('spreads any figures over the axis, with a few round ticks', () => {
    for (const figures of [
      [5.7, 6.1],
      [5.7, 32],
      [0.3, 400],
      [0, 12],
      [1e6, 1.5e6],
    ]) {
      const axis = axisOver(figures, 0, 100);
      assert.ok(axis.placeOf(figures[0]) > 0 && axis.placeOf(figures[1]) < 100);
      assert.ok(axis.placeOf(figures[1]) - axis.placeOf(figures[0]) > 50);
      assert.ok(
        axis.ticks.length >= 2 && axis.ticks.length <= 8 && axis.ticks.every(axis.has),
        String(axis.ticks),
      );
    }
    assert.deepEqual(axisOver([5.7, 32], 0, 100).ticks, [6, 8, 10, 15, 20, 30]);
    assert.equal(Math.round(axisOver([8], 0, 100).placeOf(8)), 50);
    assert.equal(axisOver([1, 2], 0, 100).placeOf(900), 100);
  });

  it('puts a name nearer to its own point than to a neighbour', () => {
    const points = [
      { x: 160, y: 200 },
      { x: 206, y: 204 },
    ];
    const labels = points.map((point) => ({ ...point, width: 40, height: 13 }));
    const [, box] = placeLabels(labels, points, { x: 0, y: 0, width: 400, height: 240 });
    assert.ok(distanceTo(box, points[0]) > 2 * distanceTo(box, points[1]));
  });

  it('keeps the names of crowded points apart, and within the plot', () => {
    const bounds = { x: 0, y: 0, width: 400, height: 240 };
    const points = Array.from({ length: 9 }, (_, at) => ({ x: 50 + 5 * at, y: 150 + 9 * at }));
    const boxes = placeLabels(
      points.map((point) => ({ ...point, width: 90, height: 13 })),
      points,
      bounds,
    );
    for (const [at, box] of boxes.entries()) {
      assert.ok(box.x >= 0 && box.y >= 0 && box.x + box.width <= 400 && box.y + box.height <= 240);
      assert.ok(boxes.slice(at + 1).every((other) => !overlap(box, other)));
    }
  });
});
