import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { StreamModel } from '../model/stream-model';
import { BITS_HEIGHT, LABEL_HEIGHT } from '../rows/metrics';
import { type Line, type Piece, piecesIn } from '../rows/row';
import { gutterOf } from '../rows/text';
import { BarsView } from './bars-view';
import { PIECE_OF_ELEMENT, type RowProps, changedBits, marksOf } from './marks';
import { TableView } from './table-view';
import { ValuesView } from './values-view';

/** Scrolling moves rows without drawing them again. */
export function RowView(props: RowProps): JSX.Element {
  const { row, metrics } = props;
  return useMemo(() => {
    if ('rowHeight' in metrics.scale) return <BarsView {...props} />;
    return row.table ? <TableView table={row.table} {...props} /> : <DigitsView {...props} />;
  }, [row, metrics]);
}

function DigitsView({ row, metrics, model }: RowProps): JSX.Element {
  const { heading, indent = 0 } = row;
  const { bitsLeft, cell, valuesLeft, width } = metrics;
  return (
    <>
      {indent > 0 && (
        <div class="tree-guides" style={{ left: bitsLeft, width: indent * cell, height: row.height }} />
      )}
      {heading && (
        <div
          class="heading"
          style={{ left: bitsLeft + heading.x * cell, right: heading.isBeside ? width - valuesLeft + 8 : 4 }}
          title={heading.caption}
        >
          <b>{heading.name}</b> {heading.caption}
        </div>
      )}
      {row.lines.map((line) => (
        <LineView key={line.lane} line={line} metrics={metrics} model={model} />
      ))}
      {row.listed && <ValuesView row={row} metrics={metrics} model={model} />}
    </>
  );
}

function LineView({ line, metrics, model }: { line: Line } & Omit<RowProps, 'row'>): JSX.Element {
  const { cell, bitsLeft } = metrics;
  const { offset, hex } = gutterOf(piecesIn(line), metrics);
  const labelHeight = line.hasLabels ? LABEL_HEIGHT : 0;
  return (
    <div class="line" data-lane={line.lane || undefined} style={{ top: line.top }}>
      <span class="offset">{offset}</span>
      <span class="hex" style={{ left: metrics.hexLeft }}>
        {hex}
      </span>
      {[line.lane, line.direction].filter(Boolean).map((text, at, both) => (
        <span
          key={text}
          class={`lane${text === line.direction ? ' direction' : ''}`}
          title={text === line.direction ? 'Fields on this line are stored lowest bit first.' : undefined}
          style={{
            left: metrics.laneLeft,
            width: bitsLeft - metrics.laneLeft - 8,
            top: both.length === 1 ? 3 : at * (LABEL_HEIGHT - 1),
          }}
        >
          {text}
        </span>
      ))}
      {line.groups.map(({ x, width, opens, closes, pieces }) => (
        <span
          key={x}
          class={`unit${opens ? ' opens' : ''}${closes ? ' closes' : ''}`}
          style={{
            left: Math.round(bitsLeft + x * cell),
            width: width * cell,
            height: BITS_HEIGHT + labelHeight,
          }}
        >
          {pieces.map((piece) => (
            <PieceView key={piece} piece={piece} cell={cell} model={model} />
          ))}
        </span>
      ))}
      {line.captions.map(({ text, x, width }) => (
        <span
          key={x}
          class="caption"
          style={{ left: bitsLeft + x * cell, width: width * cell, top: BITS_HEIGHT + labelHeight }}
        >
          {text}
        </span>
      ))}
    </div>
  );
}

function PieceView({ piece, cell, model }: { piece: Piece; cell: number; model: StreamModel }): JSX.Element {
  // Computed per piece, so that moving the pointer touches only the elements whose marks change.
  const marks = useComputed(() => marksOf(piece, model));
  const caret = useComputed(() => {
    const focused = model.focused.value;
    const bit = focused?.field === piece.field ? focused.bit - piece.from : -1;
    return bit < piece.bits.length ? bit : -1;
  }).value;
  return (
    <span
      class={marks}
      data-role={piece.field.role}
      data-index={piece.field.value}
      data-part={piece.field.part?.place}
      data-tag={piece.field.tag}
      style={{ width: piece.width * cell }}
      ref={(element) => void (element && PIECE_OF_ELEMENT.set(element, piece))}
    >
      <span class="bits">{piece.field.length === 0 ? '∅' : piece.bits + (piece.isElided ? '…' : '')}</span>
      {piece.label && <span class="label">{piece.label}</span>}
      {changedBits(piece, model.before.value).map((bit) => (
        <span key={bit} class="changed-bit" style={{ left: bit * cell }} />
      ))}
      {caret >= 0 && <span class="caret" style={{ left: caret * cell }} />}
    </span>
  );
}
