import { BitReader } from '../bits/reader';
import type { ByteSource } from '../bits/source';
import type { Packing } from '../bits/span';
import { Damage } from '../decode/diagnostic';
import type { Sink } from '../decode/sink';
import { runShort } from '../decode/stream';
import { TransformCursor, isIdentity } from '../decode/transform';
import { frameOf } from './layout';
import type { Layout } from './spec';
import { transformOf } from './transform-of';

/** The packing of each layout that has no count in front and no words or padding around its bits. */
const barePackings = new WeakMap<Layout, Packing | false>();

function barePackingOf(layout: Layout): Packing | false {
  let bare = barePackings.get(layout);
  if (bare !== undefined) return bare;
  const { header, pad, word, packing } = frameOf(layout);
  bare = header === 'none' && pad === 1 && word === 8 && packing.swap === 1 && packing;
  barePackings.set(layout, bare);
  return bare;
}

/**
 * Decodes a short list that fills exactly the bits `[start, end)`, with the codec's cursor alone. Returns false at
 * anything unusual, and the caller then opens the layout with its frame, which reports it.
 */
export function decodeBare(
  layout: Layout,
  source: ByteSource,
  start: number,
  end: number,
  count: number,
  out: Sink,
): boolean {
  const packing = barePackingOf(layout);
  if (!packing) return false;
  const transform = transformOf(layout);
  const stored = layout.codec.open(
    { reader: new BitReader(source, start, end, packing), count, maxPadding: 7 },
    layout.options,
  );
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
