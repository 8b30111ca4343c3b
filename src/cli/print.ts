import { bitOffsetOf, shownSpan } from '../core/bits/span';
import { type Diagnostic, describeProblem, isError } from '../core/decode/diagnostic';
import type { IntList } from '../core/int-list';
import { formatLists } from '../core/text/format-values';
import { GUESS_MAY_BE_AT_FAULT } from '../core/wording';
import { noteBadData } from './status';
import { printLine, printable, printableLine, tell, write } from './terminal';

/** More messages than this about one list only bury the first. */
const MAX_TOLD = 10;

/** The layouts that were guessed for the inputs. */
const guesses: string[] = [];

export function printValues(values: IntList): void {
  for (const chunk of formatLists([{ index: 0, values }], 'text')) write(chunk);
}

export function printJson(value: unknown): void {
  write(`${printable(JSON.stringify(value, undefined, 2))}\n`);
}

/** A JSON array with an item on each line, written as the items come. */
export function writeJsonArray(items: Iterable<unknown>): void {
  let separator = '';
  write('[');
  for (const item of items) {
    write(`${separator}\n  ${printable(JSON.stringify(item))}`);
    separator = ',';
  }
  write('\n]');
}

/** Rows in aligned columns. The columns in `numeric` align to the right. */
export function tableLines(rows: readonly (readonly string[])[], numeric: readonly number[] = []): string[] {
  const shown = rows.map((row) => row.map(printableLine));
  const widths: number[] = [];
  for (const row of shown) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths.at(column) ?? 0, cell.length)));
  }
  return shown.map((row) => {
    const cells = row.map((cell, column) =>
      numeric.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]),
    );
    return cells.join('  ').trimEnd();
  });
}

export function printTable(rows: readonly (readonly string[])[], numeric: readonly number[] = []): void {
  for (const line of tableLines(rows, numeric)) printLine(line);
}

export function noteGuess(spec: string): void {
  guesses.push(spec);
}

/** Follows any problem, since under a wrong layout sound bytes look damaged. It speaks once. */
export function blameGuesses(): void {
  for (const spec of guesses.splice(0)) tell(`The layout ${spec} is a guess. ${GUESS_MAY_BE_AT_FAULT}`);
}

export function withBitOffset<Found extends Diagnostic>(diagnostic: Found): Found & { bitOffset: number } {
  return { ...diagnostic, span: shownSpan(diagnostic.span), bitOffset: bitOffsetOf(diagnostic.span) };
}

/** Puts errors and warnings on standard error. An error sets the exit status. */
export function tellDiagnostics(diagnostics: readonly Diagnostic[], subject = ''): void {
  const errors = diagnostics.filter(isError);
  if (errors.length > 0) noteBadData();
  const told = [...errors, ...diagnostics.filter(({ severity }) => severity === 'warning')];
  for (const diagnostic of told.slice(0, MAX_TOLD)) {
    tell(`${diagnostic.severity}: ${subject && `${subject}: `}${describeProblem(diagnostic)}`);
  }
  if (told.length > MAX_TOLD) tell('There are more problems. "bitstream check" lists them.');
  if (told.length > 0) blameGuesses();
}
