import type { Batch, Buffers } from '../../decode/batch';
import { MAX_UINT32, powerOfTwo } from '../../integers';
import { MAX_UNROLLED_WIDTH, unpackNarrow } from '../unrolled/packed';
import { unrolledSimple16 } from '../unrolled/simple16';
import { shiftsOf } from '../word/flat-rows';
import { SIMPLE16 } from '../word/simple16';
import { BLOCK_VALUES } from './blocks';
import { MAX_WIDTH } from './packed-block';
import { type UnpackTarget, MAX_LOADED_BYTES, READ_AHEAD, loadBlock, unpackLsb } from './unpack';

export function bulkOptPfor(batch: Batch): void {
  const { view, data, stop, end, reader } = batch;
  const listEnd = batch.filled + batch.left;
  const pageStart = (reader.position - batch.position) / 8;
  let at = batch.position >>> 3;
  let filled = batch.filled;
  while (at + 4 <= end) {
    const count = Math.min(BLOCK_VALUES, listEnd - filled) | 0;
    const bytes = blockBytes(view.getInt32(at, true), count);
    if (count === 0 || filled + count > stop || at + bytes > end) break;
    const into = { data, at: filled, count };
    // Most lists are one block, which leaves no room to read ahead unless it is copied.
    const isSound =
      at + bytes + READ_AHEAD <= view.byteLength
        ? unpackBlock(view, at, into)
        : bytes <= MAX_LOADED_BYTES && unpackBlock(loadBlock(reader.source, pageStart + at, bytes), 0, into);
    if (!isSound) break;
    at += bytes;
    filled += count;
  }
  batch.position = at * 8;
  batch.filled = filled;
}

function parseHeader(word: number): { width: number; exceptions: number; words: number } {
  return { width: word >>> 26, exceptions: (word >>> 16) & 0x3ff, words: word & 0xffff };
}

/** The length of a block of `count` values, from its header. */
function blockBytes(header: number, count: number): number {
  const { width, words } = parseHeader(header);
  return 4 * (1 + words + ((count * width + 31) >> 5));
}

/**
 * Unpacks the block at byte `at`, all of which is in view, with room to read ahead.
 * Returns false for a block that has anything to report.
 */
function unpackBlock(view: DataView, at: number, into: UnpackTarget): boolean {
  const header = view.getInt32(at, true);
  const { width, exceptions, words } = parseHeader(header);
  if (width > MAX_WIDTH || exceptions > into.count) return false;
  const usedOfLastWord = (into.count * width) & 31;
  if (
    usedOfLastWord > 0 &&
    view.getInt32(at + blockBytes(header, into.count) - 4, true) >>> usedOfLastWord !== 0
  )
    return false;
  const slots = at + 4 + words * 4;
  if (into.count === BLOCK_VALUES && width > 0 && width <= MAX_UNROLLED_WIDTH)
    unpackNarrow(view, slots, width, into.data, into.at, into.at + BLOCK_VALUES);
  else unpackLsb(view, slots * 8, width, into);
  if (words === 0) return exceptions === 0;
  return unpackCodes(view, at + 4, words, 2 * exceptions) && patchFromCodes(into, exceptions, width);
}

const MAX_WORD_SLOTS = 28;
const SLOT_SHIFTS = SIMPLE16.rows.map((slots) => shiftsOf(slots, 'msb', 0).slice(0, -1));
const scratchCodes = new Float64Array(2 * BLOCK_VALUES + MAX_WORD_SLOTS);

/** Unpacks Simple-16 words. Returns whether they held just `wanted` numbers, then zeros. */
function unpackCodes(view: DataView, offset: number, words: number, wanted: number): boolean {
  const end = offset + words * 4;
  const stop = wanted + MAX_WORD_SLOTS;
  // V8 lays out objects alike if their keys come in one order. This order differs from that of a `Batch`,
  // whose layout gets slow to allocate once any of its members has held a fraction.
  const batch: Buffers = { data: scratchCodes, filled: 0, stop, view, position: offset * 8, end };
  unrolledSimple16(batch);
  const lastWord = view.getInt32(end - 4, true);
  const shifts = SLOT_SHIFTS[lastWord >>> 28];
  const usedSlots = shifts.length - (batch.filled - wanted);
  if (batch.position < end * 8 || usedSlots < 1 || usedSlots > shifts.length) return false;
  return (lastWord & ~(-1 << shifts[usedSlots - 1])) === 0;
}

/** Returns whether every patch was sound. */
function patchFromCodes({ data, at, count }: UnpackTarget, exceptions: number, width: number): boolean {
  const codes = scratchCodes;
  const stop = (at + count) | 0;
  const scale = powerOfTwo(width);
  let slot = (at - 1) | 0;
  for (let exception = 0; exception < exceptions; exception++) {
    slot = (slot + (codes[exception] | 0) + 1) | 0;
    const high = (codes[(exceptions + exception) | 0] + 1) * scale;
    if (slot >= stop || high > MAX_UINT32) return false;
    data[slot] += high;
  }
  return true;
}
