import { InputError } from '../core/errors';
import type { ForeignKind } from '../core/formats/foreign';
import type { FileInput, IndexFile } from '../core/formats/format';
import { type IndexChoice, isHomeMade } from '../core/formats/home-made';
import { lexiconsBeside } from '../core/formats/home-made/lexicon/find';
import { type Recognised, recognise } from '../core/formats/open';
import { type RawChoice, rawFile } from '../core/formats/raw';
import { type Extent, countSourceOf } from '../core/layout/layout';
import { parseLayout } from '../core/layout/spec';
import { adviceOnSpeltBytes, isSpelt } from './bytes';
import { nameInMessages, openFile, unpacked } from './files';
import { type GuessOptions, guessedChoice } from './guess';
import { openIndex } from './home-made';
import type { InputOptions } from './options';
import { tell } from './terminal';
import { isNearlyText, readText } from './text-input';

export type OpenOptions = InputOptions & GuessOptions;

/** A container, an index or a raw stream. Text is read only where an option asks for it. */
export function openLists(path: string, options: OpenOptions): IndexFile {
  return open(path, openFile(path), options, false);
}

/** Like `openLists`, and plain text is read as integers. */
export function openListsOrText(path: string, options: OpenOptions, input = openFile(path)): IndexFile {
  return open(path, input, options, true);
}

/** What the file is. Options that pick out a stretch of it make it raw bytes. */
export function recogniseUnlessRaw(input: FileInput, options: InputOptions): Recognised {
  const { codec, offset, length } = options;
  if (offset !== undefined) return recognise(input, 'absolute');
  return codec === undefined && length === undefined && !isHomeMade(options)
    ? recognise(unpacked(input), isSpelt(input) ? 'weak' : 'none')
    : recognise(input, 'layout');
}

export function extentOf(input: FileInput, { count, offset, length }: InputOptions): Extent {
  const spelt =
    isSpelt(input) && input.bitLength !== undefined
      ? Math.max(0, input.bitLength - 8 * (offset ?? 0))
      : Infinity;
  const bitLength = Math.min(spelt, 8 * (length ?? Infinity));
  return { count, offset, bitLength: bitLength === Infinity ? undefined : bitLength };
}

/** What the options say about the lists of a raw file. */
export function askedOf(input: FileInput, options: InputOptions): Partial<IndexChoice> {
  const { codec: spec, lexicon, lexiconColumns: columns, postings, repeat } = options;
  return { ...extentOf(input, options), spec, lexicon, columns, postings, repeat };
}

/** Text is a valid stream of varints, so nothing else would show that its characters were read. */
export function warnOfSpeltBytes(path: string, input: FileInput): void {
  const advice = isSpelt(input) ? undefined : adviceOnSpeltBytes(input.source, nameInMessages(path));
  if (advice) tell(`warning: ${advice}`);
}

export function foreignError(
  path: string,
  { id, title, note }: ForeignKind,
  codecFlag = '--codec',
): InputError {
  const waysOut = `${id === 'text' ? '"bitstream encode" reads text integers, --bytes reads hex, and ' : ''}${codecFlag} reads its bits anyway.`;
  return new InputError(`${nameInMessages(path)} is ${title}. ${note} ${waysOut}`);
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
  if (options.lexiconColumns !== undefined && options.lexicon === undefined)
    throw new InputError('--lexicon-columns needs --lexicon.');
  if (options.text) return readText(path, input.source, options.column);

  const found = recogniseUnlessRaw(input, options);
  if (isHomeMade(options)) {
    if (found.kind !== 'index')
      return openIndex(path, input.source, askedOf(input, options), options.codecFlag ?? '--codec');
    tell(
      `warning: ${nameInMessages(path)} says itself where its lists are, so the options for that are ignored.`,
    );
  }
  if (found.kind === 'index') return found.file;
  if (found.kind === 'foreign') {
    const { foreign } = found;
    const isNumbers = options.column === undefined ? takesText && foreign.id === 'text' : foreign.isText;
    if (isNumbers) return readText(path, input.source, options.column);
    throw foreignError(path, foreign, options.codecFlag);
  }
  const mayBeText =
    options.codec === undefined && !isSpelt(input) && (takesText || options.column !== undefined);
  if (mayBeText && isNearlyText(input.source)) return readText(path, input.source, options.column);
  warnOfSpeltBytes(path, input);
  const extent = extentOf(input, options);
  if (options.codec !== undefined) return rawFile(input.source, givenChoice(options.codec, extent, options));
  const [lexicon] = lexiconsBeside(input);
  if (lexicon)
    tell(
      `${lexicon} lies beside ${nameInMessages(path)}, and may be its lexicon. Without --lexicon, the file is one list.`,
    );
  return rawFile(input.source, guessedChoice(nameInMessages(path), input.source, extent, options), true);
}

function givenChoice(spec: string, extent: Extent, options: OpenOptions): RawChoice {
  if (extent.count !== undefined || countSourceOf(parseLayout(spec)) !== 'needed') return { ...extent, spec };
  if (options.expected) return { ...extent, spec, count: options.expected.length };
  throw new InputError(`${spec} does not store how many values it holds. Give the number with --count.`);
}
