import { CIFF_FORMAT } from './ciff';
import { COLLECTION_FORMAT } from './collection';
import { companionPaths } from './companions';
import { CONTAINER_FORMAT } from './container/read';
import type { Format } from './format';
import { PISA_FORMAT } from './pisa';
import { ROARING_FORMAT } from './roaring';
import { TANTIVY_FORMAT } from './tantivy';

/** The formats that hold lists, in the order they are tried: the surest signs first. */
export const FORMATS: readonly Format[] = [
  CONTAINER_FORMAT,
  TANTIVY_FORMAT,
  PISA_FORMAT,
  ROARING_FORMAT,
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

function pathsOf(name: string, extensions: string[]): string[] {
  return [...new Set(extensions)].flatMap((extension) => companionPaths(name, extension));
}
