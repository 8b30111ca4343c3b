// The types of a Bitstream Inspector plugin: a JavaScript module whose default export is a `CodecDefinition`.
// "Bitstream: New Codec…" copies this file beside a new plugin, so it holds only types and imports nothing.

/** An exact integer: a number up to 2^53 − 1, and a bigint beyond. */
export type Int = number | bigint;

export type OptionValues = Readonly<Record<string, string | number>>;

/** A codec of your own. Only `id` and `unit` are needed. */
export interface CodecDefinition<State extends object = object, Options = OptionValues> {
  /** Its name in a spec: lower-case letters, digits, "-", "_" and ".". */
  readonly id: string;
  readonly title?: string;
  /** One sentence for pickers. */
  readonly summary?: string;
  /** The end of a byte that is read first. The default is the top one, `msb`. */
  readonly order?: 'msb' | 'lsb';
  /** What a spec may set, as in `mine:width=7`. The common options, such as `gaps`, come by themselves. */
  readonly options?: { readonly [Name in keyof Options]: OptionDefinition };

  /**
   * All that one call must remember for a later one, or a function that makes it. It is copied at each
   * checkpoint, so it is plain data of any depth: objects, arrays, typed arrays, maps, sets and readers.
   */
  readonly state?: State | ((r: CodecReader, options: Options) => State);
  /** Runs once, before the first unit. */
  header?(r: CodecReader, state: State, options: Options): void;
  /** Reads a codeword, a block or the whole list. Runs until the count is reached or the data ends. */
  unit(r: CodecReader, state: State, options: Options): void;
  /** If set, `unit` runs until it calls `r.finish()`, whatever the count says. */
  readonly endsItself?: boolean;
  /**
   * Where the number of values comes from: `stored` in the header, `implied` by the end of the data,
   * `approximate` where padding may read as values, or `needed` from the user.
   */
  readonly count?: 'stored' | 'implied' | 'approximate' | 'needed';

  /** Writes the bits that `header` and `unit` read. With it, the codec joins the picker and the comparison. */
  encode?(values: readonly Int[], w: CodecWriter, options: Options): void;
  /** What `encode` can hold; anything else is refused before it runs. By default, 0 to 2^53 − 1 in any order. */
  readonly domain?: {
    readonly min?: Int;
    readonly max?: Int;
    readonly order?: 'any' | 'non-decreasing' | 'increasing';
  };
}

/** An option takes one of `choices`, or an integer from `min` to `max`. */
export interface OptionDefinition {
  readonly default: string | number;
  readonly choices?: readonly (string | number)[];
  readonly min?: number;
  readonly max?: number;
  readonly summary?: string;
}

/** What a field is for, which decides how it is drawn. */
export type FieldRole =
  | 'header'
  | 'pointer'
  | 'checksum'
  | 'dictionary'
  | 'selector'
  | 'continuation'
  | 'length'
  | 'payload'
  | 'high'
  | 'low'
  | 'member'
  | 'absent'
  | 'exception'
  | 'patch'
  | 'free'
  | 'padding';

/** What to say about a field. Without a note, it is a header in `header`, and the next value's payload in `unit`. */
export interface FieldNote {
  readonly role?: FieldRole;
  /** What the bits say, for the hover card: "4 values of 7 bits". The default is the number that they spell. */
  readonly meaning?: string;
  /** A few characters under the bits. */
  readonly label?: string;
  /** The value that the field belongs to, counted from the next one to be emitted, which is 0. */
  readonly owner?: number | 'none';
  /** The number of values, from `owner` on, whose reading depends on the field. It then belongs to none. */
  readonly governs?: number;
  /** The line of its unit that the field is drawn on. */
  readonly lane?: string;
  /** The selector or width as a number, for Find. */
  readonly tag?: number;
}

/** A note, or a function that makes it from the number read. The function runs only for bits that are shown. */
export type Noted<Value = number> = FieldNote | ((value: Value) => FieldNote);

/** Consecutive bits, as `r.span` and `r.last` give them. */
export interface BitSpan {
  readonly start: number;
  readonly length: number;
  readonly order: 'msb' | 'lsb';
  readonly swap: number;
  readonly origin: number;
}

/** What is wrong with the bytes. */
export type ProblemKind = 'header' | 'count' | 'overflow' | 'overlong' | 'padding' | 'checksum' | 'unsorted';

export interface ProblemSides {
  readonly expected: Int | string;
  readonly found: Int | string;
  /** The default is the latest read. */
  readonly span?: BitSpan;
  /** The default is `error`. A warning leaves every value right. */
  readonly severity?: 'error' | 'warning' | 'note';
}

