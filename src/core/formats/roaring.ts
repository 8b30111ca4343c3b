import { BitReader } from '../bits/reader';
import { sliceSource } from '../bits/pieces';
import type { ByteSource } from '../bits/source';
import { COOKIE, RUNS_COOKIE } from '../codecs/set/roaring';
import { CHUNK_VALUES } from '../codecs/set/keyed-groups';
import { MAX_UINT32, roundUp } from '../integers';
import type { Format } from './format';
import { rawFile } from './raw';

/** Enough keys in order to tell Roaring from other bytes that begin with its 16-bit cookie. */
const KEYS_TO_RECOGNISE = 64;
const FIRST_BITMAP_AT = 12;

/** The layout of bytes that begin as portable Roaring does. They may be cut short. */
function specOf(source: ByteSource): string | undefined {
  const reader = new BitReader(source);
  if (source.length < 8) return undefined;
  const cookie = reader.word(4);
  if (cookie === COOKIE) return reader.word(4) <= CHUNK_VALUES ? 'roaring' : undefined;
  if (cookie % 2 ** 16 !== RUNS_COOKIE) return undefined;

  const containers = Math.floor(cookie / 2 ** 16) + 1;
  const flags = roundUp(containers, 8);
  if (reader.remaining < flags + 32) return undefined;
  reader.skip(flags);
  const keys = Math.min(containers, KEYS_TO_RECOGNISE, Math.floor(reader.remaining / 32));
  for (let number = 0, previous = -1; number < keys; number++) {
    const key = reader.word(4) % 2 ** 16;
    if (key <= previous) return undefined;
    previous = key;
  }
  return 'roaring:runs=on';
}

/** The 64-bit form has no cookie of its own: a count of buckets and a key stand before that of its first bitmap. */
function specOf64(source: ByteSource): string | undefined {
  if (source.length < FIRST_BITMAP_AT) return undefined;
  const buckets = new BitReader(source).word(8);
  if (buckets === 0 || buckets > MAX_UINT32) return undefined;
  return specOf(sliceSource(source, FIRST_BITMAP_AT))?.replace('roaring', 'roaring64');
}

/** A file of one serialized bitmap, as the Roaring libraries of all languages exchange it. */
function bitmapFormat(id: string, title: string, specOfSource: typeof specOf): Format {
  return {
    id,
    open({ source }) {
      const spec = specOfSource(source);
      return spec === undefined
        ? undefined
        : { ...rawFile(source, { spec }), format: id, title, isRaw: false };
    },
  };
}

export const ROARING_FORMAT = bitmapFormat('roaring', 'Roaring bitmap, portable format', specOf);
export const ROARING64_FORMAT = bitmapFormat('roaring64', '64-bit Roaring bitmap, portable format', specOf64);
