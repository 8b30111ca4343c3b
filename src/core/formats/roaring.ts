import { BitReader } from '../bits/reader';
import type { ByteSource } from '../bits/source';
import { COOKIE, RUNS_COOKIE } from '../codecs/set/roaring';
import { CHUNK_VALUES } from '../codecs/set/keyed-groups';
import { roundUp } from '../integers';
import type { Format } from './format';
import { rawFile } from './raw';

/** Enough keys in order to tell Roaring from other bytes that begin with its 16-bit cookie. */
const KEYS_TO_RECOGNISE = 64;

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

/** A file of one serialized bitmap, as the Roaring libraries of all languages exchange it. */
export const ROARING_FORMAT: Format = {
  id: 'roaring',
  open({ source }) {
    const spec = specOf(source);
    if (spec === undefined) return undefined;
    return {
      ...rawFile(source, { spec }),
      format: 'roaring',
      title: 'Roaring bitmap, portable format',
      isRaw: false,
    };
  },
};
