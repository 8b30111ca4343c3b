import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import type { Span } from '../../bits/span';
import type { Payload } from '../../formats/format';
import type { Work } from '../../work';

const CHUNK_BITS = 24;
const CHUNKS_PER_YIELD = 2 ** 16;
/** Differing bits with fewer equal ones than this between them are one hunk. */
const JOINING_BITS = 8;

/** Bits that differ, at the same distance into both payloads. The span of a side that has ended is empty. */
export interface BitHunk {
  readonly left: Span;
  readonly right: Span;
}

export interface PayloadBits {
  readonly source: ByteSource;
  readonly payloads: readonly Payload[];
}

/** The first `limit` hunks of differing bits, payload by payload. */
export function* differingBits(left: PayloadBits, right: PayloadBits, limit: number): Work<BitHunk[]> {
  const hunks: BitHunk[] = [];
  const count = Math.max(left.payloads.length, right.payloads.length);
  for (let number = 0; number < count && hunks.length < limit; number++) {
    const readers = [left, right].map((side) => readerOf(side, number));
    const starts = readers.map(({ position }) => position);
    const lengths = readers.map(({ remaining }) => remaining);
    for (const { from, to } of yield* differingRanges(readers[0], readers[1], limit - hunks.length)) {
      const [leftSpan, rightSpan] = readers.map((reader, side) =>
        reader.span(starts[side] + from, Math.min(to, lengths[side]) - from),
      );
      hunks.push({ left: leftSpan, right: rightSpan });
    }
  }
  return hunks;
}

function readerOf({ source, payloads }: PayloadBits, number: number): BitReader {
  const payload = payloads.at(number);
  const end = payloads.at(-1)?.end ?? 0;
  if (!payload) return new BitReader(source, end, end);
  return new BitReader(source, payload.start, payload.end, { order: payload.order, swap: 1 });
}

function* differingRanges(
  left: BitReader,
  right: BitReader,
  limit: number,
): Work<{ from: number; to: number }[]> {
  const ranges: { from: number; to: number }[] = [];
  const note = (from: number, to: number): void => {
    const latest = ranges.at(-1);
    if (latest && from - latest.to < JOINING_BITS) latest.to = to;
    else ranges.push({ from, to });
  };
  const shared = Math.min(left.remaining, right.remaining);
  // Read both sides in the left one's bit order, so that equal chunks mean equal bytes.
  const alike = new BitReader(right.source, right.position, right.end, left.packing);
  for (let at = 0, chunks = 1; at < shared && ranges.length <= limit; at += CHUNK_BITS, chunks++) {
    const width = Math.min(CHUNK_BITS, shared - at);
    const difference = left.read(width) ^ alike.read(width);
    for (let bit = 0; difference !== 0 && bit < width; bit++) {
      const shift = left.packing.order === 'msb' ? width - 1 - bit : bit;
      if ((difference >>> shift) & 1) note(at + bit, at + bit + 1);
    }
    // A caller that asks for one hunk needs only its start.
    if (limit === 1 && ranges.length > 0) return ranges.slice(0, 1);
    if (chunks % CHUNKS_PER_YIELD === 0) yield at / shared;
  }
  const rest = left.remaining > alike.remaining ? left : alike;
  if (ranges.length <= limit && !isLastBytePadding(rest)) note(shared, shared + rest.remaining);
  return ranges.slice(0, limit);
}

/** A container knows a payload's length to the bit, and a raw stream only to the byte. */
function isLastBytePadding(rest: BitReader): boolean {
  return (
    rest.remaining === 0 ||
    (rest.remaining < 8 && rest.end % 8 === 0 && rest.fork().read(rest.remaining) === 0)
  );
}
