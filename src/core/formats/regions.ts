import type { ByteSource } from '../bits/source';
import type { PartId } from './parts';

/** Bytes that offsets count in: the opened file, a file beside it, or what either decompresses to. */
export interface RegionSource {
  readonly source: ByteSource;
  /** The path of a file beside the opened one. */
  readonly path?: string;
  readonly isDecompressed?: boolean;
}

/** The bytes `[from, to)` of a source, which serve one purpose. */
export interface Region extends RegionSource {
  /** For people: "directory". */
  readonly name: string;
  readonly from: number;
  readonly to: number;
  /** The parts that are stored in it. Empty for bookkeeping. */
  readonly parts: readonly PartId[];
}

/** A region, by the byte at which it ends. */
export type RegionEnd = readonly [name: string, to: number, parts?: readonly { readonly id: PartId }[]];

/** The name of bytes that a format cannot account for. */
export const UNCLAIMED = 'unclaimed';

/** Divides a source into regions that follow each other. The ends may come from damaged bytes. */
export function divide(where: RegionSource, ends: readonly RegionEnd[]): Region[] {
  const { length } = where.source;
  const regions: Region[] = [];
  for (const [name, end, parts = []] of [...ends, [UNCLAIMED, length] as const]) {
    const from = regions.at(-1)?.to ?? 0;
    const to = Math.min(end, length);
    if (to > from) regions.push({ ...where, name, from, to, parts: parts.map(({ id }) => id) });
  }
  return regions;
}
