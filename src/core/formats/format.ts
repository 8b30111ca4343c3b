import type { ByteSource } from '../bits/source';
import type { Diagnostic } from '../decode/diagnostic';
import type { Stream } from '../decode/stream';

/** The two sequences that a list can have. */
export type Part = 'values' | 'frequencies';

/** A file to open, with a way to reach the files beside it. */
export interface FileInput {
  readonly source: ByteSource;
  /** The file's name without its folder; empty for standard input or pasted bytes. */
  readonly name: string;
  /** The file of that name in the same folder, if there is one. */
  sibling(name: string): ByteSource | undefined;
}

/** A file that holds lists. No method throws on damaged bytes. */
export interface IndexFile {
  /** The format's id, such as `container` or `raw`. */
  readonly format: string;
  /** For people: "PISA index, block_optpfor". */
  readonly title: string;
  /** The number of lists found so far. It grows under `findMoreLists`. */
  readonly listCount: number;
  readonly hasFrequencies: boolean;
  /** The number of documents, where the format states it. */
  readonly universe?: number;
  /** Damage to the file's own structure, found so far. */
  readonly diagnostics: readonly Diagnostic[];
  /** For a format without a directory: hops over some more lists, briefly. False once there are none left. */
  findMoreLists?(): boolean;
  nameOf(list: number): string | undefined;
  streamOf(list: number, part: Part): Stream;
  /** The file's header and directory, as fields that explain themselves. */
  header?(): Stream;
  /** Checks of the file's structure that are too slow for opening it. */
  verify?(): Diagnostic[];
}

export interface Format {
  readonly id: string;
  /** Extensions of the files beside it that the format may ask for. */
  readonly siblings?: readonly string[];
  /**
   * The file, or undefined when it is not of this format. Does a bounded amount of work. Throws an
   * `InputError` for a file that is of this format and cannot be read, such as one of a later version.
   */
  open(input: FileInput): IndexFile | undefined;
}

/** Whether the file has a list of that number, searching on for it where need be. */
export function hasList(file: IndexFile, list: number): boolean {
  while (list >= file.listCount && file.findMoreLists?.());
  return list < file.listCount;
}

export function countLists(file: IndexFile): number {
  hasList(file, Infinity);
  return file.listCount;
}

export function partsOf(file: Pick<IndexFile, 'hasFrequencies'>): Part[] {
  return file.hasFrequencies ? ['values', 'frequencies'] : ['values'];
}

/** The names that a companion file may have: for `a.b.idx` and `terms`, `a.b.terms` and then `a.terms`. */
export function siblingNames(name: string, extension: string): string[] {
  const pieces = name.split('.');
  const stems =
    pieces.length === 1
      ? pieces
      : pieces.slice(1).map((_, dropped) => pieces.slice(0, -dropped - 1).join('.'));
  return stems.filter((stem) => stem !== '').map((stem) => `${stem}.${extension}`);
}

export function findSibling(input: FileInput, extension: string): ByteSource | undefined {
  for (const name of siblingNames(input.name, extension)) {
    const source = input.sibling(name);
    if (source) return source;
  }
  return undefined;
}
