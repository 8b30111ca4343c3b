import { closeSync, openSync, realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { type ByteSource, chunksOf } from '../core/bits/source';
import { InputError } from '../core/errors';
import { finish } from '../core/work';
import { chainOfLinks, writeAtomically } from '../node/atomic-write';
import { writeAll } from '../node/blocking';
import { describeFileError } from '../node/file-errors';
import { statIfPresent } from '../node/file-source';
import { STANDARD_STREAM } from './files';
import { tell, writeBytes } from './terminal';

/** Where a process's open descriptors appear as files. */
const DESCRIPTOR_FOLDER = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd$/;

/** Replaces a regular file atomically. A pipe, a device or an open descriptor is written to as it is. */
export function writeOutput(path: string, source: ByteSource): void {
  if (path === STANDARD_STREAM) {
    for (const chunk of chunksOf(source)) writeBytes(chunk);
    return;
  }
  const descriptor = descriptorNamedBy(path);
  if (descriptor === undefined && statIfPresent(path)?.isFile() !== false) {
    for (const warning of finish(writeAtomically(path, source))) tell(`warning: ${warning}`);
    return;
  }
  try {
    const output = typeof descriptor === 'number' ? descriptor : openSync(path, 'a');
    for (const chunk of chunksOf(source)) writeAll(output, chunk);
    if (output !== descriptor) closeSync(output);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${describeFileError(error)}.`);
  }
}

/** `/dev/stdout` leads to whatever file the shell opened, which must be added to and not replaced. */
function descriptorNamedBy(path: string): number | 'of another process' | undefined {
  try {
    for (const link of chainOfLinks(path)) {
      const match = DESCRIPTOR_FOLDER.exec(realpathSync(dirname(link)));
      if (!match) continue;
      return Number(match.at(1) ?? process.pid) === process.pid
        ? Number(basename(link))
        : 'of another process';
    }
  } catch {
    // Writing meets the same fault in the path, and explains it.
  }
  return undefined;
}
