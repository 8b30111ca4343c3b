import { useComputed } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { type Piece, type TableLine, piecesOf } from '../rows/row';
import { Icon } from '../widgets/icon';
import { PIECE_OF_ELEMENT, type RowProps, marksOf } from './marks';

/** One line of a table of bookkeeping: its title, the names of its columns, or an entry. */
export function TableView({ table, ...props }: RowProps & { table: TableLine }): JSX.Element {
  const pieces = piecesOf(props.row);
  if (table.kind === 'title') {
    const { key, name, caption, isOpen, width } = table;
    return (
      <>
        <div
          class={`fold${isOpen ? ' open' : ''}`}
          title={`${name} ${caption}\nClick to ${isOpen ? 'fold' : 'unfold'} the table.`}
          onClick={() => props.model.viewport.folding.choose(key, !isOpen)}
        >
          <Icon name="chevron-down" />
          <span class="cell" style={{ width }}>
            <b>{name}</b>
            {caption && ` ${caption}`}
          </span>
        </div>
        {pieces.map((piece) => (
          <TextPiece key={piece} piece={piece} kind="brief" {...props}>
            <span class="cell">{piece.label}</span>
          </TextPiece>
        ))}
      </>
    );
  }
  const cells = table.cells.map(
    ({ text, width }, at) =>
      width > 0 && (
        <span key={at} class="cell" style={{ width }}>
          {text}
        </span>
      ),
  );
  if (table.kind === 'columns') return <div class="entry column-titles">{cells}</div>;
  return (
    <TextPiece key={pieces[0]} piece={pieces[0]} kind="entry" {...props}>
      {cells}
    </TextPiece>
  );
}

interface TextPieceProps extends RowProps {
  readonly piece: Piece;
  readonly kind: 'brief' | 'entry';
  readonly children: ComponentChildren;
}

function TextPiece({ piece, kind, metrics, model, children }: TextPieceProps): JSX.Element {
  const marks = useComputed(() => `${marksOf(piece, model)} ${kind}`);
  return (
    <div
      class={marks}
      data-role={piece.field.role}
      style={{ left: metrics.bitsLeft + piece.x * metrics.cell, width: piece.width * metrics.cell }}
      ref={(element) => void (element && PIECE_OF_ELEMENT.set(element, piece))}
    >
      {children}
    </div>
  );
}
