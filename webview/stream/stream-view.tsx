import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useId, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { StreamModel } from '../model/stream-model';
import { zoom, zoomTo } from '../model/zoom';
import { BITS_HEIGHT, LABEL_HEIGHT, TEXT_HEIGHT } from '../rows/metrics';
import { handleRowKey, handleZoomKey } from './keyboard';
import { Overlay } from './overlay';
import { ProfileStrip } from './profile-strip';
import { RowPointer } from './pointer';
import { RowView } from './row-view';

/** The pixels of the wheel that make one step of zoom. A notch is more, and a pinch sends many small turns. */
const WHEEL_PER_ZOOM = 40;
/** The height of a line, for a wheel that counts lines. */
const WHEEL_LINE = 40;

interface StreamViewProps {
  readonly model: StreamModel;
  readonly label: string;
  readonly onPin: () => void;
  /** Keys of the surrounding page. Returns whether it used the key. */
  readonly onKey?: (event: KeyboardEvent) => boolean;
}

/** The rows of one list beside its profile strip. */
export function StreamView({ model, label, onPin, onKey }: StreamViewProps): JSX.Element {
  const { viewport } = model;
  const id = useId();
  const element = useRef<HTMLDivElement>(null);
  const pointer = useMemo(() => new RowPointer(model, onPin), [model]);
  const usesKeyboard = useSignal(false);
  const turned = useRef(0);
  const metrics = viewport.metrics.value;

  useLayoutEffect(() => {
    const rows = element.current;
    if (!rows) return undefined;
    const measure = (): void => {
      viewport.resize(rows.clientWidth, rows.clientHeight);
    };
    const observer = new ResizeObserver(measure);
    observer.observe(rows);
    measure();
    return () => observer.disconnect();
  }, [viewport]);

  function onKeyDown(event: KeyboardEvent): void {
    if (!handleZoomKey(event)) {
      const isPin = event.key === 'Enter';
      const focused = model.focused.peek();
      if (isPin && focused) viewport.folding.showBits(focused);
      if (isPin) onPin();
      if (!isPin && !onKey?.(event) && !handleRowKey(model, event)) return;
      usesKeyboard.value = true;
      model.hovered.value = undefined;
    }
    event.preventDefault();
    // Otherwise VS Code would act on the key too.
    event.stopPropagation();
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE);
    if (!event.ctrlKey && !event.metaKey) {
      pointer.leave();
      viewport.scrollBy(pixels);
      return;
    }
    // Otherwise VS Code would hear of the turn too.
    event.stopPropagation();
    turned.current = pixels + (turned.current * pixels > 0 ? turned.current : 0);
    if (Math.abs(turned.current) < WHEEL_PER_ZOOM) return;
    zoomTo(zoom.peek() - Math.sign(turned.current));
    turned.current = 0;
  }

  return (
    <div class="stream" onWheel={onWheel}>
      <div
        id={id}
        ref={element}
        class={`rows${metrics.isStacked ? ' stacked' : ''}${viewport.showsBars.value ? ' as-bars' : ''}`}
        role="application"
        aria-label={`${label}. Arrow keys move between fields; Shift selects; Enter shows details; Space unfolds a table; plus and minus zoom.`}
        tabIndex={0}
        data-vscode-context='{"webviewSection":"rows","preventDefaultContextMenuItems":true}'
        style={{
          '--cell': `${metrics.cell}px`,
          '--bits-height': `${BITS_HEIGHT}px`,
          '--label-height': `${LABEL_HEIGHT}px`,
          '--text-height': `${TEXT_HEIGHT}px`,
          '--row-height': 'rowHeight' in metrics.scale ? `${metrics.scale.rowHeight}px` : undefined,
        }}
        onPointerDown={pointer.down}
        onPointerMove={pointer.move}
        onPointerLeave={pointer.leave}
        onLostPointerCapture={pointer.up}
        onKeyDown={onKeyDown}
      >
        <Rows model={model} />
      </div>
      <ProfileStrip model={model} controls={id} />
      <Overlay model={model} rows={element} announces={usesKeyboard.value} />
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
