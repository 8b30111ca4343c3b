import type { ByteSource } from '../../bits/source';
import type { Part } from '../parts';
import { type Region, type RegionEnd, UNCLAIMED, divide } from '../regions';
import type { Chunk, Column } from './chunk';
import { type Footer, MAGIC_BYTES } from './footer';
import { COLUMN_PARTS, DICTIONARY_ENTRIES } from './parts';
import { asNatural } from './thrift';

/** Bytes that the footer points at. Without an end they reach to the next claim. */
interface Claim {
  readonly name: string;
  readonly from: number;
  readonly to?: number;
  readonly parts?: readonly Part[];
}

function claimAt(name: string, offset: unknown, length: unknown): Claim[] {
  const [from, bytes] = [asNatural(offset), asNatural(length)];
  return from ? [{ name, from, to: bytes === undefined ? undefined : from + bytes }] : [];
}

function claimsOf(chunk: Chunk, parts: readonly Part[]): Claim[] {
  const { start, end, metadata, description, column } = chunk;
  const name = column.path.join('.');
  const stated = asNatural(metadata.data_page_offset) ?? 0;
  const data = stated >= start && stated <= end ? stated : start;
  const entries = DICTIONARY_ENTRIES.part;
  // Older files do not say where the dictionary ends, and it then lies among the data pages.
  const inData = data > start ? parts.filter((part) => part !== entries) : parts;
  return [
    { name: `${name}: dictionary`, from: start, to: data, parts: parts.filter((part) => part === entries) },
    { name: `${name}: data pages`, from: data, to: end, parts: inData },
    // Some writers repeat the metadata after the chunk, and then point at or past it.
    ...((asNatural(description.file_offset) ?? 0) >= end ? [{ name: 'column metadata', from: end }] : []),
    ...claimAt(`${name}: bloom filter`, metadata.bloom_filter_offset, metadata.bloom_filter_length),
    ...claimAt('page indexes', description.column_index_offset, description.column_index_length),
    ...claimAt('page indexes', description.offset_index_offset, description.offset_index_length),
  ];
}

/** Takes nothing but the footer, so it is as quick for a gigabyte as for a page. */
export function regionsOf(source: ByteSource, footer: Footer, columns: readonly Column[]): Region[] {
  const claims = columns
    .flatMap((column) => {
      const parts = COLUMN_PARTS.filter((part) => part.isIn(column)).map(({ part }) => part);
      return column.chunks.flatMap((chunk) => (chunk.description.file_path ? [] : claimsOf(chunk, parts)));
    })
    .filter(({ from, to }) => from !== to && from < footer.start)
    .sort((left, right) => left.from - right.from || (left.to ?? 0) - (right.to ?? 0));
  const ends: RegionEnd[] = [['magic', MAGIC_BYTES]];
  for (const [at, { name, from, to = claims.at(at + 1)?.from ?? Infinity, parts }] of claims.entries()) {
    const [latest, reached] = ends[ends.length - 1];
    if (from > reached) ends.push([UNCLAIMED, from]);
    else if (name === latest && !parts) ends.pop();
    ends.push([name, Math.max(reached, Math.min(to, footer.start)), parts]);
  }
  return divide({ source }, [...ends, [UNCLAIMED, footer.start], ['footer', source.length]]);
}
