import type { Span } from '../../bits/span';
import type { Field } from '../../decode/recorder';
import type { Resume, Stream } from '../../decode/stream';
import { type Window, explainWindow } from '../../decode/window';
import { valuesUnder } from '../explain-slice';
import type { ShownField } from './report';

/** Every slot of a 32-bit word fits; a block shows only the value's neighbours. */
const MAX_SHOWN_FIELDS = 32;
const NEIGHBOURS = 3;

export interface ShownBits {
  readonly fields: ShownField[];
  /** The value's own bits; without a value, the place where the list ends. */
  readonly span: Span | undefined;
}

/** The units that hold the value at `index`. Where there is no such value, the last ones. */
export function bitsAt(stream: Stream, index: number, resume?: Resume): ShownBits {
  const window = explainWindow(stream, index, resume);
  const isOfValue = (field: Field): boolean => {
    const range = valuesUnder(field);
    return range !== undefined && range.first <= index && index < range.end;
  };
  const units = window.units.filter(({ fields }) => fields.length > 0);
  const own = units.filter(({ fields }) => fields.some(isOfValue));
  const all = (own.length > 0 ? own : units.slice(-2)).flatMap(({ fields }) => fields);
  const isNear = (field: Field): boolean =>
    isOfValue(field) || (field.value !== undefined && Math.abs(field.value - index) <= NEIGHBOURS);
  const near = own.length > 0 ? all.filter(isNear) : all.slice(-NEIGHBOURS);
  const shown = all.length <= MAX_SHOWN_FIELDS ? all : near.slice(-MAX_SHOWN_FIELDS);

  const placed = all.filter(({ length }) => length > 0);
  const place = placed.find(({ value }) => value === index) ?? placed.filter(isOfValue).at(-1);
  return {
    fields: shown.map((field) => {
      const { role, bits, length, name, meaning } = field;
      return {
        role,
        bits,
        length,
        label: labelOf(field, window),
        name,
        meaning,
        isOfValue: isOfValue(field),
      };
    }),
    span: place?.spans[0],
  };
}

function labelOf(field: Field, window: Window): string {
  const owner = window.values.find(({ index }) => index === field.value);
  return field.label ?? owner?.gap ?? owner?.value ?? '';
}
