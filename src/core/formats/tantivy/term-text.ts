import { hexOf } from '../../wording';

/**
 * A term is bytes, and the type of its field is only in the schema. Without that, the type is told from the
 * bytes. Numbers are big-endian, and mapped so that they sort as bytes do.
 *
 *     text     UTF-8                     facet   the steps of the path, with 00 between them
 *     number   8 bytes                   JSON    the keys with 01 between them, 00, a type letter, the value
 *     address  16 bytes, as IPv6
 */
const SIGN_BIT = 1n << 63n;
const NANOSECONDS_PER_SECOND = 1_000_000_000n;
const IPV4_PREFIX = '00000000000000000000ffff';
const JSON_VALUE_BYTES: Partial<Record<string, number>> = { u: 8, i: 8, f: 8, d: 8, o: 8, p: 16 };

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export type TermWriter = (term: Uint8Array) => string;

/** The letters that stand for the schema's types of numbers inside JSON. */
const NUMBER_TYPES = { u64: 'u', i64: 'i', f64: 'f', bool: 'o', date: 'd' };
const WRITERS = new Map<string, TermWriter>([
  ...Object.entries(NUMBER_TYPES).map(([type, letter]) => [type, numberWriter(letter)] as const),
  ['text', plainText],
  ['bytes', (term) => `0x${hexOf(term)}`],
  ['facet', facetOrHex],
  ['ip_addr', (term) => (term.length === 16 ? addressText(term) : plainText(term))],
  ['json_object', jsonText],
]);

/** How to write the terms of a field of that type in the schema; undefined for a type that is not known. */
export function termWriterOf(type: string): TermWriter | undefined {
  return WRITERS.get(type);
}

/**
 * How to write the terms of a field, judged by a few of them, its first and last included.
 * `json` writes those of a field that turns out to hold JSON.
 */
export function termWriterFor(samples: readonly Uint8Array[], json: TermWriter = jsonText): TermWriter {
  if (samples.every(isJsonTerm)) return json;
  if (samples.every((term) => textOf(term) !== undefined)) return plainText;
  if (samples.every((term) => term.length === 8)) return numberWriterFor(samples.map(wordOf));
  if (samples.every((term) => term.length === 16)) return addressText;
  // The root is a facet of every document, and its term is empty.
  return samples[0].length === 0 && samples.every((term) => facetText(term)) ? facetOrHex : plainText;
}

/** Undefined for bytes that are not UTF-8, or that hold control characters other than white space. */
function textOf(term: Uint8Array): string | undefined {
  if (term.some((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x20))) return undefined;
  try {
    return strictUtf8.decode(term);
  } catch {
    return undefined;
  }
}

function plainText(term: Uint8Array): string {
  return textOf(term) ?? `0x${hexOf(term)}`;
}

function replaceByte(bytes: Uint8Array, old: number, character: string): Uint8Array {
  return bytes.map((byte) => (byte === old ? character.charCodeAt(0) : byte));
}

function facetText(term: Uint8Array): string | undefined {
  const path = textOf(replaceByte(term, 0, '/'));
  return path === undefined ? undefined : `/${path}`;
}

function facetOrHex(term: Uint8Array): string {
  return facetText(term) ?? plainText(term);
}

function wordOf(term: Uint8Array): bigint {
  return BigInt(`0x0${hexOf(term)}`);
}

function floatOf(word: bigint): number {
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, word >= SIGN_BIT ? word - SIGN_BIT : BigInt.asUintN(64, ~word));
  return view.getFloat64(0);
}

function numberText(type: string, word: bigint): string {
  if (type === 'i') return String(word - SIGN_BIT);
  if (type === 'f') return String(floatOf(word));
  if (type === 'o') return String(word !== 0n);
  if (type === 'd') return new Date(Number((word - SIGN_BIT) / 1_000_000n)).toISOString().replace('.000', '');
  return String(word);
}

/** Takes the first type under which all the samples are ordinary values. */
function numberWriterFor(words: readonly bigint[]): TermWriter {
  const isOrdinary: Record<string, (word: bigint) => boolean> = {
    u: (word) => word < 1n << 56n,
    i: (word) => word - SIGN_BIT < 1n << 48n && SIGN_BIT - word < 1n << 48n,
    f: (word) => floatOf(word) === 0 || Math.abs(Math.log10(Math.abs(floatOf(word)))) < 30,
    // Dates are indexed to the second.
    d: (word) => (word - SIGN_BIT) % NANOSECONDS_PER_SECOND === 0n,
  };
  return numberWriter(Object.keys(isOrdinary).find((letter) => words.every(isOrdinary[letter])));
}

function numberWriter(type: string | undefined): TermWriter {
  return (term) => (type && term.length === 8 ? numberText(type, wordOf(term)) : `0x${hexOf(term)}`);
}

function addressText(term: Uint8Array): string {
  const hex = hexOf(term);
  return hex.startsWith(IPV4_PREFIX) ? term.subarray(12).join('.') : hex.replace(/(.{4})(?=.)/g, '$1:');
}

interface JsonTerm {
  readonly path: string;
  readonly type: string;
  readonly value: Uint8Array;
}

function splitJsonTerm(term: Uint8Array): JsonTerm | undefined {
  const pathEnd = term.indexOf(0);
  if (pathEnd <= 0) return undefined;
  const path = textOf(replaceByte(term.subarray(0, pathEnd), 1, '.'));
  const type = String.fromCharCode(term[pathEnd + 1]);
  const value = term.subarray(pathEnd + 2);
  const isValue = type === 's' ? textOf(value) !== undefined : value.length === JSON_VALUE_BYTES[type];
  return path !== undefined && isValue ? { path, type, value } : undefined;
}

function isJsonTerm(term: Uint8Array): boolean {
  return splitJsonTerm(term) !== undefined;
}

function jsonValueText({ type, value }: JsonTerm): string {
  if (type === 's') return plainText(value);
  return type === 'p' ? addressText(value) : numberText(type, wordOf(value));
}

/** Text that a value of another type could have, or that is in quotes itself. */
const LIKE_ANOTHER_TYPE =
  /^(?:"|(?:true|false|NaN|-?Infinity|-?\d[\d.]*(?:e[+-]\d+)?|\d+-\d+-\d+T[\d:.]+Z|(?:[\da-f]{4}:){7}[\da-f]{4})$)/;

/** The number 7, the float 7.0 and the text "7" are different terms, and are written so. */
function jsonText(term: Uint8Array): string {
  const parts = splitJsonTerm(term);
  if (!parts) return plainText(term);
  const text = jsonValueText(parts);
  if (parts.type === 's' && LIKE_ANOTHER_TYPE.test(text)) return `${parts.path}:${JSON.stringify(text)}`;
  return `${parts.path}:${text}${parts.type === 'f' && /^-?\d+$/.test(text) ? '.0' : ''}`;
}

/** As the first release wrote it, whatever its type. */
export function untypedJsonText(term: Uint8Array): string {
  const parts = splitJsonTerm(term);
  return parts ? `${parts.path}:${jsonValueText(parts)}` : plainText(term);
}
