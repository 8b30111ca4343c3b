import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import type { StreamModel } from '../model/stream-model';
import type { ListedValue } from '../rows/row';
import { type RowProps, inRange, isDiffering, litOf } from './marks';

/** The values beside a row. One that there is no room for is shown while it is lit. */
export function ValuesView({ row, metrics, model }: RowProps): JSX.Element {
  const lines = row.listed ?? [];
  const shown = lines.flat();
  const hidden = row.values.slice(shown.length);
  return (
    <div
      class="values"
      style={{ left: metrics.valuesLeft, width: metrics.valuesWidth, top: row.lines.at(0)?.top ?? 0 }}
    >
      {lines.map((values, line) => (
        <div key={line}>
          {values.map((listed) => (
            <>
              <ValueView key={listed} listed={listed} model={model} />
              {listed !== shown.at(-1) ? ', ' : hidden.length > 0 && ' …'}
            </>
          ))}
        </div>
      ))}
      {hidden.length > 0 && <HiddenValue key={row} values={hidden} model={model} />}
    </div>
  );
}

function HiddenValue({
  values,
  model,
}: {
  values: ListedValue['value'][];
  model: StreamModel;
}): JSX.Element | null {
  const value = useComputed(() => {
    const { index } = litOf(model);
    return values.find((other) => other.index === index);
  }).value;
  if (!value) return null;
  return (
    <span class="beyond">
      … <ValueView key={value} listed={{ value, tag: '' }} model={model} />
    </span>
  );
}

function ValueView({ listed, model }: { listed: ListedValue; model: StreamModel }): JSX.Element {
  const { index, value, isDeleted } = listed.value;
  const marks = useComputed(() => {
    const old = model.before.value?.values.get(index);
    const isChanged = (old !== undefined && old !== value) || isDiffering(model, index);
    const isSelected = inRange(model.selection.value, index);
    return `value${litOf(model).index === index ? ' lit' : ''}${isSelected ? ' selected' : ''}${isChanged ? ' changed' : ''}${isDeleted ? ' deleted' : ''}`;
  });
  return (
    <>
      {listed.tag && <span class="index">{listed.tag}</span>}
      <span class={marks} data-index={index}>
        {value}
      </span>
    </>
  );
}
