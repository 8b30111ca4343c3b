// A lexicon may have a million rows, so this keeps only where each cell lies. A term may be any text, such as a lone
// quotation mark or "#", so a line is a title or a comment only if it does not have the numbers of a row.
import { InputError } from '../../../errors';
import { IntList } from '../../../int-list';
import { lineAt, quote } from '../../../text/problem';
import { plural } from '../../../wording';
import { Splitter, cellText } from './splitter';
import { type Cells, isNumeric } from './table';

const DELIMITERS = ['\t', ';', '|', ',', ' ', ':'];
const SAMPLED_LINES = 200;
const MAX_COLUMNS = 64;
const MAX_SAFE_DIGITS = 15;
const ZERO = 0x30;

interface Shape {
  readonly splitter: Splitter;
  readonly width: number;
  readonly isNumberColumn: readonly boolean[];
  /** How many sampled lines have that width and some number. */
  readonly lines: number;
}

/** What most lines look like under a delimiter. */
function shapeUnder(splitter: Splitter, lineStarts: readonly number[]): Shape {
  const rows = lineStarts
    .map(
      (start) => (splitter.split(start), splitter.width > MAX_COLUMNS ? [] : splitter.cells.map(isNumeric)),
    )
    .filter((row) => row.includes(true));
  const withWidth = (width: number): boolean[][] => rows.filter((row) => row.length === width);
  const widths = [...new Set(rows.map((row) => row.length))];
  const width = widths.sort((left, right) => withWidth(right).length - withWidth(left).length).at(0) ?? 0;
  const usual = withWidth(width);
  const isNumberColumn = Array.from(
    { length: width },
    (_, column) => 2 * usual.filter((row) => row[column]).length > usual.length,
  );
  return { splitter, width, isNumberColumn, lines: usual.length };
}

/** The first delimiter that divides most lines alike. Commas and spaces come late, since numbers may hold them. */
function findShape(text: string): Shape {
  const places = Array.from({ length: SAMPLED_LINES }, (_, at) =>
    Math.floor((at * text.length) / SAMPLED_LINES),
  );
  const lineStarts = [
    ...new Set(places.map((place) => (place === 0 ? 0 : text.lastIndexOf('\n', place - 1) + 1))),
  ];
  const shapes = DELIMITERS.map((delimiter) => shapeUnder(new Splitter(text, delimiter), lineStarts));
  const mostLines = Math.max(...shapes.filter(({ width }) => width > 1).map(({ lines }) => lines), 0);
  return shapes.find(({ width, lines }) => width > 1 && 2 * lines > mostLines) ?? shapes[0];
}

export function readDelimited(name: string, text: string): Cells {
  const { splitter, width, isNumberColumn } = findShape(text);
  if (width === 0) throw new InputError(`${name} is not a lexicon: its lines hold no numbers.`);
  const { bounds } = splitter;
  const textColumn = isNumberColumn.indexOf(false);
  const firstNumber = isNumberColumn.indexOf(true);
  const kept = new IntList();
  let header: string[] | undefined;

  const hasNumbers = (): boolean =>
    splitter.width === width &&
    (plainNumber(text, bounds[2 * firstNumber], bounds[2 * firstNumber + 1]) >= 0 ||
      splitter.cells.some((cell, column) => isNumberColumn[column] && isNumeric(cell)));

  /** Joins the pieces of a term that holds the delimiter and was not quoted, unless one might be a number. */
  const joinTerm = (): void => {
    const surplus = splitter.width - width;
    if (surplus <= 0 || textColumn < 0 || textColumn !== isNumberColumn.lastIndexOf(false)) return;
    const { cells } = splitter;
    const neighbours = cells.slice(
      textColumn + (textColumn === 0 ? 1 : 0),
      textColumn + surplus + (textColumn === width - 1 ? 0 : 1),
    );
    if (neighbours.some(isNumeric)) return;
    bounds.splice(2 * textColumn + 1, 2 * surplus);
    splitter.width = width;
  };

  for (let start = 0, next = 0; start < text.length; start = next) {
    next = splitter.split(start);
    if (splitter.width === 0) continue;
    if (splitter.width < width && text.slice(start, next).includes('"')) next = splitter.split(start, true);
    const cells = splitter.width === width && kept.length > 0 ? undefined : splitter.cells;
    joinTerm();
    // The last column may be empty in some rows.
    const isShort = splitter.width < width && splitter.width > isNumberColumn.lastIndexOf(true);
    if (isShort)
      for (; splitter.width < width; splitter.width++)
        bounds.splice(2 * splitter.width, 2, next - 1, next - 1);
    if (hasNumbers()) {
      for (let at = 0; at < 2 * width; at++) kept.push(bounds[at]);
      continue;
    }
    const line = text.slice(start, next).trim();
    const words = cells ?? splitter.cells;
    const isRemark = /^(#|\/\/|[-=+|:\s]+$|"?sep=)/.test(line);
    const isAbove =
      kept.length === 0 && (!words.some(isNumeric) || words.length < width - 1 || words.length === 1);
    if (kept.length === 0 && (isAbove || isRemark)) header = headingsIn(words, width) ?? header;
    else if (!isRemark && headingsIn(words, width)?.join() !== (header?.join() ?? '\n')) {
      const found =
        words.length === width
          ? 'does not have the numbers of a row'
          : `has ${plural(words.length, 'cell')}, where the others have ${width}`;
      const advice = words.length > width ? ` Put a term that holds the delimiter in quotation marks.` : '';
      throw new InputError(`${name}, line ${lineAt(text, start)}: ${quote(line)} ${found}.${advice}`);
    }
  }

  const { data } = kept;
  const at = (row: number, column: number): number => 2 * (row * width + column);
  return {
    rowCount: kept.length / (2 * width),
    headings: header ?? Array<string>(width).fill(''),
    text: (row, column) => cellText(text, data[at(row, column)], data[at(row, column) + 1]),
    plainNumber: (row, column) => plainNumber(text, data[at(row, column)], data[at(row, column) + 1]),
    placeOf: (row) => `line ${lineAt(text, data[at(row, 0)])}`,
  };
}

/** The words of a line above the rows, if they are one for each column. A header may be written as a comment. */
function headingsIn(words: readonly string[], width: number): string[] | undefined {
  const [first, ...others] = words;
  const bare = first.replace(/^(#|\/\/)\s*/, '');
  const headings = bare === '' && others.length === width ? others : [bare, ...others];
  return headings.length === width && headings.some((heading) => /\p{L}/u.test(heading))
    ? headings
    : undefined;
}

function plainNumber(text: string, start: number, end: number): number {
  if (end === start || end - start > MAX_SAFE_DIGITS) return NaN;
  let number = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    number = number * 10 + digit;
  }
  return number;
}
