import type { BitWriter } from '../../bits/writer';
import { IntList } from '../../int-list';
import { SIMPLE16 } from '../word/simple16';
import { USUAL_DIALECT, writeWords } from '../word/simple9';
import { BLOCK_VALUES } from './blocks';
import { MAX_WIDTH, widthOf, writeBlock } from './packed-block';

/** `opt` takes the width that makes a block smallest; `new` the least one that leaves few exceptions. */
export type WidthRule = 'opt' | 'new';

const CANDIDATES = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 16, 20];
/** The widest Simple-16 slot, which a high part must fit. */
const MAX_HIGH_BITS = 28;
/** NewPFor lets a tenth of a block be exceptions. */
const EXCEPTION_SHARE = 10;

const codes = new IntList(2 * BLOCK_VALUES);

/** The position codes of the exceptions under a width, then their high parts. Valid until the next call. */
function exceptionCodes(block: Float64Array, width: number): IntList {
  const { data } = codes;
  let exceptions = 0;
  let previous = -1;
  for (let slot = 0; slot < block.length && width < MAX_WIDTH; slot++) {
    const high = block[slot] >>> width;
    if (high === 0) continue;
    data[exceptions] = slot - previous - 1;
    data[BLOCK_VALUES + exceptions++] = high - 1;
    previous = slot;
  }
  data.copyWithin(exceptions, BLOCK_VALUES, BLOCK_VALUES + exceptions);
  codes.length = 2 * exceptions;
  return codes;
}

function smallestWidth(block: Float64Array, candidates: readonly number[]): number {
  let best = MAX_WIDTH;
  let bestWords = block.length;
  for (const width of candidates) {
    const slotWords = Math.ceil((block.length * width) / 32);
    if (slotWords > bestWords) break;
    const words = slotWords + SIMPLE16.countWords(exceptionCodes(block, width));
    // A tie goes to the larger width, which has fewer exceptions to patch.
    if (words > bestWords) continue;
    best = width;
    bestWords = words;
    if (words === slotWords) break;
  }
  return best;
}

function chooseWidth(block: Float64Array, rule: WidthRule): number {
  const widest = widthOf(block);
  const candidates = CANDIDATES.filter((width) => width + MAX_HIGH_BITS >= widest);
  if (rule === 'opt') return smallestWidth(block, candidates);
  const allowed = Math.floor(block.length / EXCEPTION_SHARE);
  return candidates.find((width) => exceptionCodes(block, width).length / 2 <= allowed) ?? MAX_WIDTH;
}

/** `out` must be lowest bit first. */
export function writeOptPfor(out: BitWriter, numbers: Float64Array, rule: WidthRule): void {
  for (let first = 0; first < numbers.length; first += BLOCK_VALUES) {
    const block = numbers.subarray(first, first + BLOCK_VALUES);
    const width = chooseWidth(block, rule);
    const exceptions = exceptionCodes(block, width);
    out.word(((width << 26) | ((exceptions.length / 2) << 16) | SIMPLE16.countWords(exceptions)) >>> 0, 4);
    writeWords(out, exceptions, SIMPLE16, USUAL_DIALECT);
    writeBlock(out, block, { width, lanes: 1, align: 32 });
  }
}
