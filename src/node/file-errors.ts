import type { StatsBase } from 'node:fs';
import { messageOf } from '../core/errors';

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'the system does not permit it',
  EBUSY: 'another program is using it',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the size limit',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'its name is too long',
};

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

export function describeFileError(error: unknown): string {
  return CAUSES[codeOf(error)] ?? messageOf(error);
}

/** Why something that exists is no regular file, if it is none. */
export function describeSpecialFile(stats: StatsBase<unknown> | undefined): string | undefined {
  if (!stats || stats.isFile()) return undefined;
  if (stats.isDirectory()) return CAUSES.EISDIR;
  return `it is ${stats.isFIFO() ? 'a pipe' : stats.isSocket() ? 'a socket' : 'a device'}, not a regular file`;
}
