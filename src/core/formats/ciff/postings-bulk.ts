import type { Batch } from '../../decode/batch';
import type { PostingsOptions, PostingsState } from './postings';
import { LIST, POSTING } from './schema';

/** A tag and a length, then two tags with varints of at most two bytes. */
const MAX_POSTING_BYTES = 8;

/** Takes the usual posting: a gap and a frequency, each from 1 to 16,383. */
export function bulkPostings(
  batch: Batch,
  state: PostingsState,
  { emitted, universe }: PostingsOptions,
): void {
  const { view, data, end, stop } = batch;
  let { filled } = batch;
  let at = batch.position >>> 3;
  while (filled < stop && at + MAX_POSTING_BYTES <= end) {
    const frequencyAt = at + 4 + (view.getUint8(at + 3) >>> 7);
    const next = frequencyAt + 2 + (view.getUint8(frequencyAt + 1) >>> 7);
    const gap = shortVarintAt(view, at + 3);
    const frequency = shortVarintAt(view, frequencyAt + 1);
    const isUsual =
      view.getUint8(at) === LIST.posting &&
      view.getUint8(at + 1) === next - at - 2 &&
      view.getUint8(at + 2) === POSTING.gap &&
      view.getUint8(frequencyAt) === POSTING.frequency;
    if (!isUsual || gap === 0 || frequency === 0 || state.id + gap >= universe) break;
    state.id += gap;
    state.frequencySum += frequency;
    data[filled++] = emitted === POSTING.gap ? gap : frequency;
    at = next;
  }
  batch.position = (at * 8) | 0;
  batch.filled = filled | 0;
}

/** A varint of one or two bytes; 0 for a longer one. */
function shortVarintAt(view: DataView, at: number): number {
  const first = view.getUint8(at);
  if (first < 0x80) return first;
  const second = view.getUint8(at + 1);
  return second < 0x80 ? (first & 0x7f) | (second << 7) : 0;
}
