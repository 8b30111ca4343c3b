import { isDecompressed, shownOffset } from '../../src/core/bits/decompressed';
import { addressOf, bitOffsetOf, spansOverlap } from '../../src/core/bits/span';
import type { Diagnostic } from '../../src/core/decode/diagnostic';
import type { ExplainedValue, Field } from '../../src/core/decode/recorder';
import type { Role } from '../../src/core/decode/trace';
import type { Window } from '../../src/core/decode/window';
import { formatHex, formatInt, plural } from '../../src/core/wording';
import { type Spot, fieldsIn, formatDecimal, governs, indexOf, spanAt, valueAt } from './spot';
import { describeRange } from './text';

const MAX_CARD_BITS = 40;

export interface CardLine {
  readonly name: string;
  readonly text: string;
  readonly bits?: string;
  readonly role?: Role;
  /** The line of the field that the card is about. */
  readonly isOwn?: boolean;
}

/** What hovering or pinning a bit tells. */
export interface Card {
  readonly title: string;
  readonly subtitle: string;
  readonly place: string;
  readonly lines: readonly CardLine[];
  readonly value?: ExplainedValue;
  readonly problems: readonly Diagnostic[];
}

export function problemsAt(window: Window, field: Field): Diagnostic[] {
  return window.diagnostics.filter(({ span }) => field.spans.some((own) => spansOverlap(own, span)));
}

/** `windows` are all that are loaded, since a value's fields may start in the window before. */
export function cardOf(spot: Spot, windows: readonly Window[]): Card {
  const { field, unit, window } = spot;
  const value = windows.map((other) => valueAt(other, indexOf(spot))).find((found) => found !== undefined);
  const lines = value ? linesOfValue(value, field, windows) : [lineOf(field, true)];
  if (!value && field.governs && field.governs.count > 0) {
    lines.push({
      name: 'governs',
      text: describeRange(field.governs.first, field.governs.first + field.governs.count),
    });
  }
  const isLowFirst = field.length > 1 && field.spans[0].order === 'lsb';
  return {
    title: value
      ? `Value ${formatInt(value.index)} = ${formatDecimal(value.value)}${value.isDeleted ? ', a deleted document' : ''}`
      : field.name.charAt(0).toUpperCase() + field.name.slice(1),
    subtitle: `${unit.name}${value ? `, ${field.name}` : ''} · ${plural(field.length, 'bit')}${isLowFirst ? ', lowest first' : ''}`,
    place: placeOf(spot),
    lines,
    value,
    problems: problemsAt(window, field),
  };
}

/** The card as one sentence, for a screen reader. */
export function announcementOf({ title, subtitle, lines, place, problems }: Card): string {
  const own = lines.find((line) => line.isOwn);
  const bits = own?.bits ? `Bits ${[...own.bits].join(' ')}: ` : '';
  return [title, subtitle, `${bits}${own?.text ?? ''}`, place, ...problems.map(({ message }) => message)]
    .filter(Boolean)
    .join('. ');
}

function linesOfValue(value: ExplainedValue, own: Field, windows: readonly Window[]): CardLine[] {
  const lines: CardLine[] = [];
  const seen = new Set<string>();
  for (const window of windows) {
    for (const { field } of fieldsIn(window)) {
      if (field.value !== value.index && !governs(field, value.index)) continue;
      // An echo repeats the bits of a field that may also be in view.
      const identity = `${field.name} ${field.spans.at(0)?.start}`;
      if (!seen.has(identity) || field === own) lines.push(lineOf(field, field === own));
      seen.add(identity);
    }
  }
  return [...lines, ...value.arithmetic];
}

function lineOf({ name, meaning, bits, length, role }: Field, isOwn: boolean): CardLine {
  return {
    name,
    text: meaning,
    role,
    isOwn,
    bits: length > MAX_CARD_BITS ? `${bits.slice(0, MAX_CARD_BITS)}…` : bits,
  };
}

function placeOf({ field, bit }: Spot): string {
  const place = spanAt(field, bit);
  if (!place) return '';
  const address = addressOf(place.span, place.offset);
  const within = isDecompressed(address.byte) ? ' of the decompressed page' : '';
  return `Byte ${formatHex(shownOffset(address.byte))}${within}, bit ${address.bit} · bit offset ${formatInt(bitOffsetOf(place.span, place.offset))}`;
}
