import { signal } from '@preact/signals';
import { post, saveState, savedState } from '../host';
import { DIGITS, SCALES } from '../rows/scales';

export const USUAL_ZOOM = SCALES.indexOf(DIGITS);

/** The page's place in `SCALES`. A view that is rebuilt returns to its own, and a new one takes the latest chosen. */
export const zoom = signal(
  [savedState<{ zoom?: number }>()?.zoom, Number(document.getElementById('root')?.dataset.zoom)].find(
    (remembered) => remembered !== undefined && remembered in SCALES,
  ) ?? USUAL_ZOOM,
);

export function zoomTo(wanted: number): void {
  if (!(wanted in SCALES) || wanted === zoom.peek()) return;
  zoom.value = wanted;
  saveState({ zoom: wanted });
  post({ type: 'zoom', zoom: wanted });
}
