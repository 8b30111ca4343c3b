// String literals with escapes: Python's and Rust's b'…', and the strings of C, Go and the shell.
import { type BitString, wholeBytes } from './plain-bytes';
import { problemWith, type Token, tokensIn } from './problem';

const NAMED_ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** Comments come first, so that a quote inside one opens nothing. A lone quote is a string left open. */
const COMMENT_OR_STRING =
  /#[^\n]*|\/\/[^\n]*|\/\*[^]*?\*\/|(?:\b(?:br?|rb?))?(?:"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*')|["']/gi;

export interface StringLiteral {
  /** The lower-case letters before the quote, such as `b`. */
  readonly prefix: string;
  readonly body: Token;
}

export function findStringLiterals(text: string): StringLiteral[] {
  const literals = tokensIn({ text, offset: 0 }, COMMENT_OR_STRING).filter(
    (token) => !/^[#/]/.test(token.text),
  );
  return literals.map((literal) => {
    if (literal.text.length === 1) throw problemWith(literal, 'opens a string that is never closed.');
    const start = literal.text.search(/["']/) + 1;
    return {
      prefix: literal.text.slice(0, start - 1).toLowerCase(),
      body: { text: literal.text.slice(start, -1), offset: literal.offset + start },
    };
  });
}

function byteOf(piece: Token): number {
  const { text } = piece;
  if (text.length === 1 && text < '\x80') return text.charCodeAt(0);
  if (!text.startsWith('\\')) throw problemWith(piece, 'is not ASCII. Write its bytes as \\x escapes.');
  if (/^\\x[\da-f]{2}$/i.test(text)) return parseInt(text.slice(2), 16);
  if (/^\\[0-3]?[0-7]{1,2}$/.test(text)) return parseInt(text.slice(1), 8);
  if (/^\\[\\'"?]$/.test(text)) return text.charCodeAt(1);
  if (text[1] in NAMED_ESCAPES) return NAMED_ESCAPES[text[1]];
  throw problemWith(piece, 'is not an escape for one byte.');
}

/** Adjacent literals are joined, as in Python and C. Text without quotes is read as the inside of one. */
export function readByteString(text: string): BitString {
  const literals = findStringLiterals(text);
  if (literals.length === 0)
    literals.push({ prefix: '', body: { text: text.trim(), offset: text.search(/\S/) } });
  const bytes = literals.flatMap(({ prefix, body }) => {
    const pattern = prefix.includes('r') ? /[^]/g : /\\(?:x[\da-fA-F]{0,2}|[0-7]{1,3}|[^])|[^]/g;
    return tokensIn(body, pattern)
      .filter((piece) => piece.text !== '\\\n')
      .map(byteOf);
  });
  return wholeBytes(bytes);
}
