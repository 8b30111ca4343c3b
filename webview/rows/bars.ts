import type { Field } from '../../src/core/decode/recorder';
import type { Window } from '../../src/core/decode/window';
import type { Metrics } from './metrics';
import { type Piece, type Row, lanesOf, plainLine, shadesOf } from './row';
import { placeValues } from './values';

/** A value takes this many pixels even without bits. Runs then show, and a screen holds a bounded number of values. */
const LEAST_VALUE_WIDTH = 3;

/** The cells that a window's bars take, end to end. */
export function barsLength(window: Window, { cell }: Metrics): number {
  let cells = 0;
  for (const { fields } of window.units) for (const field of fields) cells += widthOf(field, window, cell);
  return Math.max(cells, Math.ceil((window.values.length * LEAST_VALUE_WIDTH) / cell));
}

/** Lays a window's fields end to end from the cell `start` of a row, and cuts them where a row ends. */
export function layOutBars(window: Window, metrics: Metrics, rowHeight: number, start: number): Row[] {
  const { capacity, cell } = metrics;
  const end = start + barsLength(window, metrics);
  const lines = Array.from({ length: Math.max(1, Math.ceil(end / capacity)) }, (): Piece[] => []);
  const unitRows: number[] = [];
  let position = start;
  for (const unit of window.units) {
    unitRows.push(Math.floor(position / capacity));
    for (const fields of lanesOf(unit).values()) {
      const shades = shadesOf(fields);
      for (const [at, field] of fields.entries()) {
        const whole = widthOf(field, window, cell);
        for (let done = 0; done < whole;) {
          const x = position % capacity;
          const width = Math.min(whole - done, capacity - x);
          lines[Math.floor(position / capacity)].push({
            window,
            unit,
            field,
            from: Math.min(done, field.length),
            bits: field.bits.slice(done, done + width),
            isElided: field.bits.length < field.length && done + width === whole,
            isAlternate: shades[at],
            label: '',
            x,
            width,
          });
          done += width;
          position += width;
        }
      }
    }
  }
  const rows = lines.map((pieces, at): Row => ({
    key: `${window.start}:${at}`,
    lines: pieces.length === 0 ? [] : [plainLine(pieces, rowHeight)],
    values: [],
    height: rowHeight,
    isUnfinished: end < (at + 1) * capacity,
  }));
  placeValues(window, rows, unitRows);
  return rows;
}

function widthOf({ bits, governs }: Field, window: Window, cell: number): number {
  const values = Math.max(1, Math.min(governs?.count ?? 1, window.values.length));
  return bits.length || Math.ceil((values * LEAST_VALUE_WIDTH) / cell);
}
