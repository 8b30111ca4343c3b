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

/** A raw stream as a file of one list. */
export function rawFile(source: ByteSource, choice: RawChoice): IndexFile {
  const stream = rawStream(parseLayout(choice.spec), source, choice);
  return {
    format: 'raw',
    title: 'Raw stream',
    listCount: 1,
    parts: VALUES_ONLY,
    isRaw: true,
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
