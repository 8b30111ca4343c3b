// A format that exists only in tests, to show that nothing outside `formats/` depends on which parts there are.
import { gunzipSync, gzipSync } from 'node:zlib';
import { memorySource, readBytes } from '../../src/core/bits/source';
import { FORMATS } from '../../src/core/formats';
import { findCompanion } from '../../src/core/formats/companions';
import type { Format } from '../../src/core/formats/format';
import { FREQUENCIES, IDS, POSITIONS } from '../../src/core/formats/parts';
import { type RegionSource, divide } from '../../src/core/formats/regions';
import { rawStream } from '../../src/core/layout/layout';
import { parseLayout } from '../../src/core/layout/spec';

const MAGIC = Buffer.from('\0TRIO');

const PARTS = [IDS, FREQUENCIES, POSITIONS];

export type TrioList = Record<'values' | 'frequencies' | 'positions', number[]>;

/** The ids follow the magic in `.trio`, the frequencies are in `.tf`, and the positions are gzipped in `.where`. */
export function trioFiles(stem: string, lists: TrioList[]): Record<string, Uint8Array> {
  const records = (part: keyof TrioList) =>
    Buffer.from(lists.flatMap((list) => [list[part].length, ...list[part]]));
  return {
    [`${stem}.trio`]: Buffer.concat([MAGIC, records('values')]),
    [`${stem}.tf`]: records('frequencies'),
    [`${stem}.where`]: gzipSync(records('positions')),
  };
}

/** A record is a count and that many values, a byte each. */
function recordsOf({ source }: RegionSource, start: number) {
  const bytes = readBytes(source, 0, source.length);
  const streams = [];
  for (let at = start; at < bytes.length; at += 1 + bytes[at]) {
    const extent = { offset: at + 1, count: bytes[at], bitLength: 8 * bytes[at] };
    streams.push(rawStream(parseLayout('plain:width=8'), source, extent));
  }
  return streams;
}

const TRIO_FORMAT: Format = {
  id: 'trio',
  siblings: ['tf', 'where'],
  open(input) {
    if (!MAGIC.equals(readBytes(input.source, 0, MAGIC.length))) return undefined;
    const frequencies = findCompanion(input, 'tf')!;
    const packed = findCompanion(input, 'where')!;
    const inflated = memorySource(gunzipSync(readBytes(packed.source, 0, packed.source.length)));
    const positions = { path: packed.path, source: inflated, isDecompressed: true };
    const streams = {
      values: recordsOf(input, MAGIC.length),
      frequencies: recordsOf(frequencies, 0),
      positions: recordsOf(positions, 0),
    };
    return {
      format: 'trio',
      title: 'Trio',
      listCount: streams.values.length,
      parts: PARTS,
      diagnostics: [],
      nameOf: (list) => `term${list}`,
      pathOf: (list) => ['segment', 'body', `term${list}`],
      streamOf: (list, part) => streams[part as keyof TrioList][list],
      regions: () => [
        ...divide({ source: input.source }, [
          ['magic', MAGIC.length],
          ['ids', Infinity, [IDS]],
        ]),
        ...divide(frequencies, [['frequencies', Infinity, [FREQUENCIES]]]),
        ...divide(packed, [['gzip', Infinity]]),
        ...divide(positions, [['positions', Infinity, [POSITIONS]]]),
      ],
    };
  },
};

/** Returns a function that takes the format out again. */
export function registerTrio(): () => void {
  const formats = FORMATS as Format[];
  formats.unshift(TRIO_FORMAT);
  return () => void formats.shift();
}
