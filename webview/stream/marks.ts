import { spansOverlap } from '../../src/core/bits/span';
import type { ValueRange } from '../../src/document/requests';
import type { Snapshot, StreamModel } from '../model/stream-model';
import { problemsAt } from '../rows/card';
import type { Metrics } from '../rows/metrics';
import type { Piece, Row } from '../rows/row';
import { type Spot, addressAt, governs, indexOf, valueAt } from '../rows/spot';

/** Lets the rows' one pointer handler find what an element draws. */
export const PIECE_OF_ELEMENT = new WeakMap<Element, Piece>();

export interface RowProps {
  readonly row: Row;
  readonly metrics: Metrics;
  readonly model: StreamModel;
}

/** The bit and the value that are pointed at. */
interface Lit {
  readonly spot?: Spot;
  readonly index?: number;
}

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

/** What to light: what is under the pointer, here or in a linked view, else what is focused. */
export function litOf(model: StreamModel): Lit {
  const [hovered, focused] = [model.hovered.value, model.focused.value];
  const index = hovered ? indexOf(hovered) : (model.linkedValue.value ?? (focused && indexOf(focused)));
  return { spot: hovered ?? focused, index };
}

/** The CSS classes of a piece: whether it is hovered, selected, changed or damaged. */
export function marksOf(piece: Piece, model: StreamModel, lit = litOf(model)): string {
  const { field } = piece;
  const [pointed, litValue] = [lit.spot?.field, lit.index];
  const marks = ['field'];
  if (field === pointed || (field.value !== undefined && field.value === litValue)) marks.push('lit');
  else if (governs(field, litValue) || (pointed && governs(pointed, field.value))) marks.push('related');
  if (piece.isAlternate) marks.push('odd');
  if (valueAt(piece.window, field.value)?.isDeleted) marks.push('deleted');
  if (field.echo) marks.push('echo');
  if (inRange(model.selection.value, field.value)) marks.push('selected');
  // Without digits, a changed bit has no place of its own to be marked in.
  const before = model.before.value;
  const hasNoDigits = before && (piece.isText ?? model.viewport.showsBars.peek());
  const hasChanged = hasNoDigits && changedBits({ field, from: 0, bits: field.bits }, before).length > 0;
  if (hasChanged || isDiffering(model, field.value)) marks.push('changed');
  if (model.spotlight.value.some((span) => field.spans.some((own) => spansOverlap(own, span))))
    marks.push('spotlit');
  if (piece.window.diagnostics.length > 0)
    marks.push(...problemsAt(piece.window, field).map(({ severity }) => severity));
  return marks.join(' ');
}

/** Which of a piece's bits differ from what the same place of the file held before. */
export function changedBits(
  { field, from, bits }: Pick<Piece, 'field' | 'from' | 'bits'>,
  before: Snapshot | undefined,
): number[] {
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
