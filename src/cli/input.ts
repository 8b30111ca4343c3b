import { choiceOf, detect } from '../core/analysis/detect';
import { InputError } from '../core/errors';
import type { ForeignKind } from '../core/formats/foreign';
import type { FileInput, IndexFile } from '../core/formats/format';
import { type Recognised, recognise } from '../core/formats/open';
import { type RawChoice, rawFile } from '../core/formats/raw';
import type { IntList } from '../core/int-list';
import { type Extent, countSourceOf } from '../core/layout/layout';
import { parseLayout } from '../core/layout/spec';
import { nameInMessages, openFile, unpacked } from './files';
import type { InputOptions } from './options';
import { tell } from './terminal';
import { isNearlyText, readText } from './text-input';

export interface OpenOptions extends InputOptions {
  /** The option that names the input's layout in this command. */
  readonly codecFlag?: string;
  /** What a raw stream should hold, which helps to find its layout and its count. */
  readonly expected?: IntList;
}

/** A container, an index or a raw stream. Text is read only where an option asks for it. */
export function openLists(path: string, options: OpenOptions): IndexFile {
  return open(path, openFile(path), options, false);
}

/** Like `openLists`, and plain text is read as integers. */
export function openListsOrText(path: string, options: OpenOptions, input = openFile(path)): IndexFile {
  return open(path, input, options, true);
}

/** What the file is. Options that pick out a stretch of it make it raw bytes. */
export function recogniseUnlessRaw(input: FileInput, { codec, offset, length }: InputOptions): Recognised {
  if (offset !== undefined) return recognise(input, 'absolute');
  return codec === undefined && length === undefined
    ? recognise(unpacked(input))
    : recognise(input, 'layout');
}

export function extentOf({ count, offset, length }: InputOptions): Extent {
  return { count, offset, bitLength: length === undefined ? undefined : length * 8 };
}

export function foreignError(
  path: string,
  { id, title, note }: ForeignKind,
  codecFlag = '--codec',
): InputError {
  const waysOut = `${id === 'text' ? '"bitstream encode" reads text integers, and ' : ''}${codecFlag} reads its bits anyway.`;
  return new InputError(`${nameInMessages(path)} is ${title}. ${note} ${waysOut}`);
}

/** The options that read a raw stream this way. */
export function flagsOf({ spec, count, offset, bitLength }: RawChoice, codecFlag = '--codec'): string {
  const flags = [`${codecFlag} ${spec}`];
  if (count !== undefined) flags.push(`--count ${count}`);
  if (offset) flags.push(`--offset ${offset}`);
  if (bitLength !== undefined) flags.push(`--length ${Math.ceil(bitLength / 8)}`);
  return flags.join(' ');
}

function open(path: string, input: FileInput, options: OpenOptions, takesText: boolean): IndexFile {
  if (options.terms === undefined) return read(path, input, options, takesText);
  const terms = { path: options.terms, source: openFile(options.terms).source };
  const file = read(path, { ...input, terms }, options, takesText);
  if (!file.terms) tell(`warning: --terms does not apply to ${nameInMessages(path)}, and is ignored.`);
  return file;
}

function read(path: string, input: FileInput, options: OpenOptions, takesText: boolean): IndexFile {
  if (options.text && options.codec !== undefined) {
    throw new InputError(
      `--text and ${options.codecFlag ?? '--codec'} both say how to read the input. Give one.`,
    );
  }
  if (options.text) return readText(path, input.source, options.column);

  const found = recogniseUnlessRaw(input, options);
  if (found.kind === 'index') return found.file;
  if (found.kind === 'foreign') {
    const { foreign } = found;
    const isNumbers = options.column === undefined ? takesText && foreign.id === 'text' : foreign.isText;
    if (isNumbers) return readText(path, input.source, options.column);
    throw foreignError(path, foreign, options.codecFlag);
  }
  if (options.codec !== undefined) return rawFile(input.source, givenChoice(options.codec, options));
  if ((takesText || options.column !== undefined) && isNearlyText(input.source))
    return readText(path, input.source, options.column);
  return rawFile(input.source, detectedChoice(path, input, options), true);
}

function givenChoice(spec: string, options: OpenOptions): RawChoice {
  const extent = extentOf(options);
  if (extent.count !== undefined || countSourceOf(parseLayout(spec)) !== 'needed') return { ...extent, spec };
  if (options.expected) return { ...extent, spec, count: options.expected.length };
  throw new InputError(`${spec} does not store how many values it holds. Give the number with --count.`);
}

function detectedChoice(path: string, { source }: FileInput, options: OpenOptions): RawChoice {
  const { expected, codecFlag = '--codec' } = options;
  const extent = extentOf(options);
  const guided = expected && detect(source, { ...extent, expected });
  // Where the encoder is wrong from the start, no layout gives the expected values, and the bytes alone must tell.
  const isGuided = guided && (guided.isConvincing || guided.isNearMiss);
  const { candidates, isConvincing } = isGuided ? guided : detect(source, extent);
  const best = candidates.at(0);
  if (!best || !(isConvincing || isGuided)) {
    const state = source.length === 0 ? 'is empty' : 'has no known header, and no layout fits convincingly';
    throw new InputError(
      `${nameInMessages(path)} ${state}. Name the layout with ${codecFlag}; "bitstream detect" lists candidates.`,
    );
  }
  const choice = choiceOf(best, extent);
  tell(`${nameInMessages(path)} has no known header. The layout is a guess: ${flagsOf(choice, codecFlag)}`);
  return choice;
}
