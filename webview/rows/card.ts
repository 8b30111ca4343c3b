import { isDecompressed, shownOffset } from '../../src/core/bits/decompressed';
import { addressOf, bitOffsetOf, spansOverlap } from '../../src/core/bits/span';
import type { Diagnostic } from '../../src/core/decode/diagnostic';
import type { ExplainedValue, Field } from '../../src/core/decode/recorder';
import type { Role } from '../../src/core/decode/trace';
import type { Window } from '../../src/core/decode/window';
import { formatHex, formatInt, plural } from '../../src/core/wording';
import { type Spot, fieldsIn, formatDecimal, governs, indexOf, isLowFirst, spanAt, valueAt } from './spot';
import { describeRange } from './text';

const MAX_CARD_BITS = 40;
/** The bits of these roles are counted or looked up where they stand, and spell no number. */
const UNNUMBERED_ROLES: readonly Role[] = ['high', 'absent', 'member', 'padding', 'unread'];

const STORED = 'stored as';

export interface CardLine {
  readonly name: string;
  readonly text: string;
  /** A number is given top bit first, however it is stored. */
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
  const lines = value ? linesOfValue(value, field, windows) : linesOf(field, true);
  if (!value && field.governs && field.governs.count > 0) {
    lines.push({
      name: 'governs',
      text: describeRange(field.governs.first, field.governs.first + field.governs.count),
    });
  }
  return {
    title: value
      ? `Value ${formatInt(value.index)} = ${formatDecimal(value.value)}${value.isDeleted ? ', a deleted document' : ''}`
      : field.name.charAt(0).toUpperCase() + field.name.slice(1),
    subtitle: `${unit.name}${value ? `, ${field.name}` : ''} · ${plural(field.length, 'bit')}`,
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
  const stored = lines.find((line) => line.name === STORED);
  const messages = problems.map(({ message }) => message);
  return [
    title,
    subtitle,
    `${bits}${own?.text ?? ''}`,
    stored && 'Stored lowest bit first',
    place,
    ...messages,
  ]
    .filter(Boolean)
    .join('. ');
}

function linesOfValue(value: ExplainedValue, own: Field, windows: readonly Window[]): CardLine[] {
  const lines: CardLine[] = [];
  const seen = new Set<string>();
  for (const window of windows.filter(({ start }) => start <= value.index + 1)) {
    for (const { field } of fieldsIn(window)) {
      if (field.value !== value.index && !governs(field, value.index)) continue;
      // An echo repeats the bits of a field that may also be in view.
      const identity = `${field.name} ${field.spans.at(0)?.start}`;
      if (!seen.has(identity) || field === own) lines.push(...linesOf(field, field === own));
      seen.add(identity);
    }
  }
  return [...lines, ...value.arithmetic];
}

/** The card's own field also shows its bits as the row has them, where that is another order. */
function linesOf(field: Field, isOwn: boolean): CardLine[] {
  const { name, meaning, bits, length, role } = field;
  const cut = (digits: string): string =>
    length > MAX_CARD_BITS ? `${digits.slice(0, MAX_CARD_BITS)}…` : digits;
  const isTurned = isLowFirst(field) && spellsNumber(field);
  const line = { name, text: meaning, role, isOwn, bits: cut(isTurned ? turned(bits) : bits) };
  return isTurned && isOwn ? [{ name: STORED, text: `${cut(bits)}, lowest bit first` }, line] : [line];
}

function spellsNumber({ role, bits, length, meaning }: Field): boolean {
  if (UNNUMBERED_ROLES.includes(role) || bits.length < length) return false;
  // A length may be a unary run, or a number that only looks like one.
  const looksUnary = role === 'length' && /^(0*1|1*0)$/.test(bits);
  return !looksUnary || /\d+/.exec(meaning.replaceAll(',', ''))?.[0] === String(parseInt(turned(bits), 2));
}

function turned(bits: string): string {
  return [...bits].reverse().join('');
}

function placeOf({ field, bit }: Spot): string {
  const place = spanAt(field, bit);
  if (!place) return '';
  const address = addressOf(place.span, place.offset);
  const within = isDecompressed(address.byte) ? ' of the decompressed page' : '';
  return `Byte ${formatHex(shownOffset(address.byte))}${within}, bit ${address.bit} · bit offset ${formatInt(bitOffsetOf(place.span, place.offset))}`;
}
