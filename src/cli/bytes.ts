// Bytes that are spelt out on the command line, in place of a file.
import type { Command } from 'commander';
import { type ByteSource, memorySource, readBytes } from '../core/bits/source';
import { InputError } from '../core/errors';
import type { FileInput } from '../core/formats/format';
import { loneInput } from '../core/formats/open';
import { AmbiguousNotationError, parseBytes, spellsBytes } from '../core/text/bytes';

const FLAG = '--bytes';
/** Marks the text of `--bytes` where a path would stand. No real argument can hold this character. */
const MARK = '\0';
const HEAD_BYTES = 4096;

export interface SpeltInput extends FileInput {
  /** Set for a string of bits that does not fill its last byte. */
  readonly bitLength: number | undefined;
}

export function isSpelt(input: FileInput): input is SpeltInput {
  return 'bitLength' in input;
}

/** The text of `--bytes` that a path stands for, if it does. */
export function speltText(path: string): string | undefined {
  return path.startsWith(MARK) ? path.slice(MARK.length) : undefined;
}

/** Gives `--bytes` to every command that reads a file, and returns the arguments with its text in the file's place. */
export function withBytesAsFile(program: Command, words: readonly string[]): string[] {
  const readers = program.commands.filter(({ registeredArguments }) => registeredArguments.at(0)?.required);
  for (const reader of readers)
    reader.option(
      `${FLAG} <text>`,
      'in place of a file: hex, bits, base64 or an array; - takes them from standard input',
    );
  const [name, ...rest] = words;
  const command = readers.find((reader) => reader.name() === name);
  if (!command) return [...words];

  // Of two files, the bytes are the one in whose place they stand. Any other arguments follow the file.
  const [, second] = command.registeredArguments as readonly (
    Command['registeredArguments'][0] | undefined
  )[];
  const takesTwoFiles = second?.required && !second.argChoices;
  const front: string[] = [];
  const others: string[] = [];
  for (let at = 0; at < rest.length; at++) {
    const word = rest[at];
    const takesValue =
      at + 1 < rest.length &&
      command.options.some(({ flags, required }) => required && flags.split(/[ ,]+/).includes(word));
    const text = word.startsWith(`${FLAG}=`)
      ? word.slice(FLAG.length + 1)
      : word === FLAG && takesValue
        ? rest[++at]
        : undefined;
    if (text !== undefined) (takesTwoFiles ? others : front).push(MARK + text);
    else others.push(...(takesValue ? [word, rest[++at]] : [word]));
  }
  if ([...front, ...others].some((word) => speltText(word) !== undefined)) refuseFurtherFiles(command);
  return [name, ...front, ...others];
}

function refuseFurtherFiles(command: Command): void {
  command.allowExcessArguments().hook('preAction', ({ args, registeredArguments }) => {
    if (args.length <= registeredArguments.length || registeredArguments.some(({ variadic }) => variadic))
      return;
    throw new InputError(
      `${FLAG} stands in place of a file, and takes one argument. Put quotes around bytes that have spaces.`,
    );
  });
}

export function speltInput(text: string): SpeltInput {
  try {
    const { bytes, bitLength } = parseBytes(text);
    if (bitLength === 0) throw new InputError('The text holds no bytes.');
    return { ...loneInput(memorySource(bytes)), bitLength: bitLength % 8 === 0 ? undefined : bitLength };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const words = error instanceof AmbiguousNotationError ? error.notations.map((word) => `"${word}"`) : [];
    const wayOut = words.length > 0 ? ` Start the text with the word ${words.join(' or ')}.` : '';
    throw new InputError(`${FLAG}: ${error.message}${wayOut}`);
  }
}

/** Advice for a file that spells bytes, as the output of `echo 'ac 02'` does, and does not hold them. */
export function adviceOnSpeltBytes(source: ByteSource, name: string): string | undefined {
  const head = String.fromCharCode(...readBytes(source, 0, HEAD_BYTES));
  const text = source.length > HEAD_BYTES ? head.slice(0, head.lastIndexOf('\n') + 1 || undefined) : head;
  if (!/^[ -~\t\r\n]{2,}$/.test(text) || !spellsBytes(text)) return undefined;
  return `${name} looks like hex, or other text that spells bytes. To read the bytes that it spells, give the text to ${FLAG}, or pipe it to "${FLAG} -".`;
}
