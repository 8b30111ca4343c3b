import type { Batch } from '../../decode/batch';
import { unrolledSimple16 } from '../unrolled/simple16';
import { unrolledSimple9 } from '../unrolled/simple9';
import { FlatRows } from './flat-rows';
import { SELECTOR_BITS, type SelectorTable } from './selector-table';
import type { SimpleDialect } from './simple9';

/** Whether the unrolled loops read the dialect. */
export function isUsual({ endian, selector, order, hasSpareFirst }: SimpleDialect): boolean {
  return !hasSpareFirst && endian === 'little' && selector === 'high' && order === 'msb';
}

/** The tuned loop of a Simple code of 32-bit words. It keeps the flat rows of each dialect that it meets. */
function loopWith(
  unrolled: (batch: Batch) => void,
): (batch: Batch, table: SelectorTable, dialect: SimpleDialect) => void {
  const built: (FlatRows | undefined)[] = [];
  return (batch, { rows }, dialect) => {
    const isHigh = dialect.selector === 'high';
    const key = (dialect.hasSpareFirst ? 4 : 0) + (isHigh ? 2 : 0) + (dialect.order === 'msb' ? 1 : 0);
    const flat = (built[key] ??= new FlatRows(
      rows,
      2 ** SELECTOR_BITS,
      dialect.order,
      () => (isHigh ? 0 : SELECTOR_BITS),
      dialect.hasSpareFirst ? 'first' : 'last',
    ));
    const selectorShift = isHigh ? 32 - SELECTOR_BITS : 0;
    const isLittle = dialect.endian === 'little';
    const endsList = batch.stop - batch.filled === batch.left;
    if (isUsual(dialect)) unrolled(batch);
    else takeWords(batch, flat, selectorShift, isLittle);
    if (endsList && batch.filled < batch.stop) takeLastWord(batch, flat, selectorShift, isLittle);
  };
}

/** Most short lists end in a word with empty slots. */
function takeLastWord(batch: Batch, flat: FlatRows, selectorShift: number, isLittle: boolean): void {
  const { view, data, filled, stop, position } = batch;
  if (position >>> 3 > batch.end - 4) return;
  const word = view.getInt32(position >>> 3, isLittle);
  if (!flat.unpackPartial((word >>> selectorShift) & 0xf, word, stop - filled, data, filled)) return;
  batch.position = position + 32;
  batch.filled = stop;
}

function takeWords(batch: Batch, flat: FlatRows, selectorShift: number, isLittle: boolean): void {
  const { view, data, stop } = batch;
  const { counts, spareMasks } = flat;
  const lastWord = batch.end - 4;
  let at = batch.position >>> 3;
  let filled = batch.filled;
  for (; at <= lastWord; at += 4) {
    const word = view.getInt32(at, isLittle);
    const selector = (word >>> selectorShift) & 0xf;
    const count = counts[selector];
    if (count === 0 || filled + count > stop || (word & spareMasks[selector]) !== 0) break;
    flat.unpack(selector, word, count, data, filled);
    filled += count;
  }
  batch.position = at * 8;
  batch.filled = filled;
}

export const bulkSimple9 = loopWith(unrolledSimple9);
export const bulkSimple16 = loopWith(unrolledSimple16);
