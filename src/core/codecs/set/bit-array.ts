import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import type { QueryLog } from '../../decode/trace';
import type { Samples } from './samples';

/** Bits that answer select, with whatever samples the layout stores for them. */
export interface BitArray {
  readonly start: number;
  readonly length: number;
  readonly ones?: Samples;
  readonly zeros?: Samples;
}

/** A position in a bit array, and the number of ones before it. */
export interface Place {
  readonly position: number;
  readonly ones: number;
}

export const ARRAY_START: Place = { position: 0, ones: 0 };

export interface Selected {
  readonly position: number;
  /** The bits that were read on the way. */
  readonly scanned: Span;
}

/** Finds the one or zero with the given number, counting from 0. Undefined if there is none from `from` on. */
export function select(
  source: BitReader,
  array: BitArray,
  wanted: { readonly bit: 0 | 1; readonly number: number; readonly from: Place },
  log?: QueryLog,
): Selected | undefined {
  const { bit, number, from } = wanted;
  const passed = bit === 1 ? from.ones : from.position - from.ones;
  const sample = (bit === 1 ? array.ones : array.zeros)?.nearest(number, passed, log);
  const position = sample?.answer ?? from.position;
  const steps = number + 1 - (sample?.item ?? passed);
  if (steps <= 0 || position < from.position) return undefined;
  const reader = source.fork(array.start + position, array.start + array.length);
  if (reader.pass(bit, steps) < steps) return undefined;
  return { position: reader.position - 1 - array.start, scanned: reader.last };
}
