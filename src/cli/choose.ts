import { type Scope, describeList, requireList } from '../core/convert/scope';
import { isError } from '../core/decode/diagnostic';
import type { Stream } from '../core/decode/stream';
import { InputError } from '../core/errors';
import type { IndexFile } from '../core/formats/format';
import { findListNamed } from '../core/formats/names';
import { FREQUENCIES, MAIN_PART, type PartId, requirePart } from '../core/formats/parts';
import type { ListOptions, PartOptions, SliceOptions } from './options';
import { finishWithProgress, tell } from './terminal';

/** The lists that `--list` and `--name` ask for; undefined when neither is given. */
export function chosenLists(file: IndexFile, { list = [], name = [] }: ListOptions): number[] | undefined {
  for (const number of list) requireList(file, number);
  const lists = [...list, ...name.map((wanted) => listNamed(file, wanted))];
  return lists.length === 0 ? undefined : lists;
}

/** The one list that a command works on; list 0 by default. */
export function chosenList(file: IndexFile, options: ListOptions): number {
  const [list, ...others] = chosenLists(file, options) ?? [0];
  if (others.length > 0) throw new InputError('This takes one list, and several were given.');
  requireList(file, list);
  return list;
}

/** The part that `--part` or `--freqs` asks for; undefined when neither is given. */
export function askedPart({ part, freqs }: PartOptions): PartId | undefined {
  return freqs ? FREQUENCIES.id : part;
}

export function chosenPart(file: Pick<IndexFile, 'parts'>, options: PartOptions): PartId {
  return requirePart(file, askedPart(options) ?? MAIN_PART).id;
}

export function chosenStream(file: IndexFile, options: ListOptions): Stream {
  return file.streamOf(chosenList(file, options), chosenPart(file, options));
}

/** Without a word, a list that lacks the part would pass for an empty one. */
export function tellAbsence(file: IndexFile, list: number, part: PartId): void {
  const { absence } = file.streamOf(list, part);
  if (absence)
    tell(`warning: ${describeList(file, list)} has no ${requirePart(file, part).many}: ${absence}.`);
}

export function chosenScope(file: IndexFile, options: ListOptions & SliceOptions): Scope {
  const { from, limit } = options;
  return {
    lists: chosenLists(file, options),
    from,
    to: limit === undefined ? undefined : (from ?? 0) + limit,
  };
}

function listNamed(file: IndexFile, name: string): number {
  const list = finishWithProgress('Finding the list', findListNamed(file, name));
  if (list !== undefined) return list;
  const damage = file.diagnostics.find(isError);
  const hint = damage ? `It may be lost to damage: ${damage.message}` : '"bitstream lists" shows the names.';
  throw new InputError(`No list is named ${JSON.stringify(name)}. ${hint}`);
}
