import { closeSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import type { ByteSource } from '../core/bits/source';
import { InputError } from '../core/errors';
import type { FileInput } from '../core/formats/format';
import { loneInput, unpack } from '../core/formats/open';
import { textOfSource } from '../core/text/decode-text';
import { whenReady } from '../node/blocking';
import { codeOf, describeFileError } from '../node/file-errors';
import { DiskInput, fileToOpen, statIfPresent } from '../node/file-source';
import { FileSpool } from '../node/file-spool';
import { speltInput, speltText } from './bytes';
import { finishWithProgress } from './terminal';

/** The path that stands for standard input or output. */
export const STANDARD_STREAM = '-';
const READ_BYTES = 2 ** 16;

let isStandardInputTaken = false;

export function openFile(path: string): FileInput {
  const text = speltText(path);
  if (text !== undefined)
    return speltInput(text === STANDARD_STREAM ? textOfSource(openFile(text).source) : text);
  if (path === STANDARD_STREAM) {
    if (isStandardInputTaken) throw new InputError('Only one input can come from standard input.');
    isStandardInputTaken = true;
    return loneInput(spoolWhole(0, 'standard input'));
  }
  const file = fileToOpen(path);
  if (statIfPresent(file)?.isFile() !== false) return new DiskInput(file);
  return loneInput(spoolWhole(path, path), basename(path));
}

/** The input with its compressed content inflated into a temporary file, where it has any. */
export function unpacked(input: FileInput): FileInput {
  return finishWithProgress(
    `Inflating ${input.name || 'standard input'}`,
    unpack(input, () => new FileSpool()),
  );
}

export function nameInMessages(path: string): string {
  if (speltText(path) !== undefined) return 'The input';
  return path === STANDARD_STREAM ? 'Standard input' : path;
}

/** Formats seek and a pipe cannot, so the input is kept, on disk once it is large. */
function spoolWhole(from: number | string, label: string): ByteSource {
  const spool = new FileSpool();
  const buffer = new Uint8Array(READ_BYTES);
  try {
    const descriptor = typeof from === 'number' ? from : openSync(from, 'r');
    const readSome = (): number => whenReady(() => readSync(descriptor, buffer));
    for (let read = readSome(); read > 0; read = readSome()) spool.write(buffer.subarray(0, read));
    if (descriptor !== from) closeSync(descriptor);
  } catch (error) {
    if (error instanceof InputError) throw error;
    // Windows reports the end of a pipe as an error.
    if (codeOf(error) !== 'EOF') throw new InputError(`Cannot read ${label}: ${describeFileError(error)}.`);
  }
  return spool.finish();
}
