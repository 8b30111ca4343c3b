import type { Field } from '../../src/core/decode/recorder';
import type { Window } from '../../src/core/decode/window';
import { type Metrics, ROW_GAP, TEXT_CHARACTER, TEXT_HEIGHT } from './metrics';
import { type ListedValue, type Row, piecesOf } from './row';
import { governs } from './spot';

/** A row grows to this many lines of values, if that shows them all. */
const MAX_LINES = 3;

/**
 * Gives each value to the row of its last bits; one without bits, to that of the narrowest field that governs it.
 * `unitRows` has the row that each unit starts in.
 */
export function placeValues(window: Window, rows: readonly Row[], unitRows: readonly number[]): void {
  const owning = new Map<number, Row>();
  const governing: { field: Field; row: Row }[] = [];
  for (const row of rows) {
    for (const { field, isText } of piecesOf(row)) {
      if (field.value !== undefined && (field.role !== 'patch' || !owning.has(field.value)))
        owning.set(field.value, row);
      if (field.governs && !isText) governing.push({ field, row });
    }
  }
  // Of two that govern as many, the later is the nearer to the values.
  governing
    .reverse()
    .sort((left, right) => (left.field.governs?.count ?? 0) - (right.field.governs?.count ?? 0));
  for (const value of window.values) {
    const unitRow = rows[Math.min(unitRows[value.unit], rows.length - 1)];
    const row =
      owning.get(value.index) ?? governing.find(({ field }) => governs(field, value.index))?.row ?? unitRow;
    row.values.push(value);
  }
}

/** Lists beside each row as many of its values as fit. `first` is the index of the window's first value. */
export function listValues(rows: readonly Row[], first: number, metrics: Metrics): Row[] {
  const room = Math.floor(metrics.valuesWidth / TEXT_CHARACTER);
  /** The index that a reader expects next. */
  let next = first;
  return rows.map((row) => {
    const { values } = row;
    if (values.length === 0) return row;
    const isScattered = values[values.length - 1].index - values[0].index >= values.length;
    const tagged = values.map((value, at) => ({
      value,
      tag: isScattered || (at === 0 && value.index !== next) ? `#${value.index} ` : '',
    }));
    const lines = wrapped(tagged, room);
    const top = row.lines.at(0)?.top ?? 0;
    const fitting = Math.max(1, Math.floor((row.height - top - ROW_GAP) / TEXT_HEIGHT));
    const listed = lines.length <= MAX_LINES ? evened(lines, room) : lines.slice(0, fitting);
    next = (listed.at(-1)?.at(-1)?.value.index ?? next) + 1;
    return { ...row, listed, height: Math.max(row.height, top + listed.length * TEXT_HEIGHT + ROW_GAP) };
  });
}

/** Spreads values over as many lines, so that the last is not left with one. */
function evened(lines: ListedValue[][], room: number): ListedValue[][] {
  const values = lines.flat();
  const even = wrapped(values, room, Math.ceil(values.length / lines.length));
  return even.length === lines.length ? even : lines;
}

function wrapped(values: readonly ListedValue[], room: number, most = Infinity): ListedValue[][] {
  const lines: ListedValue[][] = [[]];
  let used = 0;
  for (const listed of values) {
    const length = listed.tag.length + listed.value.value.length + ', '.length;
    if (used > 0 && (used + length > room || lines[lines.length - 1].length === most)) {
      lines.push([]);
      used = 0;
    }
    lines[lines.length - 1].push(listed);
    used += length;
  }
  return lines;
}
