import type { JSX } from 'preact';
import { zoom, zoomTo } from '../model/zoom';
import { SCALES } from '../rows/scales';
import { IconButton } from '../widgets/icon';

export function ZoomControl(): JSX.Element {
  const now = zoom.value;
  return (
    <span class="zoom">
      <IconButton icon="zoom-out" label="Zoom out (− or Ctrl+wheel)" onClick={() => zoomTo(now - 1)} />
      <input
        type="range"
        max={SCALES.length - 1}
        value={now}
        title={`Scale: ${SCALES[now].title}`}
        aria-label="Scale"
        aria-valuetext={SCALES[now].title}
        onInput={(event) => zoomTo(event.currentTarget.valueAsNumber)}
      />
      <IconButton icon="zoom-in" label="Zoom in (+ or Ctrl+wheel)" onClick={() => zoomTo(now + 1)} />
    </span>
  );
}
