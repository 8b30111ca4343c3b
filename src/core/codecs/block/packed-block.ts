import type { BitOrder, Span } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import { MAX_STEP_VALUES } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { roundUp } from '../../integers';
import { LANES, type LaneFields, VECTOR_BITS, loadBlock, unpackLanes, unpackLsb, unpackMsb } from './unpack';

export const MAX_WIDTH = 32;

/**
 * How up to 256 numbers of one width, 0 to 32 bits, lie in a block. In one lane they follow each other.
 * In four, lane j takes numbers j, j + 4, j + 8 … and is made of word j of each 16-byte vector:
 *
 *     vector 0   [ 0 4 8 … ] [ 1 5 9 … ] [ 2 6 10 … ] [ 3 7 11 … ]
 *     vector 1   [ …       ] [ …       ] [ …        ] [ …        ]     a field may straddle two vectors
 */
export interface BlockShape extends LaneFields {
  readonly lanes: 1 | 4;
  /** Lowest bit first unless stated. Four lanes always are. */
  readonly order?: BitOrder;
  /** The block is padded to a multiple of this many bits; four lanes fill whole vectors at least. */
  readonly align?: number;
}

/** Says more of the number in a slot than that it is a value. */
export type SlotNote = (slot: number, stored: number) => Note;

const scratchNumbers = new Float64Array(MAX_STEP_VALUES);

function startOf({ width, starts }: BlockShape, row: number): number {
  return starts ? starts[row] : row * width;
}

export function blockBits(shape: BlockShape, count: number): number {
  if (count === 0) return 0;
  const laneBits = startOf(shape, Math.ceil(count / shape.lanes) - 1) + shape.width;
  if (shape.lanes === 1) return roundUp(laneBits, shape.align ?? 1);
  return roundUp(laneBits * LANES, shape.align ?? VECTOR_BITS);
}

/** The width of the largest of `numbers[from..to)`, which all fit 32 bits. */
export function widthOf(numbers: Float64Array, from = 0, to = numbers.length): number {
  let union = 0;
  for (let index = from; index < to; index++) union |= numbers[index];
  return 32 - Math.clz32(union);
}

/** Throws unless a stored width suits 32-bit values. */
export function checkWidth(width: number, span: Span): void {
  if (width <= MAX_WIDTH) return;
  throw new Damage({
    kind: 'header',
    message: 'A stored width is more than any value needs.',
    expected: `at most ${MAX_WIDTH} bits`,
    found: `${width} bits`,
    span,
  });
}

/** Writes the low `shape.width` bits of each number. `out` must have the shape's bit order. */
export function writeBlock(out: BitWriter, numbers: Float64Array, shape: BlockShape): void {
  const { width } = shape;
  if (width === 0) return;
  const bits = blockBits(shape, numbers.length);
  const excess = 32 - width;
  if (shape.lanes === 1) {
    for (let slot = 0; slot < numbers.length; slot++) out.write((numbers[slot] << excess) >>> excess, width);
    out.writeRun(0, bits - numbers.length * width);
    return;
  }
  const words = Array<number>(bits / 32).fill(0);
  for (let slot = 0; slot < numbers.length; slot++) {
    const field = (numbers[slot] << excess) >>> excess;
    const bit = startOf(shape, slot >>> 2);
    const word = (bit >>> 5) * LANES + (slot & 3);
    words[word] |= field << (bit & 31);
    if ((bit & 31) + width > 32) words[word + LANES] |= field >>> (32 - (bit & 31));
  }
  for (const word of words) out.word(word >>> 0, 4);
}

/** A block of packed numbers at a known place. Under a packing that swaps, it must fill whole 32-bit words. */
export class PackedBlock {
  /** Whether `read` met a one among the bits that no slot covers. */
  hasStrayBits = false;
  private readonly start: number;
  private readonly bits: number;

