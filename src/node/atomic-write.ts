import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type ByteSource, chunksOf } from '../core/bits/source';
import { InputError } from '../core/errors';
import type { Work } from '../core/work';
import { describeFileError } from './file-errors';

const MAX_LINKS = 40;

/**
 * Writes beside the target, flushes, then renames, so that the target is always either whole and old or
 * whole and new. Keeps its permissions and follows links. `beforeReplace` may throw to call it off.
 */
export function* writeAtomically(path: string, source: ByteSource, beforeReplace?: () => void): Work<void> {
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      // A device or a pipe has no old content to protect, and must not be replaced by a file.
      yield* writeTo(fs.openSync(path, 'w'), source);
      return;
    }
    const target = followLinks(path);
    if (existing) requireWritable(path, existing);
    const beside = join(
      dirname(target),
      `.${basename(target).slice(0, 100)}.${crypto.randomUUID().slice(0, 8)}.tmp`,
    );
    const descriptor = fs.openSync(beside, 'wx', existing ? 0o600 : 0o666);
    temporary = beside;
    yield* writeTo(descriptor, source, () => {
      if (existing) copyOwnership(descriptor, existing);
      fs.fsyncSync(descriptor);
    });
    beforeReplace?.();
    fs.renameSync(temporary, target);
    temporary = undefined;
    flushFolder(dirname(target));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot write ${path}: ${describeFileError(error)}. Nothing was changed.`);
  } finally {
    if (temporary !== undefined) fs.rmSync(temporary, { force: true });
  }
}

function* writeTo(descriptor: number, source: ByteSource, beforeClose?: () => void): Work<void> {
  try {
    let written = 0;
    for (const chunk of chunksOf(source)) {
      fs.writeFileSync(descriptor, chunk);
      written += chunk.length;
      yield written / source.length;
    }
    beforeClose?.();
  } finally {
    fs.closeSync(descriptor);
  }
}

/** By hand, because `realpath` fails on a link whose target does not exist yet. */
function followLinks(path: string): string {
  let target = path;
  for (
    let hops = 0;
    hops < MAX_LINKS && fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink();
    hops++
  ) {
    target = resolve(fs.realpathSync(dirname(target)), fs.readlinkSync(target));
  }
  return target;
}

/** A rename would replace a read-only file without complaint. */
function requireWritable(path: string, stats: fs.Stats): void {
  if ((stats.mode & 0o222) === 0)
    throw new InputError(`Cannot write ${path}: the file is read-only. Nothing was changed.`);
  fs.accessSync(path, fs.constants.W_OK);
}

function copyOwnership(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away; the mode is kept all the same.
  }
  fs.fchmodSync(descriptor, mode & 0o7777);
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
