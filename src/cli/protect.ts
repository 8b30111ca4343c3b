import { fstatSync } from 'node:fs';
import { InputError } from '../core/errors';
import type { FileInput } from '../core/formats/format';
import { openContainer, recognise } from '../core/formats/open';
import { statIfPresent } from '../node/file-source';
import { isSameFile, relationTo } from '../node/same-file';
import { STANDARD_STREAM } from './files';

/** Refuses an output that is the input, or a file that belongs to it, when the input is another program's index. */
export function refuseToReplaceIndex(
  path: string,
  input: FileInput,
  { output, terms }: { output: string; terms?: string },
): void {
  if (output === STANDARD_STREAM) return;
  const target = statIfPresent(output);
  const isRead =
    path === STANDARD_STREAM
      ? isSameFile(target, fstatSync(0, { bigint: true }))
      : relationTo(path, output) !== undefined;
  if (!isRead && !(terms !== undefined && isSameFile(target, statIfPresent(terms)))) return;

  const title = titleOfOthersIndex(input);
  if (title === undefined) return;
  throw new InputError(
    `${output} belongs to another program's index (${title}), which is never rewritten. Choose another output.`,
  );
}

function titleOfOthersIndex(input: FileInput): string | undefined {
  if (openContainer(input)) return undefined;
  try {
    const found = recognise(input);
    if (found.kind === 'index') return found.file.title;
    return found.kind === 'foreign' && found.foreign.id !== 'text' ? found.foreign.title : undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The format is known, and the file is too large to look into quickly, or of a version that is not read.
    return 'a format that is only read';
  }
}
