import { IntList } from '../int-list';
import { add, type Int } from '../integers';
import { ALL_COLUMNS, type Column, PREVIEW_LENGTH, readChosenColumn } from './columns';
import { blank } from './comments';
import { isFlatList, readFlatList, refuseGroupedDigits } from './flat-list';
import { readInteger } from './integer-literal';
import { lineAt, problemWith, TextProblem, type Token } from './problem';
import { type Delimiter, findDelimiter, type TextRow, splitRows, widthOf } from './rows';
import { findShape, type TableShape } from './table-shape';

/** Excel's line that names the delimiter. */
const DELIMITER_LINE = /^"?sep=([\t;|,])"?[^\S\n]*\n/i;
/** A label before a list that is alone on its line: `gaps: 3 1 4`. */
const LABEL_OF_ONLY_LINE = /^\s*\p{L}[\p{L}\w .]*[:=](?=[^\n]*\s*$)/u;

/** Undoes the ways in which a spreadsheet dresses a whole number: '123, 1 234 and 5,00. */
function undress(cell: Token): Token {
  const unquoted = cell.text.replace(/^'|'$/g, '').replace(/(?<=^-?\d+),00?$/, '');
  const isGrouped = /^-?[1-9]\d{0,2}(?:\s\d{3})+$/.test(unquoted);
  return { text: isGrouped ? unquoted.replace(/\s/g, '') : unquoted, offset: cell.offset };
}

function refuseTotalRow(lastRow: TextRow, values: IntList): void {
  const label = lastRow.cells.find(({ text }) => /^(?:grand )?(?:totals?|sum)\b/i.test(text));
  if (!label || values.length < 2) return;
  const sumOfOthers = [...values.slice(0, values.length - 1)].reduce<Int>(add, 0);
  if (sumOfOthers === values.get(values.length - 1)) {
    throw problemWith(label, 'looks like the sum of the rows above, not a value. Remove that row.');
  }
}

function columnCount({ header, width }: TableShape): number {
  return header ? Math.max(widthOf(header), width) : width;
}

function readColumn(shape: TableShape, column: number): IntList {
  const { body } = shape;
  const mostCells = columnCount(shape);
  // A column may be shorter than its neighbours, but it may not have holes.
  const rows = body.slice(0, body.findLastIndex((row) => row.cells.at(column)?.text) + 1);
  const values = new IntList(rows.length);
  for (const row of rows) {
    if (widthOf(row) > mostCells) {
      throw problemWith(row.line, `has ${widthOf(row)} cells, where the table has ${mostCells}.`);
    }
    const cell = row.cells.at(column);
    if (!cell?.text)
      throw new TextProblem((cell ?? row.line).offset, `this row has no value in column ${column}.`);
    values.push(readInteger(/^\d+$/.test(cell.text) ? cell : undress(cell)));
  }
  refuseTotalRow(rows[rows.length - 1], values);
  return values;
}

function columnsOf(shape: TableShape, delimiter: Delimiter): Column[] {
  const firstRows = shape.body.slice(0, PREVIEW_LENGTH + 1);
  // In a table, a cell beyond the last column is a flaw in its row, not another column.
  const mayBeList = !shape.header && !shape.hasTextColumn;
  const inTable = shape.numericColumns.filter((column) => mayBeList || column < columnCount(shape));
  const columns = inTable.map<Column>((column) => ({
    id: String(column),
    name: shape.header?.cells.at(column)?.text,
    description: `Column ${column}`,
    firstValues: firstRows.map((row) => row.cells.at(column)?.text ?? '').filter(Boolean),
    read: () => readColumn(shape, column),
  }));
  if (!mayBeList || columns.length < 2) return columns;
  const firstValues = firstRows.flatMap((row) => row.cells.map((cell) => cell.text));
  const read = (): IntList => readFlatList(shape.body, delimiter);
  return [...columns, { id: ALL_COLUMNS, description: 'All values, row by row', firstValues, read }];
}

/** Reads text without brackets: a list with any separators, or a column of a table. */
export function readTable(source: string, wantedColumn: string | undefined): IntList {
  const text = source.replace(DELIMITER_LINE, blank).replace(LABEL_OF_ONLY_LINE, blank);
  const delimiter = (DELIMITER_LINE.exec(source)?.[1] as Delimiter | undefined) ?? findDelimiter(text);
  const rows = splitRows(text, delimiter);
  if (rows.length === 0) return new IntList();
  if (!/\d/.test(text)) throw problemWith(rows[0].line, 'is not an integer, and no numbers follow.');

  const shape = findShape(rows, delimiter);
  const { header, body } = shape;
  const namesColumns = header !== undefined && widthOf(header) > 1;
  const isTable = namesColumns || (shape.hasTextColumn && body.length > 1) || !isFlatList(body);
  if (wantedColumn === ALL_COLUMNS && !namesColumns) return readFlatList(body, delimiter);
  const columns = columnsOf(shape, delimiter);
  // With no column of numbers, reading every cell reports the first one that is not a number.
  if (columns.length === 0) return readFlatList(body, delimiter);
  if (!isTable && wantedColumn === undefined) {
    refuseGroupedDigits(body, delimiter);
    return readFlatList(body, delimiter);
  }
  return readChosenColumn(columns, wantedColumn, lineAt(text, (header ?? body[0]).line.offset));
}
