import type { Reader } from '../../decode/reader';
import type { Span } from '../../bits/span';
import { plural } from '../../wording';

/** The slots of one selector, first to last, as [count, width] runs. */
export type SlotRuns = readonly (readonly [count: number, width: number])[];

/** How a selector divides the data bits of a word. */
export interface Slots {
  readonly widths: readonly number[];
  readonly spareBits: number;
  /** The value that slots of no bits hold. */
  readonly filler: number;
  readonly label: string;
  readonly meaning: string;
}

export function slotsOf(runs: SlotRuns, dataBits: number, filler = 0): Slots {
  const widths = runs.flatMap(([count, width]) => Array<number>(count).fill(width));
  const spareBits = widths.reduce((left, width) => left - width, dataBits);
  if (widths[0] === 0) {
    const meaning = `a run of ${widths.length} ${filler === 0 ? 'zeros' : 'ones'}, which takes no data bits`;
    return { widths, spareBits, filler, label: `run ${widths.length}`, meaning };
  }
  return {
    widths,
    spareBits,
    filler: 0,
    label: runs.map(([count, width]) => `${count}×${width}`).join(' '),
    meaning: runs
      .map(([count, width]) => `${plural(count, 'value')} of ${plural(width, 'bit')}`)
      .join(', then '),
  };
}

/** What to call the data bits that are left when `used` slots have been taken. */
export function leftoverName({ widths }: Slots, used: number): string {
  return used < widths.length && used > 0 && widths[0] > 0 ? 'unused slots' : 'spare bits';
}

/**
 * Without a count, nothing tells the empty slots of a last word from values. `empty` of its `slots` slots,
 * counted from the last, hold what an empty one would. The first slot of a word is always a value.
 */
export function warnOfSpareSlots(r: Reader, empty: number, slots: number, span: Span): void {
  const spare = Math.min(empty, slots - 1);
  if (spare === 0) return;
  const message = 'The last word ends in empty slots, which count as values because no count was given.';
  const found = `${plural(spare, 'slot')} that may be spare`;
  r.report('spare-slots', message, { expected: 'a count', found, span, severity: 'warning' });
}
