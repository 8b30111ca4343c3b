import type { Role } from '../decode/trace';
import { InputError } from '../errors';
import { type Int, add, normalize } from '../integers';
import { ROLES } from './roles';

/** Values, or gaps, from `min` to `max` inclusive. A missing bound is open. */
export interface NumberQuery {
  readonly kind: 'value' | 'gap';
  readonly min?: string;
  readonly max?: string;
}

/** Fields of a role, and only those with that selector or width where `tag` is given. */
export interface FieldQuery {
  readonly kind: 'field';
  readonly role: Role;
  readonly tag?: number;
}

export type FindQuery = NumberQuery | FieldQuery;

const EXAMPLES = 'Try 9071, 100..200, gap 15, gap >1000, exception or selector 8.';
const INTEGER = /^([-+−]?)(\d+|\d{1,3}(?:[,_]\d{3})+|0x[\da-f]+|0b[01]+)$/i;

/** Reads a query such as `9071`, `100..200`, `gap >1000` or `selector 8`. */
export function parseFindQuery(text: string): FindQuery {
  const query = text.trim().toLowerCase();
  if (query === '') throw new InputError(`Say what to find. ${EXAMPLES}`);
  const word = /^[a-z]*/.exec(query)?.[0] ?? '';
  const rest = query.slice(word.length).trim();
  const isWord = (name: string): boolean => [name, `${name}s`, `${name}es`].includes(word);
  if (word === '' || isWord('value')) return { kind: 'value', ...parseBounds(rest, 'value') };
  if (isWord('gap')) return { kind: 'gap', ...parseBounds(rest, 'gap') };

  const role = ROLES.find(isWord);
  if (!role) throw new InputError(`"${word}" is not value, gap or a kind of field (${ROLES.join(', ')}).`);
  if (rest === '') return { kind: 'field', role };
  return { kind: 'field', role, tag: Number(parseInteger(rest.replace(/^=/, ''))) };
}

/** One integer as people type it: 1234, 1,234, -5, 0x4d2 or 0b101. */
export function parseInteger(text: string): Int {
  const match = INTEGER.exec(text.trim());
  if (!match) throw new InputError(`"${text.trim()}" is not a whole number.`);
  const magnitude = BigInt(match[2].replace(/[,_]/g, ''));
  return normalize(match[1] === '' || match[1] === '+' ? magnitude : -magnitude);
}

function parseBounds(text: string, noun: string): { min?: string; max?: string } {
  if (text === '' || text === '..') throw new InputError(`Say which ${noun} to find. ${EXAMPLES}`);
  const comparison = /^(>=|<=|>|<|=)(.+)$/.exec(text);
  if (comparison) {
    const [, sign, digits] = comparison;
    const bound = parseInteger(digits);
    if (sign === '=') return { min: String(bound), max: String(bound) };
    if (sign.startsWith('>')) return { min: String(add(bound, sign === '>' ? 1 : 0)) };
    return { max: String(add(bound, sign === '<' ? -1 : 0)) };
  }
  if (/^\d+\s*[-–]\s*\d+$/.test(text)) throw new InputError('Write a range with two dots, as in 100..200.');

  const dots = text.indexOf('..');
  const ends = dots < 0 ? [text, text] : [text.slice(0, dots), text.slice(dots + 2)];
  const [min, max] = ends.map((end) => (end.trim() === '' ? undefined : parseInteger(end)));
  if (min !== undefined && max !== undefined && min > max) {
    throw new InputError(`The range ${text} is empty. Put the lower end first: ${max}..${min}.`);
  }
  return { ...(min !== undefined && { min: String(min) }), ...(max !== undefined && { max: String(max) }) };
}
