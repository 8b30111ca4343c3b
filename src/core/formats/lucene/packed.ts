import type { Span } from '../../bits/span';
import { loadBlock } from '../../codecs/block/unpack';
import { MAX_STEP_VALUES } from '../../decode/cursor';
import type { Reader } from '../../decode/reader';
import { formatInt } from '../../wording';
import type { PostingsVersion } from './versions';

/**
 * Lucene's packed array. Each word is cut into cells of 8, 16 or 32 bits, and cell j of all words is lane j, which
 * holds consecutive values. They take the top bits of each word's cell in turn, then the next bits, and at last
 * what is left over, joined from word to word. One lane of 3-bit values in four words:
 *
 *     word 0   000 444 88        word 2   222 666 9a
 *     word 1   111 555 89        word 3   333 777 aa
 *
 * A table says where the pieces of each value lie, and serves both unpacking and explaining. A piece is four
 * numbers: its slot, the byte of a little-endian 32-bit word, its shift there and its length. High pieces come first.
 */
const PIECE_NUMBERS = 4;
const tables = new Map<number, Int32Array>();

/** The numbers of the block that was read last. */
export const blockNumbers = new Float64Array(MAX_STEP_VALUES);

function makeTable({ blockValues, wordBits }: PostingsVersion, width: number, cellBits: number): Int32Array {
  const words = (blockValues * width) / wordBits;
  const laneValues = (blockValues * cellBits) / wordBits;
  const wholeValues = Math.floor(cellBits / width) * words;
  const leftOver = cellBits % width;
  const table: number[] = [];
  for (let slot = 0; slot < blockValues; slot++) {
    const add = (word: number, shiftInCell: number, length: number): void => {
      const shift = wordBits - cellBits * (Math.floor(slot / laneValues) + 1) + shiftInCell;
      table.push(slot, (word * wordBits) / 8 + (shift >> 5) * 4, shift & 31, length);
    };
    const inLane = slot % laneValues;
    if (inLane < wholeValues) {
      add(inLane % words, cellBits - width * (Math.floor(inLane / words) + 1), width);
      continue;
    }
    for (let bit = (inLane - wholeValues) * width, end = bit + width; bit < end;) {
      const room = leftOver - (bit % leftOver);
      const length = Math.min(room, end - bit);
      add(Math.floor(bit / leftOver), room - length, length);
      bit += length;
    }
  }
  return Int32Array.from(table);
}

/**
 * Reads an array of `width` bits a value, 1 to 31, into `blockNumbers`. `cells` are the widest values in cells of
 * 8 bits and of 16. `exceptions` are the slots to explain as such.
 */
export function readPacked(
  r: Reader,
  version: PostingsVersion,
  width: number,
  cells: readonly [number, number],
  exceptions: readonly number[] = [],
): void {
  const { blockValues, wordBits } = version;
  const cellBits = width <= cells[0] ? 8 : width <= cells[1] ? 16 : 32;
  const key = ((blockValues + wordBits) * 64 + cellBits) * 32 + width;
  let table = tables.get(key);
  if (!table) tables.set(key, (table = makeTable(version, width, cellBits)));

  const origin = r.position / 8;
  r.need(blockValues * width, 'a packed array');
  const view = loadBlock(r.raw.source, origin, (blockValues * width) / 8);
  for (let at = 0, slot = -1, value = 0; at < table.length; at += PIECE_NUMBERS) {
    const length = table[at + 3];
    const bits = (view.getInt32(table[at + 1], true) >>> table[at + 2]) & ~(-1 << length);
    value = table[at] === slot ? (value << length) | bits : bits;
    slot = table[at];
    blockNumbers[slot] = value;
  }
  r.position += blockValues * width;
  if (r.explain) explainSlots(r, table, origin, (blockValues * cellBits) / wordBits, exceptions);
}

function explainSlots(
  r: Reader,
  table: Int32Array,
  origin: number,
  laneValues: number,
  exceptions: readonly number[],
): void {
  const slots: Span[][] = [];
  for (let at = 0; at < table.length; at += PIECE_NUMBERS) {
    const [slot, byte, shift, length] = table.subarray(at, at + PIECE_NUMBERS);
    const start = (origin + byte) * 8 + 32 - shift - length;
    (slots[slot] ??= []).push({ start, length, order: 'msb', swap: 4, origin });
  }
  slots.forEach((spans, slot) => {
    r.record(spans, blockNumbers[slot], `slot ${slot}`, (stored) => ({
      owner: slot,
      lane: `lane ${Math.floor(slot / laneValues)}`,
      ...(exceptions.includes(slot) && {
        role: 'exception',
        meaning: `${formatInt(stored)}, the low bits of an exception`,
      }),
    }));
  });
}
