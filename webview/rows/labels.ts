import type { Field, Unit } from '../../src/core/decode/recorder';
import type { Window } from '../../src/core/decode/window';
import { LABEL_CHARACTER } from './metrics';
import { shortText, valueAt } from './spot';

export function fullLabelOf(window: Window, field: Field): string {
  const value = field.label === undefined ? valueAt(window, field.value) : undefined;
  return field.label ?? (value ? shortText(value) : '');
}

/** A label is never clipped: one that does not fit its pixels gives way to a shorter form, or to none. */
export function fittingLabel(window: Window, field: Field, pixels: number): string {
  const full = fullLabelOf(window, field);
  const room = Math.max(1, Math.floor((pixels - 1) / LABEL_CHARACTER));
  const number = full.match(/[+−-]?\d[\d,]*/g)?.length === 1 ? (/[+−-]?\d[\d,]*/.exec(full)?.[0] ?? '') : '';
  const forms = [
    full,
    number,
    number.replace(/[+,]/g, ''),
    field.role === 'selector' ? String(field.tag ?? '') : '',
  ];
  return forms.find((form) => form !== '' && form.length <= room) ?? '';
}

/** A codeword whose fields all have labels of their own still needs to show its value. */
export function impliedCaption(window: Window, { fields }: Unit): string {
  const index = fields.at(0)?.value;
  const isOneValue = fields.every((field) => field.value === index && field.label !== undefined);
  const value = isOneValue ? valueAt(window, index) : undefined;
  return value ? shortText(value) : '';
}

/** A caption that only repeats the end of the name is left out. */
export function headingOf({ name, caption = '' }: Unit): { name: string; caption: string } {
  return { name, caption: name.endsWith(caption) ? '' : caption };
}
