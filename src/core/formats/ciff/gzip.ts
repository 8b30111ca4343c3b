import { Gunzip } from 'fflate';
import { BitReader } from '../../bits/reader';
import { joinSources } from '../../bits/pieces';
import { type ByteSource, memorySource, readBytes } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { mismatch } from '../../codecs/shared/mismatch';
import type { Problem } from '../../decode/diagnostic';
import { InputError, messageOf } from '../../errors';
import { formatHex, formatSize } from '../../wording';
import { checksumOf } from '../container/head';

/** A gzip stream has no random access, so it is inflated into memory, which takes about a second for this much. */
export const MAX_INFLATED_BYTES = 128_000_000;
/** Deflate can expand a chunk a thousandfold, so small ones keep the limit meaningful. */
const CHUNK_BYTES = 1 << 14;
/** A cut file ends in arbitrary bytes where its size should be. A size is believed up to this ratio. */
const LIKELY_RATIO = 16;
const TRAILER_BYTES = 8;

export interface Inflated {
  readonly source: ByteSource;
  /** Why there is no more, if that is not the proper end. */
  readonly failure: string | undefined;
  readonly members: number;
}

export function isGzip(source: ByteSource): boolean {
  const [first, second, method] = readBytes(source, 0, 3);
  return first === 0x1f && second === 0x8b && method === 8;
}

/** Inflates until more than `enough` bytes are out, reading no more than a stream of that size can need. */
export function inflateStart(packed: ByteSource, enough: number): Inflated {
  const pieces: ByteSource[] = [];
  let length = 0;
  let members = 1;
  let failure: string | undefined;
  const gunzip = new Gunzip((bytes) => {
    pieces.push(memorySource(bytes));
    length += bytes.length;
  });
  gunzip.onmember = (): void => void members++;
  const stop = Math.min(packed.length, 2 * enough);
  try {
    for (let offset = 0; offset < stop && length <= enough; offset += CHUNK_BYTES) {
      gunzip.push(readBytes(packed, offset, CHUNK_BYTES));
    }
    // Only this last call tells a stream that is cut from one that is complete.
    if (length <= enough) gunzip.push(new Uint8Array(0), true);
  } catch (error) {
    failure = messageOf(error);
  }
  return { source: joinSources(pieces), failure, members };
}

export function inflateWhole(packed: ByteSource, limit = MAX_INFLATED_BYTES): Inflated {
  const stated = trailerOf(packed).size;
  const isTooLarge = packed.length > limit || (stated > limit && stated <= packed.length * LIKELY_RATIO);
  const inflated = isTooLarge ? undefined : inflateStart(packed, limit);
  if (inflated && inflated.source.length <= limit) return inflated;
  throw new InputError(
    `This gzipped CIFF file inflates to more than the limit of ${formatSize(limit)}. Unpack it with gunzip: a plain CIFF file may have any size.`,
  );
}

function trailerOf(packed: ByteSource): { checksum: number; size: number } {
  const reader = new BitReader(packed, (packed.length - TRAILER_BYTES) * 8);
  return { checksum: reader.word(4), size: reader.word(4) };
}

/** Places are those of the inflated bytes, as everywhere in the file. */
export function problemsOfGzip(packed: ByteSource, { source, failure, members }: Inflated): Problem[] {
  const end = byteSpan(source.length, 0);
  if (failure !== undefined) {
    const message = 'The gzip stream is cut short or damaged. What could be inflated is shown.';
    return [mismatch('truncated', message, { expected: 'more compressed data', found: failure }, end)];
  }
  // The trailer covers the last member alone.
  if (members > 1) return [];
  const expected = formatHex(trailerOf(packed).checksum, 8);
  const found = formatHex(checksumOf(source), 8);
  const message = 'The inflated bytes do not have the CRC-32 that the gzip stream ends with.';
  return expected === found ? [] : [mismatch('checksum', message, { expected, found }, end)];
}
