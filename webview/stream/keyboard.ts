import { END_OF_LIST, type StreamModel } from '../model/stream-model';
import { type Piece, piecesOf } from '../rows/row';
import { type Spot, rangeOf } from '../rows/spot';

/** Handles a key in the rows. Returns whether it was one of theirs. */
export function handleRowKey(model: StreamModel, event: KeyboardEvent): boolean {
  const { key, shiftKey, altKey } = event;
  const hasModifier = event.ctrlKey || event.metaKey;
  const move = (spot: Spot | undefined): true => {
    if (!shiftKey) model.selection.value = undefined;
    if (spot) model.focus(spot, 'nearest', shiftKey);
    return true;
  };

  if (key === 'ArrowLeft' || key === 'ArrowRight') {
    const step = key === 'ArrowLeft' ? -1 : 1;
    if (altKey) return move(nextBit(model, step));
    return move(hasModifier ? nextValue(model, step) : nextField(model, step));
  }
  if (key === 'ArrowUp' || key === 'ArrowDown') return move(nextLine(model, key === 'ArrowUp' ? -1 : 1));
  if ((key === 'PageUp' || key === 'PageDown') && !hasModifier) {
    const lines = model.viewport.visible.peek().reduce((sum, { row }) => sum + row.lines.length, 0);
    return move(nextLine(model, Math.max(1, lines - 2) * (key === 'PageUp' ? -1 : 1)));
  }
  if (key === 'Home' || key === 'End') {
    goToEdge(model, key === 'Home' ? 0 : END_OF_LIST, shiftKey);
    return true;
  }
  if (key.toLowerCase() === 'a' && hasModifier && !shiftKey) {
    const count = model.count.peek();
    if (count) model.selection.value = { from: 0, to: count };
    return true;
  }
  if (key === 'Escape' && (model.selection.peek() ?? model.hovered.peek())) {
    model.selection.value = model.hovered.value = undefined;
    return true;
  }
  return false;
}

function goToEdge(model: StreamModel, index: number, extend: boolean): void {
  const focused = model.focused.peek();
  const from = model.selection.peek() ?? (focused && rangeOf(focused));
  void model.reveal(index).then(() => {
    const end = model.viewport.windows.peek().at(-1)?.end ?? 0;
    const stretched = from && (index === 0 ? { from: 0, to: from.to } : { from: from.from, to: end });
    model.selection.value = extend ? stretched : undefined;
  });
}

function spotOf(piece: Piece | undefined, bit = 0): Spot | undefined {
  return piece && { ...piece, bit: piece.from + bit };
}

function holds(piece: Piece, spot: Spot): boolean {
  return (
    piece.field === spot.field &&
    spot.bit >= piece.from &&
    (spot.bit < piece.from + Math.max(1, piece.bits.length) || piece.isElided)
  );
}

function firstVisible(model: StreamModel): Spot | undefined {
  return spotOf(
    model.viewport.visible
      .peek()
      .flatMap(({ row }) => piecesOf(row))
      .at(0),
  );
}

function nextField(model: StreamModel, step: number): Spot | undefined {
  const focused = model.focused.peek();
  const starts = model.viewport.rows
    .peek()
    .flatMap(({ row }) => piecesOf(row))
    .filter(({ from }) => from === 0);
  const at = starts.findIndex(({ field }) => field === focused?.field);
  return at < 0 ? firstVisible(model) : spotOf(starts[at + step]);
}

function nextBit(model: StreamModel, step: number): Spot | undefined {
  const focused = model.focused.peek();
  if (focused && focused.bit + step >= 0 && focused.bit + step < focused.field.bits.length)
    return { ...focused, bit: focused.bit + step };
  const next = nextField(model, step);
  return next && step < 0 ? { ...next, bit: Math.max(0, next.field.bits.length - 1) } : next;
}

function nextValue(model: StreamModel, step: number): Spot | undefined {
  const focused = model.focused.peek();
  const range = focused && rangeOf(focused);
  if (!range) return nextField(model, step);
  return model.spotOfValue(step < 0 ? range.from - 1 : range.to);
}

/** The bit straight above or below, so many lines away. */
function nextLine(model: StreamModel, steps: number): Spot | undefined {
  const focused = model.focused.peek();
  const lines = model.viewport.rows
    .peek()
    .flatMap(({ row }) => row.lines.map((line) => line.groups.flatMap((group) => group.pieces)));
  const at = focused ? lines.findIndex((pieces) => pieces.some((piece) => holds(piece, focused))) : -1;
  const own = focused && lines[at]?.find((piece) => holds(piece, focused));
  if (!focused || !own) return firstVisible(model);
  const x = own.x + focused.bit - own.from;
  const pieces = lines[Math.max(0, Math.min(lines.length - 1, at + steps))];
  const piece = pieces.findLast((other) => other.x <= x) ?? pieces[0];
  return spotOf(piece, Math.max(0, Math.min(piece.bits.length - 1, Math.floor(x - piece.x))));
}
