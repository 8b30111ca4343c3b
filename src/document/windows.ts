import { WINDOW_VALUES, type Window, explainWindow } from '../core/decode/window';
import type { Work } from '../core/work';
import type { ParamsOf } from '../protocol';
import type { Call } from './method';

/** About a screen of rows. Runs of values that take no bits need many windows to fill one. */
const BITS_PER_BATCH = 768;
const MAX_WINDOWS = 16;

/** The window of a value and its neighbours: after it, before it, or with direction 0 a little of both. */
export function* windowsNear(
  { ref, index, direction }: ParamsOf<'windows'>,
  { document }: Call,
): Work<Window[]> {
  const streamIndex = document.reading.indexOf(ref);
  function* windowAt(value: number): Work<Window> {
    const resume = yield* streamIndex.approach(Math.max(0, value - 2 * WINDOW_VALUES));
    return explainWindow(streamIndex.stream, value, resume);
  }
  const first = yield* windowAt(index);

  function* neighbours(step: 1 | -1, wantedBits: number): Work<Window[]> {
    const found: Window[] = [];
    for (let edge = first, bits = 0; bits < wantedBits && found.length < MAX_WINDOWS; bits += bitsIn(edge)) {
      if (step === 1 ? edge.isLast : edge.start === 0) break;
      edge = yield* windowAt(step === 1 ? edge.end : edge.start - 1);
      found.push(edge);
    }
    return step === 1 ? found : found.reverse();
  }

  const missing = BITS_PER_BATCH - bitsIn(first);
  // The value may stand at the very end of its window, and the list may end before the screen does.
  const after = direction === -1 ? [] : yield* neighbours(1, index > first.start ? BITS_PER_BATCH : missing);
  const isAtEnd = (after.at(-1) ?? first).isLast;
  const before = yield* neighbours(-1, direction === -1 ? missing : isAtEnd ? BITS_PER_BATCH : 1 - direction);
  return [...before, first, ...after];
}

function bitsIn(window: Window): number {
  return window.units.reduce(
    (sum, unit) => unit.fields.reduce((inUnit, field) => inUnit + field.bits.length, sum),
    0,
  );
}
