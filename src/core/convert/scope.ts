import { type Diagnostic, describeProblem, isError } from '../decode/diagnostic';
import { type Resume, type Stream, batchesOf } from '../decode/stream';
import { DamagedInputError, InputError } from '../errors';
import { type IndexFile, countLists, hasList } from '../formats/format';
import { MAIN_PART, type PartId, requirePart } from '../formats/parts';
import type { IntList } from '../int-list';
import { formatInt, plural } from '../wording';

/** What to work on in a file: some lists, or all of them, and optionally the values `[from, to)` of each. */
export interface Scope {
  readonly lists?: readonly number[];
  readonly from?: number;
  readonly to?: number;
}

export function requireList(file: IndexFile, list: number): void {
  if (hasList(file, list)) return;
  const damage = file.diagnostics.find(isError);
  if (damage)
    throw new DamagedInputError(`List ${formatInt(list)} cannot be read. ${describeProblem(damage)}`);
  const range = file.listCount > 1 ? `, numbered 0 to ${formatInt(file.listCount - 1)}` : '';
  throw new InputError(
    `There is no list ${formatInt(list)}: the file holds ${plural(file.listCount, 'list')}${range}.`,
  );
}

/** Numbers of lists, in order. Not always an array, since a file may have millions of lists. */
export interface ListNumbers extends Iterable<number> {
  readonly length: number;
}

function firstLists(length: number): ListNumbers {
  return {
    length,
    *[Symbol.iterator]() {
      for (let list = 0; list < length; list++) yield list;
    },
  };
}

export function listsIn(file: IndexFile, scope: Scope): ListNumbers {
  if (!scope.lists) return firstLists(countLists(file));
  for (const list of scope.lists) requireList(file, list);
  return scope.lists;
}

/** Stops at damage: values that may be wrong must not get a fresh checksum. */
export function requireIntact(diagnostics: readonly Diagnostic[], subject: string): void {
  const damage = diagnostics.find(isError);
  if (damage)
    throw new DamagedInputError(`${subject} is damaged, so nothing was written. ${describeProblem(damage)}`);
}

/** The scope's values of one stream, a batch at a time. Throws a `DamagedInputError` where they are damaged. */
export function* intactBatches(
  stream: Stream,
  scope: Scope,
  subject: string,
  resume?: Resume,
): Generator<IntList> {
  const { from = 0, to = Infinity } = scope;
  const diagnostics: Diagnostic[] = [];
  for (const batch of batchesOf(stream, diagnostics, { from, limit: to - from, resume })) {
    requireIntact(
      diagnostics.filter(({ index }) => index >= from && index < to),
      subject,
    );
    yield batch;
  }
  // Damage right after a range that was read whole, such as a cut, takes nothing from it.
  requireIntact(
    diagnostics.filter(({ index, kind }) => index < to || kind === 'checksum'),
    subject,
  );
}

/** "List 12 (water)". */
export function describeList(file: IndexFile, list: number): string {
  const name = file.nameOf(list);
  return `List ${formatInt(list)}${name ? ` (${JSON.stringify(name)})` : ''}`;
}

/** "List 12 (water), frequencies". The main part goes without saying. */
export function describeStream(file: IndexFile, list: number, part: PartId): string {
  return `${describeList(file, list)}${part === MAIN_PART ? '' : `, ${requirePart(file, part).many}`}`;
}
