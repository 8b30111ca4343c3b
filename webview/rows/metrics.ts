import type { Window } from '../../src/core/decode/window';

/** Heights in pixels. The style sheet gets them as custom properties. */
export const BITS_HEIGHT = 22;
export const LABEL_HEIGHT = 15;
export const ROW_GAP = 8;
/** The width of a character of a label, and of the text in the gutter and the values. */
export const LABEL_CHARACTER = 6.2;
export const TEXT_CHARACTER = 7.3;

const MIN_CELL = 8;
const MAX_CELL = 16;
/** Room in a row for the gaps between codewords. */
const SPARE_CELLS = 2;

/** How the width of the view is divided into columns. Positions are in pixels. */
export interface Metrics {
  /** The width of one bit. */
  readonly cell: number;
  /** The number of cells in a row. */
  readonly capacity: number;
  readonly hexBytes: number;
  /** A narrow view puts the hex under the offset. */
  readonly isStacked: boolean;
  readonly offsetDigits: number;
  readonly hexLeft: number;
  readonly laneLeft: number;
  readonly bitsLeft: number;
  readonly valuesLeft: number;
  readonly valuesWidth: number;
}

/** What a stream needs of the columns, whatever the width of the view. */
export interface Needs {
  readonly laneCharacters: number;
  /** The width from which rows of 64 bits read better than rows of 32. */
  readonly longRowsFrom: number;
  readonly offsetDigits: number;
}

export function needsOf(windows: readonly Window[], lastByte: number): Needs {
  let laneCharacters = 0;
  let shortWordBits = 0;
  let longWordBits = 0;
  let allBits = 0;
  for (const { fields, shape } of windows.flatMap((window) => window.units)) {
    let bits = 0;
    for (const field of fields) {
      laneCharacters = Math.max(laneCharacters, field.lane?.length ?? 0);
      bits += field.bits.length;
    }
    allBits += bits;
    if (shape === 'word' && bits <= 32) shortWordBits += bits;
    if (shape === 'word' && bits === 64) longWordBits += bits;
  }
  return {
    laneCharacters,
    longRowsFrom: longWordBits * 2 > allBits ? 960 : shortWordBits * 3 > allBits ? Infinity : 1400,
    offsetDigits: Math.max(6, Math.floor(lastByte).toString(16).length),
  };
}

export function metricsOf(width: number, needs: Needs): Metrics {
  const bits = width >= needs.longRowsFrom ? 64 : 32;
  const isStacked = width < 720;
  const capacity = bits + SPARE_CELLS;
  const hexBytes = bits / 8 + (isStacked ? 0 : 1);
  const offsetWidth = needs.offsetDigits * TEXT_CHARACTER;
  const hexWidth = hexBytes * 3 * (isStacked ? LABEL_CHARACTER : TEXT_CHARACTER);
  const hexLeft = isStacked ? 8 : 12 + offsetWidth + 16;
  const laneLeft = Math.ceil(hexLeft + Math.max(hexWidth, isStacked ? offsetWidth : 0) + 4);
  const bitsLeft =
    laneLeft + (needs.laneCharacters === 0 ? 0 : Math.ceil(needs.laneCharacters * LABEL_CHARACTER) + 8);
  const forValues = Math.max(64, width * (bits === 64 ? 0.13 : 0.2));
  const cell = Math.max(MIN_CELL, Math.min(MAX_CELL, Math.floor((width - bitsLeft - forValues) / capacity)));
  const valuesLeft = bitsLeft + capacity * cell + 12;
  const { offsetDigits } = needs;
  return {
    cell,
    capacity,
    hexBytes,
    isStacked,
    offsetDigits,
    hexLeft,
    laneLeft,
    bitsLeft,
    valuesLeft,
    valuesWidth: Math.max(0, width - valuesLeft - 4),
  };
}
