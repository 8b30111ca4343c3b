import { parseInteger } from '../core/analysis/find-query';
import {
  type Combination,
  type QueryResult,
  access,
  combine,
  requireOneSegment,
  successor,
} from '../core/analysis/query';
import { describeList } from '../core/convert/scope';
import { InputError } from '../core/errors';
import { findListNamed } from '../core/formats/names';
import { MAIN_PART } from '../core/formats/parts';
import type { Work } from '../core/work';
import type { ParamsOf } from './requests';
import type { Call } from './method';
import type { Reading } from './reading';

const USAGE = 'Try access 3, succ 9000, or "and" or "or" followed by the names or #numbers of other lists.';

export type QueryAnswer =
  | ({ readonly kind: 'trace' } & QueryResult)
  | ({ readonly kind: 'and' | 'or'; readonly subjects: string[] } & Combination);

/** Runs a typed query, such as `access 3`, `succ 9000` or `and fire, ice`, on the list in view. */
export function* runQuery(
  { ref, query }: ParamsOf<'query'>,
  { document: { reading } }: Call,
): Work<QueryAnswer> {
  const [, word = '', rest = ''] = /^\s*([a-z]+)[\s(]*(.*?)[\s)]*$/is.exec(query) ?? [];
  const operator = word.toLowerCase();
  const stream = reading.streamOf(ref);
  if (rest === '') throw new InputError(USAGE);
  if (operator === 'succ' || operator === 'successor')
    return { kind: 'trace', ...(yield* successor(stream, parseInteger(rest))) };
  if (operator === 'access') {
    const index = Number(parseInteger(rest.replace('#', '')));
    if (index < 0) throw new InputError('An index counts from 0.');
    return { kind: 'trace', ...(yield* access(stream, index)) };
  }
  if (operator !== 'and' && operator !== 'or') throw new InputError(USAGE);

  const file = reading.requireFile();
  const lists = [ref.list];
  for (const name of rest.split(rest.includes(',') ? ',' : /\s+/))
    lists.push(yield* listNamed(reading, name.trim()));
  requireOneSegment(file, lists);
  const operands = lists.map((list) => ({
    stream: file.streamOf(list, MAIN_PART),
    subject: describeList(file, list),
  }));
  return {
    kind: operator,
    subjects: operands.map(({ subject }) => subject),
    ...(yield* combine(operator, operands)),
  };
}

function* listNamed(reading: Reading, name: string): Work<number> {
  const file = reading.requireFile();
  const number = /^#?\d+$/.test(name) ? Number(name.replace('#', '')) : Infinity;
  const candidates = name === '' ? [] : (yield* reading.lists.matching(name)).slice(0, 16);
  // The filter's names are in memory, and spare most queries a search of the file.
  const list =
    candidates.find((other) => file.nameOf(other) === name) ??
    (name.startsWith('#') && number < file.listCount ? number : yield* findListNamed(file, name)) ??
    candidates.find((other) => other === number);
  if (list === undefined)
    throw new InputError(`No list is named "${name}". Give a whole name, or a number such as #12.`);
  return list;
}
