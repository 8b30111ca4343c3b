import { BitReader } from '../bits/reader';
import { memorySource } from '../bits/source';
import { BoundedCursor } from '../decode/bounded-cursor';
import type { Decoder } from '../decode/decoder';
import { openDecoder } from '../decode/decoder-cursor';
import type { Stream } from '../decode/stream';
import type { IntList } from '../int-list';
import type { IndexFile } from './format';
import { IDS_AND_FREQUENCIES, VALUES_ONLY } from './parts';

const NO_BYTES = memorySource(new Uint8Array(0));

export interface PlainList {
  readonly name?: string;
  readonly values: IntList;
  readonly frequencies?: IntList;
}

const FROM_MEMORY: Decoder<unknown, IntList> = {
  unit(r, _state, values) {
    for (let left = Math.min(r.left, r.room); left > 0; left--) r.emit(values.get(r.index));
  },
};

/** Values that are already in memory, as a stream without bits. */
export function valuesStream(values: IntList): Stream {
  const open = (): BoundedCursor =>
    new BoundedCursor(
      openDecoder(FROM_MEMORY, { reader: new BitReader(NO_BYTES), count: values.length }, values),
    );
  return { source: NO_BYTES, layout: 'text', count: values.length, start: 0, end: 0, bitLength: 0, open };
}

/** Lists in memory as a file, so that typed numbers go wherever an index does. */
export function valuesFile(lists: readonly PlainList[]): IndexFile {
  const hasFrequencies = lists.length > 0 && lists.every(({ frequencies }) => frequencies !== undefined);
  return {
    format: 'values',
    title: 'Numbers',
    listCount: lists.length,
    parts: hasFrequencies ? IDS_AND_FREQUENCIES : VALUES_ONLY,
    isText: true,
    diagnostics: [],
    nameOf: (list) => lists[list].name,
    streamOf: (list, part) =>
      valuesStream((part === 'frequencies' && lists[list].frequencies) || lists[list].values),
    regions: () => [],
  };
}