  /** The block starts at the reader's position, a byte boundary for four lanes. Throws if it is cut short. */
  constructor(
    private readonly r: Reader,
    private readonly shape: BlockShape,
    private readonly count: number,
  ) {
    this.start = r.position;
    this.bits = blockBits(shape, count);
    r.need(this.bits, 'a block');
  }

  /** Reads the numbers without emitting them, and moves past the block. They are valid until the next call. */
  read(lane?: string, noteOf?: SlotNote): Float64Array {
    const { r, count, shape } = this;
    const numbers = scratchNumbers;
    if (shape.width === 0) {
      numbers.fill(0, 0, count);
      const meaning = 'slots of width 0 take no bits, and each holds 0';
      if (count > 0)
        r.explain?.field(this.span(0, 0), 'slots', {
          role: 'free',
          label: 'no bits',
          meaning,
          governs: count,
          lane,
        });
    } else if (r.explain) {
      for (let slot = 0; slot < count; slot++) {
        const place = { owner: slot, lane: this.laneName(slot % shape.lanes) ?? lane };
        numbers[slot] = r.gather(this.spansOf(slot), `slot ${slot}`, (stored) => ({
          ...noteOf?.(slot, stored),
          ...place,
        }));
      }
    } else {
      this.unpack(numbers);
    }
    if (this.bits > count * shape.width) this.checkSpareBits(lane);
    r.position = this.start + this.bits;
    return numbers;
  }

  spansOf(slot: number): Span[] {
    const { shape } = this;
    const from = startOf(shape, Math.floor(slot / shape.lanes));
    return this.laneSpans(slot % shape.lanes, from, from + shape.width);
  }

  private unpack(data: Float64Array): void {
    const { shape, count } = this;
    const firstBit = this.start % 8;
    const bytes = Math.ceil((firstBit + this.bits) / 8);
    const view = loadBlock(this.r.raw.source, (this.start - firstBit) / 8, bytes);
    if (this.r.raw.packing.swap === 4)
      for (let at = 0; at < bytes; at += 4) view.setInt32(at, view.getInt32(at), true);
    if (shape.lanes === LANES) unpackLanes(view, 0, shape, { data, at: 0, count });
    else if (shape.order === 'msb') unpackMsb(view, firstBit, shape.width, { data, at: 0, count });
    else unpackLsb(view, firstBit, shape.width, { data, at: 0, count });
  }

  /** Goes through the holes between the fields of each lane, and the bits after its last field. */
  private checkSpareBits(plainLane: string | undefined): void {
    const { shape } = this;
    for (let lane = 0; lane < shape.lanes; lane++) {
      const rows = Math.ceil((this.count - lane) / shape.lanes);
      let used = shape.starts ? 0 : rows * shape.width;
      for (let row = shape.starts ? 0 : rows; row <= rows; row++) {
        const next = row < rows ? startOf(shape, row) : this.bits / shape.lanes;
        for (const span of this.laneSpans(lane, used, next)) {
          const isZero = this.r.raw.at(span).countOnes(span.length) === 0;
          this.hasStrayBits ||= !isZero;
          if (span.length > 0)
            this.r.notePadding(span, isZero, 'spare bits', this.laneName(lane) ?? plainLane);
        }
        used = next + shape.width;
      }
    }
  }

  /** The bits `[from, to)` of a lane, cut where they pass from one vector to the next. */
  private laneSpans(lane: number, from: number, to: number): Span[] {
    if (this.shape.lanes === 1) return [this.span(from, to - from)];
    const spans: Span[] = [];
    for (let bit = from; bit < to;) {
      const length = Math.min(to - bit, 32 - (bit & 31));
      spans.push(this.span((bit >>> 5) * VECTOR_BITS + lane * 32 + (bit & 31), length));
      bit += length;
    }
    return spans;
  }

  private laneName(lane: number): string | undefined {
    return this.shape.lanes === 1 ? undefined : `lane ${lane}`;
  }

  private span(offset: number, length: number): Span {
    const order = this.shape.lanes === 1 ? (this.shape.order ?? 'lsb') : 'lsb';
    return { ...this.r.span(this.start + offset, length), order };
  }
}
