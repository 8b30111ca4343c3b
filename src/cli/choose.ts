import { type Scope, requireList } from '../core/convert/scope';
import type { Stream } from '../core/decode/stream';
import { InputError } from '../core/errors';
import type { IndexFile } from '../core/formats/format';
import { findListNamed } from '../core/formats/names';
import { FREQUENCIES, MAIN_PART, type PartId, requirePart } from '../core/formats/parts';
import { finish } from '../core/work';
import type { ListOptions, PartOptions, SliceOptions } from './options';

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

export function chosenScope(file: IndexFile, options: ListOptions & SliceOptions): Scope {
  const { from, limit } = options;
  return {
    lists: chosenLists(file, options),
    from,
    to: limit === undefined ? undefined : (from ?? 0) + limit,
  };
}

function listNamed(file: IndexFile, name: string): number {
  const list = finish(findListNamed(file, name));
  if (list !== undefined) return list;
  throw new InputError(`No list is named ${JSON.stringify(name)}. "bitstream lists" shows the names.`);
}
