// Where things lie in the chart of size against time.
import type { SizedRow } from '../../src/core/analysis/compare/report';

export type TimedRow = SizedRow & { readonly decodeNsPerValue: number };

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Axis {
  readonly ticks: readonly number[];
  has(figure: number): boolean;
  /** A figure beyond either end is placed on it. */
  placeOf(figure: number): number;
}

/** A logarithmic axis has no place for 0, which a list of runs can come to. */
const LEAST_FIGURE = 0.001;
const MARGIN = 0.06;
const MAX_TICKS = 8;
const TICK_DIGITS = [[1, 1.5, 2, 3, 4, 5, 6, 8], [1, 2, 3, 5], [1, 2, 5], [1, 3], [1]];
const LABEL_DISTANCES = [9, 18, 32, 50, 72, 100];
/** A label is taken for a point's own if it is this many pixels nearer to it than to any other. */
const NEARER_BY = 5;
/** Down and to the left first, since nothing lies there from an unbeaten point. */
const LABEL_DIRECTIONS = [
  [-1, 0],
  [-1, 1],
  [0, 1],
  [1, 1],
  [1, 0],
  [-1, -1],
  [1, -1],
  [0, -1],
];

/** The rows that no other beats in both size and time, the smallest first. Of equals, only the first. */
export function unbeaten(rows: readonly TimedRow[]): TimedRow[] {
  const kept: TimedRow[] = [];
  const bySizeThenTime = (left: TimedRow, right: TimedRow): number =>
    left.bits - right.bits || left.decodeNsPerValue - right.decodeNsPerValue;
  for (const row of rows.toSorted(bySizeThenTime))
    if (row.decodeNsPerValue < (kept.at(-1)?.decodeNsPerValue ?? Infinity)) kept.push(row);
  return kept;
}

/** The row of a layout; failing that, the smallest of the same codec. A list in several layouts has none. */
export function rowOfLayout<Row extends SizedRow>(rows: readonly Row[], layout: string): Row | undefined {
  const codecOf = (spec: string): string => spec.split(':')[0];
  if (layout.includes(' + ')) return undefined;
  return (
    rows.find(({ spec, storedAs }) => storedAs === layout || spec === layout) ??
    rows
      .filter(({ spec }) => codecOf(spec) === codecOf(layout))
      .sort((left, right) => left.bits - right.bits)[0]
  );
}

/** A logarithmic axis from the pixel `from` to the pixel `to`, a little longer than the figures need. */
export function axisOver(figures: readonly number[], from: number, to: number): Axis {
  const logOf = (figure: number): number => Math.log10(Math.max(figure, LEAST_FIGURE));
  const logs = figures.length > 0 ? figures.map(logOf) : [0];
  const margin = Math.max(Math.max(...logs) - Math.min(...logs), 0.2) * MARGIN;
  const [low, high] = [Math.min(...logs) - margin, Math.max(...logs) + margin];
  return {
    ticks: ticksBetween(10 ** low, 10 ** high),
    has: (figure) => logOf(figure) >= low && logOf(figure) <= high,
    placeOf: (figure) => from + (to - from) * Math.max(0, Math.min(1, (logOf(figure) - low) / (high - low))),
  };
}

/** Round numbers: evenly spaced over a short range, and the same digits in each power of ten over a long one. */
function ticksBetween(low: number, high: number): number[] {
  const rounded = (ticks: number[]): number[] =>
    ticks.filter((tick) => tick >= low && tick <= high).map((tick) => Number(tick.toPrecision(6)));
  const series = (first: number, last: number): number[] =>
    Array.from({ length: last - first + 1 }, (_, at) => first + at);
  if (high < 3 * low) {
    const power = 10 ** Math.floor(Math.log10((high - low) / 4));
    const step = power * ([1, 2, 5].find((factor) => (high - low) / (factor * power) <= 6) ?? 10);
    return rounded(series(Math.floor(low / step), Math.ceil(high / step)).map((multiple) => multiple * step));
  }
  const powers = series(Math.floor(Math.log10(low)), Math.floor(Math.log10(high)));
  const choices = TICK_DIGITS.map((digits) =>
    rounded(powers.flatMap((power) => digits.map((digit) => digit * 10 ** power))),
  );
  return choices.find(({ length }) => length <= MAX_TICKS) ?? choices[choices.length - 1];
}

export function overlap(one: Box, other: Box): boolean {
  return (
    one.x < other.x + other.width &&
    other.x < one.x + one.width &&
    one.y < other.y + other.height &&
    other.y < one.y + one.height
  );
}

/** The point of a box that is nearest to another. */
export function nearestIn({ x, y, width, height }: Box, point: Point): Point {
  return { x: Math.max(x, Math.min(x + width, point.x)), y: Math.max(y, Math.min(y + height, point.y)) };
}

export function distanceTo(box: Box, point: Point): number {
  const { x, y } = nearestIn(box, point);
  return Math.hypot(x - point.x, y - point.y);
}

/**
 * A box for each label, which comes with its point and its size. It lies within `bounds`, nearer to its point than to
 * another label's if it can, and clear of the other labels and of as many `dots` as it can.
 */
export function placeLabels(labels: readonly Box[], dots: readonly Point[], bounds: Box): Box[] {
  const around = ({ x, y }: Point): Box => ({ x: x - 4, y: y - 4, width: 8, height: 8 });
  const [named, others] = [labels.map(around), dots.map(around)];
  const placed: Box[] = [];
  for (const { x, y, width, height } of labels) {
    const choices = LABEL_DISTANCES.flatMap((distance, far) =>
      LABEL_DIRECTIONS.map(([right, down], turn) => {
        const reach = right !== 0 && down !== 0 ? distance * 0.7 : distance;
        const corner = {
          x: x + right * reach + ((right - 1) * width) / 2,
          y: y + down * reach + ((down - 1) * height) / 2,
        };
        const room = { ...bounds, width: bounds.width - width, height: bounds.height - height };
        const box = { ...nearestIn(room, corner), width, height };
        const hits = (boxes: readonly Box[]): number => boxes.filter((other) => overlap(box, other)).length;
        const doubtful = distanceTo(box, { x, y }) + NEARER_BY;
        const rivals = labels.filter(
          (other) => Math.hypot(other.x - x, other.y - y) > NEARER_BY && distanceTo(box, other) < doubtful,
        ).length;
        const clutter = 1000 * hits(placed) + 200 * hits(named) + 40 * rivals + 14 * hits(others);
        return { box, cost: clutter + 10 * far + turn };
      }),
    );
    placed.push(choices.reduce((best, choice) => (choice.cost < best.cost ? choice : best)).box);
  }
  return placed;
}
