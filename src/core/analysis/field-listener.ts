import type { Span } from '../bits/span';
import type { FieldNote, Trace } from '../decode/trace';

/** A trace that hands on each field and keeps nothing, so that it can follow a list of any length. */
export function fieldListener(
  onField: (spans: readonly Span[], note: FieldNote) => void,
  onUnit: (name: string) => void = ignore,
): Trace {
  return {
    unit: onUnit,
    field: (where, note) => onField('start' in where ? [where] : where, note),
    derive: ignore,
    gap: ignore,
  };
}

function ignore(): void {
  // Arithmetic is only for people to read.
}
