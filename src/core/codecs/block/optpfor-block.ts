import { MAX_UINT32, powerOfTwo } from '../../integers';
import type { Batch } from '../shared/tuned-cursor';
import { MAX_UNROLLED_WIDTH, unpackNarrow } from '../unrolled/packed';
import { fillSimple16 } from '../unrolled/simple16';
import { SIMPLE16 } from '../word/simple16';
import { BLOCK_VALUES } from './blocks-cursor';
import { MAX_WIDTH } from './packed-block';
import { type Destination, unpackLsb } from './unpack';

/**
 * A block of 128 values, in little-endian words. A short last block has fewer slots, padded to a word.
 *
 *     000011 0000000010 0000000000000001   [ Simple-16 words ]       [ 128 slots ]
 *     │      │          └ words            positions of exceptions,  the low bits of every value
 *     width  └ exceptions                  then their high parts
 */
export function parseHeader(word: number): { width: number; exceptions: number; words: number } {
  return { width: word >>> 26, exceptions: (word >>> 16) & 0x3ff, words: word & 0xffff };
}

/** The length of a block of `count` values, from its header. */
export function blockBytes(header: number, count: number): number {
  const { width, words } = parseHeader(header);
  return 4 * (1 + words + ((count * width + 31) >> 5));
}

/**
 * The tuned reading of the block at byte `at`, all of which is in view, with room to read ahead.
 * Returns false for a block that has anything to report.
 */
export function unpackBlock(view: DataView, at: number, into: Destination): boolean {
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
const scratchCodes = new Float64Array(2 * BLOCK_VALUES + MAX_WORD_SLOTS);

/** Unpacks Simple-16 words. Returns whether they held just `wanted` numbers, then zeros. */
function unpackCodes(view: DataView, offset: number, words: number, wanted: number): boolean {
  const end = offset + words * 4;
  const stop = wanted + MAX_WORD_SLOTS;
  // This order of keys gives it a shape of its own. The cursors' shape can become slow to make, once it has held floats.
  const batch: Batch = { data: scratchCodes, filled: 0, stop, view, position: offset * 8, end };
  fillSimple16(batch);
  const lastWord = view.getInt32(end - 4, true);
  const { shifts } = SIMPLE16.rows[lastWord >>> 28];
  const usedSlots = shifts.length - (batch.filled - wanted);
  if (batch.position < end * 8 || usedSlots < 1 || usedSlots > shifts.length) return false;
  return (lastWord & ~(-1 << shifts[usedSlots - 1])) === 0;
}

/** Returns whether every patch was sound. */
function patchFromCodes({ data, at, count }: Destination, exceptions: number, width: number): boolean {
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
