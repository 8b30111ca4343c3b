import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { ExplainedValue } from '../../src/core/decode/recorder';
import type { StreamModel } from '../model/stream-model';
import { TREE_INDENT } from '../rows/layout';
import { BITS_HEIGHT, LABEL_HEIGHT, type Metrics } from '../rows/metrics';
import type { Line, Piece, Row } from '../rows/row';
import { fittingValues, gutterOf } from '../rows/text';
import { changedBits, inRange, isDiffering, litValueOf, marksOf } from './marks';

/** Lets the rows' one pointer handler find what an element draws. */
export const PIECE_OF_ELEMENT = new WeakMap<Element, Piece>();

interface RowProps {
  readonly row: Row;
  readonly metrics: Metrics;
  readonly model: StreamModel;
}

/** Scrolling moves rows without drawing them again. */
export function RowView(props: RowProps): JSX.Element {
  return useMemo(() => <RowContent {...props} />, [props.row, props.metrics]);
}

function RowContent({ row, metrics, model }: RowProps): JSX.Element {
  const indent = Math.min((row.depth ?? 0) * TREE_INDENT, metrics.capacity / 2) * metrics.cell;
  return (
    <>
      {indent > 0 && (
        <div class="tree-guides" style={{ left: metrics.bitsLeft, width: indent, height: row.height }} />
      )}
      {row.heading && (
        <div class="heading" style={{ left: metrics.bitsLeft + indent }} title={row.heading.caption}>
          <b>{row.heading.name}</b> {row.heading.caption}
        </div>
      )}
      {row.lines.map((line) => (
        <LineView key={line.lane} line={line} metrics={metrics} model={model} />
      ))}
      <Values row={row} metrics={metrics} model={model} />
    </>
  );
}

function LineView({ line, metrics, model }: { line: Line } & Omit<RowProps, 'row'>): JSX.Element {
  const { cell, bitsLeft } = metrics;
  const { offset, hex } = gutterOf(line, metrics);
  const labelHeight = line.hasLabels ? LABEL_HEIGHT : 0;
  return (
    <div class="line" data-lane={line.lane || undefined} style={{ top: line.top }}>
      <span class="offset">{offset}</span>
      <span class="hex" style={{ left: metrics.hexLeft }}>
        {hex}
      </span>
      {line.lane && (
        <span class="lane" style={{ left: metrics.laneLeft, width: bitsLeft - metrics.laneLeft - 8 }}>
          {line.lane}
        </span>
      )}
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

function Values({ row, metrics, model }: RowProps): JSX.Element {
  const lines = fittingValues(row, metrics);
  const shown = lines.flat();
  return (
    <div
      class="values"
      style={{ left: metrics.valuesLeft, width: metrics.valuesWidth, top: row.lines.at(0)?.top ?? 0 }}
    >
      {lines.map((values, line) => (
        <div key={line}>
          {values.map((value) => (
            <>
              <ValueView key={value} value={value} model={model} />
              {value !== shown.at(-1) ? ', ' : shown.length < row.values.length && ' …'}
            </>
          ))}
        </div>
      ))}
    </div>
  );
}

function ValueView({
  value: { index, value, isDeleted },
  model,
}: {
  value: ExplainedValue;
  model: StreamModel;
}): JSX.Element {
  const marks = useComputed(() => {
    const old = model.before.value?.values.get(index);
    const isChanged = (old !== undefined && old !== value) || isDiffering(model, index);
    const isSelected = inRange(model.selection.value, index);
    return `value${litValueOf(model) === index ? ' lit' : ''}${isSelected ? ' selected' : ''}${isChanged ? ' changed' : ''}${isDeleted ? ' deleted' : ''}`;
  });
  return (
    <span class={marks} data-index={index}>
      {value}
    </span>
  );
}
