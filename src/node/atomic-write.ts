import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { type ByteSource, chunksOf } from '../core/bits/source';
import { InputError } from '../core/errors';
import { plural } from '../core/wording';
import type { Work } from '../core/work';
import { pauseBriefly } from './blocking';
import { codeOf, describeFileError, describeSpecialFile } from './file-errors';
import { chainOfLinks } from './paths';

/** Virus scanners, indexers and other readers hold a file for a moment, and Windows then refuses to replace it. */
const RETRY_MS = 2000;
const IN_USE_CODES = process.platform === 'win32' ? ['EPERM', 'EACCES', 'EBUSY'] : ['EBUSY'];

/**
 * Writes beside the target, flushes, then renames, so that the target is always either whole and old or
 * whole and new. Follows symbolic links, and keeps the permissions and the group. `beforeReplace` may
 * throw to call it off. Returns a warning for each property of the old file that could not be kept.
 */
export function* writeAtomically(
  path: string,
  source: ByteSource,
  beforeReplace?: () => void,
): Work<string[]> {
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing) requireWritable(path, existing);
    const target = chainOfLinks(path).at(-1) ?? path;
    // Not named after the target, whose name may already be as long as the file system allows.
    const beside = join(dirname(target), `.bitstream-${crypto.randomUUID().slice(0, 8)}.tmp`);
    const descriptor = fs.openSync(beside, 'wx', existing ? 0o600 : 0o666);
    temporary = beside;
    const warnings: string[] = [];
    try {
      let written = 0;
      for (const chunk of chunksOf(source)) {
        fs.writeFileSync(descriptor, chunk);
        yield (written += chunk.length) / source.length;
      }
      if (existing) warnings.push(...takeOver(descriptor, existing, path));
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    yield* renameWhenFree(temporary, target, beforeReplace);
    temporary = undefined;
    flushFolder(dirname(target));
    return warnings;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot write ${path}: ${describeFileError(error)}. Nothing was changed.`);
  } finally {
    if (temporary !== undefined) fs.rmSync(temporary, { force: true });
  }
}

function* renameWhenFree(from: string, to: string, beforeReplace?: () => void): Work<void> {
  for (const deadline = performance.now() + RETRY_MS; performance.now() < deadline;) {
    beforeReplace?.();
    try {
      fs.renameSync(from, to);
      return;
    } catch (error) {
      if (!IN_USE_CODES.includes(codeOf(error))) throw error;
    }
    pauseBriefly();
    yield 1;
  }
  throw new Error('another program holds it open, or it is protected');
}

/** A rename would replace a read-only file or a pipe without complaint. */
function requireWritable(path: string, stats: fs.Stats): void {
  if (!stats.isFile()) throw new Error(describeSpecialFile(stats));
  if ((stats.mode & 0o222) === 0) throw new Error('the file is read-only');
  fs.accessSync(path, fs.constants.W_OK);
}

/** Gives the new file the owner, group and mode of the old one. Returns warnings about what is lost. */
function takeOver(descriptor: number, { uid, gid, mode, nlink }: fs.Stats, path: string): string[] {
  // Only root may give a file away, but any member of a group may give it to that group.
  const unchanged = -1;
  for (const owner of [unchanged, uid]) {
    try {
      fs.fchownSync(descriptor, owner, gid);
    } catch {
      // The group that the file ends up with is checked below.
    }
  }
  fs.fchmodSync(descriptor, mode & 0o7777);
  const warnings: string[] = [];
  if (fs.fstatSync(descriptor).gid !== gid)
    warnings.push(`${path} no longer belongs to group ${gid}, because you are not a member of it.`);
  if (nlink > 1) {
    const others = plural(nlink - 1, 'other name keeps', 'other names keep');
    warnings.push(`${path} was a hard link, and is now a file of its own. Its ${others} the old bytes.`);
  }
  return warnings;
}

function flushFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(folder, 'r');
    fs.fsyncSync(descriptor);
  } catch {
    // Windows cannot flush a folder. The file itself is already flushed.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
