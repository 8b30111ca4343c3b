import type { ByteSource } from '../bits/source';
import { type Extent, rawStream } from '../layout/layout';
import { parseLayout } from '../layout/spec';
import type { IndexFile } from './format';

/** How to read bytes that do not describe themselves. */
export interface RawChoice extends Extent {
  readonly spec: string;
}

/** A raw stream as a file of one list. */
export function rawFile(source: ByteSource, choice: RawChoice): IndexFile {
  const stream = rawStream(parseLayout(choice.spec), source, choice);
  return {
    format: 'raw',
    title: 'Raw stream',
    listCount: 1,
    hasFrequencies: false,
    diagnostics: [],
    nameOf: () => undefined,
    streamOf: () => stream,
  };
}
