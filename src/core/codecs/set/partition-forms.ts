import { writeVarint } from '../../bits/varint';
import type { Cursor, CursorInput } from '../../decode/cursor';
import { TransformCursor } from '../../decode/transform';
import { bitLength } from '../../integers';
import { vbyte } from '../byte/vbyte';
import { openBitmap } from './bitvector';
import { openEliasFanoArrays } from './elias-fano-arrays';
import type { Form, Partition } from './partition';
import * as sampled from './sampled-arrays';
import type { Subset } from './subset';

/** A form whose size follows from the count and the range alone. */
export interface SizedForm extends Form {
  bits(subset: Subset): number;
}

/** Under `less-index`, value i is stored less i, which narrows the universe. */
export function eliasFanoForm(sampling: sampled.Sampling, order: 'increasing' | 'less-index'): SizedForm {
  const slope = order === 'less-index' ? 1 : 0;
  const universeOf = ({ count, universe }: Subset): number => universe - slope * (count - 1);
  return {
    name: 'Elias-Fano',
    bits: (subset) => sampled.eliasFanoBits(subset.count, universeOf(subset), sampling),
    write(out, partition) {
      const numbers = partition.values.map((value, index) => value - partition.base - slope * index);
      sampled.writeEliasFano(out, numbers, universeOf(partition), sampling);
    },
    open(reader, subset) {
      const stored = { count: subset.count, base: subset.base, universe: universeOf(subset) };
      return openEliasFanoArrays(reader, sampled.eliasFanoAt(reader.position, stored, { sampling, order }));
    },
  };
}

export function bitmapForm(sampling: sampled.Sampling): SizedForm {
  return {
    name: 'bitmap',
    bits: ({ count, universe }) => sampled.bitmapBits(count, universe, sampling),
    write: (out, partition) => sampled.writeSampledBitmap(out, partition.values, partition, sampling),
    open: (reader, subset) =>
      openBitmap(reader, sampled.bitmapAt(reader.position, subset, sampling), subset.count),
  };
}

/** Calls `visit` with each value's distance from the one before, or from just below the base. */
export function visitGaps({ values, base }: Partition, visit: (gap: number) => void): void {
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

export function sumOverGaps(partition: Partition, bitsOf: (gap: number) => number): number {
  let bits = 0;
  visitGaps(partition, (gap) => (bits += bitsOf(gap)));
  return bits;
}

export function openLeb128(input: CursorInput): Cursor {
  return vbyte.open(input, { groups: 'low-first', stop: 0, width: 32 });
}

export const VBYTE_FORM: Form = {
  name: 'VByte',
  isByteAligned: true,
  bits: (partition) => sumOverGaps(partition, vbyteGapBits),
  write: (out, partition) => visitGaps(partition, (gap) => writeVarint(out, gap - 1)),
  open: (reader, { count, base }) =>
    new TransformCursor(openLeb128({ reader, count }), { gaps: 'diff-1' }, base - 1),
};
