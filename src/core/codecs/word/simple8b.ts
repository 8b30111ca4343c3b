import type { Cursor, CursorInput } from '../../decode/cursor';
import { maxOfWidth } from '../../integers';
import { defineCodec } from '../codec';
import { choice } from '../options';
import type { Batch } from '../shared/tuned-cursor';
import { fillSimple8b } from '../unrolled/simple8b';
import { SimpleCursor } from './simple';
import { SIMPLE_OPTIONS, USUAL_DIALECT, simpleSchemes } from './simple-scheme';

/**
 *     1101 00000000000000001100 00000000000000010011 00000000000000000000
 *     │    └ three slots of twenty bits
 *     └ selector; 0000 and 0001 are runs of 240 and 120 values in no bits
 */
const COUNTS = Uint8Array.of(240, 120, 60, 30, 20, 15, 12, 10, 8, 7, 6, 5, 4, 3, 2, 1);
const WIDTHS = Uint8Array.of(0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 60);
const DATA_BITS = 60;

const schemeOf = simpleSchemes({
  title: 'Simple-8b selectors',
  wordBits: 64,
  selectors: Array.from(COUNTS, (count, selector) => [[count, WIDTHS[selector]]]),
  fillUsual: fillSimple8b,
});

export const SIMPLE8B = schemeOf(USUAL_DIALECT);

/** Shifts slots out of the top of 60 bits, given as 28 over 32. Returns whether the rest was zero. */
function unpackFromTop(
  top: number,
  bottom: number,
  selector: number,
  data: Float64Array,
  at: number,
): boolean {
  const width = WIDTHS[selector];
  const mask = ~(-1 << width);
  const stop = at + COUNTS[selector];
  let high = (top << 4) | (bottom >>> 28);
  let low = bottom << 4;
  // Narrow slots go four a turn. The last turn may pass the last slot, but never reaches spare bits.
  const stride = 4 * width < 32 ? 4 : 1;
  const taken = stride * width;
  for (let to = at; to < stop; to += stride) {
    data[to] = (high >> (32 - width)) & mask;
    if (stride === 4) {
      data[to + 1] = (high >> (32 - 2 * width)) & mask;
      data[to + 2] = (high >> (32 - 3 * width)) & mask;
      data[to + 3] = (high >> (32 - 4 * width)) & mask;
    }
    high = (high << taken) | (low >>> (32 - taken));
    low <<= taken;
  }
  return high === 0;
}

/** The same, out of the bottom. */
function unpackFromBottom(
  top: number,
  bottom: number,
  selector: number,
  data: Float64Array,
  at: number,
): boolean {
  const width = WIDTHS[selector];
  const mask = ~(-1 << width);
  const stop = at + COUNTS[selector];
  let high = top;
  let low = bottom;
  for (let to = at; to < stop; to++) {
    data[to] = low & mask;
    low = (low >>> width) | (high << (32 - width));
    high >>= width;
  }
  return low === 0;
}

class Simple8bCursor extends SimpleCursor {
  /** Leaves words of one 60-bit slot to a step. */
  protected override fillAnyDialect(batch: Batch): void {
    const { view, data, stop } = batch;
    const { endian, selectorShift, runValue, rows } = this.scheme;
    const isLittle = endian === 'little';
    const isSelectorHigh = selectorShift === DATA_BITS;
    const isTopFirst = rows[0].data.order === 'msb';
    const lastWord = batch.end - 8;
    let at = batch.position >>> 3;
    let filled = batch.filled;
    for (; at <= lastWord; at += 8) {
      const high = view.getInt32(isLittle ? at + 4 : at, isLittle);
      const low = view.getInt32(isLittle ? at : at + 4, isLittle);
      const selector = isSelectorHigh ? high >>> 28 : low & 0xf;
      const top = isSelectorHigh ? high & 0x0fff_ffff : high >>> 4;
      const bottom = isSelectorHigh ? low : (low >>> 4) | (high << 28);
      const next = filled + COUNTS[selector];
      if (next > stop || WIDTHS[selector] === DATA_BITS) break;
      if (WIDTHS[selector] === 0) {
        if ((top | bottom) !== 0) break;
        data.fill(runValue, filled, next);
      } else {
        const isClean = isTopFirst
          ? unpackFromTop(top, bottom, selector, data, filled)
          : unpackFromBottom(top, bottom, selector, data, filled);
        if (!isClean) break;
      }
      filled = next;
    }
    batch.position = at * 8;
    batch.filled = filled;
  }
}

/** `input.count` values in the words of FastPFor and PISA, from any byte. */
export function openSimple8b(input: CursorInput): Cursor {
  return new Simple8bCursor(input, SIMPLE8B);
}

export const simple8b = defineCodec({
  id: 'simple8b',
  title: 'Simple-8b',
  family: 'word',
  summary: 'As many values of one width as fit in 60 bits, under a 4-bit selector; two selectors are runs.',
  options: { ...SIMPLE_OPTIONS, runs: choice(['zeros', 'ones'], 'The value that selectors 0 and 1 repeat.') },
  domain: () => ({ min: 0, max: maxOfWidth(DATA_BITS), order: 'any' }),
  countSource: () => 'approximate',
  encode: (values, out, dialect) => schemeOf(dialect).write(out, values),
  open: (input, dialect) => new Simple8bCursor(input, schemeOf(dialect)),
});
