import { closeSync, lstatSync, openSync, readdirSync } from 'node:fs';
import { constants } from 'node:os';
import { type ByteSource, chunksOf } from '../core/bits/source';
import { InputError } from '../core/errors';
import { writeAtomically } from '../node/atomic-write';
import { writeAll } from '../node/blocking';
import { describeFileError } from '../node/file-errors';
import { statIfPresent } from '../node/file-source';
import { chainOfLinks } from '../node/paths';
import { STANDARD_STREAM } from './files';
import { STANDARD_OUTPUT, finishWithProgress, tell, writeBytes } from './terminal';

/** Where a process's open descriptors appear as files, with the numbers of the process and the descriptor. */
const DESCRIPTOR_PATH = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;
const LAST_STANDARD_DESCRIPTOR = 2;

/** Replaces a regular file atomically. A pipe, a device or an open descriptor is written to as it is. */
export function writeOutput(path: string, source: ByteSource): void {
  const descriptor = path === STANDARD_STREAM ? STANDARD_OUTPUT : descriptorNamedBy(path);
  if (descriptor === STANDARD_OUTPUT) {
    for (const chunk of chunksOf(source)) writeBytes(chunk);
    return;
  }
  // Node.js would make a file of that name, which Windows can hardly delete.
  if (process.platform === 'win32' && /^nul$/i.test(path)) return;
  if (descriptor === undefined && statIfPresent(path)?.isFile() !== false) {
    deferSignals();
    for (const warning of finishWithProgress('Writing', writeAtomically(path, source)))
      tell(`warning: ${warning}`);
    return;
  }
  try {
    if (typeof descriptor === 'number' && !isInherited(descriptor))
      throw new Error('the shell has not opened it');
    const output = typeof descriptor === 'number' ? descriptor : openSync(path, 'a');
    for (const chunk of chunksOf(source)) writeAll(output, chunk);
    if (output !== descriptor) closeSync(output);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${describeFileError(error)}.`);
  }
}

/**
 * Ctrl+C would end the process while its temporary file is still there. A listener runs only once the command is
 * done, since commands never wait, so having one lets the file be finished or removed first.
 */
function deferSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  // One more turn of the event loop delivers a signal that came meanwhile.
  setImmediate(() => setImmediate(() => undefined));
}

/** `/dev/stdout` leads to whatever file the shell opened, which must be added to and not replaced. */
function descriptorNamedBy(path: string): number | 'of another process' | undefined {
  try {
    const match = chainOfLinks(path)
      .map((link) => DESCRIPTOR_PATH.exec(link))
      .find(Boolean);
    if (!match) return undefined;
    return Number(match.at(1) ?? process.pid) === process.pid ? Number(match[2]) : 'of another process';
  } catch {
    // Writing meets the same fault in the path, and explains it.
    return undefined;
  }
}

/** Node.js has descriptors of its own, and crashes if they are written to: event queues, and pipes to itself. */
function isInherited(descriptor: number): boolean {
  if (descriptor <= LAST_STANDARD_DESCRIPTOR) return true;
  const stats = statIfPresent(`/dev/fd/${descriptor}`);
  if (!stats?.isFIFO())
    return Boolean(stats && (stats.isFile() || stats.isSocket() || stats.isCharacterDevice()));
  const isEndOfThePipe = (other: string): boolean => statIfPresent(other)?.ino === stats.ino;
  const canBeRead = (other: string): boolean => (lstatSync(other).mode & 0o600) === 0o400;
  return !readdirSync('/dev/fd')
    .map((name) => `/dev/fd/${name}`)
    .filter(isEndOfThePipe)
    .some(canBeRead);
}
