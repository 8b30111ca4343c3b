import { type BigIntStats, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { possibleCompanions } from '../core/formats';
import { statIfPresent } from './file-source';

export function isSameFile(left: BigIntStats | undefined, right: BigIntStats | undefined): boolean {
  return left?.isFile() === true && left.dev === right?.dev && left.ino === right.ino;
}

/** What `target` is to the file at `path`, through whatever links and spelling either is named. */
export function relationTo(path: string, target: string): 'itself' | 'companion' | undefined {
  const targetStats = statIfPresent(target);
  const isTarget = (other: string): boolean => isSameFile(targetStats, statIfPresent(other));
  if (isTarget(path)) return 'itself';
  const names = statIfPresent(path)?.isFile() ? [path, realpathSync(path)] : [path];
  const companions = names.flatMap((name) =>
    possibleCompanions(basename(name)).map((companion) => join(dirname(name), companion)),
  );
  return companions.some(isTarget) ? 'companion' : undefined;
}
