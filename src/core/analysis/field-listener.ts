import type { Span } from '../bits/span';
import type { FieldNote, Trace } from '../decode/trace';
import type { Int } from '../integers';

/** A trace that hands on each field and keeps nothing, so that it can follow a list of any length. */
export function fieldListener(
  onField: (spans: readonly Span[], note: FieldNote, spelled?: Int) => void,
  onUnit: (name: string) => void = ignore,
): Trace {
  return {
    unit: onUnit,
    field: (where, note, spelled) => onField('start' in where ? [where] : where, note, spelled),
    derive: ignore,
    gap: ignore,
  };
}

function ignore(): void {
  // Arithmetic is only for people to read.
}
