/** The library. Everything exported here is kept compatible, so it speaks only in specs, bytes and plain data. */
import { explainSlice } from './analysis/explain-slice';
import { checkProperties } from './analysis/properties/check-codec';
import type { CheckOptions, CodecReport } from './analysis/properties/report';
import { type Span, bitOffsetOf, liesInDecompressedPage } from './bits/span';
import { memorySource } from './bits/source';
import type { Codec } from './codecs/codec';
import type { CodecDefinition, OptionValues } from './codecs/plugin/definition';
import { Plugin } from './codecs/plugin/plugin';
import { knownCodecs, setPlugins } from './codecs/registry';
import { requireList } from './convert/scope';
import type { Diagnostic } from './decode/diagnostic';
import { constant as markConstant } from './decode/state';
import { type Stream, decodeStream } from './decode/stream';
import { InputError } from './errors';
import { type IndexFile, countLists } from './formats/format';
import { loneInput, recognise } from './formats/open';
import { FREQUENCIES, MAIN_PART, findPart, requirePart } from './formats/parts';
import { rawFile } from './formats/raw';
import { IntList } from './int-list';
import type { Int } from './integers';
import { encodeValues } from './layout/layout';
import { parseLayout } from './layout/spec';

export type * from './analysis/properties/report';
export type * from './codecs/plugin/definition';
export { EncodeError, InputError } from './errors';

export interface CodecInfo {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
}

export interface ReadOptions {
  /** Read the bytes as a raw stream of this layout. Without it they must be a container or an index. */
  readonly codec?: string;
  /** The number of values in a raw stream. */
  readonly count?: number;
  /** The byte at which a raw stream starts. */
  readonly offset?: number;
  /** The list to read, from 0. */
  readonly list?: number;
  /** The part of the list to read, such as `positions`. The default is `values`. */
  readonly part?: string;
  /** Short for `part: 'frequencies'`. */
  readonly frequencies?: boolean;
  /** The index of the first value to read. */
  readonly from?: number;
  /** The most values to read. */
  readonly limit?: number;
}

/** Something wrong with the bytes. Only an error can make a value wrong. */
export interface Problem {
  readonly severity: 'error' | 'warning' | 'note';
  readonly kind: string;
  readonly message: string;
  readonly expected: string;
  readonly found: string;
  /** The index of the value that was being decoded. */
  readonly index: number;
  readonly bitOffset: number;
  /** Set where `bitOffset` counts in a decompressed page, and not in the file. */
  readonly isDecompressed?: true;
}

export interface ExplainedField {
  /** Undefined for a field that takes no bits. */
  readonly bitOffset: number | undefined;
  /** Set where `bitOffset` counts in a decompressed page, and not in the file. */
  readonly isDecompressed?: true;
  readonly length: number;
  /** Zeros and ones in reading order; only the start of a very long field. */
  readonly bits: string;
  readonly role: string;
  readonly name: string;
  readonly meaning: string;
  /** The index of the value that the field is part of. */
  readonly index: number | undefined;
}

export interface ListInfo {
  readonly name: string | undefined;
  readonly count: number | undefined;
  readonly layout: string;
}

/** Every codec and named layout, and then those that you have registered. */
export function codecs(): CodecInfo[] {
  return knownCodecs().map(({ id, title, summary }) => ({ id, title, summary }));
}

/** The bytes of a raw stream under a spec such as `simple9:gaps=diff`. Throws an `InputError` on a refusal. */
export function encode(values: Iterable<Int>, spec: string): Uint8Array {
  const list = new IntList();
  for (const value of values) {
    if (typeof value !== 'bigint' && !Number.isSafeInteger(value)) {
      throw new InputError(
        `The value at index ${list.length}, ${value}, is neither a safe integer nor a bigint.`,
      );
    }
    list.push(value);
  }
  return encodeValues(parseLayout(spec), list).bytes.slice();
}

/** The values that can be read, as numbers up to 2^53 and bigints above. Damage is reported, not thrown. */
export function decode(bytes: Uint8Array, options: ReadOptions = {}): { values: Int[]; problems: Problem[] } {
  const file = openBytes(bytes, options);
  const { values, diagnostics } = decodeStream(streamIn(file, options), options);
  return { values: [...values], problems: [...file.diagnostics, ...diagnostics].map(toProblem) };
}

