import { isPlaceholder, looksNumeric } from './integer-literal';
import { type Delimiter, type TextRow, widthOf } from './rows';

const SAMPLE_ROWS = 200;

export interface TableShape {
  /** The row that names the columns, where there is one that fits them. */
  header?: TextRow;
  /** The rows below any title and header. */
  body: TextRow[];
  /** The usual number of cells in a row. */
  width: number;
  numericColumns: number[];
  hasTextColumn: boolean;
}

/** A cell may hold several numbers where separators are mixed, or one with a decimal comma. */
function holdsNumbers(cell: string): boolean {
  if (looksNumeric(cell)) return true;
  const parts = cell
    .replace(/^'|'$/g, '')
    .split(/[\s,;]+/)
    .filter(Boolean);
  return parts.length > 0 && parts.every(looksNumeric);
}

/** Looser than `holdsNumbers`, so that a mistyped first value is reported, not dropped as a header. */
function couldBeValue(cell = ''): boolean {
  return /^'?[-+−]?[$€£]?\.?\d/.test(cell) || isPlaceholder(cell);
}

function mostCommon(numbers: number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort(
    ([left, leftCount], [right, rightCount]) => rightCount - leftCount || right - left,
  )[0][0];
}

/** Sorts the columns by what most of their cells hold. Empty columns are of neither kind. */
function classifyColumns(rows: TextRow[]): Pick<TableShape, 'numericColumns' | 'hasTextColumn'> {
  const numbers: number[] = [];
  const words: number[] = [];
  for (const { cells } of rows) {
    cells.forEach(({ text }, column) => {
      numbers[column] ??= 0;
      words[column] ??= 0;
      if (holdsNumbers(text)) numbers[column]++;
      else if (text !== '' && !isPlaceholder(text)) words[column]++;
    });
  }
  const columns = [...numbers.keys()];
  return {
    numericColumns: columns.filter((column) => numbers[column] > 0 && numbers[column] >= words[column]),
    hasTextColumn: columns.some((column) => words[column] > numbers[column]),
  };
}

/** How many rows at the top are titles or headers. */
function countHeadingRows(rows: TextRow[], typical: Omit<TableShape, 'body'>): number {
  const { numericColumns, hasTextColumn, width } = typical;
  const hasValue = (row: TextRow): boolean =>
    numericColumns.some((column) => couldBeValue(row.cells.at(column)?.text));
  const isData = (row: TextRow): boolean =>
    hasValue(row) &&
    (hasTextColumn ? widthOf(row) === width : row.cells.every(({ text }) => !text || couldBeValue(text)));

  const firstData = rows.findIndex(isData);
  const above = rows.slice(0, Math.max(firstData, 0));
  // Where data rows have words too, a second full row of words is a flawed data row.
  const firstFull = above.findIndex((row) => !hasValue(row) && widthOf(row) === width);
  if (hasTextColumn && firstFull >= 0) return firstFull + 1;
  return above.findLastIndex((row) => !hasValue(row) || row.line.text.endsWith(':')) + 1;
}

/** Tells title, header and body apart by comparing the first rows with the later ones. */
export function findShape(rows: TextRow[], delimiter: Delimiter): TableShape {
  const withDigits = rows.slice(-2 * SAMPLE_ROWS).filter((row) => /\d/.test(row.line.text));
  const sample = withDigits.length > 0 ? withDigits.slice(withDigits.length >> 1) : rows.slice(-1);
  const typical = { ...classifyColumns(sample), width: mostCommon(sample.map(widthOf)) };

  const headingRows = countHeadingRows(rows, typical);
  const heading = headingRows > 0 ? rows[headingRows - 1] : undefined;
  // Files that were joined end to end repeat their header.
  const body = rows.slice(headingRows).filter((row) => row.line.text !== heading?.line.text);
  const width = mostCommon(body.slice(0, SAMPLE_ROWS).map(widthOf));
  const shape = { ...classifyColumns(body), body, width };
  if (!heading) return shape;

  if (delimiter === ' ' && width === 1) return { ...shape, header: { ...heading, cells: [heading.line] } };
  const fits = delimiter === ' ' ? widthOf(heading) === width : widthOf(heading) >= width;
  return fits ? { ...shape, header: heading } : shape;
}
