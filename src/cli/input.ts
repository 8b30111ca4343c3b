import { detect } from '../core/analysis/detect';
import { InputError } from '../core/errors';
import type { ForeignKind } from '../core/formats/foreign';
import type { FileInput, IndexFile } from '../core/formats/format';
import { type Recognised, openContainer, recognise } from '../core/formats/open';
import { type RawChoice, rawFile } from '../core/formats/raw';
import type { IntList } from '../core/int-list';
import { type Extent, countSourceOf } from '../core/layout/layout';
import { parseLayout } from '../core/layout/spec';
import { nameInMessages, openFile, unpacked } from './files';
import type { InputOptions } from './options';
import { tell } from './terminal';
import { isNearlyText, readText } from './text-input';

export interface Reading extends InputOptions {
  /** The option that names the input's layout in this command. */
  readonly codecFlag?: string;
  /** What a raw stream should hold, which helps to find its layout and its count. */
  readonly expected?: IntList;
}

/** A container, an index or a raw stream. Text is read only where an option asks for it. */
export function openLists(path: string, reading: Reading): IndexFile {
  return open(path, openFile(path), reading, false);
}

/** Like `openLists`, and plain text is read as integers. */
export function openListsOrText(path: string, reading: Reading, input = openFile(path)): IndexFile {
  return open(path, input, reading, true);
}

/** What the file is. Options that pick out a stretch of it make it raw bytes. */
export function recogniseUnlessRaw(input: FileInput, { codec, offset, length }: InputOptions): Recognised {
  if (offset !== undefined) return { kind: 'unknown' };
  if (codec === undefined && length === undefined) return recognise(unpacked(input));
  const container = openContainer(input);
  return container ? { kind: 'index', file: container } : { kind: 'unknown' };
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

function open(path: string, input: FileInput, reading: Reading, takesText: boolean): IndexFile {
  if (reading.terms === undefined) return read(path, input, reading, takesText);
  const terms = { path: reading.terms, source: openFile(reading.terms).source };
  const file = read(path, { ...input, terms }, reading, takesText);
  if (!file.terms) tell(`warning: --terms does not apply to ${nameInMessages(path)}, and is ignored.`);
  return file;
}

function read(path: string, input: FileInput, reading: Reading, takesText: boolean): IndexFile {
  if (reading.text && reading.codec !== undefined) {
    throw new InputError(
      `--text and ${reading.codecFlag ?? '--codec'} both say how to read the input. Give one.`,
    );
  }
  if (reading.text) return readText(path, input.source, reading.column);

  const found = recogniseUnlessRaw(input, reading);
  if (found.kind === 'index') return found.file;
  if (found.kind === 'foreign') {
    const { foreign } = found;
    const isNumbers = reading.column === undefined ? takesText && foreign.id === 'text' : foreign.isText;
    if (isNumbers) return readText(path, input.source, reading.column);
    throw foreignError(path, foreign, reading.codecFlag);
  }
  if (reading.codec !== undefined) return rawFile(input.source, givenChoice(reading.codec, reading));
  if ((takesText || reading.column !== undefined) && isNearlyText(input.source))
    return readText(path, input.source, reading.column);
  return rawFile(input.source, detectedChoice(path, input, reading));
}

function givenChoice(spec: string, reading: Reading): RawChoice {
  const extent = extentOf(reading);
  if (extent.count !== undefined || countSourceOf(parseLayout(spec)) !== 'needed') return { ...extent, spec };
  if (reading.expected) return { ...extent, spec, count: reading.expected.length };
  throw new InputError(`${spec} does not store how many values it holds. Give the number with --count.`);
}

function detectedChoice(path: string, { source }: FileInput, reading: Reading): RawChoice {
  const { expected, codecFlag = '--codec' } = reading;
  const extent = extentOf(reading);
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
  const { spec, count = extent.count, offset = extent.offset } = best;
  const skipped = (offset ?? 0) - (extent.offset ?? 0);
  const choice = { spec, count, offset, bitLength: extent.bitLength && extent.bitLength - skipped * 8 };
  tell(`${nameInMessages(path)} has no known header. The layout is a guess: ${flagsOf(choice, codecFlag)}`);
  return choice;
}
