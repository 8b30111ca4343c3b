import type { Diagnostic } from '../decode/diagnostic';
import type { ExplainedValue, Field, Unit } from '../decode/recorder';
import { MAX_DIAGNOSTICS } from '../decode/sink';
import type { Resume, Stream } from '../decode/stream';
import { type Window, windowsOf } from '../decode/window';

/** A unit with only the fields and values that concern a slice. */
export interface SliceUnit extends Unit {
  readonly values: ExplainedValue[];
}

/** The units behind the values `[from, to)`, a window at a time. Problems join `diagnostics`. */
export function* explainSlice(
  stream: Stream,
  from: number,
  to: number,
  diagnostics: Diagnostic[],
  resume?: Resume,
): Generator<SliceUnit> {
  for (const window of windowsOf(stream, from, to, resume)) {
    diagnostics.push(...window.diagnostics.slice(0, MAX_DIAGNOSTICS - diagnostics.length));
    yield* unitsWithin(window, from, to);
  }
}

/** The values `[first, end)` that a field belongs to or governs; undefined for a field of neither kind. */
export function valuesUnder(
  field: Pick<Field, 'value' | 'governs'>,
): { first: number; end: number } | undefined {
  if (field.value !== undefined) return { first: field.value, end: field.value + 1 };
  return field.governs && { first: field.governs.first, end: field.governs.first + field.governs.count };
}

function* unitsWithin(window: Window, from: number, to: number): Generator<SliceUnit> {
  const concerns = (field: Field): boolean | undefined => {
    const range = valuesUnder(field);
    return range && range.first < to && range.end > from;
  };
  let passed = 0;
  for (const [position, unit] of window.units.entries()) {
    const first = passed;
    while (window.values.at(passed)?.unit === position) passed++;
    const values = window.values.slice(first, passed).filter(({ index }) => index >= from && index < to);
    // A unit without values, such as a header, stands before the next value or after the last.
    const next = window.start + first;
    const standsWithin = next >= from && (next < to || (next === to && window.isLast && next === window.end));
    if (!standsWithin && values.length === 0 && !unit.fields.some(concerns)) continue;
    const fields = unit.fields.filter((field) => concerns(field) !== false);
    if (fields.length > 0 || values.length > 0) yield { ...unit, fields, values };
  }
}
