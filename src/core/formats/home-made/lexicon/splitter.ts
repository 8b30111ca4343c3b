/** A quoted cell may hold line ends. One that is not closed within this many characters is taken as it stands. */
const MAX_QUOTED_LENGTH = 4096;
const [TAB, LINE_FEED, SPACE, QUOTE] = [...'\t\n "'].map((character) => character.charCodeAt(0));

/** Splits a text into lines of cells. */
export class Splitter {
  /** The start and end of each cell of the latest line. */
  readonly bounds: number[] = [];
  /** The number of its cells, up to the last that is not empty. */
  width = 0;
  private readonly code: number;

  constructor(
    readonly text: string,
    readonly delimiter: string,
  ) {
    this.code = delimiter.charCodeAt(0);
  }

  get cells(): string[] {
    const { text, bounds } = this;
    return Array.from({ length: this.width }, (_, cell) =>
      cellText(text, bounds[2 * cell], bounds[2 * cell + 1]),
    );
  }

  /** Splits the line that starts at `at`, and returns the start of the next. */
  split(at: number, mayQuoteLineEnds = false): number {
    const { text, bounds, code } = this;
    this.width = 0;
    for (let cell = 0; ; cell++) {
      while (code === SPACE && this.endsCell(at) && at < text.length && text.charCodeAt(at) !== LINE_FEED)
        at++;
      let start = at;
      while (text.charCodeAt(start) === SPACE) start++;
      let end = text.charCodeAt(start) === QUOTE ? this.endOfQuoted(start, mayQuoteLineEnds) : start;
      while (!this.endsCell(end)) end++;
      bounds[2 * cell] = start;
      bounds[2 * cell + 1] = end;
      if (end > start) this.width = cell + 1;
      at = end + 1;
      if (end >= text.length || text.charCodeAt(end) === LINE_FEED) return at;
    }
  }

  private endsCell(at: number): boolean {
    const found = this.text.charCodeAt(at);
    return (
      found === this.code ||
      found === LINE_FEED ||
      at >= this.text.length ||
      (found === TAB && this.code === SPACE)
    );
  }

  /** The end of a cell in quotation marks, or its start if they do not close it. */
  private endOfQuoted(start: number, mayQuoteLineEnds: boolean): number {
    const { text } = this;
    for (let at = start + 1; at < Math.min(text.length, start + MAX_QUOTED_LENGTH); at++) {
      const found = text.charCodeAt(at);
      if (found === LINE_FEED && !mayQuoteLineEnds) break;
      if (found !== QUOTE || text.charCodeAt(++at) === QUOTE) continue;
      while (this.code !== SPACE && text.charCodeAt(at) === SPACE) at++;
      return this.endsCell(at) ? at : start;
    }
    return start;
  }
}

export function cellText(text: string, start: number, end: number): string {
  const cell = text.slice(start, end).trim();
  const quoted = cell.endsWith('"') ? /^=?"((?:[^"]|"")*)"$/.exec(cell) : null;
  return quoted ? quoted[1].replaceAll('""', '"') : cell;
}
