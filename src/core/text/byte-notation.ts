import { looksLikeArrayLiteral } from './array-literal';
import { findStringLiterals } from './byte-string';
import { blank, blankComments } from './comments';
import { looksLikeDump } from './hex-dump';
import type { Token } from './problem';

export const BYTE_NOTATIONS = ['hex', 'bits', 'decimal', 'base64', 'dump', 'array', 'string'] as const;
export type ByteNotation = (typeof BYTE_NOTATIONS)[number];

/** The text with its wrapping blanked, and the notations that it is plausibly in, likeliest first. */
export interface Appearance {
  text: string;
  notations: ByteNotation[];
}

/** The words that may stand before the bytes, to say how they are written. */
const NAMED_NOTATIONS: Readonly<Record<string, ByteNotation>> = {
  hex: 'hex',
  hexadecimal: 'hex',
  bits: 'bits',
  binary: 'bits',
  decimal: 'decimal',
  base64: 'base64',
};
/** Such as `hex `, `Hex: ` and `bytes (in hex) = `. */
const LABEL = new RegExp(
  String.raw`^\s*(?:[a-z]+ ){0,3}?\(?(?:in )?(${Object.keys(NAMED_NOTATIONS).join('|')})\)?(?: bytes| string)?(?:\s*[:=]|(?=[\s\x60]))`,
  'i',
);

/** Base64 may be broken into lines, but not into words. */
function isBase64Shaped(trimmed: string): boolean {
  return !/[^\w+/=\s-]|\S[^\S\n]+\S/.test(trimmed);
}

/** Base64 that uses only hex digits is very rare, except for zeros, which it writes as a run of A. */
function couldAlsoBeBase64(word: string): boolean {
  const isMixedCase = /[a-f]/.test(word) && /[A-F]/.test(word);
  return /^[\da-f]+$/i.test(word) && word.length % 4 === 0 && (isMixedCase || word.includes('AAA'));
}

/** Hex with a slip of the finger is valid base64, but not what was meant. */
function isNearlyHex(word: string): boolean {
  const isOneCase = word === word.toLowerCase() || (word === word.toUpperCase() && !word.includes('AA'));
  return isOneCase && !word.endsWith('=') && word.replace(/[\da-f\s]/gi, '').length <= word.length / 4;
}

