import { spansOverlap } from '../../src/core/bits/span';
import type { ValueRange } from '../../src/document/requests';
import type { Snapshot, StreamModel } from '../model/stream-model';
import { problemsAt } from '../rows/card';
import type { Piece } from '../rows/row';
import { addressAt, governs, indexOf, valueAt } from '../rows/spot';

export function inRange(range: ValueRange | undefined, index: number | undefined): boolean {
  return range !== undefined && index !== undefined && index >= range.from && index < range.to;
}

/** There may be thousands of ranges, and every field on screen asks, so this is a binary search. */
export function isDiffering(model: StreamModel, index: number | undefined): boolean {
  const ranges = model.differing.value;
  let [low, high] = [0, ranges.length];
  while (index !== undefined && low < high) {
    const middle = (low + high) >>> 1;
    if (ranges[middle].to <= index) low = middle + 1;
    else high = middle;
  }
  return inRange(ranges.at(low), index);
}

/** The value to light: the one under the pointer, here or in a linked view, else the focused one. */
export function litValueOf(model: StreamModel): number | undefined {
  const [hovered, focused] = [model.hovered.value, model.focused.value];
  return hovered ? indexOf(hovered) : (model.linkedValue.value ?? (focused && indexOf(focused)));
}

/** The CSS classes of a piece: whether it is hovered, selected, changed or damaged. */
export function marksOf(piece: Piece, model: StreamModel): string {
  const { field } = piece;
  const pointed = (model.hovered.value ?? model.focused.value)?.field;
  const litValue = litValueOf(model);
  const marks = ['field'];
  if (field === pointed || (field.value !== undefined && field.value === litValue)) marks.push('lit');
  else if (governs(field, litValue) || (pointed && governs(pointed, field.value))) marks.push('related');
  if (piece.isAlternate) marks.push('odd');
  if (valueAt(piece.window, field.value)?.isDeleted) marks.push('deleted');
  if (field.echo) marks.push('echo');
  if (inRange(model.selection.value, field.value)) marks.push('selected');
  if (isDiffering(model, field.value)) marks.push('changed');
  if (model.spotlight.value.some((span) => field.spans.some((own) => spansOverlap(own, span))))
    marks.push('spotlit');
  if (piece.window.diagnostics.length > 0)
    marks.push(...problemsAt(piece.window, field).map(({ severity }) => severity));
  return marks.join(' ');
}

/** Which of a piece's bits differ from what the same place of the file held before. */
export function changedBits({ field, from, bits }: Piece, before: Snapshot | undefined): number[] {
  const changed: number[] = [];
  for (let at = 0; before && at < bits.length; at++) {
    const address = addressAt(field, from + at);
    if (
      address &&
      address.byte in before.bytes &&
      String((before.bytes[address.byte] >> address.bit) & 1) !== bits[at]
    )
      changed.push(at);
  }
  return changed;
}
