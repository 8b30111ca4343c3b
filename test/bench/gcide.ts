import { readFileSync } from 'node:fs';

/** Decoding is timed on the lists of at least this many ids. */
export const LONG_LIST = 4096;
/** Comparing is timed on this many. */
export const COMPARED_VALUES = 100_000;

export interface Collection {
  readonly documents: number;
  readonly lists: Uint32Array[];
}

/** Reads a `.docs` file without the product, so that its ids can judge the product's. */
export function readCollection(path: string): Collection {
  const words = new Uint32Array(new Uint8Array(readFileSync(path)).buffer);
  const lists: Uint32Array[] = [];
  for (let at = 2; at < words.length; at += 1 + words[at])
    lists.push(words.subarray(at + 1, at + 1 + words[at]));
  return { documents: words[1], lists };
}

export function readLongLists(path: string): Uint32Array[] {
  return readCollection(path).lists.filter((ids) => ids.length >= LONG_LIST);
}

export function countValues(lists: Uint32Array[]): number {
  return lists.reduce((sum, { length }) => sum + length, 0);
}

/** The start of the first list that is long enough. */
export function readComparedList(path: string): Uint32Array {
  const ids = readLongLists(path).find(({ length }) => length >= COMPARED_VALUES);
  if (!ids) throw new Error(`No list of ${path} has ${COMPARED_VALUES} ids.`);
  return ids.subarray(0, COMPARED_VALUES);
}
