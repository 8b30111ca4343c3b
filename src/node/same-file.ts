import type { BigIntStats } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { folderPatterns, relatedFiles } from '../core/formats';
import { namesIn, statIfPresent } from './file-source';
import { chainOfLinks } from './paths';

export function isSameFile(left: BigIntStats | undefined, right: BigIntStats | undefined): boolean {
  return left?.isFile() === true && left.dev === right?.dev && left.ino === right.ino;
}

/** What `target` is to the file at `path`, through whatever links and spelling either is named. */
export function relationTo(path: string, target: string): 'itself' | 'companion' | undefined {
  const targetStats = statIfPresent(target);
  const isTarget = (other: string): boolean => isSameFile(targetStats, statIfPresent(other));
  if (isTarget(path)) return 'itself';
  const names = statIfPresent(path)?.isFile() ? chainOfLinks(path) : [];
  const related = names.flatMap((name) =>
    [
      ...relatedFiles(basename(name)),
      ...folderPatterns(basename(name)).flatMap((pattern) =>
        namesIn(dirname(name)).filter((other) => pattern.test(other)),
      ),
    ].map((other) => join(dirname(name), other)),
  );
  return related.some(isTarget) ? 'companion' : undefined;
}
