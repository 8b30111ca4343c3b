// Bookkeeping, such as a segment's header, is read as a table. Its bits are drawn only when they are asked for.
import type { Field, Unit } from '../../src/core/decode/recorder';
import type { Window } from '../../src/core/decode/window';
import { problemsAt } from './card';

export interface Entry {
  readonly key: string;
  readonly unit: Unit;
  readonly fields: Field[];
  /** The one of its fields that the entry's line stands for. */
  readonly field: Field;
  readonly name: string;
  readonly value: string;
  readonly meaning: string;
}

export interface Table {
  readonly key: string;
  readonly units: Unit[];
  readonly entries: Entry[];
}

export interface Folds {
  /** A file's header is all bookkeeping. */
  readonly isHeader: boolean;
  /** Whether a table is open, or an entry's bits, for the keys that the user has opened or closed. */
  readonly chosen: ReadonlyMap<string, boolean>;
}

export const NO_FOLDS: Folds = { isHeader: false, chosen: new Map() };

/** Units of one name that follow each other share a table, unless they have captions. */
export function tablesOf(window: Window, folds: Folds): Table[] {
  const tables: Table[] = [];
  const isAll = isFileHeader(window, folds);
  for (const [at, unit] of window.units.entries()) {
    if (!isAll && unit.shape !== 'table') continue;
    const previous = tables.at(-1)?.units.at(-1);
    const goesOn = at > 0 && previous === window.units[at - 1] && previous.name === unit.name;
    if (!goesOn || unit.caption !== undefined)
      tables.push({ key: `${window.start}:${at}`, units: [], entries: [] });
    const { key, units, entries } = tables[tables.length - 1];
    units.push(unit);
    for (const entry of entriesOf(unit)) entries.push({ ...entry, unit, key: `${key}:${entries.length}` });
  }
  return tables;
}

/** A table starts folded, unless it is all that there is to see or it has a problem. */
export function isOpen({ key, entries }: Table, window: Window, folds: Folds): boolean {
  const hasProblem = ({ fields }: Entry): boolean =>
    fields.some((field) => problemsAt(window, field).length > 0);
  return folds.chosen.get(key) ?? (isFileHeader(window, folds) || entries.some(hasProblem));
}

/** The fields of a table's unit that are drawn as bits all the same. */
export function isOfValues({ value, role }: Field): boolean {
  return value !== undefined || role === 'free';
}

function isFileHeader(window: Window, { isHeader }: Folds): boolean {
  return isHeader && window.values.length === 0;
}

function entriesOf({ fields, entry }: Unit): Omit<Entry, 'key' | 'unit'>[] {
  const last = fields.at(-1);
  if (entry && last) return [{ ...entry, fields, field: last }];
  return fields
    .filter((field) => !isOfValues(field))
    .map((field) => {
      const { name, label = '', meaning } = field;
      const value = `${label} `.startsWith(`${name} `) ? label.slice(name.length + 1) : label;
      const repeats = meaning === value || meaning === JSON.stringify(value);
      return { fields: [field], field, name, value, meaning: repeats ? '' : meaning };
    });
}
