import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../core/errors';
import { FORMATS } from '../core/formats';
import { siblingNames } from '../core/formats/format';
import { recognise } from '../core/formats/open';
import { STANDARD_STREAM, openFile } from './files';

/** Refuses an output that is the input, or a file that belongs to it, when the input is another program's index. */
export function refuseToReplaceIndex(path: string, output: string): void {
  if (path === STANDARD_STREAM || output === STANDARD_STREAM) return;
  const companions = FORMATS.flatMap(({ siblings = [] }) => siblings)
    .flatMap((extension) => siblingNames(basename(path), extension))
    .map((name) => join(dirname(path), name));
  if (![path, ...companions].some((read) => isSameFile(read, output))) return;

  const title = titleOfOthersIndex(path);
  if (title === undefined) return;
  throw new InputError(
    `${output} belongs to another program's index (${title}), which is never rewritten. Choose another output.`,
  );
}

function titleOfOthersIndex(path: string): string | undefined {
  const found = recognise(openFile(path));
  if (found.kind === 'index') return found.file.format === 'container' ? undefined : found.file.title;
  return found.kind === 'foreign' && found.foreign.id !== 'text' ? found.foreign.title : undefined;
}

function isSameFile(left: string, right: string): boolean {
  try {
    const [first, second] = [left, right].map((path) => statSync(path, { bigint: true }));
    return first.isFile() && first.dev === second.dev && first.ino === second.ino;
  } catch {
    // An output that does not exist replaces nothing, and the writer explains any other failure.
    return false;
  }
}
