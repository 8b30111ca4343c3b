import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import type { Role } from '../../src/core/decode/trace';
import type { StreamModel } from '../model/stream-model';
import { piecesOf } from '../rows/row';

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

/** The roles and parts that are on screen, each drawn as it is in the rows. */
export function Legend({ model }: { model: StreamModel }): JSX.Element {
  const roles = useComputed(() => {
    const seen = new Set<string>(
      model.viewport.visible.value.flatMap(({ row }) => piecesOf(row).map(({ field }) => field.role)),
    );
    return Object.keys(MEANINGS)
      .filter((role) => seen.has(role))
      .join(' ');
  }).value;
  const parts = useComputed(() => {
    const fields = model.viewport.visible.value.flatMap(({ row }) => piecesOf(row).map(({ field }) => field));
    return [...new Set(fields.flatMap(({ part }) => (part ? [`${part.place}:${part.name}`] : [])))]
      .sort()
      .join();
  }).value;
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
