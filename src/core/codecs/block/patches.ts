import type { Span } from '../../bits/span';
import type { Sink } from '../../decode/sink';
import { MAX_UINT32, powerOfTwo } from '../../integers';
import { formatInt } from '../../wording';
import type { SlotNote } from './packed-block';

/** The bits that an exception has beyond its slot. */
export interface Patch {
  readonly slot: number;
  readonly high: number;
  /** The bits that say which slot it is. */
  readonly span: Span;
}

/** The index in the list of the value that a patch completes; undefined when it misses the block. */
export function patchedIndex(out: Sink, slot: number, count: number): number | undefined {
  return slot < count ? out.index + slot : undefined;
}

/** The note for slots that hold values, or only the low bits of those with a patch. */
export function patchedSlots(first: number, patches: readonly Patch[]): SlotNote {
  return (slot, stored) => {
    const isPatched = patches.some((patch) => patch.slot === slot);
    return {
      role: isPatched ? 'exception' : 'payload',
      name: `slot ${slot}`,
      meaning: isPatched ? `${formatInt(stored)}, the low bits of an exception` : formatInt(stored),
      value: first + slot,
    };
  };
}

/** Completes the exceptions among `count` slots that were read to just after the values of `out`. */
export function applyPatches(out: Sink, patches: readonly Patch[], width: number, count: number): void {
  const { data, length } = out.values;
  for (const { slot, high, span } of patches) {
    if (slot >= count) {
      const message = 'The position of an exception lies outside its block.';
      out.report({
        kind: 'exception-position',
        message,
        expected: `0 to ${count - 1}`,
        found: formatInt(slot),
        span,
      });
      continue;
    }
    const low = data[length + slot];
    const value = high * powerOfTwo(width) + low;
    if (value > MAX_UINT32) {
      const message = 'The patch of an exception makes its value overflow.';
      out.report({
        kind: 'overflow',
        message,
        expected: 'at most 32 bits',
        found: `${formatInt(high)} × 2^${width}`,
        span,
      });
      continue;
    }
    data[length + slot] = value;
    out.trace?.derive(
      out.index + slot,
      'patched',
      `${formatInt(high)} × 2^${width} + ${formatInt(low)} = ${formatInt(value)}`,
    );
  }
}
