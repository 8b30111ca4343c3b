import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useId, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { StreamModel } from '../model/stream-model';
import { announcementOf, cardOf } from '../rows/card';
import { BITS_HEIGHT, LABEL_HEIGHT } from '../rows/metrics';
import { ProgressBar } from '../widgets/job-status';
import { HoverCard } from './card-view';
import { handleRowKey } from './keyboard';
import { OverviewStrip } from './overview-strip';
import { RowPointer } from './pointer';
import { RowView } from './row-view';

/** The height of a line, for a wheel that counts lines. */
const WHEEL_LINE = 40;

interface StreamViewProps {
  readonly model: StreamModel;
  readonly label: string;
  readonly onPin: () => void;
  /** Keys of the surrounding page. Returns whether it used the key. */
  readonly onKey?: (event: KeyboardEvent) => boolean;
}

/** The rows of one list beside its overview strip. */
export function StreamView({ model, label, onPin, onKey }: StreamViewProps): JSX.Element {
  const { viewport } = model;
  const id = useId();
  const element = useRef<HTMLDivElement>(null);
  const pointer = useMemo(() => new RowPointer(model, onPin), [model]);
  const usesKeyboard = useSignal(false);
  const metrics = viewport.metrics.value;

  useLayoutEffect(() => {
    const rows = element.current;
    if (!rows) return undefined;
    const measure = (): void => {
      viewport.size.value = { width: rows.clientWidth, height: rows.clientHeight };
      viewport.grow();
    };
    const observer = new ResizeObserver(measure);
    observer.observe(rows);
    measure();
    return () => observer.disconnect();
  }, [viewport]);

  function onKeyDown(event: KeyboardEvent): void {
    const isPin = event.key === 'Enter';
    if (isPin) onPin();
    if (!isPin && !onKey?.(event) && !handleRowKey(model, event)) return;
    usesKeyboard.value = true;
    model.hovered.value = undefined;
    event.preventDefault();
    // Otherwise VS Code would act on the key too.
    event.stopPropagation();
  }

  function onWheel(event: WheelEvent): void {
    if (event.ctrlKey) return;
    event.preventDefault();
    pointer.leave();
    viewport.scrollBy(event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE));
  }

  return (
    <div class="stream" onWheel={onWheel}>
      <div
        id={id}
        ref={element}
        class={`rows${metrics.isStacked ? ' stacked' : ''}`}
        role="application"
        aria-label={`${label}. Arrow keys move between fields; Shift selects; Enter shows details.`}
        tabIndex={0}
        data-vscode-context='{"webviewSection":"rows","preventDefaultContextMenuItems":true}'
        style={{
          '--cell': `${metrics.cell}px`,
          '--bits-height': `${BITS_HEIGHT}px`,
          '--label-height': `${LABEL_HEIGHT}px`,
        }}
        onPointerDown={pointer.down}
        onPointerMove={pointer.move}
        onPointerLeave={pointer.leave}
        onLostPointerCapture={pointer.up}
        onKeyDown={onKeyDown}
      >
        <Rows model={model} />
      </div>
      <OverviewStrip model={model} controls={id} />
      <Overlay model={model} pointer={pointer} announces={usesKeyboard.value} />
    </div>
  );
}

function Rows({ model }: { model: StreamModel }): JSX.Element {
  const { viewport } = model;
  const metrics = viewport.metrics.value;
  const error = viewport.jump.error.value;
  if (error) return <p class="empty error">{error}</p>;
  if (viewport.rows.value.length === 0)
    return (
      <p class="empty">
        {viewport.windows.value.length > 0 && viewport.size.value.width > 0 ? 'This list is empty.' : ''}
      </p>
    );
  return (
    <div class="sheet" aria-hidden="true" style={{ transform: `translateY(${-viewport.top.value}px)` }}>
      {viewport.visible.value.map(({ row, top }) => (
        <div key={row.key} class="row" style={{ top, height: row.height }}>
          <RowView row={row} metrics={metrics} model={model} />
        </div>
      ))}
    </div>
  );
}

function Overlay({
  model,
  pointer,
  announces,
}: {
  model: StreamModel;
  pointer: RowPointer;
  announces: boolean;
}): JSX.Element {
  const windows = model.viewport.windows.value;
  const [hovered, focused] = [model.hovered.value, model.focused.value];
  const waiting = model.viewport.jump.progress.value;
  return (
    <>
      {hovered && pointer.anchor && <HoverCard card={cardOf(hovered, windows)} anchor={pointer.anchor} />}
      {Boolean(waiting) && (
        <div class="waiting" role="status">
          Decoding up to that place… <ProgressBar fraction={waiting ?? 0} label="Decoding" />
        </div>
      )}
      <div class="offscreen" aria-live="polite" data-announcement>
        {announces && focused && announcementOf(cardOf(focused, windows))}
      </div>
    </>
  );
}
