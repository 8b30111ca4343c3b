// The figures of a file's overview, as plain data.
import type { Diagnostic } from '../../decode/diagnostic';
import type { PartId } from '../../formats/parts';
import { formatInt, formatSize, plural } from '../../wording';

/** Where the bits behind a figure are: one part of a list, or a region by its place in `regions()`. */
export type Destination = { readonly list: number; readonly part: PartId } | { readonly region: number };

/** Bytes that serve one purpose. */
export interface ByteShare {
  readonly name: string;
  readonly bytes: number;
  /** `lists` are those that cannot be divided by part, such as compressed ones. */
  readonly kind: 'part' | 'lists' | 'bookkeeping' | 'unclaimed';
  /** For a part: its place among the file's parts. */
  readonly place?: number;
  /** The list or region that has the most of these bytes. */
  readonly largest: Destination;
}

/** All regions of one name. */
export interface RegionFigures {
  readonly name: string;
  readonly bytes: number;
  /** The files beside the opened one that they lie in. */
  readonly paths: readonly string[];
  /** They add up to `bytes`. */
  readonly shares: readonly ByteShare[];
}

/** Where the bytes go: those on disk, or those that they decompress to. Both arrays add up to `bytes`. */
export interface ByteMap {
  readonly isDecompressed: boolean;
  readonly bytes: number;
  /** Each part, and then what is left of each region, the largest first. */
  readonly shares: readonly ByteShare[];
  readonly regions: readonly RegionFigures[];
}

/** The values of some lists, and the size of all their parts. */
export interface ListTotals {
  lists: number;
  count: number;
  bits: number;
}

/** The lists that hold from `min` to `max` values. */
export interface LengthClass extends ListTotals {
  readonly min: number;
  readonly max: number;
}

export interface PartFigures {
  readonly id: PartId;
  /** "ids". */
  readonly name: string;
  readonly count: number;
  /** Bits that it shares with an earlier part count as that part's. Undefined where only whole lists have a size. */
  readonly bits?: number;
}

/** Until it is complete, its `count`, `bits`, parts and lengths are those of the first `measuredLists`. */
export interface FileOverview extends Readonly<ListTotals> {
  readonly format: string;
  readonly title: string;
  readonly isComplete: boolean;
  readonly measuredLists: number;
  readonly fraction: number;
  readonly documents?: number;
  /** The files that are read, and their size on disk. Both are 0 while lists are still being found. */
  readonly files: number;
  readonly bytes: number;
  readonly parts: readonly PartFigures[];
  readonly byteMaps: readonly ByteMap[];
  readonly lengths: readonly LengthClass[];
  /** Damage that was met on the way. Only a check looks for all of it. */
  readonly diagnostics: readonly Diagnostic[];
}

export const SORT_KEYS = ['file', 'count', 'size', 'bits-per-value'] as const;
export type SortKey = (typeof SORT_KEYS)[number];

/** A list, or a heading with the totals of the lists under it. */
export interface TreeRow extends Readonly<ListTotals> {
  readonly name: string;
  readonly depth: number;
  /** For a heading, the first list under it in the tree's order. */
  readonly list: number;
  /** A heading's number, which stays the same in every order. */
  readonly heading?: number;
  readonly isOpen?: boolean;
  /** Its place among the rows directly under the same heading, and their number. */
  readonly place: number;
  readonly siblings: number;
}

export function bytesOf({ bits }: Pick<ListTotals, 'bits'>): number {
  return Math.ceil(bits / 8);
}

export function formatBitsPerValue({ bits, count }: Pick<ListTotals, 'bits' | 'count'>): string {
  return count === 0 ? '' : (bits / count).toFixed(2);
}

export function formatPercent(bytes: number, whole: number): string {
  const percent = whole === 0 ? 0 : (100 * bytes) / whole;
  return percent > 0 && percent < 0.05 ? '<0.1%' : `${percent.toFixed(1)}%`;
}

export function describeLengths({ min, max }: Pick<LengthClass, 'min' | 'max'>): string {
  return min === max ? formatInt(min) : `${formatInt(min)}–${formatInt(max)}`;
}

/** The totals as phrases: "126,240 documents", "216,928 lists", "7.7 MB in 11 files". */
export function describeTotals(overview: FileOverview): string[] {
  const { documents, lists, count, parts, bytes, files, isComplete } = overview;
  const soFar = isComplete ? '' : ' so far';
  const further = parts.slice(1).filter((part) => part.count !== count);
  return [
    ...(documents === undefined ? [] : [plural(documents, 'document')]),
    plural(lists, 'list') + (files === 0 ? soFar : ''),
    plural(count, 'value') + soFar,
    ...further.map((part) => `${formatInt(part.count)} ${part.name}${soFar}`),
    ...(files === 0 ? [] : [formatSize(bytes) + (files > 1 ? ` in ${plural(files, 'file')}` : '')]),
  ];
}
