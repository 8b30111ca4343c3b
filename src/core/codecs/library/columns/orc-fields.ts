// The fields that ORC's kinds of run share.
import { MAX_STEP_VALUES } from '../../../decode/cursor';
import type { Reader } from '../../../decode/reader';
import { plural } from '../../../wording';
import { WIDTHS } from './orc-widths';

/** Reads a count or a size that is never below `least`, and so is stored with `least` taken off. */
export function readLessened(r: Reader, width: number, name: string, noun: string, least = 1): number {
  const stored = r.bits(width, name, (stored) => {
    const label = plural(stored + least, noun);
    return { role: 'header', label, meaning: `${stored} + ${least} = ${label}` };
  });
  return stored + least;
}

/** Reads a width code. `zeroMeans` is what code 0 stands for, where that is not 1 bit. */
export function readWidthCode(r: Reader, name: string, zeroMeans = WIDTHS[0]): number {
  const widthOf = (code: number): number => (code === 0 ? zeroMeans : WIDTHS[code]);
  const code = r.bits(5, name, (code) => {
    const label = plural(widthOf(code), 'bit');
    return { role: 'header', label, meaning: `code ${code} stands for ${label}`, tag: widthOf(code) };
  });
  return widthOf(code);
}

/** Has `read` emit the values `[from, to)` of a run, in pieces that cross no multiple of `MAX_STEP_VALUES`. */
export function inPieces(from: number, to: number, read: (first: number, count: number) => void): void {
  for (let first = from; first < to;) {
    const count = Math.min(to - first, MAX_STEP_VALUES - (first % MAX_STEP_VALUES));
    read(first, count);
    first += count;
  }
}
