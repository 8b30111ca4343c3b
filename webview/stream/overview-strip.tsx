import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { formatInt } from '../../src/core/wording';
import type { Overview } from '../../src/document/overview';
import type { ValueRange } from '../../src/document/requests';
import { END_OF_LIST, type StreamModel } from '../model/stream-model';

const MIN_THUMB = 24;
const MAX_MARKS = 200;

/** Bits per value along the list, with its problems and the selection. It is also the scroll bar. */
export function OverviewStrip({ model, controls }: { model: StreamModel; controls: string }): JSX.Element {
  const overview = model.overview.value;
  const count = Math.max(1, model.count.value ?? 1);
  const { from, to } = model.viewport.visibleRange.value;
  const { height } = model.viewport.size.value;
  const thumbHeight = Math.min(height, Math.max(MIN_THUMB, ((to - from) / count) * height));
  const travel = height - thumbHeight;
  const scrollable = Math.max(1, count - (to - from));
  const thumbTop = Math.min(1, from / scrollable) * travel;
  const grip = useRef<number | undefined>(undefined);
  const chart = useMemo(() => overview && <Chart overview={overview} />, [overview]);

  function follow(event: JSX.TargetedPointerEvent<HTMLDivElement>): void {
    const y = event.clientY - event.currentTarget.getBoundingClientRect().top;
    if (event.type === 'pointerdown') {
      event.currentTarget.setPointerCapture(event.pointerId);
      grip.current = y >= thumbTop && y < thumbTop + thumbHeight ? y - thumbTop : thumbHeight / 2;
    }
    if (grip.current === undefined) {
      const cell = overview?.cells[Math.floor((y / height) * overview.cells.length)];
      event.currentTarget.title = `Near value ${formatInt(Math.floor((y / height) * count))}${cell ? `: ${cell.toFixed(1)} bits per value` : ''}`;
      return;
    }
    const fraction = Math.max(0, (y - grip.current) / Math.max(1, travel));
    model.scrollToValue(fraction >= 1 ? END_OF_LIST : Math.floor(fraction * scrollable));
  }

  const band = (range: ValueRange): JSX.CSSProperties => ({
    top: `${(100 * range.from) / count}%`,
    height: `${(100 * (range.to - range.from)) / count}%`,
  });
  const selection = model.selection.value;
  return (
    <div
      class="overview"
      role="scrollbar"
      aria-label="Bits per value along the list"
      aria-controls={controls}
      aria-valuemin={0}
      aria-valuemax={count}
      aria-valuenow={from}
      onPointerDown={follow}
      onPointerMove={follow}
      onLostPointerCapture={() => (grip.current = undefined)}
    >
      {chart}
      {selection && <div class="band selected" style={band(selection)} />}
      {model.differing.value.slice(0, MAX_MARKS).map((range) => (
        <div key={range} class="band changed" style={band(range)} />
      ))}
      <div class="thumb" style={{ transform: `translateY(${thumbTop}px)`, height: thumbHeight }} />
    </div>
  );
}

function Chart({ overview: { cells, diagnostics, count } }: { overview: Overview }): JSX.Element {
  // A few costly cells, such as a header, must not flatten the rest.
  const known = cells.filter((cell) => cell !== null).sort((left, right) => left - right);
  const scale = (known[Math.floor(known.length * 0.97)] || 1) * 1.1;
  const bars = cells.map((cell, at) =>
    cell === null ? '' : `M0 ${at}h${Math.max(0.04, Math.min(1, cell / scale)).toFixed(2)}v1H0z`,
  );
  const marks = new Map(
    diagnostics.map(({ index, severity }) => [
      `${severity} ${Math.min(99.5, Math.round((400 * index) / Math.max(1, count)) / 4)}`,
      severity,
    ]),
  );
  return (
    <>
      <svg viewBox={`0 0 1 ${cells.length || 1}`} preserveAspectRatio="none" aria-hidden="true">
        <path d={bars.join('')} />
      </svg>
      {[...marks].map(([key, severity]) => (
        <div key={key} class={`band ${severity}`} style={{ top: `${key.split(' ')[1]}%` }} />
      ))}
    </>
  );
}
