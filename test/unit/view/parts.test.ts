import assert from 'node:assert/strict';
import { type Box, overlap, partsOf, partsOffScreen, placeCard } from '../../../webview/rows/parts';
import { piecesOf } from '../../../webview/rows/row';
import { SCALES } from '../../../webview/rows/scales';
import { fieldsIn } from '../../../webview/rows/spot';
import { series } from '../explanations/codec-examples';
import { VIEW, drawn, windowOf } from './windows';

/** Two long buckets of Elias-Fano, and then far larger gaps. */
const CLUSTERED = series(250, (index) => (index < 200 ? 3 * index : 3000 * index));
const CARD = { width: 380, height: 170 };

const contains = (outer: Box, inner: Box) =>
  inner.left >= outer.left &&
  inner.top >= outer.top &&
  inner.left + inner.width <= outer.left + outer.width &&
  inner.top + inner.height <= outer.top + outer.height;

describe('the place of the hover card', () => {
  for (const spec of ['elias-fano', 'pef', 'optpfor', 'qmx', 'dac', 'streamvbyte', 'vbyte', 'bic']) {
    it(`covers no lit field and not the value, for any field of ${spec} at any scale`, () => {
      const window = windowOf(spec, CLUSTERED);
      const views = [
        ...SCALES.map((scale) => [scale, VIEW] as const),
        [SCALES[2], { width: 460, height: 260 }] as const,
      ];
      for (const [scale, view] of views) {
        const { placed, metrics } = drawn(window, view.width, scale);
        const bounds = { left: 0, top: 0, ...view };
        for (const [at, { row, top }] of placed.entries()) {
          // The row is at the top of the view, at its bottom, or between.
          const scrolled = top - ((at % 3) * (view.height - row.height)) / 2;
          for (const piece of piecesOf(row)) {
            const spot = { ...piece, bit: piece.from };
            const parts = partsOf(spot, placed, metrics, scrolled).filter(({ box }) => overlap(box, bounds));
            const card = placeCard(CARD, spot, parts, bounds);
            assert.ok(parts.some((part) => part.piece === piece));
            assert.ok(!parts.some(({ box }) => overlap(box, card)), `it covers ${piece.field.name}`);
            assert.ok(contains(bounds, card));
            if (view === VIEW) assert.equal(card.height, CARD.height);
          }
        }
      }
    });
  }

  it('is just under a field, where nothing is in the way', () => {
    const window = windowOf('vbyte', [1, 2, 3]);
    const { placed, metrics } = drawn(window);
    const spot = { ...[...fieldsIn(window)][1], bit: 0 };
    const parts = partsOf(spot, placed, metrics, 0);
    const { left, top } = placeCard(CARD, spot, parts, { left: 0, top: 0, ...VIEW });
    const { box } = parts[1];
    assert.equal(left, box.left);
    assert.ok(top >= box.top + box.height && top <= box.top + box.height + 10);
  });
});

describe('the parts of a value', () => {
  const window = windowOf('elias-fano', CLUSTERED);
  const { placed, metrics } = drawn(window, VIEW.width);
  const high = [...fieldsIn(window)].find(({ field }) => field.value === 190 && field.role === 'high')!;
  const partsAt = (scrolled: number) => partsOf({ ...high, bit: 0 }, placed, metrics, scrolled);

  it('are its fields and the values beside the last of them', () => {
    assert.deepEqual(
      partsAt(0).map(({ piece }) => piece?.field.role),
      ['high', 'low', undefined],
    );
  });

  it('are pointed at when they lie above or below the view', () => {
    const [highTop, lowTop] = partsAt(0).map(({ box }) => box.top);
    const beyond = (scrolled: number, height: number) => {
      const { above, below } = partsOffScreen(partsAt(scrolled), height);
      return [above?.field.role, below?.field.role];
    };
    assert.deepEqual(beyond(highTop, 200), [undefined, 'low']);
    assert.deepEqual(beyond(lowTop, 200), ['high', undefined]);
    assert.deepEqual(beyond(0, 10_000), [undefined, undefined]);
  });
});
