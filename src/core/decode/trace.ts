import type { Span } from '../bits/span';

/** What a field is for. The view draws by role and by nothing else. */
export type Role =
  /** A count, width, base or other parameter. */
  | 'header'
  /** An offset, skip pointer, block maximum or select sample. */
  | 'pointer'
  | 'checksum'
  | 'dictionary'
  /** Says how other bits are to be read: a selector, control code or type bit. */
  | 'selector'
  /** Says whether a value goes on. */
  | 'continuation'
  /** The length or quotient of a bit code. */
  | 'length'
  | 'payload'
  | 'high'
  | 'low'
  /** A bit of a bitmap that is set. */
  | 'member'
  /** Zeros that close buckets or stand for absent values. */
  | 'absent'
  /** A slot whose value is completed elsewhere. */
  | 'exception'
  /** The position or the remaining bits of an exception. */
  | 'patch'
  /** No bits at all: the values follow from what is already known. */
  | 'free'
  | 'padding'
  /** Bits that no decoder claimed. */
  | 'unread';

/** A codec's table of selectors, or any other that a field picks a row from. */
export interface Table {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface FieldNote {
  readonly role: Role;
  /** A few words that head the field's line on the hover card: "selector", "slot 2 of 4". */
  readonly name: string;
  /** What the command line calls the field, where scripts know it by another name than the view shows. */
  readonly scriptName?: string;
  /** What the bits say: "4 values of 7 bits". */
  readonly meaning: string;
  /** A few characters under the bits. Left out, a field that owns a value shows its gap or value. */
  readonly label?: string;
  /** The index in the list of the value that the field belongs to. Such fields light up together. */
  readonly value?: number;
  /** The values whose reading depends on the field. It appears on their cards and lights them. */
  readonly governs?: { readonly first: number; readonly count: number };
  /** The line of its unit that the field is drawn on. Use one for bits that lie elsewhere in the file. */
  readonly lane?: string;
  /** The selector or width as a number, for histograms and Find. */
  readonly tag?: number;
  readonly choice?: { readonly table: Table; readonly row: number; readonly previous?: number };
  /** Where the parts of a list share its bits: the part that the field stores, unless that is the first. */
  readonly part?: { readonly place: number; readonly name: string };
  /** Repeats bits that another field already covers, such as the dictionary entry of a codeword. */
  readonly echo?: boolean;
}

export interface UnitStyle {
  /**
   * `flow` units share a row, as codewords do; a `block` starts its own and wraps.
   * A `word` is a block whose fields are drawn in the word's order, whatever order they were read in.
   * A `table` is bookkeeping: a line for each field that belongs to no value, folded until it is asked for.
   */
  readonly shape?: 'flow' | 'block' | 'word' | 'table';
  /** Makes the whole unit one line of a table, where its fields spell one thing together. */
  readonly entry?: { readonly name: string; readonly value: string; readonly meaning: string };
  /** Text under a flow unit, or above a block: a bucket's number, the form a partition took and why. */
  readonly caption?: string;
  /** The caption is the number that the fields spell together, so their own labels may be left out. */
  readonly isCaptionValue?: boolean;
  /** The depth of a node in a tree, which the view draws as one. */
  readonly depth?: number;
}

/** Receives what a decoder reads. Calls go through `trace?.`, so they cost nothing when no one listens. */
export interface Trace {
  /** Starts a codeword, word, block or partition. Fields join the latest one. */
  unit(name: string, style?: UnitStyle): void;
  /** `spelled` is the number that the decoder read from the bits, where it read one. */
  field(spans: Span | readonly Span[], note: FieldNote, spelled?: number | bigint): void;
  /** Adds a line of arithmetic to the card of a value, after the lines of its fields. */
  derive(index: number, name: string, arithmetic: string): void;
  /** Records the distance of a value from the one before, which labels its bits. */
  gap(index: number, gap: number | bigint): void;
  /** False where a field of this value, or of none, would be thrown away, so that no note need be made. */
  hears?(index: number | undefined): boolean;
}

/** Receives the steps of a query on the compressed form, each with the bits that it read. */
export interface QueryLog {
  step(text: string, spans: readonly Span[]): void;
}
