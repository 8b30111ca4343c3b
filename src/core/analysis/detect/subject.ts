import { BitReader } from '../../bits/reader';
import { type ByteSource, readBytes } from '../../bits/source';
import { MSB_FIRST } from '../../bits/span';
import { unlessDamaged } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import { type Frame, readFrameCount } from '../../layout/frame';
import type { Variation } from './dialects';

export const HEADER_RARITIES: readonly [Frame['header'], number][] = [
  ['u32', 1],
  ['u32be', 2],
  ['u64', 2],
  ['varint', 3],
];
const METERED_PAGE_BYTES = 1 << 10;

/** Thrown through a decoder that reads more of a large file than a guess is worth. */
export class OverBudget extends Error {}

/** The most bytes that a reader may touch, which its owner may raise. */
export interface Meter {
  bytes: number;
}

/** The bits whose layout is sought: from byte `offset` of the source up to bit `end`. */
export class Subject {
  constructor(
    readonly source: ByteSource,
    readonly offset: number,
    readonly end: number,
  ) {}

  get bits(): number {
    return this.end - this.offset * 8;
  }

  get bytes(): number {
    return Math.ceil(this.bits / 8);
  }

  head(length: number): Uint8Array {
    return readBytes(this.source, this.offset, Math.min(length, this.bytes));
  }

  get endsInZero(): boolean {
    return readBytes(this.source, this.offset + this.bytes - 1, 1)[0] === 0;
  }

  after(bytes: number): Subject {
    return new Subject(this.source, this.offset + bytes, this.end);
  }

  reader(meter?: Meter): BitReader {
    const source = meter ? metered(this.source, meter) : this.source;
    return new BitReader(source, this.offset * 8, this.end);
  }

  /** The count headers under which the first bytes give a count that passes `accept`. */
  headers(accept: (count: number) => boolean): Variation[] {
    return HEADER_RARITIES.filter(([header]) => {
      const frame = { header, pad: 1, word: 8, packing: MSB_FIRST };
      const count = unlessDamaged(() => readFrameCount(Reader.over(this.reader()), frame));
      return count !== undefined && accept(count);
    }).map(([header, rarity]) => ({ changes: { header }, rarity }));
  }
}

function metered(source: ByteSource, meter: Meter): ByteSource {
  const touched = new Set<number>();
  return {
    length: source.length,
    page(offset) {
      const first = offset - (offset % METERED_PAGE_BYTES);
      if (touched.add(first).size * METERED_PAGE_BYTES > meter.bytes) throw new OverBudget();
      const { start, bytes } = source.page(offset);
      const from = Math.max(start, first);
      return { start: from, bytes: bytes.subarray(from - start, first + METERED_PAGE_BYTES - start) };
    },
  };
}
