import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import type { Role } from '../../src/core/decode/trace';
import type { StreamModel } from '../model/stream-model';
import { type Row, piecesOf } from '../rows/row';

const MEANINGS: Record<Role, string> = {
  header: 'A count, width, base or other parameter',
  pointer: 'An offset, skip pointer, block maximum or sample',
  checksum: 'A checksum of other bytes',
  dictionary: 'An entry of a table that other bits refer to',
  selector: 'Says how other bits are to be read',
  continuation: 'Says whether a value goes on',
  length: 'The length or quotient part of a codeword',
  payload: 'The bits of a value',
  high: 'The high part of a value, in unary',
  low: 'The low bits of a value',
  member: 'A bit that is set for a value',
  absent: 'Zeros that close buckets or stand for absent values',
  exception: 'A slot whose value is completed elsewhere',
  patch: 'The position or remaining bits of an exception',
  free: 'Values that take no bits',
  padding: 'Bits that carry nothing',
  unread: 'Bits that no decoder claimed',
};

/** Kept for each row, since every frame of a scroll asks, and a screen of bars has thousands of fields. */
const KEYS = new WeakMap<Row, { roles: Set<string>; parts: Set<string> }>();

function keysOf(row: Row): { roles: Set<string>; parts: Set<string> } {
  const known = KEYS.get(row);
  if (known) return known;
  const keys = { roles: new Set<string>(), parts: new Set<string>() };
  for (const { field } of piecesOf(row)) {
    keys.roles.add(field.role);
    if (field.part) keys.parts.add(`${field.part.place}:${field.part.name}`);
  }
  KEYS.set(row, keys);
  return keys;
}

/** The roles and parts that are on screen, each drawn as it is in the rows. */
export function Legend({ model }: { model: StreamModel }): JSX.Element {
  const seen = useComputed(() => model.viewport.visible.value.map(({ row }) => keysOf(row)));
  const roles = useComputed(() =>
    Object.keys(MEANINGS)
      .filter((role) => seen.value.some((keys) => keys.roles.has(role)))
      .join(' '),
  ).value;
  const parts = useComputed(() =>
    [...new Set(seen.value.flatMap((keys) => [...keys.parts]))].sort().join(),
  ).value;
  return (
    <ul class="legend" aria-label="Legend">
      {(roles.split(' ').filter(Boolean) as Role[]).map((role) => (
        <li key={role} title={MEANINGS[role]}>
          <span class={`swatch role-${role}`} /> {role}
        </li>
      ))}
      {parts
        .split(',')
        .filter(Boolean)
        .map((part) => part.split(':'))
        .map(([place, name]) => (
          <li key={place} title={`The bits of a ${name}`}>
            <span class="swatch role-payload" data-part={place} /> {name}
          </li>
        ))}
    </ul>
  );
}
