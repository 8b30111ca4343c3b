import type { IntList } from '../int-list';

export interface ExportedList {
  index: number;
  name?: string;
  /** The index in the list of the first of `values`; 0 unless stated. */
  first?: number;
  values: IntList;
  frequencies?: IntList;
}

/**
 * The lists may be mixed with progress numbers from `Work`. Each yields an empty string, so that the caller
 * can pause.
 */
type ListsToExport = Iterable<ExportedList | number>;

export type ListFormat = 'text' | 'csv' | 'json';

/** Large enough that writing a chunk costs little, small enough that no string grows with the list. */
const VALUES_PER_CHUNK = 8192;

/** Starts of a cell that a spreadsheet would run or convert. */
const NOT_KEPT_AS_TEXT = [
  // A formula, also in full-width signs or behind white space; an error value; our own marker.
  /^[=+\-@＝＋－＠\s#']/,
  // A number, an amount, a date or a time.
  /^[\p{Sc}(.,]*\s*\p{Nd}/u,
  /^(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\s./-]*\d/i,
  /^(?:true|false)\s*$/i,
];

function* inChunks(count: number, format: (position: number) => string): Generator<string> {
  for (let start = 0; start < count; start += VALUES_PER_CHUNK) {
    const end = Math.min(count, start + VALUES_PER_CHUNK);
    let chunk = '';
    for (let position = start; position < end; position++) chunk += format(position);
    yield chunk;
  }
}

/** Damage can leave a list with fewer frequencies than values. */
function frequencyAt({ frequencies }: ExportedList, position: number): string {
  return frequencies && position < frequencies.length ? String(frequencies.get(position)) : '';
}

function textLines(list: ExportedList): Generator<string> {
  return inChunks(list.values.length, (position) => {
    const frequency = list.frequencies ? `\t${frequencyAt(list, position)}` : '';
    return `${list.values.get(position)}${frequency}\n`;
  });
}

function* textSection(list: ExportedList): Generator<string> {
  yield `# list ${list.index}${list.name === undefined ? '' : ` ${JSON.stringify(list.name)}`}\n`;
  yield* textLines(list);
}

/** A single list is bare lines, for other programs to read. Several get a comment line each. */
function* asText(lists: ListsToExport): Generator<string> {
  let first: ExportedList | undefined;
  let count = 0;
  for (const list of lists) {
    if (typeof list === 'number') {
      yield '';
      continue;
    }
    count++;
    first ??= list;
    if (count === 2) yield* textSection(first);
    if (count >= 2) yield* textSection(list);
  }
  if (first && count === 1) yield* textLines(first);
}

/** Quotes alone do not stop a spreadsheet from running or converting a cell; an apostrophe does. */
function csvName(name: string | undefined): string {
  if (name === undefined) return '';
  const marker = NOT_KEPT_AS_TEXT.some((pattern) => pattern.test(name)) ? "'" : '';
  return `"${marker}${name.replaceAll('"', '""')}"`;
}

function* asCsv(lists: ListsToExport): Generator<string> {
  yield 'list,name,index,value,frequency\n';
  for (const list of lists) {
    if (typeof list === 'number') {
      yield '';
      continue;
    }
    const rowStart = `${list.index},${csvName(list.name)}`;
    const { first = 0 } = list;
    yield* inChunks(
      list.values.length,
      (position) =>
        `${rowStart},${first + position},${list.values.get(position)},${frequencyAt(list, position)}\n`,
    );
  }
}

/** Many JSON readers round numbers above 2^53, so an array that has one is written as strings. */
function* jsonArray(key: string, values: IntList): Generator<string> {
  const mark = values.hasWideValues ? '"' : '';
  yield `, "${key}": [`;
  yield* inChunks(
    values.length,
    (position) => `${position > 0 ? ', ' : ''}${mark}${values.get(position)}${mark}`,
  );
  yield ']';
}

function* asJson(lists: ListsToExport): Generator<string> {
  let separator = '';
  yield '[';
  for (const list of lists) {
    if (typeof list === 'number') {
      yield '';
      continue;
    }
    const { index, name, values, frequencies } = list;
    yield `${separator}\n  { "index": ${index}`;
    if (name !== undefined) yield `, "name": ${JSON.stringify(name)}`;
    yield* jsonArray('values', values);
    if (frequencies) yield* jsonArray('frequencies', frequencies);
    yield ' }';
    separator = ',';
  }
  yield '\n]\n';
}

/** The export in pieces of bounded size. It holds at most two lists at a time. */
export function* formatLists(lists: ListsToExport, format: ListFormat): Generator<string> {
  yield* { text: asText, csv: asCsv, json: asJson }[format](lists);
}
