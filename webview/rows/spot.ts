import { type BitAddress, type Span, addressOf, offsetWithin } from '../../src/core/bits/span';
import type { ExplainedValue, Field, Unit } from '../../src/core/decode/recorder';
import type { Window } from '../../src/core/decode/window';
import { formatInt } from '../../src/core/wording';
import type { ValueRange } from '../../src/document/requests';

/** A field with the unit and the window that hold it. */
export interface Placed {
  readonly window: Window;
  readonly unit: Unit;
  readonly field: Field;
}

/** One bit of a field. */
export interface Spot extends Placed {
  readonly bit: number;
  /** The value that is meant, where the field only governs it, as the selector of a run does. */
  readonly index?: number;
}

/** The span that holds a field's n-th bit, and how far into it that bit lies. */
export function spanAt(field: Field, bit: number): { span: Span; offset: number } | undefined {
  let offset = bit;
  for (const span of field.spans) {
    if (offset < span.length) return { span, offset };
    offset -= span.length;
  }
  return undefined;
}

export function addressAt(field: Field, bit: number): BitAddress | undefined {
  const place = spanAt(field, bit);
  return place && addressOf(place.span, place.offset);
}

/** Which of a field's bits lies at an address, if any does. */
export function bitAt(field: Field, address: BitAddress): number | undefined {
  let before = 0;
  for (const span of field.spans) {
    const offset = offsetWithin(span, address);
    if (offset !== undefined) return before + offset;
    before += span.length;
  }
  return undefined;
}

export function valueAt(window: Window, index: number | undefined): ExplainedValue | undefined {
  if (index === undefined) return undefined;
  const expected = window.values[index - window.start] as ExplainedValue | undefined;
  return expected?.index === index ? expected : window.values.find((value) => value.index === index);
}

export function governs(field: Field, index: number | undefined): boolean {
  const range = field.governs;
  return (
    range !== undefined && index !== undefined && index >= range.first && index < range.first + range.count
  );
}

/** Whether a field's first bit is its lowest. */
export function isLowFirst({ length, spans }: Field): boolean {
  return length > 1 && spans[0].order === 'lsb';
}

/** The one value that a spot stands for, if there is one. */
export function indexOf(spot: Spot): number | undefined {
  return spot.index ?? spot.field.value;
}

/** The value that a spot stands for, or else those that its field governs. */
export function rangeOf(spot: Spot): ValueRange | undefined {
  const value = indexOf(spot);
  const range = spot.field.governs;
  if (value !== undefined) return { from: value, to: value + 1 };
  return range && range.count > 0 ? { from: range.first, to: range.first + range.count } : undefined;
}

export function formatDecimal(text: string): string {
  return formatInt(text.length < 16 ? Number(text) : BigInt(text));
}

/** "+15" for a value that was stored as a gap, else the value. */
export function shortText({ gap, value }: ExplainedValue): string {
  return gap === undefined ? formatDecimal(value) : `${gap.startsWith('-') ? '' : '+'}${formatDecimal(gap)}`;
}

export function* fieldsIn(window: Window): Generator<Placed> {
  for (const unit of window.units) for (const field of unit.fields) yield { window, unit, field };
}

/** The last field that owns a value, which is where its bits end; failing that, one that governs it. */
export function spotOfValue(windows: readonly Window[], index: number): Spot | undefined {
  const holding = windows.filter(({ start, end }) => start <= index && index < end);
  const fields = holding.flatMap((window) => [...fieldsIn(window)]);
  const placed =
    fields.findLast(({ field }) => field.value === index) ??
    fields.findLast(({ field }) => governs(field, index));
  return placed && { ...placed, bit: 0, index };
}

export function spotAtBit(windows: readonly Window[], address: BitAddress): Spot | undefined {
  for (const window of windows) {
    for (const placed of fieldsIn(window)) {
      const bit = placed.field.echo ? undefined : bitAt(placed.field, address);
      if (bit !== undefined) return { ...placed, bit };
    }
  }
  return undefined;
}

/** The same bit in a window that was dropped and then fetched again. Undefined unless it was. */
export function spotAgain(windows: readonly Window[], spot: Spot): Spot | undefined {
  const window = windows.find(({ start }) => start === spot.window.start);
  const unit = window?.units.at(spot.window.units.indexOf(spot.unit));
  const field = unit?.fields.at(spot.unit.fields.indexOf(spot.field));
  return window && unit && field && window !== spot.window ? { ...spot, window, unit, field } : undefined;
}
