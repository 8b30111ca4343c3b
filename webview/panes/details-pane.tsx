import type { JSX } from 'preact';
import type { Field } from '../../src/core/decode/recorder';
import { zigzagDecode } from '../../src/core/integers';
import { formatInt } from '../../src/core/wording';
import { post } from '../host';
import { ValuePicture } from '../pictures/value-picture';
import { cardOf } from '../rows/card';
import { type Spot, fieldsIn, governs, indexOf } from '../rows/spot';
import { CardBody } from '../stream/card-view';
import type { PaneProps } from './pane-props';

export function DetailsPane({ editor }: PaneProps): JSX.Element {
  const spot = editor.stream.focused.value;
  if (!spot)
    return <p class="muted">Click a bit, or move to one with the arrow keys, to pin its explanation here.</p>;
  const index = indexOf(spot);
  return (
    <div class="columns">
      <CardBody card={cardOf(spot, editor.stream.viewport.windows.value)} />
      {index !== undefined && <ValuePicture stream={editor.stream} index={index} />}
      <div>
        <FieldAsNumbers field={spot.field} />
        {editor.summary.result.value?.isEditable && spot.field.length > 0 && (
          <button
            onClick={() => post({ type: 'command', command: 'flipBit' })}
            title="Or press X in the rows"
          >
            Flip This Bit
          </button>
        )}
      </div>
      <ChoiceTable spot={spot} />
    </div>
  );
}

/** The field's own bits as a number, in the ways that an encoder might have meant them. */
function FieldAsNumbers({ field: { bits, length, spans } }: { field: Field }): JSX.Element | null {
  if (length === 0 || length > 64 || bits.length < length) return null;
  const unsigned = BigInt(`0b${spans[0].order === 'lsb' ? [...bits].reverse().join('') : bits}`);
  const readings = {
    unsigned: formatInt(unsigned),
    signed: formatInt(BigInt.asIntN(length, unsigned)),
    zigzag: formatInt(zigzagDecode(unsigned)),
    hex: `0x${unsigned.toString(16)}`,
  };
  return (
    <div class="card">
      <div class="card-title">These bits, read as</div>
      <dl>
        {Object.entries(readings).map(([name, text]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

/** The table that the field, or the selector above it, picks a row from. */
function ChoiceTable({ spot }: { spot: Spot }): JSX.Element | null {
  const index = indexOf(spot);
  const choice =
    spot.field.choice ??
    [...fieldsIn(spot.window)].find(
      ({ field }) =>
        field.choice && (governs(field, index) || (index !== undefined && field.value === index)),
    )?.field.choice;
  if (!choice) return null;
  const { title, columns, rows } = spot.window.tables[choice.table];
  return (
    <table class="choices">
      <caption>{title}</caption>
      <thead>
        <tr>
          <td />
          {columns.map((column) => (
            <th key={column}>{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row} class={row === choice.row ? 'live' : undefined} aria-current={row === choice.row}>
            <td class="marker">
              {[row === choice.previous && 'previous', row === choice.row && '→'].filter(Boolean).join(' ')}
            </td>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
