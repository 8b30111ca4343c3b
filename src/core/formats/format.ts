import type { ByteSource } from '../bits/source';
import type { BitOrder, Span } from '../bits/span';
import type { Spool } from '../bits/spool';
import {
  type Diagnostic,
  type DiagnosticKind,
  type Problem,
  type Sides,
  mismatch,
} from '../decode/diagnostic';
import type { Stream } from '../decode/stream';
import type { Int } from '../integers';
import type { Layout } from '../layout/spec';
import type { Work } from '../work';
import type { Companion } from './companions';
import type { Part, PartId } from './parts';
import type { Region } from './regions';
import type { TermNames } from './term-names';

/** A file to open, with a way to reach the files beside it. */
export interface FileInput {
  readonly source: ByteSource;
  /** The file's name without its folder; empty for standard input or pasted bytes. */
  readonly name: string;
  /**
   * The file at that path from this one's folder, if there is one. A small file is read at once, unless it is asked
   * for as `paged`. A read of a paged file throws an `InputError` once the file has changed or gone.
   */
  readonly sibling: (path: string, reading?: 'paged') => ByteSource | undefined;
  /** The names in its folder, where they can be listed. */
  readonly siblingNames?: () => readonly string[];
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

/** The bits `[start, end)` that one layout wrote, without a format's bookkeeping. */
export interface Payload {
  readonly start: number;
  readonly end: number;
  readonly order: BitOrder;
  /** Undefined in a format whose layouts are its own, and have no encoder here. */
  readonly layout: Layout | undefined;
  /** The index of its first value. */
  readonly first: number;
  /** Subtracted from every value before it was encoded. */
  readonly base: Int;
}

/** Consecutive lists whose paths differ only in their ends, from the list `first` on. */
export interface Heading {
  readonly path: readonly string[];
  readonly first: number;
}

/** A file that holds lists. No method throws on damaged bytes. */
export interface IndexFile {
  /** The format's id, such as `container` or `raw`. */
  readonly format: string;
  /** For people: "PISA index, block_optpfor". */
  readonly title: string;
  /** The number of lists found so far. It grows under `findMoreLists`. */
  readonly listCount: number;
  /** The sequences that each list has. The first has the id `MAIN_PART`. */
  readonly parts: readonly Part[];
  /** Set for our own format, which may be rewritten, and which a layout given for raw streams does not apply to. */
  readonly isNative?: boolean;
  /** Set where the layout was given or guessed, so that another may be the right one. */
  readonly isRaw?: boolean;
  /** Set for numbers that were read from text, whose streams have no bits. */
  readonly isText?: boolean;
  /**
   * Where several parts are read from the same bytes, each meets the same damage. With this set, a check tells it once
   * in each list, or in the file. Setting it for an existing format changes the counts that scripts read.
   */
  readonly repeatsProblems?: 'in a list' | 'in the file';
  /** The number of documents, where the format states it. */
  readonly universe?: number;
  /** Where ids start again in each segment, so that `universe` is that of the largest: the documents of all. */
  readonly documents?: number;
  /** Damage to the file's own structure, found so far. */
  readonly diagnostics: readonly Diagnostic[];
  /** For a format without a directory: hops over some more lists, briefly. False once there are none left. */
  findMoreLists?(): boolean;
  nameOf(list: number): string | undefined;
  /** The name that an earlier release gave the list, which still finds it. */
  formerNameOf?(list: number): string | undefined;
  /** For a format whose lists form a tree: the headings above a list, outermost first, and then its own. */
  pathOf?(list: number): string[];
  /** For such a format: the headings of the lists found so far, in their order. */
  headings?(): Heading[];
  /** Where ids start again in each segment: the name of the one that the list's ids count in. */
  segmentOf?(list: number): string;
  /** Whether the list holds data that its main part does not give, such as strings. It is then not truly empty. */
  isUndecoded?(list: number): boolean;
  /** For a format whose lists do not lie in one source in their order: the list that has that byte. */
  listAt?(source: ByteSource, byte: number): number | undefined;
  /** For a format whose lists are named by a separate file. */
  readonly terms?: TermNames;
  /** `part` must be one of `parts`. The stream's source may be another file, or decompressed bytes. */
  streamOf(list: number, part: PartId): Stream;
  /** For a format whose lists are in layouts that can be written here: the stretches of a stream under each. */
  payloadsOf?(list: number, part: PartId): Payload[];
  /** Every byte of the file and of the files that it uses, each in exactly one region. May search for all lists. */
  regions(): Region[];
  /** The file's header and directory, as fields that explain themselves. */
  header?(): Stream;
  /** Checks of the file's structure that are too slow for opening it. Call `checkStructure`. */
  verify?(): Diagnostic[] | Work<Diagnostic[]>;
}

export interface Format {
  readonly id: string;
  /** Extensions of the files beside it that the format may ask for. */
  readonly siblings?: readonly string[];
  /** Extensions of further files of the same index, which are not read with it, and must not be written over. */
  readonly relatives?: readonly string[];
  /** For a file whose companions cannot be told from its name: the names in its folder that may be among them. */
  folderPattern?(name: string): RegExp | undefined;
  /** For an index that is a folder: the files among these that open it, or that each open a piece of it. */
  entriesOf?(names: readonly string[]): string[];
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

/** All that is wrong with a file apart from its lists. */
export function* checkStructure(file: IndexFile): Work<Diagnostic[]> {
  const checks = file.verify?.() ?? [];
  const found = Array.isArray(checks) ? checks : yield* checks;
  return [...file.diagnostics, ...found];
}

/** Where a list stands in its format. Without a hierarchy that is its name, or nothing. */
export function pathOf(file: IndexFile, list: number): string[] {
  if (file.pathOf) return file.pathOf(list);
  const name = file.nameOf(list);
  return name === undefined ? [] : [name];
}

/** An error in a file's own structure, which belongs to no value. */
export function fileError(kind: DiagnosticKind, message: string, sides: Sides, span: Span): Diagnostic {
  return { ...mismatch(kind, message, sides, span), severity: 'error', index: 0 };
}
