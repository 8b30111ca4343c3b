import { InputError } from '../errors';
import { formatInt } from '../wording';
import type { Work } from '../work';
import { type IndexFile, hasList } from './format';

const NAMES_PER_YIELD = 4096;
const SHOWN_NAMES = 5;

/**
 * The list of that name. Failing that, the first that an earlier release named so, or whose path it is, joined by "/",
 * or the only one whose path ends in it, as a term's does. Throws an `InputError` where several paths do.
 */
export function* findListNamed(file: IndexFile, name: string): Work<number | undefined> {
  let former: number | undefined;
  let joined: number | undefined;
  const ending: number[] = [];
  const mayBePath = name.includes('/');
  for (let list = 0; hasList(file, list); list++) {
    const own = file.nameOf(list);
    if (own === name) return list;
    if (file.formerNameOf?.(list) === name) former ??= list;
    if (own?.startsWith(name) && file.pathOf?.(list).at(-1) === name) ending.push(list);
    else if (mayBePath && file.pathOf?.(list).join('/') === name) joined ??= list;
    if (list % NAMES_PER_YIELD === 0) yield 0;
  }
  const whole = former ?? joined;
  if (whole !== undefined || ending.length < 2) return whole ?? ending.at(0);
  const names = ending.slice(0, SHOWN_NAMES).map((list) => JSON.stringify(file.nameOf(list)));
  const more = ending.length > SHOWN_NAMES ? ` and ${formatInt(ending.length - SHOWN_NAMES)} more` : '';
  throw new InputError(`Several lists have that term. Give one of their names: ${names.join(', ')}${more}.`);
}