function plainNotations(trimmed: string): ByteNotation[] {
  const groups = trimmed.split(/[\s,;]+/).filter(Boolean);
  const all = (pattern: RegExp): boolean => groups.every((group) => pattern.test(group));

  if (groups.length > 1 && all(/^0b[01_]{1,9}$/i) && trimmed.includes(',')) return ['decimal'];
  if (all(/^(?:0b)?[01._|'·-]+$/i) && !/(?:^|[\s,])-1/.test(trimmed)) {
    const arePairs = trimmed.split(/[\s,-]+/).every((group) => /^[01]{2}$/.test(group));
    const isWrappedAsXxdDoes = /^[01]{60}\n/.test(trimmed);
    if ((arePairs && trimmed.length > 2) || isWrappedAsXxdDoes) return ['bits', 'hex'];
    return trimmed.includes(',') && all(/^[01]{1,3}$/) ? ['bits', 'decimal'] : ['bits'];
  }
  if (all(/^(?:0|-?[1-9]\d{0,2})$/)) {
    if (!all(/^\d\d?$/)) return ['decimal'];
    return groups.length === 1 ? ['hex'] : ['hex', 'decimal'];
  }
  // Signs and a mixture of bases come from source code: -84, 0x02.
  const isCode = all(/^-?(?:0x[\da-f]{1,2}|0|[1-9]\d{0,2})(?:_?u8)?$/i) && !all(/^0x[\da-f]+$/i);
  if (isCode && groups.length > 1) return ['decimal'];
  if (couldAlsoBeBase64(trimmed)) return ['hex', 'base64'];
  const isHexShaped = all(/^(?:0x|\\x|[\da-f:._|$%-])+h?$/i);
  return !isHexShaped && isBase64Shaped(trimmed) && !isNearlyHex(trimmed) ? ['base64'] : ['hex'];
}

function keepOnly(text: string, tokens: Token[]): string {
  let kept = '';
  for (const token of tokens) kept += blank(text.slice(kept.length, token.offset)) + token.text;
  return kept;
}

/** A string holds either the bytes themselves, or their spelling, as in `bytes.fromhex("ac02")`. */
function appearanceOfStrings(text: string): Appearance | undefined {
  const all = findStringLiterals(text);
  const literals = all.filter(({ body }) => !/^(?:hex|base64(?:url)?)$/.test(body.text));
  if (literals.length === 0) return undefined;
  const inside = keepOnly(
    text,
    literals.map(({ body }) => body),
  );
  const outside = text.slice(0, literals[0].body.offset) + text.slice(inside.length);

  if (/(?:base64|b64|atob)[\w.:()]*\(\s*b?["']|["']base64/i.test(outside))
    return { text: inside, notations: ['base64'] };
  if (/hex[\w.:!]*\(\s*b?["']|["']hex["']|\bx'/i.test(outside)) return { text: inside, notations: ['hex'] };
  const holdsBytes = literals.some(({ prefix, body }) => prefix.includes('b') || body.text.includes('\\'));
  const isGoConversion = /\[\]byte\(/.test(outside);
  if (holdsBytes || isGoConversion) return { text, notations: ['string'] };
  // The quoted numbers of a JSON array, or a key or a dtype beside one.
  if (/[[{]\s*["']?[-\d]/.test(text)) return undefined;
  return { text: inside, notations: plainNotations(inside.trim()) };
}

/** Debug output such as Rust's `[ac, 02]` and Node's `<Buffer ac 02>` is hex in brackets. */
function appearanceOfBracketedHex(text: string): Appearance | undefined {
  const match = /^(\s*(?:<Buffer|[[{<(])\s*)([\da-f\s,]+)[\]}>)]\s*$/i.exec(text);
  if (!match) return undefined;
  const [, opening, inside] = match;
  const groups = inside.split(/[\s,]+/).filter(Boolean);
  const showsHex =
    groups.some((group) => /[a-f]|^0\d/i.test(group)) && groups.every((group) => group.length <= 2);
  return showsHex || opening.includes('<')
    ? { text: blank(opening) + inside, notations: ['hex'] }
    : undefined;
}

/** Codewords in brackets, as in `(0001100, 000010010)`. Groups such as 1, 10 and 100 are bytes in decimal. */
function appearanceOfBracketedBits(text: string): Appearance | undefined {
  const match = /^(\s*[[{(])([01\s,]+)[\]})]\s*$/.exec(text);
  if (!match) return undefined;
  const [, opening, inside] = match;
  const showsBits = /[01]{4}|\b0[01]{2}/.test(inside);
  return showsBits ? { text: blank(opening) + inside, notations: ['bits'] } : undefined;
}

/** A binary of Erlang or Elixir: `<<172, 2>>`. */
function appearanceOfBinary(text: string): Appearance | undefined {
  const match = /^(\s*<<)([^<>]*)>>\.?\s*$/.exec(text);
  return match ? { text: blank(match[1]) + match[2], notations: ['decimal'] } : undefined;
}

function appearanceOfLabelled(source: string): Appearance | undefined {
  const label = LABEL.exec(source);
  if (!label) return undefined;
  const rest = appearanceOfUnlabelled(source.replace(LABEL, blank));
  const named = NAMED_NOTATIONS[label[1].toLowerCase()];
  const [shown] = rest.notations;
  // A dump, escapes and 0x say for themselves how they are written. In "binary: ac 02" the word names no notation.
  const isNamed =
    named === 'bits' ? /^[\s\p{P}01|]*$/u.test(rest.text) : shown !== 'dump' && shown !== 'string';
  if (!isNamed || (shown === 'array' && /0[xb]/i.test(rest.text))) return rest;
  return { text: rest.text.replace(/[[\]{}()]/g, ' '), notations: [named] };
}

export function appearanceOf(source: string): Appearance {
  return appearanceOfLabelled(source) ?? appearanceOfUnlabelled(source);
}

function appearanceOfUnlabelled(whole: string): Appearance {
  if (looksLikeDump(whole)) return { text: whole, notations: ['dump'] };
  // Markdown's backticks. Inside quotes, one is a byte.
  const source = /["'\\]/.test(whole)
    ? whole.replace(/^(\s*)`([^]*)`(?=\s*$)/, '$1 $2 ')
    : whole.replaceAll('`', ' ');
  const dataUrl = /^\s*data:[^,\s]*;base64,/.exec(source)?.[0];
  if (dataUrl) return { text: source.replace(dataUrl, blank), notations: ['base64'] };
  // Before comments are blanked, because base64 may contain //.
  if (source.includes('//') && isBase64Shaped(source.trim())) return { text: source, notations: ['base64'] };

  const text = blankComments(source);
  const quoted = /"|(?<!\d)'/.test(text) ? appearanceOfStrings(source) : undefined;
  const wrapped =
    quoted ?? appearanceOfBinary(text) ?? appearanceOfBracketedBits(text) ?? appearanceOfBracketedHex(text);
  if (wrapped) return wrapped;
  if (looksLikeArrayLiteral(text) && /[[{]|^\s*\(|\w\(/.test(text)) return { text, notations: ['array'] };
  // Lines from the inside of a Java array, with their casts.
  if (/\(\w+\)/.test(text)) return { text: text.replace(/\(\w+\)/g, blank), notations: ['decimal'] };
  const hasOtherEscapes = text.includes('\\') && /[^\da-f\s,]/i.test(text.replaceAll('\\x', ''));
  const mixesInCharacters = /\\x[\da-f]{3}/i.test(text) && text.split('\\x').length > 2;
  if (hasOtherEscapes || mixesInCharacters) return { text: source, notations: ['string'] };
  return { text, notations: plainNotations(text.trim()) };
}
