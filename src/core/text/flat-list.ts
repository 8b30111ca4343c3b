import { IntList } from '../int-list';
import { readInteger } from './integer-literal';
import { problemWith, TextProblem, type Token, tokensIn } from './problem';
import { type Delimiter, type TextRow, widthOf } from './rows';

const ONE_NUMBER_WITH_COMMAS = /^[-+]?(?:\d+,\d+|\d{1,3}(?:,\d{3})+)$/;

/** Rows that end in a comma are lines from the inside of an array literal. */
function areLinesOfLiteral(rows: TextRow[]): boolean {
  const endsInComma = (row: TextRow): boolean => row.line.text.endsWith(',');
  if (!rows.slice(0, -1).every(endsInComma)) return false;
  // A spreadsheet with an empty last column ends every row so too, but it writes no spaces and no hex.
  return !endsInComma(rows[rows.length - 1]) || /,\s+\S|0x/i.test(rows[0].line.text);
}

/** Whether rows of nothing but numbers are one list that was wrapped, rather than columns. */
export function isFlatList(rows: TextRow[]): boolean {
  const isRagged = rows.some((row) => row.cells.length !== rows[0].cells.length);
  return rows.length === 1 || isRagged || areLinesOfLiteral(rows);
}

/** Finds a line that reads as well as one number, such as 1,234 or 1 234 or 2,5, as it does as several. */
function findPossibleSingleNumber(rows: TextRow[]): TextRow | undefined {
  const lines = rows.map((row) => row.line.text);
  const firstSplit = rows.find((row) => widthOf(row) > 1);
  const startsAsThousands = /^-?[1-9]\d?(?:,\d{3}){1,2}$/.test(lines[0]);
  if (rows.length === 1) return startsAsThousands ? firstSplit : undefined;

  // Wrapping fills every line but the last, so it explains a short line only there.
  const couldBeWrapped = rows.slice(1, -1).every((row) => widthOf(row) === widthOf(rows[0]));
  const isWrapped = couldBeWrapped && widthOf(rows[rows.length - 1]) <= widthOf(rows[0]);
  if (isWrapped && widthOf(rows[0]) > 2 && !startsAsThousands) return undefined;
  const areThousands = lines.every((line) => /^-?\d{1,3}(?:[, \u00a0]\d{3})*$/.test(line));
  const areFractions = !isWrapped && lines.every((line) => /^-?\d+(?:,\d+)?$/.test(line));
  return areThousands || areFractions ? firstSplit : undefined;
}

/** Refuses rows in which the separator may be part of the numbers. */
export function refuseGroupedDigits(rows: TextRow[], delimiter: Delimiter): void {
  const single = findPossibleSingleNumber(rows)?.line;
  const amongSpaces = (row: TextRow): Token | undefined => {
    const words = tokensIn(row.line, /\S*[^\s,]/g);
    const areGrouped = words.length > 1 && words.every(({ text }) => /^-?\d{1,3}(?:,\d{3})*$/.test(text));
    return areGrouped ? words.find(({ text }) => text.includes(',')) : undefined;
  };
  const doubtful = single ?? (delimiter === ',' ? rows.map(amongSpaces).find(Boolean) : undefined);
  if (doubtful) {
    throw problemWith(
      doubtful,
      'may be one number or several. Drop the separator, or write ", " between values.',
    );
  }
}

/** Every value, row by row, whatever mixture of separators stands between them. */
export function readFlatList(rows: TextRow[], delimiter: Delimiter): IntList {
  const values = new IntList();
  const allowsEmptyCells = delimiter === '\t' || delimiter === '|';
  for (const row of rows) {
    const first = row.cells.findIndex((cell) => cell.text !== '');
    for (const cell of row.cells.slice(first, widthOf(row))) {
      if (cell.text === '' && !allowsEmptyCells)
        throw new TextProblem(cell.offset, 'a value is missing here.');
      const isOneNumber = /^\d+$/.test(cell.text) || ONE_NUMBER_WITH_COMMAS.test(cell.text);
      const tokens = isOneNumber ? [cell] : tokensIn(cell, /(?:[^\s,;]|[\u2009\u202f])+/g);
      for (const token of tokens) values.push(readInteger(token));
    }
  }
  return values;
}
