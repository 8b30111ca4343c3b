import type { Cursor, CursorInput } from '../../decode/cursor';
import { bitLength } from '../../integers';
import { TransformCursor } from '../../decode/transform';
import { vbyte } from '../byte/vbyte';
import { writeVarint } from '../../bits/varint';
import { BitmapCursor } from './bitmap';
import type { Chunk, ChunkForm } from './chunk';
import { openEliasFanoArrays } from './elias-fano-arrays';
import {
  type Sampling,
  type Subset,
  bitmapBits,
  bitmapShapeAt,
  eliasFanoBits,
  eliasFanoShapeAt,
  writeEliasFano,
  writeSampledBitmap,
} from './sampled-arrays';

/** A form whose size follows from the count and the range alone. */
export interface SizedForm extends ChunkForm {
  bits(subset: Subset): number;
}

/** Under `less-index`, value i is stored less i, which narrows the universe. */
export function eliasFanoForm(sampling: Sampling, order: 'increasing' | 'less-index'): SizedForm {
  const slope = order === 'less-index' ? 1 : 0;
  const universeOf = ({ count, universe }: Subset): number => universe - slope * (count - 1);
  return {
    name: 'Elias-Fano',
    bits: (subset) => eliasFanoBits(subset.count, universeOf(subset), sampling),
    write(out, chunk) {
      const numbers = chunk.values.map((value, index) => value - chunk.base - slope * index);
      writeEliasFano(out, numbers, universeOf(chunk), sampling);
    },
    open(reader, subset) {
      const stored = { count: subset.count, base: subset.base, universe: universeOf(subset) };
      return openEliasFanoArrays(reader, eliasFanoShapeAt(reader, stored, { sampling, order }));
    },
  };
}

export function bitmapForm(sampling: Sampling): SizedForm {
  return {
    name: 'bitmap',
    bits: ({ count, universe }) => bitmapBits(count, universe, sampling),
    write: (out, chunk) => writeSampledBitmap(out, chunk.values, chunk, sampling),
    open: (reader, subset) => new BitmapCursor(reader, bitmapShapeAt(reader, subset, sampling)),
  };
}

/** Calls `visit` with each value's distance from the one before, or from just below the base. */
export function visitGaps({ values, base }: Chunk, visit: (gap: number) => void): void {
  let previous = base - 1;
  for (const value of values) {
    visit(value - previous);
    previous = value;
  }
}

/** The size of a gap in VByte, which stores it less one. */
export function vbyteGapBits(gap: number): number {
  return 8 * Math.max(1, Math.ceil(bitLength(gap - 1) / 7));
}

export function sumOverGaps(chunk: Chunk, bitsOf: (gap: number) => number): number {
  let bits = 0;
  visitGaps(chunk, (gap) => (bits += bitsOf(gap)));
  return bits;
}

export function openLeb128(input: CursorInput): Cursor {
  return vbyte.open(input, { groups: 'low-first', stop: 0, width: 32 });
}

export const VBYTE_FORM: ChunkForm = {
  name: 'VByte',
  isByteAligned: true,
  bits: (chunk) => sumOverGaps(chunk, vbyteGapBits),
  write: (out, chunk) => visitGaps(chunk, (gap) => writeVarint(out, gap - 1)),
  open: (reader, { count, base }) =>
    new TransformCursor(openLeb128({ reader, count }), { gaps: 'diff-1' }, base - 1),
};
