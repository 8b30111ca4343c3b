import { InputError, messageOf } from '../../../errors';
import { lineAt, quote } from '../../../text/problem';
import { formatInt } from '../../../wording';
import { type Cells, isNumeric } from './table';

/** The columns are those of the first rows. */
const SAMPLED_ROWS = 100;
const MAX_COLUMNS = 64;
const MAX_DEPTH = 4;
/** An object of more numbers than this is a vocabulary, which may well hold the words "start" and "offset". */
const MAX_NUMBERS_IN_ROW = 4;

type Row = Readonly<Record<string, unknown>>;

/** Whether the text starts as JSON does, and not as a row whose term is a bracket. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(\{\s*["}]|\[\s*([[{"\]]|\d+\s*,))/.test(text.slice(0, 1000));
}

/** Reads JSON or JSON Lines: rows as objects or arrays, in an array or by their terms, or an array for each column. */
export function readJson(name: string, text: string): Cells {
  const values = parse(name, text);
  const isLines = values.length > 1 || (Array.isArray(values[0]) && !isNested(values[0][0]));
  const cells = isLines ? cellsOfArray(values) : (cellsOf(values[0], 0) ?? cellsOfArray(values));
  if (cells) return cells;
  throw new InputError(
    `${name} is JSON, but not a lexicon: it has no object or array of numbers for each term.`,
  );
}

function parse(name: string, text: string): unknown[] {
  try {
    return [JSON.parse(text)];
  } catch (error) {
    const lines = text.split('\n');
    const isLines = /^\s*[[{].*[\]}],?\s*$/.test(lines.find((line) => line.trim() !== '') ?? '');
    if (isLines) return lines.flatMap((line, at) => (line.trim() === '' ? [] : [parseLine(name, line, at)]));
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const place = position === undefined ? '' : `, line ${lineAt(text, Number(position))}`;
    throw new InputError(
      `${name}${place}: this is not valid JSON. ${messageOf(error).replace(/\p{Cc}/gu, ' ')}`,
    );
  }
}

function parseLine(name: string, line: string, index: number): unknown {
  try {
    return JSON.parse(line.endsWith(',') ? line.slice(0, -1) : line);
  } catch {
    throw new InputError(`${name}, line ${index + 1}: ${quote(line)} is not valid JSON.`);
  }
}

function isNested(value: unknown): value is Row {
  return typeof value === 'object' && value !== null;
}

function holdsNumber(value: unknown): boolean {
  return typeof value === 'number' || (typeof value === 'string' && isNumeric(value));
}

function isRow(value: unknown): value is Row {
  return isNested(value) && Object.values(value).some(holdsNumber);
}

function cellsOf(value: unknown, depth: number): Cells | undefined {
  if (Array.isArray(value)) return cellsOfArray(value);
  if (!isNested(value) || depth > MAX_DEPTH) return undefined;
  const keys = Object.keys(value);
  const members = keys.map((key) => value[key]);
  const first = members.slice(0, SAMPLED_ROWS);
  const columns = keys.length <= MAX_COLUMNS ? cellsOfColumns(keys, members) : undefined;
  if (columns) return columns;
  // The rows may stand under a key of their own, beside figures about the whole index.
  const sizeOf = (member: unknown): number =>
    isNested(member) ? Object.values(member).filter(isNested).length : 0;
  const sizes = keys.length <= MAX_COLUMNS ? members.map(sizeOf) : [];
  const largest = Math.max(0, ...sizes);
  const isWrapper = largest > 0 && !first.every(isRow);
  if (isWrapper) return cellsOf(members[sizes.indexOf(largest)], depth + 1);
  if (first.some(isRow)) return cellsOfRows(members, keys);
  const isOffsets =
    depth > 0 || keys.length > MAX_NUMBERS_IN_ROW || !keys.some((key) => /^(offset|start)$/i.test(key));
  return isOffsets && first.every(holdsNumber)
    ? cellsOfRows(
        members.map((member) => [member]),
        keys,
      )
    : undefined;
}

/** An array for each column, one of which holds the terms. */
function cellsOfColumns(keys: readonly string[], members: readonly unknown[]): Cells | undefined {
  const arrays = keys.flatMap((key, at) =>
    Array.isArray(members[at]) ? [{ key, cells: members[at] as unknown[] }] : [],
  );
  const hasTerms = arrays.some(
    ({ cells }) => cells.every((cell) => typeof cell === 'string') && !cells.every(holdsNumber),
  );
  if (arrays.length < 2 || !hasTerms || arrays.some(({ cells }) => cells.some(isNested))) return undefined;
  const rowCount = Math.max(...arrays.map(({ cells }) => cells.length));
  return cellsFrom(
    rowCount,
    arrays.map(({ key }) => key),
    (row, column) => arrays[column].cells[row],
  );
}

function cellsOfArray(rows: readonly unknown[]): Cells | undefined {
  const [first] = rows;
  if (Array.isArray(first) && !isRow(first as unknown) && isRow(rows[1]))
    return cellsOfRows(rows.slice(1), undefined, first.map(String));
  if (isRow(first)) return cellsOfRows(rows);
  // Each row may be an object of one term.
  if (!isNested(first) || !Object.values(first).some(isRow) || !rows.every(isNested)) return undefined;
  const entries = rows.flatMap((row) => Object.entries(row));
  return cellsOfRows(
    entries.map(([, row]) => row),
    entries.map(([term]) => term),
  );
}

function cellsOfRows(rows: readonly unknown[], terms?: readonly string[], header?: readonly string[]): Cells {
  const sample = rows.slice(0, SAMPLED_ROWS).filter(isNested);
  const keys = [...new Set(sample.flatMap((row) => Object.keys(row).slice(0, MAX_COLUMNS)))].slice(
    0,
    MAX_COLUMNS,
  );
  const headings = keys.map((key, at) => (Array.isArray(sample[0]) ? (header?.[at] ?? '') : key));
  const shift = terms ? 1 : 0;
  return cellsFrom(rows.length, terms ? ['term', ...headings] : headings, (row, column) => {
    if (terms && column === 0) return terms[row];
    const cells = rows[row];
    return isNested(cells) ? cells[keys[column - shift]] : undefined;
  });
}

function cellsFrom(
  rowCount: number,
  headings: readonly string[],
  cellAt: (row: number, column: number) => unknown,
): Cells {
  const text = (row: number, column: number): string => {
    const cell = cellAt(row, column);
    return ['string', 'number', 'boolean'].includes(typeof cell) ? String(cell) : '';
  };
  return {
    rowCount,
    headings,
    text,
    plainNumber(row, column) {
      const cell = cellAt(row, column);
      return typeof cell === 'number' && Number.isInteger(cell) && cell >= 0 && cell < 2 ** 50 ? cell : NaN;
    },
    placeOf: (row) => `entry ${formatInt(row + 1)} (${quote(text(row, 0))})`,
  };
}
