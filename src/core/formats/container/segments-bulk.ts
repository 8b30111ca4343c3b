import { type ByteSource, readBytes } from '../../bits/source';
import type { Sink } from '../../decode/sink';
import { frameOf } from '../../layout/layout';
import { decodeBare } from '../../layout/short';
import type { Layout } from '../../layout/spec';
import { checksumOfBytes } from './head';

const MAX_SEGMENT_BYTES = 2 ** 14;
const CHECKSUM_BYTES = 4;
/** Four bytes of a varint hold any number in the header of so short a segment. */
const MAX_SHIFT = 21;

/** Where `takeVarint` reads next. */
let next = 0;

/** −1 for a varint that is too long. */
function takeVarint(bytes: Uint8Array, end: number): number {
  for (let number = 0, shift = 0; shift <= MAX_SHIFT && next < end; shift += 7) {
    const byte = bytes[next++];
    number |= (byte & 0x7f) << shift;
    if (byte < 0x80) return number;
  }
  return -1;
}

/**
 * A list that is one short segment without a base, as most lists of an index are. Reading its bookkeeping field by
 * field costs more than its values do, so this takes it in one go. `SEGMENTS` reads any other list.
 */
export class LoneSegment {
  private constructor(
    private readonly source: ByteSource,
    /** The segment lies in `bytes` from `first` on, and its checksum at `checksumAt`. */
    private readonly bytes: Uint8Array,
    private readonly first: number,
    private readonly checksumAt: number,
    private readonly layout: Layout,
    private readonly count: number,
    /** The bit of the file at which its values start. */
    private readonly payload: number,
    readonly bitLength: number,
  ) {}

  static at(
    source: ByteSource,
    { start, end, count }: { start: number; end: number; count: number },
    layoutOf: (number: number) => Layout | string,
  ): LoneSegment | undefined {
    if (end - start > MAX_SEGMENT_BYTES || end - start <= CHECKSUM_BYTES || end > source.length)
      return undefined;
    const page = source.page(start);
    const isInPage = end <= page.start + page.bytes.length;
    const bytes = isInPage ? page.bytes : readBytes(source, start, end - start);
    const first = (next = isInPage ? start - page.start : 0);
    const checksumAt = first + end - start - CHECKSUM_BYTES;

    const layoutNumber = takeVarint(bytes, checksumAt);
    if (layoutNumber < 0 || takeVarint(bytes, checksumAt) !== count || takeVarint(bytes, checksumAt) !== 0)
      return undefined;
    const bitLength = takeVarint(bytes, checksumAt);
    if (bitLength < 0 || next + ((bitLength + 7) >>> 3) !== checksumAt) return undefined;
    const payload = (start + next - first) * 8;
    const layout = layoutOf(layoutNumber);
    if (typeof layout === 'string') return undefined;
    return new LoneSegment(source, bytes, first, checksumAt, layout, count, payload, bitLength);
  }

  get spec(): string {
    return this.layout.spec;
  }

  /** Returns false where there is anything to report. */
  decode(out: Sink): boolean {
    const { bytes, checksumAt: at, layout, payload, bitLength } = this;
    const spareBits = -bitLength & 7;
    const isLsb = spareBits > 0 && frameOf(layout).packing.order === 'lsb';
    const spare = isLsb ? bytes[at - 1] >>> (8 - spareBits) : bytes[at - 1] & ((1 << spareBits) - 1);
    const stored = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    return (
      spare === 0 &&
      stored >>> 0 === checksumOfBytes(bytes.subarray(this.first, at)) &&
      decodeBare(layout, this.source, payload, payload + bitLength, this.count, out)
    );
  }
}
