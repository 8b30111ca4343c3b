import { END_OF_LIST, type StreamModel } from '../model/stream-model';
import { USUAL_ZOOM, zoom, zoomTo } from '../model/zoom';
import { isWithin } from '../rows/parts';
import { type Piece, type PlacedRow, holds, piecesIn, piecesOf } from '../rows/row';
import { type Spot, rangeOf, spotOfValue } from '../rows/spot';

const ZOOM_STEPS: Readonly<Record<string, number>> = { '+': 1, '=': 1, '-': -1 };

/** Returns whether the key was one that zooms. With Ctrl, these keys zoom all of VS Code. */
export function handleZoomKey({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  if (ctrlKey || metaKey || altKey || !(key in ZOOM_STEPS || key === '0')) return false;
  zoomTo(key === '0' ? USUAL_ZOOM : zoom.peek() + ZOOM_STEPS[key]);
  return true;
}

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
    if (altKey) {
      const spot = nextBit(model, step);
      if (spot) model.viewport.folding.showBits(spot);
      return move(spot);
    }
    return move(hasModifier ? nextValue(model, step) : nextField(model, step));
  }
  if (key === 'ArrowUp' || key === 'ArrowDown') return move(nextLine(model, key === 'ArrowUp' ? -1 : 1));
  if ((key === 'PageUp' || key === 'PageDown') && !hasModifier) {
    const lines = linesOf(model.viewport.visible.peek()).length;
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
  if (key.toLowerCase() === 'j' && !hasModifier && !altKey) {
    const spot = nextPart(model);
    if (spot) model.focus(spot);
    return true;
  }
  if (key === ' ' && !hasModifier) return toggleTable(model);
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

/** The pieces of each line on screen. An entry of a table gives way to its bits, where those are shown. */
function linesOf(rows: readonly PlacedRow[]): Piece[][] {
  const lines = new Map<number, Piece[]>();
  for (const { row, top } of rows) {
    if (row.table?.kind === 'entry' && row.table.isOpen) continue;
    for (const line of row.lines)
      lines.set(top + line.top, [...(lines.get(top + line.top) ?? []), ...piecesIn(line)]);
  }
  return [...lines.values()];
}

/** Another field of the value that is lit: one that is off screen, if there is one, and else the next. */
function nextPart({ hovered, focused, viewport }: StreamModel): Spot | undefined {
  const spot = hovered.peek() ?? focused.peek();
  if (!spot) return undefined;
  const parts = viewport.partsOf(spot).filter(({ piece }) => piece?.from === 0);
  const at = parts.findIndex(({ piece }) => piece?.field === spot.field);
  const others = [...parts.slice(at + 1), ...parts.slice(0, Math.max(0, at))];
  const { height } = viewport.size.peek();
  return spotOf((others.find(({ box }) => !isWithin(box, height)) ?? others.at(0))?.piece);
}

function toggleTable(model: StreamModel): boolean {
  const focused = model.focused.peek();
  const entries = focused && model.viewport.folding.toggleTable(focused);
  if (!entries) return false;
  // The focus must stay on something that is drawn.
  const drawn = linesOf(model.viewport.rows.peek())
    .flat()
    .filter(({ field }) => entries.some(({ fields }) => fields.includes(field)));
  const spot = drawn.some(({ field }) => field === focused.field) ? focused : spotOf(drawn.at(0));
  if (spot) model.focus(spot);
  return true;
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
  const starts = linesOf(model.viewport.rows.peek())
    .flat()
    .filter(({ from }) => from === 0);
  // A field of no bits may be cut into several bars, which all start at its first bit.
  const isFocused = ({ field }: Piece): boolean => field === focused?.field;
  const at = step < 0 ? starts.findIndex(isFocused) : starts.findLastIndex(isFocused);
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
  return spotOfValue(model.viewport.windows.peek(), step < 0 ? range.from - 1 : range.to);
}

/** The bit straight above or below, so many lines away. */
function nextLine(model: StreamModel, steps: number): Spot | undefined {
  const focused = model.focused.peek();
  const lines = linesOf(model.viewport.rows.peek());
  const at = focused ? lines.findIndex((pieces) => pieces.some((piece) => holds(piece, focused))) : -1;
  const own = focused && lines[at]?.find((piece) => holds(piece, focused));
  if (!focused || !own) return firstVisible(model);
  const x = own.x + focused.bit - own.from;
  const pieces = lines[Math.max(0, Math.min(lines.length - 1, at + steps))];
  const piece = pieces.findLast((other) => other.x <= x) ?? pieces[0];
  return spotOf(piece, Math.max(0, Math.min(piece.bits.length - 1, Math.floor(x - piece.x))));
}
