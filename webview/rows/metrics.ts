import type { Needs } from './needs';
import { type BarScale, DIGITS, type DigitScale, type Scale } from './scales';

/** Heights in pixels. The style sheet gets them as custom properties. */
export const BITS_HEIGHT = 18;
export const LABEL_HEIGHT = 12;
export const TEXT_HEIGHT = 15;
export const ROW_GAP = 4;
/** The width of a character of a label, and of the text in the gutter, the values and the tables. */
export const LABEL_CHARACTER = 6.2;
export const TEXT_CHARACTER = 6.7;
export const LEFT_MARGIN = 12;
/** Between codewords, in cells. */
export const UNIT_GAP = 0.5;

/** Only a very narrow view goes below its scale's own least width of a bit. */
const MIN_CELL = 7;
const MAX_ROW_BITS = 256;
/** In a very wide view, bars widen instead, since each one that scrolls in takes time to draw. */
const MAX_ROW_VALUES = 72;
/** The most of the width that the values may take, and the less where a word or a narrow view needs the room. */
const MAX_VALUES_SHARE = { usual: 0.45, tight: 0.3 };
/** In a narrow view the hex stands under the offset. Up to a wide one, it does where that gains bits. */
const NARROW_BELOW = 720;
const WIDE_FROM = 1100;

/** How the width of the view is divided into columns. Positions are in pixels. */
export interface Metrics {
  readonly scale: Scale;
  readonly width: number;
  /** The width of one bit. */
  readonly cell: number;
  /** The number of bits in a row. */
  readonly rowBits: number;
  /** The number of cells in a row, which leaves room for the gaps between codewords. */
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

export function metricsOf(width: number, needs: Needs, scale: Scale): Metrics {
  if ('minCell' in scale) return digitMetrics(width, needs, scale);
  // Bars would make nothing of a file's header.
  if (needs.bitsPerValue === undefined) return digitMetrics(width, needs, DIGITS);
  return barMetrics(width, needs.offsetDigits, needs.bitsPerValue, scale);
}

function barMetrics(width: number, offsetDigits: number, bitsPerValue: number, scale: BarScale): Metrics {
  const bitsLeft = Math.ceil(LEFT_MARGIN + offsetDigits * TEXT_CHARACTER + 8);
  const room = Math.max(32, width - bitsLeft - 8);
  const valueWidth = Math.max(scale.valueWidth, room / MAX_ROW_VALUES);
  // Whole words, so that the selectors of a word codec stand in columns.
  const rowBits = 32 * Math.ceil(room / Math.min(scale.maxCell, valueWidth / bitsPerValue) / 32);
  return {
    scale,
    width,
    cell: room / rowBits,
    rowBits,
    capacity: rowBits,
    hexBytes: 0,
    isStacked: false,
    offsetDigits,
    hexLeft: bitsLeft,
    laneLeft: bitsLeft,
    bitsLeft,
    valuesLeft: width,
    valuesWidth: 0,
  };
}

function digitMetrics(width: number, needs: Needs, scale: DigitScale): Metrics {
  const [beside, stacked] = [false, true].map((isStacked) => {
    const lengths = rowLengths(needs).map((bits) => columnsFor(bits, isStacked, width, needs, scale));
    return lengths.findLast(({ cell }) => cell >= scale.minCell) ?? lengths[0];
  });
  const gains = width < WIDE_FROM && stacked.rowBits > beside.rowBits;
  return width < NARROW_BELOW || gains ? stacked : beside;
}

/** The numbers of bits that a row might hold, from the least. Half a long word is better than none. */
function rowLengths({ stepBits, mostBits }: Needs): number[] {
  const lengths = [stepBits === 8 ? 16 : 32];
  for (let bits = stepBits; bits <= MAX_ROW_BITS && bits < mostBits + stepBits; bits += stepBits)
    if (bits > lengths[0]) lengths.push(bits);
  return lengths;
}

function columnsFor(
  rowBits: number,
  isStacked: boolean,
  width: number,
  needs: Needs,
  scale: DigitScale,
): Metrics {
  const { offsetDigits, laneCharacters, valueCharacters, bitsPerValue = Infinity } = needs;
  const capacity = rowBits + (rowBits / needs.stepBits) * UNIT_GAP;
  const hexBytes = rowBits / 8 + (needs.isAligned ? 0 : 1);
  const offsetWidth = offsetDigits * TEXT_CHARACTER;
  const hexWidth = hexBytes * 3 * (isStacked ? LABEL_CHARACTER : TEXT_CHARACTER);
  const hexLeft = LEFT_MARGIN + (isStacked ? 0 : offsetWidth + 12);
  const laneLeft = Math.ceil(hexLeft + Math.max(hexWidth, isStacked ? offsetWidth : 0) + 4);
  const bitsLeft = laneLeft + (laneCharacters === 0 ? 0 : Math.ceil(laneCharacters * LABEL_CHARACTER) + 8);
  // A row is as tall as two lines of values.
  const valuesInLine = Math.max(1, Math.ceil(rowBits / bitsPerValue / 2));
  const share = MAX_VALUES_SHARE[width < NARROW_BELOW || needs.stepBits > 8 ? 'tight' : 'usual'];
  const forValues = Math.min(width * share, valuesInLine * valueCharacters * TEXT_CHARACTER) + 10;
  const widest = Math.floor((width - bitsLeft - forValues) / capacity);
  const cell = Math.max(MIN_CELL, Math.min(scale.maxCell, widest));
  const valuesLeft = Math.ceil(bitsLeft + capacity * cell + 8);
  return {
    scale,
    width,
    cell,
    rowBits,
    capacity,
    hexBytes,
    isStacked,
    offsetDigits,
    hexLeft,
    laneLeft,
    bitsLeft,
    valuesLeft,
    valuesWidth: Math.max(0, width - valuesLeft),
  };
}
