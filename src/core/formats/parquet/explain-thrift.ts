import { byteSpan } from '../../bits/span';
import type { Explainer, Note } from '../../decode/explainer';
import { formatHex, formatInt, plural } from '../../wording';
import { nameIn } from './shapes';
import type { Member, Struct, ThriftField } from './thrift';

const MAX_SHOWN_CHARACTERS = 120;
const MAX_SHOWN_ELEMENTS = 8;

/** Empty for bytes that are not kept. */
function textOf(value: unknown, member: Member | undefined): string {
  if (typeof value === 'number') return member?.names ? nameIn(member.names, value) : formatInt(value);
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'string')
    return JSON.stringify(
      value.length > MAX_SHOWN_CHARACTERS ? `${value.slice(0, MAX_SHOWN_CHARACTERS)}…` : value,
    );
  if (Array.isArray(value)) {
    const shown = value.slice(0, MAX_SHOWN_ELEMENTS).map((element) => textOf(element, member));
    return [...shown, value.length > shown.length && '…'].filter(Boolean).join('; ');
  }
  const struct = (value ?? {}) as Struct;
  const present = Object.values(member?.shape ?? {}).flatMap((inner) =>
    inner && inner.name in struct ? inner : [],
  );
  return present.map((inner) => `${inner.name} ${textOf(struct[inner.name], inner)}`.trim()).join(', ');
}

function noteOf({ kind, id, member, value, from, to }: ThriftField): Note {
  if (kind === 'end') return { role: 'selector', label: 'end', meaning: 'a zero byte ends the struct' };
  const name = member?.name ?? `field ${id}`;
  if (kind === 'opening') return { role: 'selector', label: name, meaning: `field ${id} opens` };
  const isChecksum = name === 'crc' && typeof value === 'number';
  const text = isChecksum ? formatHex(value >>> 0, 8) : textOf(value, member);
  const about = member ? member.about : 'which is not known here';
  return {
    role: isChecksum ? 'checksum' : name.endsWith('_offset') ? 'pointer' : 'header',
    label: typeof value === 'object' ? name : member?.names ? text : `${name} ${text}`.trim(),
    meaning: `field ${id} ${text ? `is ${text}` : `takes ${plural(to - from, 'byte')}`}${about ? `, ${about}` : ''}`,
  };
}

/** A member is one field, with the byte that gives its id and type. */
export function explainThrift(explain: Explainer, field: ThriftField): void {
  const name = field.kind === 'end' ? 'end of struct' : (field.member?.name ?? 'unknown field');
  explain.field(byteSpan(field.from, field.to - field.from), name, { ...noteOf(field), owner: 'none' });
}
