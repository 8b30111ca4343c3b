// Most lists of an index hold a few values, and the cursors that let a list be paused and explained cost more than those.
import { BitReader } from '../bits/reader';
import { type ByteSource, memorySource } from '../bits/source';
import { wholeListBatch } from '../decode/batch';
import { Damage } from '../decode/diagnostic';
import type { Sink } from '../decode/sink';
import { MAX_SHORT_VALUES, runShort } from '../decode/stream';
import { TransformCursor, isIdentity, restoreQuickly } from '../decode/transform';
import { remembered } from '../remembered';
import { frameOf } from './layout';
import type { Layout } from './spec';
import { transformOf } from './transform-of';

/** False for a layout with a count in front of its bits, or with words or padding around them. */
const bareFormOf = remembered((layout: Layout) => {
  const { header, pad, word, packing } = frameOf(layout);
  if (header !== 'none' || pad !== 1 || word !== 8 || packing.swap !== 1) return false;
  const anyCursor = layout.codec.open(
    { reader: new BitReader(memorySource(new Uint8Array(0))), count: 1 },
    layout.options,
  );
  return { packing, transform: transformOf(layout), loop: anyCursor.loneLoop?.() };
});

/**
 * Decodes a short list that fills exactly the bits `[start, end)`, with the codec's tuned loop or cursor alone. Returns
 * false at anything unusual, and the caller then opens the layout with its frame, which reports it.
 */
export function decodeBare(
  layout: Layout,
  source: ByteSource,
  start: number,
  end: number,
  count: number,
  out: Sink,
): boolean {
  const form = bareFormOf(layout);
  if (!form || count > MAX_SHORT_VALUES) return false;
  const { packing, transform, loop } = form;
  const reader = new BitReader(source, start, end, packing);
  if (loop) {
    const { values } = out;
    out.clear();
    const batch = wholeListBatch(reader, count, values);
    const batchEnd = batch.position + end - start;
    loop(batch);
    values.length = batch.filled;
    if (batch.filled === count && batch.position === batchEnd && restoreQuickly(values, transform))
      return true;
  }
  const stored = layout.codec.open({ reader, count, maxPadding: 7 }, layout.options);
  try {
    return (
      runShort(isIdentity(transform) ? stored : new TransformCursor(stored, transform), count, out) &&
      stored.end === end
    );
  } catch (error) {
    if (error instanceof Damage) return false;
    throw error;
  }
}
