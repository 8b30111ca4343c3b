import { CIFF_FORMAT } from './ciff';
import { COLLECTION_FORMAT } from './collection';
import { companionPaths } from './companions';
import { CONTAINER_FORMAT } from './container/read';
import type { Format } from './format';
import { LUCENE_FORMAT } from './lucene';
import { NPY_FORMAT } from './npy';
import { PARQUET_FORMAT } from './parquet';
import { PISA_FORMAT } from './pisa';
import { ROARING64_FORMAT, ROARING_FORMAT } from './roaring';
import { TANTIVY_FORMAT } from './tantivy';

/** The formats that hold lists, in the order they are tried: the surest signs first. */
export const FORMATS: readonly Format[] = [
  CONTAINER_FORMAT,
  NPY_FORMAT,
  LUCENE_FORMAT,
  PARQUET_FORMAT,
  TANTIVY_FORMAT,
  PISA_FORMAT,
  ROARING_FORMAT,
  ROARING64_FORMAT,
  CIFF_FORMAT,
  COLLECTION_FORMAT,
];

/** Every path, from the folder of a file of this name, that some format may look at. */
export function possibleCompanions(name: string): string[] {
  return pathsOf(
    name,
    FORMATS.flatMap(({ siblings = [] }) => siblings),
  );
}

/** Every path that may belong to one index with a file of this name. */
export function relatedFiles(name: string): string[] {
  return pathsOf(
    name,
    FORMATS.flatMap(({ siblings = [], relatives = [] }) => [...siblings, ...relatives]),
  );
}

/** Further companions of a file of this name are those in its folder that match one of these. Mostly there is none. */
export function folderPatterns(name: string): RegExp[] {
  return FORMATS.flatMap((format) => format.folderPattern?.(name) ?? []);
}

/** The files that open the index in a folder of these names. Several each open a piece of it. */
export function entriesOfFolder(names: readonly string[]): string[] {
  return FORMATS.flatMap((format) => format.entriesOf?.(names) ?? []).sort();
}

function pathsOf(name: string, extensions: string[]): string[] {
  return [...new Set(extensions)].flatMap((extension) => companionPaths(name, extension));
}
