import { type ByteSource, readBytes } from '../../bits/source';
import { MAX_STEP_VALUES } from '../../decode/cursor';
import { MAX_UNROLLED_WIDTH, UNROLLED_SLOTS, unpackNarrow } from '../unrolled/packed';

/** The loops below may load this many bytes past the last one that holds a field. */
export const READ_AHEAD = 4;
/** Four bytes hold any 25 bits, wherever in a byte they start. */
const MAX_SHORT_WIDTH = 25;
export const LANES = 4;
export const VECTOR_BITS = 128;

export const MAX_LOADED_BYTES = MAX_STEP_VALUES * 4;
const scratchBytes = new Uint8Array(MAX_LOADED_BYTES + VECTOR_BITS);
const scratch = new DataView(scratchBytes.buffer);

/** The bytes of one block, whatever pages they lie in, with room to read ahead. Valid until the next call. */
export function loadBlock(source: ByteSource, offset: number, length: number): DataView {
  scratchBytes.set(readBytes(source, offset, length));
  return scratch;
}

/** Where in an array unpacked fields go: `data[at]` and the `count − 1` entries after it. */
export interface UnpackTarget {
  readonly data: Float64Array;
  readonly at: number;
  readonly count: number;
}

function maskOf(width: number): number {
  return width === 32 ? -1 : ~(-1 << width);
}

/** Consecutive fields of up to 32 bits from bit `start` of `view`, each lowest bit first. */
export function unpackLsb(view: DataView, start: number, width: number, into: UnpackTarget): void {
  const { data, at } = into;
  const stop = at + into.count;
  const mask = maskOf(width);
  let to = at;
  let bit = start;
  if (width > 0 && width <= MAX_UNROLLED_WIDTH && (start & 7) === 0) {
    to += into.count - (into.count % UNROLLED_SLOTS);
    bit += (to - at) * width;
    unpackNarrow(view, start >>> 3, width, data, at, to);
  }
  // Narrow fields are the usual ones, and four of them a turn take half the time.
  for (; 4 * width <= MAX_SHORT_WIDTH && to + 4 <= stop; to += 4, bit += 4 * width) {
    const bits = view.getInt32(bit >>> 3, true) >> (bit & 7);
    data[to] = bits & mask;
    data[to + 1] = (bits >> width) & mask;
    data[to + 2] = (bits >> (2 * width)) & mask;
    data[to + 3] = (bits >> (3 * width)) & mask;
  }
  for (; width <= MAX_SHORT_WIDTH && to < stop; to++, bit += width) {
    data[to] = (view.getInt32(bit >>> 3, true) >> (bit & 7)) & mask;
  }
  for (; to < stop; to++, bit += width) {
    const fifthByte = (view.getUint8((bit >>> 3) + 4) << 24) << (8 - (bit & 7));
    data[to] = (((view.getInt32(bit >>> 3, true) >>> (bit & 7)) | fifthByte) & mask) >>> 0;
  }
}

/** The same for fields of 1 to 32 bits, each highest bit first. */
export function unpackMsb(view: DataView, start: number, width: number, into: UnpackTarget): void {
  const { data } = into;
  const stop = (into.at + into.count) | 0;
  const mask = maskOf(width);
  let to = into.at | 0;
  let bit = start | 0;
  for (; 4 * width <= MAX_SHORT_WIDTH && to + 4 <= stop; to += 4, bit += 4 * width) {
    const bits = view.getInt32(bit >>> 3) >> (32 - (bit & 7) - 4 * width);
    data[to] = (bits >> (3 * width)) & mask;
    data[to + 1] = (bits >> (2 * width)) & mask;
    data[to + 2] = (bits >> width) & mask;
    data[to + 3] = bits & mask;
  }
  for (; to < stop; to++, bit += width) {
    const fifthByte = view.getUint8((bit >>> 3) + 4) >>> (8 - (bit & 7));
    data[to] = ((view.getInt32(bit >>> 3) << (bit & 7)) | fifthByte) >>> (32 - width);
  }
}

/** The fields of a lane. Field k starts at bit k × width of the lane, unless `starts` says otherwise. */
export interface LaneFields {
  readonly width: number;
  readonly starts?: readonly number[];
}

/** Fields dealt in turn to the four lanes of the vectors from byte `offset` of `view`. */
export function unpackLanes(view: DataView, offset: number, fields: LaneFields, into: UnpackTarget): void {
  const { width, starts } = fields;
  const { data, at, count } = into;
  const mask = maskOf(width);
  for (let slot = 0; slot < count; slot++) {
    const bit = starts ? starts[slot >>> 2] : (slot >>> 2) * width;
    const word = offset + (bit >>> 5) * 16 + (slot & 3) * 4;
    const shift = bit & 31;
    let bits = view.getInt32(word, true) >>> shift;
    if (shift + width > 32) bits |= view.getInt32(word + 16, true) << (32 - shift);
    data[at + slot] = (bits & mask) >>> 0;
  }
}
