import { IntList } from '../int-list';
import type { Int } from '../integers';
import { type FoundList, scanArrays } from './array-scanner';
import { ALL_COLUMNS, type Column, PREVIEW_LENGTH } from './columns';
import { TextProblem, type Token } from './problem';

const BRACKETED_NUMBERS = /[[{]\s*-?\d[\w.]*[,;\s]+-?\d|\(\s*(?:-?\d[\w.]*,\s*){2}-?\d/;

/** Whether the text is code or JSON, rather than a table that has a bracket in a title or a name. */
export function looksLikeArrayLiteral(text: string): boolean {
  const trimmed = text.trim();
  if (!/[[{(]/.test(trimmed)) return false;
  const startsWithList = /^[[{(]\s*[-+\d"'[{(]/.test(trimmed);
  const assignsList = /(?:=[^\S\n]*[\w&!.]*|vec!|array\(|\w\](?=\s*\{))\s*[[{]/.test(trimmed);
  // Read as a table, `[3, 17, 300]` among other text would give only its middle value.
  const holdsList = BRACKETED_NUMBERS.test(trimmed.replace(/"[^"\n]*"/g, ''));
  const endsWithBracket = /[\]}][\s;,]*$|\)[\s;]*$/.test(trimmed.slice(-20));
  const endsWithRowOfTable = /\n[^\n[{(]*\d[,;\t][^\n[{(]*[[(][^\n]*$/.test(trimmed.slice(-200));
  return startsWithList || assignsList || holdsList || (endsWithBracket && !endsWithRowOfTable);
}

function valuesOf(list: FoundList): IntList {
  if (list.problem) throw list.problem;
  return list.values;
}

function firstValuesOf(lists: FoundList[]): string[] {
  const firstOfEach = lists
    .slice(0, PREVIEW_LENGTH + 1)
    .map(({ values }) => values.slice(0, PREVIEW_LENGTH + 1));
  return firstOfEach.flatMap((values) => Array.from(values, String));
}

function wholeList(list: FoundList, index: number): Column {
  const firstValues = firstValuesOf([list]);
  return {
    id: String(index),
    name: list.name,
    description: `List ${index}`,
    firstValues,
    read: () => valuesOf(list),
  };
}

function joined(rows: FoundList[]): Column {
  const read = (): IntList => {
    const all = new IntList();
    for (const row of rows) all.append(valuesOf(row));
    return all;
  };
  return { id: ALL_COLUMNS, description: 'All values, row by row', firstValues: firstValuesOf(rows), read };
}

function matrixColumn(rows: FoundList[], index: number): Column {
  return {
    id: String(index),
    description: `Column ${index}`,
    firstValues: rows.slice(0, PREVIEW_LENGTH + 1).map((row) => String(row.values.get(index))),
    read: () => IntList.from(rows.map((row) => valuesOf(row).get(index))),
  };
}

/** Arrays under one name are the rows of a nested array. */
function columnsOfRows(rows: FoundList[]): Column[] {
  rows.forEach(valuesOf);
  const width = rows[0].values.length;
  if (rows.some((row) => row.values.length !== width)) return [...rows.map(wholeList), joined(rows)];
  const columns = Array.from({ length: width }, (_, index) => matrixColumn(rows, index));
  return width === 1 ? columns : [...columns, joined(rows)];
}

/** The lists that code or JSON could mean. `readValue` reads one literal or throws a `TextProblem`. */
export function columnsOfArrayLiteral(text: string, readValue: (token: Token) => Int): Column[] {
  const scanned = scanArrays(text, readValue);
  const arrays = scanned.arrays.filter((list) => list.hasNumbers);
  const areRows = arrays.length > 1 && arrays.every((list) => list.name === arrays[0].name);
  if (areRows) return columnsOfRows(arrays);

  // Beside an array, a field that occurs once is a note on it, such as its length.
  const isNote = (field: FoundList): boolean => arrays.length > 0 && field.values.length < 2;
  const lists = [...arrays, ...scanned.fields.filter((field) => field.hasNumbers && !isNote(field))];
  if (lists.length > 0) return lists.map(wholeList);

  if (scanned.arrays.length > 0) return [wholeList(scanned.arrays[0], 0)];
  if (!/\[\s*\]|\{\s*\}|^\s*\(\s*\)/.test(text))
    throw new TextProblem(0, 'there is no list of integers here.');
  return [{ id: '0', description: 'List 0', firstValues: [], read: () => new IntList() }];
}
