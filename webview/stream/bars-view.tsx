import { computed, effect } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { problemsAt } from '../rows/card';
import { type Piece, piecesOf } from '../rows/row';
import { gutterOf } from '../rows/text';
import { PIECE_OF_ELEMENT, type RowProps, litOf, marksOf } from './marks';

/** From this many pixels, a bar can spare one to stand apart from the next. */
const WIDE_BAR = 5;

/**
 * A row of fields as bars. A screen has thousands, so they are plain elements that one effect marks, and not
 * components.
 */
export function BarsView({ row, metrics, model }: RowProps): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const pieces = piecesOf(row);
  const first = pieces.at(0);
  const left = Math.round((first?.x ?? 0) * metrics.cell);

  useLayoutEffect(() => {
    if (!first) return undefined;
    const bars = barsOf(pieces, left, metrics.cell);
    element.current?.replaceChildren(...bars.map(({ bar }) => bar));
    const { window } = first;
    const isNear = computed(() => {
      const { spot, index = -1 } = litOf(model);
      return spot?.window === window || (index >= window.start && index <= window.end);
    });
    return effect(() => {
      const lit = isNear.value ? litOf(model) : {};
      for (const { bar, piece, kind } of bars) {
        const marks = marksOf(piece, model, lit) + kind;
        if (bar.className !== marks) bar.className = marks;
      }
    });
  }, [row, metrics]);

  return (
    <>
      {first?.x === 0 && <span class="offset">{gutterOf([first], metrics).offset}</span>}
      <div class="bars" ref={element} style={{ left: metrics.bitsLeft + left, height: row.height }} />
    </>
  );
}

function barsOf(pieces: Piece[], left: number, cell: number): { bar: Element; piece: Piece; kind: string }[] {
  let reached = left;
  return pieces.flatMap((piece) => {
    const { field, window } = piece;
    const width = Math.round((piece.x + piece.width) * cell) - reached;
    // A field of less than a pixel is left out, unless something is wrong with it.
    if (width < 1 && problemsAt(window, field).length === 0) return [];
    const bar = document.createElement('span');
    bar.style.width = `${Math.max(1, width)}px`;
    reached += Math.max(1, width);
    bar.setAttribute('data-role', field.role);
    if (field.value !== undefined) bar.setAttribute('data-index', String(field.value));
    if (field.part) bar.setAttribute('data-part', String(field.part.place));
    if (field.tag !== undefined) bar.setAttribute('data-tag', String(field.tag));
    PIECE_OF_ELEMENT.set(bar, piece);
    return [{ bar, piece, kind: width >= WIDE_BAR ? ' bar wide' : ' bar' }];
  });
}
