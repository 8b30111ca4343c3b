import { InputError } from '../errors';
import type { IntList } from '../int-list';
import { quote } from './problem';

/** The id of the choice that reads every value, row by row. */
export const ALL_COLUMNS = 'all';
export const PREVIEW_LENGTH = 4;
const MOST_NAMED_IN_MESSAGE = 8;

export interface ColumnChoice {
  /** What to pass as the `column` option. */
  id: string;
  label: string;
  preview: string;
}

/** One list that the text could mean: a column of a table, or one of several arrays. */
export interface Column {
  id: string;
  name?: string;
  /** What to call it when it has no name. */
  description: string;
  firstValues: string[];
  /** Reads the values. Only the chosen column is read, so a flaw in another one does no harm. */
  read(): IntList;
}

function listChoices(choices: ColumnChoice[]): string {
  const named = choices.slice(0, MOST_NAMED_IN_MESSAGE).map(({ id, label }) => `${id} for ${quote(label)}`);
  return named.join(', ') + (choices.length > named.length ? ', …' : '');
}

export class AmbiguousColumnsError extends InputError {
  override name = 'AmbiguousColumnsError';

  constructor(
    readonly columns: ColumnChoice[],
    line: number,
  ) {
    super(`Line ${line}: there are several columns of numbers. Choose a column: ${listChoices(columns)}.`);
  }
}

function choiceOf({ id, name, description, firstValues }: Column): ColumnChoice {
  const more = firstValues.length > PREVIEW_LENGTH ? ', …' : '';
  return { id, label: name || description, preview: firstValues.slice(0, PREVIEW_LENGTH).join(', ') + more };
}

function findColumn(columns: Column[], wanted: string): Column[] {
  const tests: ((column: Column) => boolean)[] = [
    ({ id }) => id === wanted,
    ({ name }) => name === wanted,
    ({ name }) => name?.toLowerCase() === wanted.trim().toLowerCase(),
  ];
  return tests.map((test) => columns.filter(test)).find((found) => found.length > 0) ?? [];
}

/** Reads the wanted column, or the only one. `line` is where the columns start. */
export function readChosenColumn(columns: Column[], wanted: string | undefined, line: number): IntList {
  const matching = wanted === undefined ? columns : findColumn(columns, wanted);
  if (matching.length === 1) return matching[0].read();
  if (matching.length > 1) throw new AmbiguousColumnsError(matching.map(choiceOf), line);
  const choices = listChoices(columns.map(choiceOf));
  throw new InputError(`There is no column of numbers ${quote(wanted ?? '')}. Choose ${choices}.`);
}
