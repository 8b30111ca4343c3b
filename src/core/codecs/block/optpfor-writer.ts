import type { BitWriter } from '../../bits/writer';
import { IntList } from '../../int-list';
import { SIMPLE16 } from '../word/simple16';
import { type SimpleDialect, USUAL_DIALECT, writeWords } from '../word/simple9';
import { BLOCK_VALUES } from './blocks';
import { MAX_WIDTH, widthOf, writeBlock } from './packed-block';

/** `opt` takes the width that makes a block smallest; `new` the least one that leaves few exceptions. */
export type WidthRule = 'opt' | 'new';

/** How a library writes the header and the exceptions of a block. */
export interface PatchForm {
  readonly dialect: SimpleDialect;
  readonly maxExceptions: number;
  /** The widths to try, ascending, for a block whose largest value has `widest` bits. */
  candidatesFor(widest: number): readonly number[];
  /** Two numbers for each exception under a width. Valid until the next call. */
  codesOf(block: Float64Array, width: number): IntList;
  headerOf(width: number, exceptions: number, words: number): number;
}

export const CANDIDATES = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 16, 20];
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

const FASTPFOR_FORM: PatchForm = {
  dialect: USUAL_DIALECT,
  maxExceptions: BLOCK_VALUES,
  candidatesFor: (widest) => CANDIDATES.filter((width) => width + MAX_HIGH_BITS >= widest),
  codesOf: exceptionCodes,
  headerOf: (width, exceptions, words) => ((width << 26) | (exceptions << 16) | words) >>> 0,
};

function smallestWidth(block: Float64Array, candidates: readonly number[], form: PatchForm): number {
  let best = MAX_WIDTH;
  let bestWords = block.length;
  for (const width of candidates) {
    const slotWords = Math.ceil((block.length * width) / 32);
    if (slotWords > bestWords) break;
    const exceptions = form.codesOf(block, width);
    if (exceptions.length / 2 > form.maxExceptions) continue;
    const words = slotWords + SIMPLE16.countWords(exceptions);
    // A tie goes to the larger width, which has fewer exceptions to patch.
    if (words > bestWords) continue;
    best = width;
    bestWords = words;
    if (words === slotWords) break;
  }
  return best;
}

function chooseWidth(block: Float64Array, rule: WidthRule, form: PatchForm): number {
  const candidates = form.candidatesFor(widthOf(block));
  if (rule === 'opt') return smallestWidth(block, candidates, form);
  const allowed = Math.floor(block.length / EXCEPTION_SHARE);
  return candidates.find((width) => form.codesOf(block, width).length / 2 <= allowed) ?? MAX_WIDTH;
}

/** `out` must be lowest bit first. */
export function writeOptPfor(
  out: BitWriter,
  numbers: Float64Array,
  rule: WidthRule,
  form = FASTPFOR_FORM,
): void {
  for (let first = 0; first < numbers.length; first += BLOCK_VALUES) {
    const block = numbers.subarray(first, first + BLOCK_VALUES);
    const width = chooseWidth(block, rule, form);
    const exceptions = form.codesOf(block, width);
    out.word(form.headerOf(width, exceptions.length / 2, SIMPLE16.countWords(exceptions)), 4);
    writeWords(out, exceptions, SIMPLE16, form.dialect);
    writeBlock(out, block, { width, lanes: 1, align: 32 });
  }
}
