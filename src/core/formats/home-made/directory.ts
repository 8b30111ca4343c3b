import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import type { Diagnostic } from '../../decode/diagnostic';
import { IntList } from '../../int-list';
import { roundUp } from '../../integers';
import { formatBitCount, formatInt } from '../../wording';
import type { Work } from '../../work';
import { fileError } from '../format';
import type { Code, Place } from './code';
import { List } from './list';

/** One search for lists decodes about this many numbers, with each list counted as a few more. */
const NUMBERS_PER_SEARCH = 2 ** 17;
const NUMBERS_PER_LIST = 64;
const SAMPLED_LISTS = 48;

/** The bits `[start, end)` of a file that hold its lists. */
export interface Area {
  readonly source: ByteSource;
  readonly start: number;
  readonly end: number;
}

/** Says where the lists are. They are numbered in the order of the file. */
export interface Directory {
  readonly area: Area;
  readonly listCount: number;
  readonly diagnostics: readonly Diagnostic[];
  /** Whether it says how many postings each list has. */
  readonly hasCounts?: boolean;
  placeOf(list: number): Place;
  nameOf?(list: number): string | undefined;
  findMoreLists?(): boolean;
  /** Some lists to test a layout on. */
  sample(): readonly number[];
  /** Whether the list leaves a hole or overlaps the next, by its length alone. */
  isOutOfPlace?(list: number, code: Code): boolean;
  verify?(code: Code): Work<Diagnostic[]>;
}

/** A file that is one list. */
export function loneList(area: Area, count: number | undefined): Directory {
  const place: Place = { start: area.start, end: area.end, count, bound: 'file', alignment: 8 };
  return { area, listCount: 1, diagnostics: [], placeOf: () => place, sample: () => [0] };
}

/** Lists that follow each other, each with its count. Only decoding one finds the next. */
export class RepeatedLists implements Directory {
  readonly diagnostics: Diagnostic[] = [];
  /** The start of each list found, and of the one after them. */
  private readonly starts: IntList;
  private readonly alignment: number;

  constructor(
    readonly area: Area,
    private readonly code: Code,
  ) {
    this.starts = IntList.from([area.start]);
    this.alignment = code.form.options.lists === 'bits' ? 1 : 8;
  }

  get listCount(): number {
    return this.starts.length - 1;
  }

  placeOf(list: number): Place {
    return this.placeFrom(this.starts.data[list], this.starts.data[list + 1]);
  }

  findMoreLists(): boolean {
    const { starts, area, code, listCount: before } = this;
    for (let work = 0; work < NUMBERS_PER_SEARCH && starts.data[this.listCount] < area.end;) {
      const start = starts.data[this.listCount];
      const list = new List(area.source, code, this.placeFrom(start, area.end));
      const measured = list.measure();
      const next = measured && measured.end > start ? this.after(measured) : undefined;
      if (next === undefined) this.noteLostLists(start);
      starts.push(next ?? area.end);
      work += NUMBERS_PER_LIST + (list.countOf(0) ?? 0);
    }
    return this.listCount > before;
  }

  sample(): number[] {
    if (this.listCount === 0) this.findMoreLists();
    return Array.from({ length: Math.min(this.listCount, SAMPLED_LISTS) }, (_, list) => list);
  }

  private placeFrom(start: number, end: number): Place {
    const { area, alignment } = this;
    const origin = alignment === 1 ? area.start / 8 : undefined;
    return { start, end, count: undefined, bound: end < area.end ? 'next list' : 'file', alignment, origin };
  }

  /** Where the next list starts. */
  private after({ end, paddedEnd }: { end: number; paddedEnd: number }): number {
    const { area, code } = this;
    if (this.alignment === 8) return Math.min(area.end, paddedEnd);
    const rest = new BitReader(area.source, end, area.end, code.frame.packing, area.start / 8);
    const isPadding = area.end <= roundUp(end, 64) && rest.countOnes(rest.remaining) === 0;
    return isPadding ? area.end : end;
  }

  private noteLostLists(start: number): void {
    const message = `The end of list ${formatInt(this.listCount)} cannot be found, so any later lists are missing.`;
    const sides = {
      expected: 'a whole list',
      found: `${formatBitCount(this.area.end - start)} that are not one`,
    };
    this.diagnostics.push(fileError('count', message, sides, new BitReader(this.area.source).span(start, 0)));
  }
}
