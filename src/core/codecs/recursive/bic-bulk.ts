import type { BitReader } from '../../bits/reader';
import type { Batch } from '../../decode/batch';
import { MAX_PAGE_READ, PageBits } from '../shared/page-bits';
import {
  type Range,
  type Tree,
  type TreeDialect,
  type TreeShape,
  halfOf,
  maxOffsetOf,
  passNode,
} from './bic-tree';
import { OFFSET_CODES, WHOLE_LEFTMOST } from './offset-codes';

/** A larger offset may have a codeword that does not fit one read. */
const MAX_OFFSET = 2 ** (MAX_PAGE_READ - 1) - 1;
const MAX_COUNT = 2 ** 30;
/** A position past the end of any page, for a range that is left to `unit`. */
const FAILED = 2 ** 30 + 1;
/** A range this short is read node by node even when it is a run, to save a branch that is hard to predict. */
const SHORT_RANGE = 8;
/** Three numbers for each right half that waits for its left half. A count halves at each level. */
const rightHalves = new Int32Array(3 * 32);

/** Takes each range whole where it fits the batch. The last value is left to `unit`, which ends the list. */
export function bulkTree(batch: Batch, tree: Tree, { dialect }: TreeShape): void {
  const { data } = batch;
  const page = new PageBits(batch.reader);
  const stop = Math.min(batch.stop, batch.filled + batch.left - 1);
  while (batch.filled < stop) {
    const { range, waiting } = tree;
    if (range) {
      if (batch.filled + range.count > stop) return;
      const end = decodeRange(page, batch.position, range, dialect, data, batch.filled);
      if (end > page.end) return;
      batch.position = end | 0;
      batch.filled = (batch.filled + range.count) | 0;
      tree.previous = data[batch.filled - 1];
      tree.range = undefined;
    } else {
      if (!waiting || waiting.value < tree.previous + dialect.leastGap) return;
      data[batch.filled++] = waiting.value;
      passNode(tree, waiting);
    }
  }
}

/** The number of bits that a range takes from the reader on; undefined if it must be read node by node. */
export function skipRange(reader: BitReader, range: Range, dialect: TreeDialect): number | undefined {
  if (maxOffsetOf(range, dialect) === 0) return 0;
  const page = new PageBits(reader);
  const end = decodeRange(page, page.first, range, dialect, undefined, 0);
  return end > page.end ? undefined : end - page.first;
}

/**
 * The recursion as a loop: goes down to the left, then takes up the waiting right halves. It writes the values
 * from `data[first]` on, and returns the position after the last codeword.
 *
 * The values of a range lie from `lift` to `lift + max` above where they would in a run. A node splits that at
 * its offset: the left half keeps what lies below, and the right half the rest.
 */
function decodeRange(
  page: PageBits,
  start: number,
  range: Range,
  dialect: TreeDialect,
  data: Float64Array | undefined,
  first: number,
): number {
  if (maxOffsetOf(range, dialect) > MAX_OFFSET || range.count > MAX_COUNT) return FAILED;
  const { isMsbFirst, end } = page;
  const isBinary = dialect.code === OFFSET_CODES.binary;
  const isCentered = dialect.code === OFFSET_CODES.centered;
  const widthBias = dialect.code === WHOLE_LEFTMOST ? 1 : 0;
  const gap = dialect.leastGap | 0;
  const base = range.low - gap * first;
  const stack = rightHalves;
  let position = start | 0;
  let at = first | 0;
  let count = range.count | 0;
  let max = maxOffsetOf(range, dialect) | 0;
  let lift = 0;
  let top = 0;
  for (;;) {
    while (count > 0 && (count < SHORT_RANGE || max > 0)) {
      if (position > end) return FAILED;
      // Masks of all ones or none stand in for branches: whether a codeword is long is a coin toss.
      const hasBits = (0 - max) >> 31;
      const width = 31 - Math.clz32((max + widthBias) | 1);
      let offset = page.read(position, width + 1);
      let length = width + 1;
      if (!isBinary) {
        const head = isMsbFirst ? offset >>> 1 : offset & ((1 << width) - 1);
        const lastBit = isMsbFirst ? offset & 1 : offset >>> width;
        const shorts = (2 << width) - max - 1;
        const isLong = (isCentered ? head + shorts - (1 << width) : shorts - head - 1) >> 31;
        offset = head + ((isCentered ? lastBit << width : head + lastBit - shorts) & isLong);
        length = width - isLong;
      }
      offset &= hasBits;
      if (offset > max) return FAILED;
      position += length & hasBits;
      const half = halfOf(count);
      if (data !== undefined) data[at + half] = base + (gap * (at + half) + lift + offset);
      stack[top] = count - half - 1;
      stack[top + 1] = lift + offset;
      stack[top + 2] = max - offset;
      top += 3;
      count = half;
      max = offset;
    }
    if (data !== undefined) for (let to = at; to < at + count; to++) data[to] = base + (gap * to + lift);
    if (top === 0) return position;
    at += count + 1;
    top -= 3;
    count = stack[top];
    lift = stack[top + 1];
    max = stack[top + 2];
  }
}