/** One call reads a field and explains it. Reading past the end is reported as a cut, and ends the list. */
export interface CodecReader {
  /** Reads a number of up to 53 bits. */
  bits(width: number, name: string, note?: Noted): number;
  /** Reads a number of up to 64 bits. */
  bits64(width: number, name: string, note?: Noted<Int>): Int;
  /** Reads `width` bits as whole bytes, at a byte boundary. The number is rounded above 2^53. */
  uint(width: number, endian: 'little' | 'big', name: string, note?: Noted): number;
  /** Like `uint`, and exact to 64 bits. */
  uint64(width: number, endian: 'little' | 'big', name: string, note?: Noted<Int>): Int;
  /** Reads a LEB128 number. */
  varint(name: string, note?: Noted<Int>): Int;
  /** Reads a run of at most `maxRun` bits and the bit that ends it, and returns the length of the run. */
  unary(run: 'zeros' | 'ones', maxRun: number, name: string, note?: Noted): number;
  /** Reads a word of 8, 16, 32 or 64 bits, whose fields are then taken from either end. */
  word(width: number, endian: 'little' | 'big'): CodecWord;
  /** Reads one number from several places, lowest bits first, as in SIMD lanes. The reader stays put. */
  gather(spans: readonly BitSpan[], name: string, note?: Noted): number;
  /** Reads bits that carry nothing, and warns unless they are zeros. */
  padding(length: number, name?: string): boolean;
  /** Passes bits unread. With a name they are shown as one field. */
  skip(length: number, name?: string, note?: Noted): void;
  /** Reports a cut unless `length` more bits exist. `what` names them: "a block". */
  need(length: number, what: string): void;
  /** How many of the next bits equal `bit`, up to `limit`. The reader stays put. */
  peekRun(bit: number, limit?: number): number;
  /** A second reader elsewhere in the file, for the same values. It may be kept in the state. */
  at(position: number, placement?: { readonly end?: number; readonly lane?: string }): CodecReader;
  /** The bits from `start` on: `length` of them, or up to the position. */
  span(start: number, length?: number): BitSpan;

  /** In bits from the start of the file. Assign it to move. */
  position: number;
  /** The bits left to read. */
  readonly remaining: number;
  /** The bits of the latest read. */
  readonly last: BitSpan;
  /** The number of values emitted so far. */
  readonly index: number;
  /** The number of values, if it is known. */
  readonly count: number | undefined;
  /** The number of values still to come; Infinity where only the end of the data tells. */
  readonly left: number;
  /** Whether the count is reached or, without a count, only padding is left. */
  readonly isExhausted: boolean;

  /** Takes the count that the latest field stores. */
  setCount(count: Int): void;
  /** Hands on the next value. One beyond the count is dropped, and its fields are drawn as padding. */
  emit(value: Int): void;
  /** Emits `count` numbers from `first` on, each `step` above the one before. The default step is 1. */
  emitRun(first: number, count: number, step?: number): void;
  /** Ends the list with this unit. */
  finish(): void;

  /** Reports a problem that reading can go on from. */
  report(kind: ProblemKind, message: string, sides: ProblemSides): void;
  /** What to throw when reading cannot go on. */
  damage(kind: ProblemKind, message: string, sides: ProblemSides): Error;
  /** Undefined unless the bits are being shown, so write `r.explain?.unit(…)`. */
  readonly explain: CodecExplainer | undefined;
}

export interface CodecWord {
  /** Takes up to 53 bits from the top (`msb`) or the bottom (`lsb`). */
  take(from: 'msb' | 'lsb', width: number, name: string, note?: Noted): number;
  take64(from: 'msb' | 'lsb', width: number, name: string, note?: Noted<Int>): Int;
  /** Takes bits that carry nothing, and warns unless they are zeros. */
  padding(from: 'msb' | 'lsb', width: number, name: string): void;
  readonly remaining: number;
}

export interface CodecExplainer {
  /** Names the fields that follow. Units of the shape `flow` share a row; a `block` or a `word` starts its own. */
  unit(name: string, style?: { readonly shape?: 'flow' | 'block' | 'word'; readonly caption?: string }): void;
  /** Adds a line of arithmetic to the card of the next value, or of the one `owner` places after it. */
  derive(name: string, arithmetic: string, owner?: number): void;
  /** Labels the bits of the next value with its distance from the one before, in place of the value itself. */
  gap(gap: Int, owner?: number): void;
}

/** Each call mirrors the reader's of the same name. A number that does not fit its field is an error. */
export interface CodecWriter {
  bits(width: number, value: Int): void;
  uint(width: number, endian: 'little' | 'big', value: Int): void;
  varint(value: Int): void;
  unary(run: 'zeros' | 'ones', length: number): void;
  /** Writes zeros up to a multiple of `bits`. */
  align(bits: number): void;
  /** The number of bits written. */
  readonly position: number;
  /** What to throw for a value that the codec cannot hold. `reason` goes on from "The value at index 7 ". */
  refusal(index: number, reason: string): Error;
}
