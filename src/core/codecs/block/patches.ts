import type { Span } from '../../bits/span';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { MAX_UINT32, bitLength, powerOfTwo } from '../../integers';
import { formatInt, plural } from '../../wording';
import { drawPatchedBlock } from '../shared/pictures';
import { type BlockShape, PackedBlock } from './packed-block';

/** The bits that an exception has beyond its slot. */
export interface Patch {
  readonly slot: number;
  readonly high: number;
  /** The bits that say which slot it is. */
  readonly span: Span;
}

export function exceptionsNote(exceptions: number): Note {
  const meaning = `${plural(exceptions, 'value is', 'values are')} too wide for a slot`;
  return { role: 'header', label: `${exceptions} exc.`, meaning };
}

/** The note for bits that complete a slot. They belong to no value if they miss the block of `count` slots. */
export function patchNote(slot: number, count: number, label: string, meaning: string): Note {
  return { role: 'patch', label, meaning, owner: slot < count ? slot : 'none' };
}

/** Reads `count` slots, completes those that have a patch, and emits them. */
export function readPatchedSlots(
  r: Reader,
  shape: BlockShape,
  count: number,
  patches: readonly Patch[],
): void {
  const { width } = shape;
  const numbers = new PackedBlock(r, shape, count).read('slots', (slot, stored) =>
    patches.some((patch) => patch.slot === slot)
      ? { role: 'exception', meaning: `${formatInt(stored)}, the low bits of an exception` }
      : {},
  );
  for (const { slot, high, span } of patches) {
    if (slot >= count) {
      const sides = { expected: `0 to ${count - 1}`, found: slot, span };
      r.report('exception-position', 'The position of an exception lies outside its block.', sides);
      continue;
    }
    const low = numbers[slot];
    const value = high * powerOfTwo(width) + low;
    if (value > MAX_UINT32) {
      const sides = { expected: 'at most 32 bits', found: `${formatInt(high)} × 2^${width}`, span };
      r.report('overflow', 'The patch of an exception makes its value overflow.', sides);
      continue;
    }
    numbers[slot] = value;
    r.explain?.derive(
      'patched',
      `${formatInt(high)} × 2^${width} + ${formatInt(low)} = ${formatInt(value)}`,
      slot,
    );
  }
  if (r.explain)
    drawPatches(
      r,
      numbers.subarray(0, count),
      width,
      patches.map(({ slot }) => slot),
    );
  r.emitAll(numbers, count);
}

/** Draws a block whose numbers have had their patches, and come out next. */
export function drawPatches(r: Reader, numbers: Float64Array, width: number, slots: readonly number[]): void {
  const count = numbers.length;
  const exceptions = slots.filter((slot) => slot < count);
  drawPatchedBlock(r, { count, width, exceptions, neededBy: (slot) => bitLength(numbers[slot]) });
}
