import type { ByteSource } from '../bits/source';
import type { Spool } from '../bits/spool';
import type { Diagnostic, Problem } from '../decode/diagnostic';
import type { Stream } from '../decode/stream';
import type { Work } from '../work';
import type { Companion } from './companions';
import type { TermNames } from './term-names';

/** The two sequences that a list can have. */
export type Part = 'values' | 'frequencies';

/** A file to open, with a way to reach the files beside it. */
export interface FileInput {
  readonly source: ByteSource;
  /** The file's name without its folder; empty for standard input or pasted bytes. */
  readonly name: string;
  /** The file at that path from this one's folder, if there is one. */
  readonly sibling: (path: string) => ByteSource | undefined;
  /** The file of list names that the user chose, in place of the one that would be looked for. */
  readonly terms?: Companion;
  /** What `unpack` made of a compressed file. */
  readonly unpacked?: Unpacked;
}

export interface Unpacked {
  readonly source: ByteSource;
  /** Damage to the compressed form. */
  readonly problems: readonly Problem[];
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
  /** For a format whose lists are named by a separate file. */
  readonly terms?: TermNames;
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
  /** For a file of this format that must be decompressed before `open`: does that. Else returns undefined. */
  unpack?(input: FileInput, createSpool: () => Spool): Work<Unpacked | undefined>;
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
