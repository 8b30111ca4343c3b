import { createRequire } from 'node:module';
import { type Contender, type EncodedList, checkedContender } from './contender';
import type { PeerPaths } from './install-peers';

type Encode = (ids: Uint32Array, output: Uint32Array) => EncodedList;

const load = createRequire(__filename);

export function npmContenders(lists: Uint32Array[], paths: PeerPaths): Contender[] {
  const output = new Uint32Array(Math.max(...lists.map(({ length }) => length)));
  const peers = { varint, fastintcompression, roaring };
  return (['varint', 'fastintcompression', 'roaring'] as const).flatMap((name) => {
    const folder = paths[name];
    if (!folder) return [];
    const encode = peers[name](folder);
    return checkedContender(
      `npm ${name}`,
      lists.map((ids) => encode(ids, output)),
    );
  });
}

/** Each gap less one, which is what a container stores. */
function gapsOf(ids: Uint32Array): Uint32Array {
  return ids.map((id, index) => (index === 0 ? id : id - ids[index - 1] - 1));
}

function varint(folder: string): Encode {
  const { encode, decode } = load(folder);
  return (ids, output) => {
    const gaps = gapsOf(ids);
    const bytes = Uint8Array.from([...gaps].flatMap((gap) => encode(gap)));
    return {
      bits: bytes.length * 8,
      expected: gaps,
      decode() {
        for (let index = 0, at = 0; index < gaps.length; index++, at += decode.bytes)
          output[index] = decode(bytes, at);
        return output;
      },
    };
  };
}

/** It can only decode into a plain array of its own. */
function fastintcompression(folder: string): Encode {
  const { compress, uncompress } = load(folder);
  return (ids) => {
    const gaps = gapsOf(ids);
    const buffer: ArrayBuffer = compress(gaps);
    return { bits: buffer.byteLength * 8, expected: gaps, decode: () => uncompress(buffer) };
  };
}

function roaring(folder: string): Encode {
  const { RoaringBitmap32 } = load(folder);
  return (ids, output) => {
    const bitmap = new RoaringBitmap32(ids);
    bitmap.runOptimize();
    const bytes: Uint8Array = bitmap.serialize('portable');
    return {
      bits: bytes.length * 8,
      expected: ids,
      decode: () => RoaringBitmap32.deserialize(bytes, 'portable').toUint32Array(output),
    };
  };
}
