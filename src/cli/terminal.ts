import { isatty } from 'node:tty';
import { InputError } from '../core/errors';
import { type Work, finish } from '../core/work';
import { writeAll } from '../node/blocking';
import { codeOf, describeFileError } from '../node/file-errors';

export const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
const FLUSH_CHARACTERS = 2 ** 16;
const PROGRESS_INTERVAL_MS = 300;

/** Control codes, and the marks that reorder the text around them. Tabs and line feeds only move the cursor. */
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** The reader of standard output has gone, as `head` does. */
export class ClosedPipe extends Error {}

let pending = '';

/** Text that cannot command a terminal. The escapes are those of JSON, so JSON keeps its meaning. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Like `printable`, for text that must stay in its line and column. */
export function printableLine(text: string): string {
  return printable(text).replaceAll('\n', '\\n').replaceAll('\t', '\\t');
}

/** Writes to standard output as it is. Text from a file must have been through `printable`. */
export function write(text: string): void {
  pending += text;
  if (pending.length >= FLUSH_CHARACTERS) flush();
}

export function printLine(text = ''): void {
  write(`${printableLine(text)}\n`);
}

export function writeBytes(bytes: Uint8Array): void {
  try {
    writeAll(STANDARD_OUTPUT, bytes);
  } catch (error) {
    const code = codeOf(error);
    if (code === 'EPIPE' || code === 'ECONNRESET') throw new ClosedPipe();
    throw new InputError(`Cannot write to standard output: ${describeFileError(error)}.`);
  }
}

export function flush(): void {
  const bytes = Buffer.from(pending);
  pending = '';
  writeBytes(bytes);
}

/** A message on standard error, after all output so far. */
export function tell(message: string): void {
  flush();
  writeError(`bitstream: ${printableLine(message)}\n`);
}

export function writeError(text: string): void {
  try {
    writeAll(STANDARD_ERROR, Buffer.from(printable(text)));
  } catch {
    // There is nowhere left to say so, and the exit status still tells.
  }
}

/** Runs work to its end. On a terminal, work that takes a while shows a line of progress, and then clears it. */
export function finishWithProgress<Result>(title: string, work: Work<Result>): Result {
  if (!isatty(STANDARD_ERROR)) return finish(work);
  let due = performance.now() + PROGRESS_INTERVAL_MS;
  let line = '';
  try {
    for (;;) {
      const state = work.next();
      if (state.done) return state.value;
      if (performance.now() < due) continue;
      due = performance.now() + PROGRESS_INTERVAL_MS;
      // Work that cannot tell how far it has come stays at 0.
      const share = state.value > 0 ? `: ${Math.floor(state.value * 100)}%` : '…';
      line = `${printableLine(title)}${share}`.padEnd(line.length);
      writeAll(STANDARD_ERROR, Buffer.from(`\r${line}`));
    }
  } finally {
    if (line !== '') writeAll(STANDARD_ERROR, Buffer.from(`\r${' '.repeat(line.length)}\r`));
  }
}
