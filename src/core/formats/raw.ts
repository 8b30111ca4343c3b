import type { ByteSource } from '../bits/source';
import { type Extent, rawStream } from '../layout/layout';
import { parseLayout } from '../layout/spec';
import type { IndexFile } from './format';
import { VALUES_ONLY } from './parts';
import { UNCLAIMED, divide } from './regions';

/** How to read bytes that do not describe themselves. */
export interface RawChoice extends Extent {
  readonly spec: string;
}

export interface RawFile extends IndexFile {
  readonly choice: RawChoice;
  /** Set where detection chose the layout, so that whatever is said of the bytes holds only if it is right. */
  readonly isGuess: boolean;
}

export function isRawFile(file: IndexFile): file is RawFile {
  return file.isRaw === true;
}

export function isGuessed(file: IndexFile): boolean {
  return 'isGuess' in file && file.isGuess === true;
}

/** A raw stream as a file of one list. */
export function rawFile(source: ByteSource, choice: RawChoice, isGuess = false): RawFile {
  const stream = rawStream(parseLayout(choice.spec), source, choice);
  return {
    format: 'raw',
    title: 'Raw stream',
    listCount: 1,
    parts: VALUES_ONLY,
    isRaw: true,
    choice,
    isGuess,
    diagnostics: [],
    nameOf: () => undefined,
    streamOf: () => stream,
    regions: () =>
      divide({ source }, [
        [UNCLAIMED, Math.floor(stream.start / 8)],
        ['list', Math.ceil(stream.end / 8), VALUES_ONLY],
      ]),
  };
}
