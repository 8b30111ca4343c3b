// Companions are the files that belong to an index beside the one that is opened.
import type { ByteSource } from '../bits/source';
import type { FileInput } from './format';

/** PISA's guide keeps the terms in `forward/`, and the collection and indexes in a folder beside that. */
const OTHER_FOLDERS: Record<string, string[] | undefined> = { terms: ['../forward/'] };

export interface Companion {
  /** Relative to the folder of the opened file, or as the user gave it. */
  readonly path: string;
  readonly source: ByteSource;
}

/** The paths that a companion may have, the likeliest first: for `a.b.idx` and `term`, `a.b.term` and `a.term`. */
export function companionPaths(name: string, extension: string): string[] {
  const pieces = name.split('.');
  const stems =
    pieces.length === 1
      ? pieces
      : pieces.slice(1).map((_, dropped) => pieces.slice(0, -dropped - 1).join('.'));
  const names = stems.filter((stem) => stem !== '').map((stem) => `${stem}.${extension}`);
  return ['', ...(OTHER_FOLDERS[extension] ?? [])].flatMap((folder) => names.map((file) => folder + file));
}

/** Among the names that match, the one whose first group is the highest number. */
export function newestOf(names: readonly string[], pattern: RegExp, base = 10): string | undefined {
  const numberOf = (name: string): number => parseInt(pattern.exec(name)?.[1] ?? '', base);
  return names
    .filter((name) => pattern.test(name))
    .sort((left, right) => numberOf(left) - numberOf(right))
    .at(-1);
}

export function findCompanion(input: FileInput, extension: string, reading?: 'paged'): Companion | undefined {
  for (const path of companionPaths(input.name, extension)) {
    const source = input.sibling(path, reading);
    if (source) return { path, source };
  }
  return undefined;
}