/** What the bits behind a slice mean, field by field. */
export function* explain(bytes: Uint8Array, options: ReadOptions = {}): Generator<ExplainedField> {
  const { from = 0, limit = Infinity } = options;
  for (const unit of explainSlice(streamIn(openBytes(bytes, options), options), from, from + limit, [])) {
    for (const { spans, length, bits, role, name, meaning, value } of unit.fields) {
      const bitOffset = spans.length === 0 ? undefined : bitOffsetOf(spans[0]);
      yield { bitOffset, length, bits, role, name, meaning, index: value, ...markOf(spans) };
    }
  }
}

/** The lists of a container or an index. */
export function lists(bytes: Uint8Array): ListInfo[] {
  const file = openBytes(bytes, {});
  return Array.from({ length: countLists(file) }, (_, list) => {
    const { count, layout } = file.streamOf(list, MAIN_PART);
    return { name: file.nameOf(list), count, layout };
  });
}

/** Returns its argument, which an editor can then complete and check. */
export function defineCodec<State extends object, Options = OptionValues>(
  definition: CodecDefinition<State, Options>,
): CodecDefinition<State, Options> {
  return definition;
}

/** Promises that a table in a codec's state never changes. Checkpoints then share it, and it may be of any class. */
export function constant<Table extends object>(table: Table): Table {
  return markConstant(table);
}

/**
 * Makes the id of your codec work in every spec, in place of an earlier one of yours with that id.
 * Returns a function that takes it out again. Throws an `InputError` for a definition that cannot be used.
 */
export function registerCodec<State extends object, Options>(
  definition: CodecDefinition<State, Options>,
): () => void {
  const { codec } = new Plugin(definition);
  const keep = (isKept: (other: Codec) => boolean, ...added: Codec[]): void => {
    const kept = knownCodecs().filter((other) => other.family === 'plugin' && isKept(other));
    setPlugins({ codecs: [...kept, ...added], advice: '' });
  };
  keep(({ id }) => id !== codec.id, codec);
  return () => keep((other) => other !== codec);
}

/** Runs the property suite of our own codecs on yours, which need not be registered. */
export function checkCodec<State extends object, Options>(
  definition: CodecDefinition<State, Options>,
  options: CheckOptions = {},
): CodecReport {
  return checkProperties(() => new Plugin(definition).codec, options);
}

function openBytes(bytes: Uint8Array, options: ReadOptions): IndexFile {
  const { codec, count, offset, list, from, limit } = options;
  for (const [name, number] of Object.entries({ count, offset, list, from, limit })) {
    if (number === undefined || (Number.isSafeInteger(number) && number >= 0)) continue;
    throw new InputError(`${name} must be a whole number from 0 up, not ${number}.`);
  }
  const source = memorySource(bytes);
  const found = recognise(loneInput(source), codec === undefined ? 'none' : 'absolute');
  if (found.kind === 'index') return found.file;
  if (codec !== undefined) return rawFile(source, { spec: codec, count, offset });
  const what = found.kind === 'foreign' ? `are ${found.foreign.title}` : 'have no known header';
  throw new InputError(`The bytes ${what}. Give a codec to read them as a raw stream.`);
}

function streamIn(file: IndexFile, { list = 0, part = MAIN_PART, frequencies }: ReadOptions): Stream {
  requireList(file, list);
  if (frequencies && !findPart(file, FREQUENCIES.id)) throw new InputError('The bytes hold no frequencies.');
  return file.streamOf(list, frequencies ? FREQUENCIES.id : requirePart(file, part).id);
}

function toProblem({ severity, kind, message, expected, found, index, span }: Diagnostic): Problem {
  return { severity, kind, message, expected, found, index, bitOffset: bitOffsetOf(span), ...markOf([span]) };
}

function markOf(spans: readonly Span[]): { isDecompressed?: true } {
  return spans.some(liesInDecompressedPage) ? { isDecompressed: true } : {};
}
