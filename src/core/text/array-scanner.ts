import { IntList } from '../int-list';
import type { Int } from '../integers';
import { type CodeToken, codeTokens } from './code-tokens';
import { looksNumeric } from './integer-literal';
import { problemWith, TextProblem, type Token } from './problem';

const CLOSERS: Record<string, string> = { '[': ']', '{': '}', '(': ')' };
/** Calls whose arguments are the list. Those of `range(10)` or `vector<int>(5, 0)` are not. */
const LIST_BUILDER = /(?:of|list|seq|^c)$/i;

/** The values between one pair of brackets, or those under one key in a series of records. */
export interface FoundList {
  readonly name: string | undefined;
  readonly offset: number;
  readonly values: IntList;
  /** Whether a number was met, even one that could not be read. */
  hasNumbers: boolean;
  /** The first flaw. It is reported only if this list is the one that is read. */
  problem?: TextProblem;
}

export interface ScannedCode {
  arrays: FoundList[];
  fields: FoundList[];
}

/** An open pair of brackets, or the top level. */
interface BracketLevel {
  readonly opener?: Token;
  readonly list: FoundList;
  /** The name before the `:` or `=` of the current item. */
  key?: string;
  previous?: CodeToken;
  /** The last word or string. It is a key, a function or an error, depending on what follows. */
  pending?: CodeToken;
  commas: number;
  semicolons: number;
  /** The first value that follows another on its line with nothing but spaces between. */
  unseparated?: Token;
}

function newList(name: string | undefined, offset: number): FoundList {
  return { name, offset, values: new IntList(0), hasNumbers: false };
}

function unquoted(token: CodeToken): Token {
  return token.kind === 'string' ? { text: token.text.slice(1, -1), offset: token.offset + 1 } : token;
}

class ArrayScanner {
  private readonly arrays: FoundList[] = [];
  private readonly fields = new Map<string, FoundList>();
  private readonly outerLevels: BracketLevel[] = [];
  private level: BracketLevel = { list: newList(undefined, 0), commas: 0, semicolons: 0 };
  private arraysBeforeStatement = 0;

  constructor(private readonly readValue: (token: Token) => Int) {}

  scan(text: string): ScannedCode {
    for (const token of codeTokens(text)) {
      const level = this.level;
      this.take(token);
      level.previous = token;
    }
    if (this.level.opener) throw problemWith(this.level.opener, 'is never closed. Is the end missing?');
    if (this.level.list.problem) throw this.level.list.problem;
    return { arrays: this.arrays, fields: [...this.fields.values()] };
  }

  private take(token: CodeToken): void {
    if (token.kind === 'key') return this.takeKey(token);
    if (token.kind === 'open') return this.open(token);
    const lastWord = this.level.pending;
    this.settlePending();
    if (token.kind === 'number') this.takeValue(token);
    else if (token.kind === 'close') this.close(token);
    else if (token.kind === 'separator') this.takeSeparator(token);
    else if (token.kind === 'other') this.takeOperator(token, lastWord);
    else this.level.pending = token;
  }

  private takeKey(token: CodeToken): void {
    const { level } = this;
    const name = level.pending && unquoted(level.pending).text;
    level.pending = undefined;
    if (level.opener) {
      if (name === undefined) this.flaw(problemWith(token, 'follows an index. Write only the values.'));
      level.key = name;
      return;
    }
    // What came before was a declaration or a label, as in `let ids: [u32; 4] =` or `list 7:`.
    if (token.text !== ':') this.arrays.length = this.arraysBeforeStatement;
    if (level.previous?.kind === 'number') level.list.problem = undefined;
    level.key ??= name;
  }

  private takeSeparator(token: CodeToken): void {
    const { level } = this;
    if (token.text === ',' && level.previous?.text === ',') {
      this.flaw(new TextProblem(token.offset, 'a value is missing before this comma.'));
    }
    if (token.text === ',') level.commas++;
    if (token.text === ';') level.semicolons++;
    const awaitsValue = token.text === '\n' && level.previous?.kind === 'key';
    if (awaitsValue) return;
    level.key = undefined;
    if (!level.opener && token.text !== ',') this.arraysBeforeStatement = this.arrays.length;
  }

  private takeOperator(token: CodeToken, lastWord: CodeToken | undefined): void {
    const isPartOfDeclaration = /[&.>]/.test(token.text) || (token.text === '*' && lastWord !== undefined);
    if (!this.level.opener && isPartOfDeclaration) return;
    this.flaw(problemWith(token, 'is not an integer. Expressions are not worked out.'));
  }

  private takeValue(token: Token): void {
    const { level } = this;
    if (!level.opener) {
      const isOtherVariable = level.previous?.kind === 'key';
      if (!isOtherVariable) this.flaw(problemWith(token, 'is outside the brackets of the list.'));
      return;
    }
    if (level.previous?.kind === 'number') level.unseparated ??= token;
    const list = this.currentList(token.offset);
    list.hasNumbers = true;
    this.append(list, token);
  }

  /** A word that turned out to be neither a key nor a function stands where a value should. */
  private settlePending(): void {
    const { pending, opener } = this.level;
    this.level.pending = undefined;
    if (!pending || !opener) return;
    const token = unquoted(pending);
    if (looksNumeric(token.text)) this.takeValue(token);
    else this.flaw(problemWith(token, 'is not an integer.'));
  }

  private open(opener: CodeToken): void {
    const outer = this.level;
    const word = outer.pending?.text;
    outer.pending = undefined;
    const name = outer.key ?? outer.list.name ?? (outer.opener ? undefined : word);
    const list = newList(name, opener.offset);
    if (!outer.opener) outer.key ??= word;
    if (opener.text === '(' && word !== undefined && !LIST_BUILDER.test(word)) {
      list.problem = problemWith(
        { text: word, offset: opener.offset - word.length },
        'is a call, not a list.',
      );
    }
    this.outerLevels.push(outer);
    this.level = { opener, list, commas: 0, semicolons: 0 };
  }

  private close(closer: CodeToken): void {
    const { opener, list, commas, semicolons, unseparated } = this.level;
    const outer = this.outerLevels.pop();
    if (!opener || !outer || CLOSERS[opener.text] !== closer.text) {
      throw problemWith(closer, 'has no opening bracket to match.');
    }
    if (unseparated && commas > 0) this.flaw(problemWith(unseparated, 'has no comma before it.'));
    if (opener.text === '[' && semicolons === 1 && list.values.length === 2) {
      this.flaw(
        new TextProblem(opener.offset, '[a; n] may be a repeat or two values. Write it with commas.'),
      );
    }
    const isListOfWords = opener.text === '[' && list.problem !== undefined;
    if (list.hasNumbers || isListOfWords) this.arrays.push(list);
    this.level = outer;
    outer.previous = closer;
  }

  private currentList(offset: number): FoundList {
    const { key, list } = this.level;
    if (key === undefined) return list;
    const field = this.fields.get(key) ?? newList(key, offset);
    this.fields.set(key, field);
    return field;
  }

  private append(list: FoundList, token: Token): void {
    if (list.problem) return;
    try {
      list.values.push(this.readValue(token));
    } catch (error) {
      if (!(error instanceof TextProblem)) throw error;
      list.problem = error;
    }
  }

  private flaw(problem: TextProblem): void {
    const list = this.level.opener ? this.currentList(problem.offset) : this.level.list;
    list.problem ??= problem;
  }
}

/** Finds the lists in source code or JSON. `readValue` reads one literal or throws a `TextProblem`. */
export function scanArrays(text: string, readValue: (token: Token) => Int): ScannedCode {
  return new ArrayScanner(readValue).scan(text);
}
