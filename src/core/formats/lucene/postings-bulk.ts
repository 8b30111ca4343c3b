// Most lists have no full block. These read such a list without a cursor, and decline it at anything to report.
import { BitReader } from '../../bits/reader';
import { unlessDamaged } from '../../decode/diagnostic';
import type { IntList } from '../../int-list';
import type { List } from './list';
import { aboveFlag } from './numbers';
import { codes, frequencies, readTail, tail } from './tail';

/** A list that is all tail, in the bits `[start, end)` of the `.doc` file. */
interface OnlyTail {
  readonly list: List;
  readonly start: number;
  readonly end: number;
}

/** Fills the arrays of `readTail`, unless the list's other part just has. Returns whether the tail fills its bits. */
export function loadTail({ list, start, end }: OnlyTail): boolean {
  if (tail.wholeListOf === list.term) return true;
  const raw = new BitReader(list.files.doc.source, start, end);
  const isWhole = unlessDamaged(() => {
    readTail(raw, list, list.term.count);
    return raw.position === end;
  });
  if (isWhole) tail.wholeListOf = list.term;
  return isWhole === true;
}

export function takeTailIds({ files, info, term }: List, values: IntList): boolean {
  const data = values.reserve(term.count);
  let id = files.version.idBefore;
  for (let place = 0; place < term.count; place++) {
    const gap = info.hasFrequencies ? aboveFlag(codes[place]) : codes[place];
    if (gap === 0 && (place > 0 || id !== 0)) return false;
    data[place] = id += gap;
  }
  values.length = term.count;
  return id < Math.min(files.documents, 2 ** 31);
}

export function takeTailFrequencies({ term }: List, values: IntList): boolean {
  const data = values.reserve(term.count);
  let sum = 0;
  for (let place = 0; place < term.count; place++) {
    if (frequencies[place] === 0) return false;
    sum += data[place] = frequencies[place];
  }
  values.length = term.count;
  return sum === term.occurrences && Number.isSafeInteger(sum);
}

/** The id or the frequency of a term with one document, which the dictionary holds. */
export function takeOnlyPosting({ files, term }: List, isId: boolean, values: IntList): boolean {
  const value = isId ? term.onlyId : term.occurrences;
  values.push(value);
  return Number.isSafeInteger(value) && (!isId || (value >= 0 && value < files.documents));
}
