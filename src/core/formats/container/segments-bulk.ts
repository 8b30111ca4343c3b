import { type ByteSource, readBytes } from '../../bits/source';
import type { Layout } from '../../layout/spec';
import { checksumOfBytes } from './head';

const MAX_SEGMENT_BYTES = 2 ** 14;
const CHECKSUM_BYTES = 4;
/** Four bytes of a varint hold any number in the header of so short a segment. */
const MAX_SHIFT = 21;

/** A list that is one sound segment without a base. `payload` is the bit of the file at which its values start. */
export interface LoneSegment {
  readonly layout: Layout;
  readonly payload: number;
  readonly bitLength: number;
}

/**
 * Most lists of an index are one short segment, and reading its bookkeeping field by field costs more than its
 * values do. This takes it in one go, and returns undefined for any other list, which `SEGMENTS` then reads.
 */
export function loneSegmentAt(
  source: ByteSource,
  { start, end, count }: { start: number; end: number; count: number },
  layoutOf: (number: number) => Layout | string,
): LoneSegment | undefined {
  if (end - start > MAX_SEGMENT_BYTES || end - start <= CHECKSUM_BYTES || end > source.length)
    return undefined;
  const page = source.page(start);
  const isInPage = end <= page.start + page.bytes.length;
  const bytes = isInPage ? page.bytes : readBytes(source, start, end - start);
  const first = isInPage ? start - page.start : 0;
  const checksumAt = first + end - start - CHECKSUM_BYTES;

  let at = first;
  const varint = (): number => {
    for (let number = 0, shift = 0; shift <= MAX_SHIFT && at < checksumAt; shift += 7) {
      const byte = bytes[at++];
      number |= (byte & 0x7f) << shift;
      if (byte < 0x80) return number;
    }
    return -1;
  };
  const layoutNumber = varint();
  if (layoutNumber < 0 || varint() !== count || varint() !== 0) return undefined;
  const bitLength = varint();
  const layout = layoutOf(layoutNumber);
  if (typeof layout === 'string' || bitLength < 0 || at + ((bitLength + 7) >>> 3) !== checksumAt)
    return undefined;

  const spareBits = -bitLength & 7;
  const isLsb = spareBits > 0 && layout.codec.packing?.(layout.options).order === 'lsb';
  const spare = isLsb
    ? bytes[checksumAt - 1] >>> (8 - spareBits)
    : bytes[checksumAt - 1] & ((1 << spareBits) - 1);
  const stored =
    bytes[checksumAt] |
    (bytes[checksumAt + 1] << 8) |
    (bytes[checksumAt + 2] << 16) |
    (bytes[checksumAt + 3] << 24);
  if (spare !== 0 || stored >>> 0 !== checksumOfBytes(bytes.subarray(first, checksumAt))) return undefined;
  return { layout, payload: (start + at - first) * 8, bitLength };
}
