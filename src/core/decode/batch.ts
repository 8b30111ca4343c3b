import type { BitReader, PageView } from '../bits/reader';
import { readBytes } from '../bits/source';
import { byteRangeOf } from '../bits/span';
import type { IntList } from '../int-list';

/** A loop may scribble on this many entries past its last value, which lets it write in fixed strides. */
export const OVERRUN = 8;
/** Fewer values than this do not repay the set-up of a loop. */
const MIN_BATCH = 4;
const MAX_BATCH = 2 ** 16;
/** Room for runs, which take less than a bit a value. */
const RUN_ALLOWANCE = 1024;
/** Short, because a loop that declines the next value has had them copied in vain. */
const REVERSED_BYTES = 512;

/**
 * The bytes that a tuned loop reads and the array that it fills. Store only 32-bit integers in it (`| 0`):
 * once one loop has stored a float, V8 keeps that member as a float for every loop, and they all slow down.
 */
export interface Buffers {
  readonly view: DataView;
  /** The next bit of `view`. The loop moves it past what it decoded. */
  position: number;
  /** The first byte of `view` that the loop must not read. */
  readonly end: number;
  readonly data: Float64Array;
  /** The index in `data` of the next value. The loop moves it past what it decoded. */
  filled: number;
  /** `filled` must not pass this. */
  readonly stop: number;
}

/** What a decoder's `bulk` works on: the page of bytes that it has reached, and room for values. */
export interface Batch extends Buffers {
  /** At the first bit of the batch. It gives the bit order, and reaches other pages. Do not move it. */
  readonly reader: BitReader;
  /** The number of values before the batch. */
  readonly index: number;
  /** The number of values from there on; Infinity where only the end of the data tells. */
  readonly left: number;
}

export interface BatchRequest {
  readonly index: number;
  readonly count: number | undefined;
  readonly maxPadding: number;
  readonly reader: BitReader;
}

/** Under a packing that swaps: a copy of the next bytes, in the order in which they are read. */
function reversedPage(reader: BitReader): PageView {
  const { swap } = reader.packing;
  const { from } = byteRangeOf(reader.span(reader.position, 1));
  const length = Math.max(0, Math.min(REVERSED_BYTES, Math.floor(reader.end / 8) - from));
  const stored = readBytes(reader.source, from, length - (length % swap));
  const bytes = stored.map((_, at) => stored[at ^ (swap - 1)]);
  return {
    view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
    length: bytes.length,
    start: from * 8,
    end: bytes.length,
  };
}

/** A batch of at most `limit` values at the end of `values`; undefined where a tuned loop cannot help. */
export function openBatch(request: BatchRequest, values: IntList, limit: number): Batch | undefined {
  const { reader, index, count, maxPadding } = request;
  const left = count === undefined ? Infinity : count - index;
  // A count is not yet checked against the data, so it alone must not size an allocation.
  const wanted = Math.min(limit, left, reader.remaining + RUN_ALLOWANCE, MAX_BATCH) | 0;
  if (wanted < MIN_BATCH) return undefined;
  const { view, start, end } =
    reader.packing.swap === 1 ? reader.pageAt(reader.position) : reversedPage(reader);
  // Without a count, only a unit can tell the last values from padding.
  const heldBack = count === undefined ? (maxPadding >>> 3) + 1 : 0;
  const filled = values.length | 0;
  return {
    view,
    position: (reader.position - start) | 0,
    end: end - heldBack,
    data: values.reserve(wanted + OVERRUN),
    filled,
    stop: filled + wanted,
    reader,
    index,
    left,
  };
}

/**
 * A batch for all `count` values of a short list, which go into the empty `values`. Loops stop some bytes before the
 * end of their data, so this one's reaches past the list: the caller must check that the loop stopped at the list's end.
 */
export function wholeListBatch(reader: BitReader, count: number, values: IntList): Batch {
  const { view, start, length } = reader.pageAt(reader.position);
  return {
    view,
    position: (reader.position - start) | 0,
    end: length,
    data: values.reserve(count + OVERRUN),
    filled: 0,
    stop: count | 0,
    reader,
    index: 0,
    left: count,
  };
}
