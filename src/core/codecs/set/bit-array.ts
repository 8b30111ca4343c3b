import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import { MAX_STEP_VALUES } from '../../decode/cursor';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import type { Samples } from './samples';

/** Bits that answer select, with whatever samples the layout stores for them. */
export interface BitArray {
  readonly start: number;
  readonly length: number;
  readonly ones?: Samples;
  readonly zeros?: Samples;
}

/** Bits that each stand for a value: the first for `base`, and each further one for one more. */
export interface Bitmap extends BitArray {
  readonly base: number;
  readonly ranks?: Samples;
}

/** A bitmap is decoded in stretches, and drawn in words, of so many bits. */
export const STRETCH_BITS = MAX_STEP_VALUES;
export const WORD_BITS = 16;

/** A position in a bit array, and the number of ones before it. */
export interface Place {
  readonly position: number;
  readonly ones: number;
}

/** Where a reader stands in an array that has a one for each of its values. */
export function placeOf(r: Reader, { start }: BitArray): Place {
  return { position: r.position - start, ones: r.index };
}

/** Finds the one or zero with the given number, counting from 0. Undefined if there is none from `from` on. */
export function select(
  source: BitReader,
  array: BitArray,
  wanted: { readonly bit: 0 | 1; readonly number: number; readonly from: Place },
  log?: QueryLog,
): { readonly position: number; readonly scanned: Span } | undefined {
  const { bit, number, from } = wanted;
  const passed = bit === 1 ? from.ones : from.position - from.ones;
  const sample = (bit === 1 ? array.ones : array.zeros)?.nearest(source, number, passed, log);
  const position = sample?.answer ?? from.position;
  const steps = number + 1 - (sample?.item ?? passed);
  if (steps <= 0 || position < from.position) return undefined;
  const reader = source.fork(array.start + position, array.start + array.length);
  if (reader.pass(bit, steps) < steps) return undefined;
  return { position: reader.position - 1 - array.start, scanned: reader.last };
}
