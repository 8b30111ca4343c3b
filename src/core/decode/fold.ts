import type { Field, Unit } from './recorder';
import type { UnitStyle } from './trace';
import type { Window } from './window';

/** For bookkeeping whose fields follow each other, and would push the values off the screen. */
export interface FoldedStyle extends UnitStyle {
  /** The name of the one field that the view draws for them all. */
  readonly foldsInto?: string;
}

/** As many as fit one row. */
const SHOWN_BITS = 32;

function foldUnit(unit: Unit & FoldedStyle): Unit {
  const { fields, foldsInto: name } = unit;
  if (name === undefined || fields.length === 0) return unit;
  const length = fields.reduce((sum, field) => sum + field.length, 0);
  const facts = fields
    .filter(({ role }) => role !== 'selector')
    .map(({ name: own, label = '' }) => (label.startsWith(own) ? label : `${own} ${label}`));
  const folded: Field = {
    role: 'header',
    name,
    label: name,
    meaning: facts.join(' · '),
    spans: [{ ...fields[0].spans[0], length }],
    length,
    bits: fields
      .map(({ bits }) => bits)
      .join('')
      .slice(0, SHOWN_BITS),
  };
  return { ...unit, fields: [folded] };
}

/** A window as the view gets it. */
export function foldWindow(window: Window): Window {
  return { ...window, units: window.units.map(foldUnit) };
}
