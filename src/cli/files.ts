import { readSync } from 'node:fs';
import type { ByteSource } from '../core/bits/source';
import { InputError } from '../core/errors';
import type { FileInput } from '../core/formats/format';
import { describeFileError } from '../node/file-errors';
import { DiskInput } from '../node/file-source';
import { FileSpool } from '../node/file-spool';
import { whenReady } from './blocking';

/** The path that stands for standard input or output. */
export const STANDARD_STREAM = '-';
const READ_BYTES = 2 ** 16;

let isStandardInputTaken = false;

/** Files stay open until the program ends. */
export function openFile(path: string): FileInput {
  if (path !== STANDARD_STREAM) return new DiskInput(path);
  if (isStandardInputTaken) throw new InputError('Only one input can come from standard input.');
  isStandardInputTaken = true;
  return { name: '', source: spoolStandardInput(), sibling: () => undefined };
}

export function nameInMessages(path: string): string {
  return path === STANDARD_STREAM ? 'Standard input' : path;
}

/** Formats seek and a pipe cannot, so the input is kept, on disk once it is large. */
function spoolStandardInput(): ByteSource {
  const spool = new FileSpool();
  const buffer = new Uint8Array(READ_BYTES);
  for (let read = readSome(buffer); read > 0; read = readSome(buffer)) spool.write(buffer.subarray(0, read));
  return spool.finish();
}

function readSome(buffer: Uint8Array): number {
  try {
    return whenReady(() => readSync(0, buffer));
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if ((error as NodeJS.ErrnoException).code === 'EOF') return 0;
    throw new InputError(`Cannot read standard input: ${describeFileError(error)}.`);
  }
}
