import { fstatSync } from 'node:fs';
import { InputError } from '../core/errors';
import type { FileInput } from '../core/formats/format';
import { foreignTitle } from '../core/formats/open';
import { fileToOpen, statIfPresent } from '../node/file-source';
import { isSameFile, relationTo } from '../node/same-file';
import { isSpelt } from './bytes';
import { STANDARD_STREAM } from './files';

/** Refuses an output that is the input, or a file that belongs to it, when the input is another program's index. */
export function refuseToReplaceIndex(
  path: string,
  input: FileInput,
  { output, terms, lexicon }: { output: string; terms?: string; lexicon?: string },
): void {
  if (output === STANDARD_STREAM || isSpelt(input)) return;
  const target = statIfPresent(output);
  const isRead =
    path === STANDARD_STREAM
      ? isSameFile(target, fstatSync(0, { bigint: true }))
      : relationTo(fileToOpen(path), output) !== undefined;
  if (lexicon !== undefined && (isRead || isSameFile(target, statIfPresent(lexicon)))) {
    throw new InputError(
      `Writing ${output} would part the lexicon from the lists that it locates. Choose another output.`,
    );
  }
  if (!isRead && !(terms !== undefined && isSameFile(target, statIfPresent(terms)))) return;

  const title = foreignTitle(input);
  if (title === undefined) return;
  throw new InputError(
    `${output} belongs to another program's index (${title}), which is never rewritten. Choose another output.`,
  );
}
