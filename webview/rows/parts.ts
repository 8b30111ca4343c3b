// Where the parts of a value are drawn, and so where its card may go.
import type { Metrics } from './metrics';
import { type Piece, type PlacedRow, holds, piecesIn } from './row';
import { type Spot, indexOf } from './spot';

/** In pixels. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Something that lights up with a spot. Without a piece, it is the values beside a row. */
export interface Part {
  readonly box: Box;
  readonly piece?: Piece;
}

/** Around a lit field, for its outline. */
const CLEARANCE = 5;
const MARGIN = 4;
/** Covering the rest of a lit row is as bad as lying this many pixels further away. */
const COST_OF_A_ROW = 160;

/** What lights up with a spot, top to bottom, in a view that is scrolled to `scrolled`. */
export function partsOf(spot: Spot, rows: readonly PlacedRow[], metrics: Metrics, scrolled: number): Part[] {
  const index = indexOf(spot);
  const parts: Part[] = [];
  for (const { row, window, top } of rows) {
    // A value's fields may start in the window before its own.
    if (window.end < spot.window.start || window.start > spot.window.end) continue;
    for (const line of row.lines) {
      for (const piece of piecesIn(line)) {
        if (piece.field !== spot.field && (index === undefined || piece.field.value !== index)) continue;
        const left = metrics.bitsLeft + piece.x * metrics.cell;
        const box = {
          left,
          top: top + line.top - scrolled,
          width: piece.width * metrics.cell,
          height: line.height,
        };
        parts.push({ piece, box });
      }
    }
    if (row.listed && row.values.some((value) => value.index === index)) {
      const { valuesLeft: left, valuesWidth: width } = metrics;
      parts.push({ box: { left, top: top - scrolled, width, height: row.height } });
    }
  }
  return parts;
}

/** The nearest lit field above a view of that height, and the nearest below it, unless some of it is in view. */
export function partsOffScreen(parts: readonly Part[], height: number): { above?: Piece; below?: Piece } {
  const inView = new Set(parts.filter(({ box }) => isWithin(box, height)).map(({ piece }) => piece?.field));
  const hidden = parts.filter(({ piece }) => piece && !inView.has(piece.field));
  if (inView.size === 0) return {};
  return {
    above: hidden.findLast(({ box }) => box.top < 0)?.piece,
    below: hidden.find(({ box }) => box.top >= 0)?.piece,
  };
}

/** Whether enough of a box is in a view of that height to be read. */
export function isWithin({ top, height }: Box, viewHeight: number): boolean {
  const middleOfBits = top + Math.min(10, height / 2);
  return middleOfBits >= 0 && middleOfBits <= viewHeight;
}

/**
 * Where a card of that size goes within `bounds`: as near to the spot as covers none of its parts. Where there is no
 * such place, the card is cut to the tallest band that is free.
 */
export function placeCard(
  size: { width: number; height: number },
  spot: Spot,
  parts: readonly Part[],
  bounds: Box,
): Box {
  const kept = parts.map(({ box }) => grown(box, CLEARANCE));
  const area = grown(bounds, -MARGIN);
  const own = parts.findLast(({ piece }) => piece && holds(piece, spot)) ?? parts.at(0);
  const anchor = own?.box ?? area;
  const { width, height } = size;
  const within = (place: number, from: number, room: number): number =>
    Math.max(from, Math.min(place, from + room));
  const lefts = [anchor.left, ...kept.flatMap((box) => [box.left + box.width, box.left - width])];
  const tops = [anchor.top, ...kept.flatMap((box) => [box.top + box.height, box.top - height])];
  const costOf = (card: Box): number =>
    Math.abs(card.left - anchor.left) / 3 +
    Math.max(0, card.top - anchor.top - anchor.height) +
    (card.top < anchor.top ? 30 + Math.max(0, anchor.top - card.top - height) : 0) +
    (parts.some(({ box }) => overlap(card, { ...box, left: card.left })) ? COST_OF_A_ROW : 0);

  let best: Box | undefined;
  for (const left of new Set(lefts.map((x) => within(x, area.left, area.width - width)))) {
    for (const top of new Set(tops.map((y) => within(y, area.top, area.height - height)))) {
      const card = { left, top, width, height };
      if (!kept.some((box) => overlap(card, box)) && (!best || costOf(card) < costOf(best))) best = card;
    }
  }
  return (
    best ?? { ...tallestBand(kept, area), left: within(anchor.left, area.left, area.width - width), width }
  );
}

export function overlap(one: Box, other: Box): boolean {
  const shared = (start: 'left' | 'top', length: 'width' | 'height'): number =>
    Math.min(one[start] + one[length], other[start] + other[length]) - Math.max(one[start], other[start]);
  // Boxes that only touch may share a rounding error.
  return shared('left', 'width') > 0.01 && shared('top', 'height') > 0.01;
}

function tallestBand(taken: readonly Box[], area: Box): { top: number; height: number } {
  const bottom = area.top + area.height;
  let tallest = { top: area.top, height: 0 };
  let free = area.top;
  for (const box of [...taken, { top: bottom, height: 0 }].sort((one, other) => one.top - other.top)) {
    const height = Math.min(box.top, bottom) - free;
    if (height > tallest.height) tallest = { top: free, height };
    free = Math.max(free, box.top + box.height);
  }
  return tallest;
}

function grown({ left, top, width, height }: Box, by: number): Box {
  return { left: left - by, top: top - by, width: width + 2 * by, height: height + 2 * by };
}
