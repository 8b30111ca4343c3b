import type { EliasFanoTable } from '../../codecs/set/elias-fano-table';
import { lastPassing } from '../../codecs/shared/directory-cursor';
import { Damage, mismatch, unlessDamaged } from '../../decode/diagnostic';
import { formatInt } from '../../wording';

/** The bits `[start, end)` of the file. They may reach past the end of a file that is cut short. */
export interface BitRange {
  readonly start: number;
  readonly end: number;
}

export interface SectionBounds extends BitRange {
  /** The bits that one step of an offset stands for. */
  readonly unit: number;
  /** The zero bits that end the section, if the file has them. */
  readonly padding: number;
}

/** Lists back to back, with their offsets in Elias-Fano, so that select reaches any one of them. */
export class Section {
  constructor(
    readonly offsets: EliasFanoTable,
    readonly bounds: SectionBounds,
  ) {}

  get lists(): number {
    return this.offsets.shape.count;
  }

  /** May throw `Damage`. Only the last list depends on `isPadded`. */
  rangeOf(list: number, isPadded: boolean): BitRange {
    const { start: origin, end: limit, unit, padding } = this.bounds;
    const entry = this.offsets.at(list);
    const next = list + 1 < this.lists ? this.offsets.at(list + 1, entry) : undefined;
    const start = origin + entry.value * unit;
    const end = next ? origin + next.value * unit : Math.max(start, limit - (isPadded ? padding : 0));
    if (start <= end && end <= limit) return { start, end };
    const message = `The offsets of list ${formatInt(list)} do not enclose any of the data.`;
    const sides = {
      expected: `a start and an end in order, up to ${formatInt((limit - origin) / unit)}`,
      found: `${formatInt(entry.value)} and ${formatInt((end - origin) / unit)}`,
    };
    throw new Damage(mismatch('offset', message, sides, this.offsets.spanOf(next ?? entry)));
  }

  /** The list that holds a bit of the file. */
  listAt(position: number): number {
    const offset = (position - this.bounds.start) / this.bounds.unit;
    const startsBy = (list: number): boolean =>
      unlessDamaged(() => this.offsets.at(list).value <= offset) ?? false;
    return lastPassing(0, this.lists - 1, startsBy);
  }
}
