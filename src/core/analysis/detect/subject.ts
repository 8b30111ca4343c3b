import { BitReader } from '../../bits/reader';
import { type ByteSource, readBytes } from '../../bits/source';
import { MSB_FIRST } from '../../bits/span';
import { unlessDamaged } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import { type Frame, readFrameCount } from '../../layout/frame';
import type { Variation } from './dialects';
import { rateAsPlainBytes } from './plausibility';

export const HEADER_RARITIES: readonly [Frame['header'], number][] = [
  ['u32', 1],
  ['u32be', 2],
  ['u64', 2],
  ['varint', 3],
];
const STRETCH_BYTES = 1024;
const SAMPLED_SHARES = [1 / 8, 3 / 8, 5 / 8, 7 / 8];
const METERED_PAGE_BYTES = 1 << 10;

/** Thrown through a decoder that reads more of a large file than a guess is worth. */
export class OverBudget extends Error {}

/** The most bytes that a reader may touch, which its owner may raise. */
export interface Meter {
  bytes: number;
}

/** The bits whose layout is sought: from byte `offset` of the source up to bit `end`. */
export class Subject {
  private readonly plainRates = new Map<number, number>();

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

  /** The plain rate near a byte: the cost per bit of describing the bytes by their frequencies, with no layout. */
  private plainRateAt(place: number): number {
    const stretch = Math.floor(Math.max(0, Math.min(place, this.bytes - STRETCH_BYTES)) / STRETCH_BYTES);
    const rate =
      this.plainRates.get(stretch) ??
      rateAsPlainBytes(this.after(stretch * STRETCH_BYTES).head(STRETCH_BYTES));
    this.plainRates.set(stretch, rate);
    return rate;
  }

  /** The plain rate of the bytes `[from, to)`, from a few samples. */
  plainRate(from = 0, to = this.bytes): number {
    const rates = SAMPLED_SHARES.map((share) => this.plainRateAt(from + share * (to - from)));
    return rates.reduce((sum, rate) => sum + rate) / rates.length;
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
