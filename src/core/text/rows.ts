import type { Token } from './problem';

/** A space stands for any run of white space. */
export type Delimiter = '\t' | ';' | '|' | ',' | ' ';

export interface TextRow {
  readonly cells: Token[];
  /** The whole line, trimmed. */
  readonly line: Token;
}

const SAMPLE_CHARACTERS = 1 << 16;

/** The comma is last, because in a file with another delimiter it is a decimal mark or part of a name. */
const DELIMITER_SIGNS: [Delimiter, RegExp][] = [
  ['\t', /[^,;\s] *\t/],
  [';', /;(?!$)/],
  ['|', /\|/],
  [',', /,/],
];

/** Judges by the later lines, which a title or a header cannot be among. */
export function findDelimiter(text: string): Delimiter {
  const lines = text.slice(-SAMPLE_CHARACTERS).split('\n');
  const withDigits = lines.filter((line) => /\d/.test(line));
  const sample = withDigits.slice(withDigits.length >> 1).map((line) => line.replace(/"[^"]*"/g, 'x').trim());
  const isCommon = (sign: RegExp): boolean =>
    2 * sample.filter((line) => sign.test(line)).length >= sample.length;
  const found = DELIMITER_SIGNS.find(([, sign]) => isCommon(sign))?.[0];
  if (found) return found;
  // The last lines of a wrapped list may be too short to show its separator.
  if (withDigits.some((line) => line.includes(',') && !/[^\d\s,-]/.test(line))) return ',';
  // Spreadsheets end each row of a single column with the delimiter when the sheet has an empty second one.
  return isCommon(/;$/) ? ';' : ' ';
}

/** Captures the padding, a quoted or a plain cell, and the character that ends it. */
function cellPattern(delimiter: Delimiter): RegExp {
  const quoted = '=?"([^"]*(?:""[^"]*)*)"';
  if (delimiter === ' ') {
    // Narrow spaces group the digits of one number.
    const plain = String.raw`([\S\u2009\u202f]*)`;
    return new RegExp(String.raw`([^\S\n]*)(?:${quoted}|${plain})(\s|$)`, 'y');
  }
  const padding = String.raw`[^\S\n${delimiter}]*`;
  return new RegExp(
    String.raw`(${padding})(?:${quoted}${padding}|([^\n${delimiter}]*))([\n${delimiter}]|$)`,
    'y',
  );
}

/** Empty, or the rule under the header of a Markdown or SQL table. */
function isDecoration(line: string): boolean {
  return /^[\s,;|"]*$/.test(line) || /^(?=.*(?:---|===))[-=+|:\s]+$/.test(line);
}

/** Splits delimited text as a spreadsheet would, leaving out rows that hold nothing. */
export function splitRows(text: string, delimiter: Delimiter): TextRow[] {
  const pattern = cellPattern(delimiter);
  const rows: TextRow[] = [];
  let cells: Token[] = [];
  let rowStart = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [, padding, quoted, plain, end] = match as (string | undefined)[];
    const cellText = (quoted?.replaceAll('""', '"') ?? plain ?? '').trim();
    if (cellText !== '' || delimiter !== ' ') {
      cells.push({ text: cellText, offset: match.index + (padding?.length ?? 0) });
    }
    if (end !== '\n' && end !== '') continue;

    const line = text.slice(rowStart, pattern.lastIndex).trim();
    if (cells.length > 0 && !isDecoration(line))
      rows.push({ cells, line: { text: line, offset: cells[0].offset } });
    if (end === '') break;
    cells = [];
    rowStart = pattern.lastIndex;
  }
  return rows;
}

/** The number of cells up to the last one that is not empty. */
export function widthOf(row: TextRow): number {
  return row.cells.findLastIndex((cell) => cell.text !== '') + 1;
}
