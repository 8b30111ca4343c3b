import { InputError } from '../errors';

const LONGEST_QUOTE = 40;

/** A piece of the text and where it starts. */
export interface Token {
  readonly text: string;
  readonly offset: number;
}

/** What is wrong at one place. Readers know only offsets; `withLineAndColumn` turns them into positions. */
export class TextProblem extends Error {
  constructor(
    readonly offset: number,
    reason: string,
  ) {
    super(reason);
  }
}

/** An error at a place in typed text. Lines and columns count from 1, as in an editor. */
export class TextInputError extends InputError {
  override name = 'TextInputError';

  constructor(
    readonly line: number,
    readonly column: number,
    reason: string,
  ) {
    super(`Line ${line}, column ${column}: ${reason}`);
  }
}

/** Text from the input, made short and printable for a message. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${shown.replace(/\p{Cc}/gu, '\ufffd')}"`;
}

/** A problem whose message starts with the token: `problemWith(token, 'is not a byte.')`. */
export function problemWith(token: Token, complaint: string): TextProblem {
  return new TextProblem(token.offset, `${quote(token.text)} ${complaint}`);
}

/** The matches of a global pattern inside a token. */
export function tokensIn(source: Token, pattern: RegExp): Token[] {
  return Array.from(source.text.matchAll(pattern), (match) => ({
    text: match[0],
    offset: source.offset + match.index,
  }));
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
  return line;
}

export function withLineAndColumn<T>(text: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TextProblem)) throw error;
    const lineStart = text.slice(0, error.offset).lastIndexOf('\n') + 1;
    throw new TextInputError(lineAt(text, error.offset), error.offset - lineStart + 1, error.message);
  }
}
