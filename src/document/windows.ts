import { foldWindow } from '../core/decode/fold';
import type { Window } from '../core/decode/window';
import type { Work } from '../core/work';
import type { ParamsOf } from './requests';
import type { Call } from './method';

/** About a screen of rows. Runs of values that take no bits need many windows to fill one. */
const BITS_PER_BATCH = 768;
const MAX_WINDOWS = 16;

/** The window of a value and its neighbours: after it, before it, or with direction 0 a little of both. The result is `Window[]` as JSON. */
export function* windowsNear(
  { ref, index, direction }: ParamsOf<'windows'>,
  { document }: Call,
): Work<Uint8Array> {
  const streamIndex = document.reading.indexOf(ref);
  const first = foldWindow(yield* streamIndex.windowAt(index));

  function* neighbours(step: 1 | -1, wantedBits: number): Work<Window[]> {
    const found: Window[] = [];
    for (let edge = first, bits = 0; bits < wantedBits && found.length < MAX_WINDOWS; bits += bitsIn(edge)) {
      if (step === 1 ? edge.isLast : edge.start === 0) break;
      edge = foldWindow(yield* streamIndex.windowAt(step === 1 ? edge.end : edge.start - 1));
      found.push(edge);
    }
    return step === 1 ? found : found.reverse();
  }

  const lead = bitsIn(first, (value) => value < index);
  const after = direction === -1 ? [] : yield* neighbours(1, BITS_PER_BATCH - (bitsIn(first) - lead));
  // At the end of the list, the screen fills from above.
  const isAtEnd = direction !== -1 && (after.at(-1) ?? first).isLast;
  const wantedBefore =
    direction === -1 || isAtEnd ? BITS_PER_BATCH : direction === 0 ? BITS_PER_BATCH / 3 : 0;
  const before = yield* neighbours(-1, wantedBefore - lead);
  // Bytes cross the host and the window as they are, where objects would be copied one by one at every hop.
  return new TextEncoder().encode(JSON.stringify([...before, first, ...after]));
}

/** The bits drawn for a window, or only for those of its values that `counts`. */
function bitsIn(window: Window, counts?: (value: number) => boolean): number {
  let bits = 0;
  for (const { fields } of window.units) {
    for (const field of fields)
      if (!counts || (field.value !== undefined && counts(field.value))) bits += field.bits.length;
  }
  return bits;
}
