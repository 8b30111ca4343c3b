import type { Token } from './problem';

export type TokenKind = 'number' | 'separator' | 'open' | 'close' | 'key' | 'string' | 'word' | 'other';

export interface CodeToken extends Token {
  readonly kind: TokenKind;
}

const INTEGER_TYPE = String.raw`(?:[a-z]+(?:\.|::))?(?:[us]?(?:int|byte|char|short|long)\d*(?:_[tc])?|bigint|unsigned)`;
const NUMBER = String.raw`[-+−]?\.?\d(?:[\w.+-]|'(?=\w))*`;

/** The syntax of declarations and casts. Its digits and brackets are not data. */
const TYPE_SYNTAX = [
  // (byte) and (unsigned char)
  String.raw`\((?:${INTEGER_TYPE} ?)+\)(?=\s*[-\d])`,
  String.raw`as [ui](?:\d+|size)\b`,
  String.raw`&'static\b`,
  // <uint32_t, 4>
  String.raw`(?<=[\w:])<[\w\s:,<>]{0,100}>`,
  // [4]uint32{…}, [...]uint32{…} and a[2][4]{…}
  String.raw`(?:\[[\w. ]*\]){1,8}(?=[a-z_][\w.]*\s*[{(])`,
  String.raw`(?<=\w)(?:\[\w*\]){1,8}(?=\s*[{:])`,
  // NumPy prints the shape of an array that it has shortened.
  String.raw`(?:shape|size)=\([\d, ]*\)`,
];

/** In order of precedence. The pattern of a kind may not have capture groups of its own. */
const PATTERNS: [TokenKind | 'skip', string][] = [
  ['number', String.raw`${NUMBER}|\.\.\.|…`],
  ['separator', String.raw`[,;\n]`],
  ['skip', [String.raw`[^\S\n]+`, String.raw`\\\n`, ...TYPE_SYNTAX].join('|')],
  // np.int64(5), UINT64_C(5) and static_cast<uint8_t>(5) are one value each.
  ['number', String.raw`(?:${INTEGER_TYPE}|static_cast<[\w: ]+>)\(${NUMBER}\)`],
  ['open', String.raw`[\[{(]`],
  ['close', String.raw`[\]})]`],
  ['key', String.raw`:=|=|:`],
  ['string', String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*'`],
  ['word', String.raw`[a-z_$\u00c0-\uffff](?:[\w$.!\u00c0-\uffff]|::)*`],
  ['other', '[^]'],
];

const ANY_TOKEN = PATTERNS.map(([, pattern]) => `(${pattern})`).join('|');

/** Splits source code or JSON, whose comments are already blanked, just far enough to find its arrays. */
export function* codeTokens(text: string): Generator<CodeToken> {
  const pattern = new RegExp(ANY_TOKEN, 'iy');
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [kind] = PATTERNS[match.indexOf(match[0], 1) - 1];
    if (kind === 'skip') continue;
    const wrapperLength = kind === 'number' ? match[0].indexOf('(') + 1 : 0;
    const tokenText = wrapperLength > 0 ? match[0].slice(wrapperLength, -1) : match[0];
    yield { kind, text: tokenText, offset: match.index + wrapperLength };
  }
}
