import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { Profile } from '../../src/document/profile';
import type { ValueRange } from '../../src/document/requests';
import { END_OF_LIST, type StreamModel } from '../model/stream-model';
import { describeStretch, stripScale } from '../rows/strip';

const MIN_THUMB = 24;
const MAX_MARKS = 200;
const SCALE_HEIGHT = 26;

/** Bits per value along the list, with its problems and the selection. It is also the scroll bar. */
export function ProfileStrip({ model, controls }: { model: StreamModel; controls: string }): JSX.Element {
  const { viewport } = model;
  const profile = model.profile.value;
  const hasValues = model.count.value !== 0;
  const viewHeight = viewport.size.value.height;
  const height = Math.max(1, viewHeight - (hasValues ? SCALE_HEIGHT : 0));
  // A stream without values is loaded whole, and is measured in pixels.
  const count = Math.max(1, hasValues ? (model.count.value ?? 1) : viewport.height.value);
  const { from, to } = hasValues
    ? viewport.visibleRange.value
    : { from: viewport.top.value, to: viewport.top.value + viewHeight };
  const thumbHeight = Math.min(height, Math.max(MIN_THUMB, ((to - from) / count) * height));
  const travel = height - thumbHeight;
  const scrollable = Math.max(1, count - (to - from));
  const thumbTop = Math.min(1, from / scrollable) * travel;
  const grip = useRef<number | undefined>(undefined);
  const pointed = useSignal<number | undefined>(undefined);
  const scale = useMemo(() => stripScale(profile?.cells ?? []), [profile]);
  const chart = useMemo(() => profile && <Chart profile={profile} scale={scale} />, [profile]);

  function follow(event: JSX.TargetedPointerEvent<HTMLDivElement>): void {
    const y = event.clientY - event.currentTarget.getBoundingClientRect().top;
    if (event.type === 'pointerdown') {
      event.currentTarget.setPointerCapture(event.pointerId);
      grip.current = y >= thumbTop && y < thumbTop + thumbHeight ? y - thumbTop : thumbHeight / 2;
    }
    pointed.value = grip.current === undefined ? y : undefined;
    if (grip.current === undefined) return;
    const fraction = Math.max(0, (y - grip.current) / Math.max(1, travel));
    if (!hasValues) viewport.scrollTo(Math.min(1, fraction) * scrollable);
    else model.scrollToValue(fraction >= 1 ? END_OF_LIST : Math.floor(fraction * scrollable));
  }

  const band = (range: ValueRange): JSX.CSSProperties => ({
    top: `${(100 * range.from) / count}%`,
    height: `${(100 * (range.to - range.from)) / count}%`,
  });
  const selection = model.selection.value;
  const y = pointed.value;
  return (
    <div class="strip">
      {hasValues && (
        <div
          class="strip-scale"
          style={{ height: SCALE_HEIGHT }}
          title={`Bits per value along the list, from 0 at the left to ${scale} at the right`}
        >
          <span>bits</span>
          <span>0</span>
          <span>{profile && scale}</span>
        </div>
      )}
      <div
        class="profile"
        role="scrollbar"
        aria-label={`Bits per value along the list, on a scale from 0 to ${scale}`}
        aria-controls={controls}
        aria-valuemin={0}
        aria-valuemax={count}
        aria-valuenow={from}
        onPointerDown={follow}
        onPointerMove={follow}
        onPointerLeave={() => (pointed.value = undefined)}
        onLostPointerCapture={() => (grip.current = undefined)}
      >
        {chart}
        {selection && <div class="band selected" style={band(selection)} />}
        {model.differing.value.slice(0, MAX_MARKS).map((range) => (
          <div key={range} class="band changed" style={band(range)} />
        ))}
        <div class="thumb" style={{ transform: `translateY(${thumbTop}px)`, height: thumbHeight }} />
      </div>
      {y !== undefined && profile && hasValues && (
        <div
          class="hover-card"
          role="tooltip"
          style={{ top: y + SCALE_HEIGHT, translate: `0 ${(-100 * y) / height}%` }}
        >
          <div class="card-title">{describeStretch(profile, y / height)}</div>
          <div class="muted">A full bar is {scale} bits per value. Click or drag to go there.</div>
        </div>
      )}
    </div>
  );
}

function Chart({ profile, scale }: { profile: Profile; scale: number }): JSX.Element {
  const { cells, diagnostics, count } = profile;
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
