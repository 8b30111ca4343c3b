import type { BitReader } from '../../bits/reader';
import type { Batch } from '../../decode/batch';
import { Reader } from '../../decode/reader';
import { Sink } from '../../decode/sink';
import { powerOfTwo } from '../../integers';
import { type UnpackTarget, READ_AHEAD, unpackLsb, unpackMsb } from '../block/unpack';
import { PageBits, MAX_PAGE_READ } from '../shared/page-bits';
import { lastPassing } from '../shared/directory-cursor';
import { ONES_OVERRUN, findOnes } from '../shared/find-ones';
import type { Place } from './bit-array';
import { SAFE_RUN_BITS } from './elias-fano-zeros';
import { type EliasFanoShape, type EliasFanoState, leastGapOf } from './elias-fano-shape';

const MAX_BATCH_VALUES = 2 ** 12;

/** For each value of the batch being decoded, how far its one lies from the batch's start. */
const onePositions = new Float64Array(MAX_BATCH_VALUES + ONES_OVERRUN);

/** The zeros between the batch's start and the one of its value number `taken`. */
function zerosBefore(taken: number): number {
  return onePositions[taken] - taken;
}

export function bulkEliasFano(batch: Batch, state: EliasFanoState): void {
  const { shape } = state;
  const { reader, index } = batch;
  if (index < state.bulkFrom) return;
  const from = { position: reader.position - shape.high.start, ones: index };
  const buckets = new Buckets(reader, shape, from);
  const count = buckets.decode(batch, Number(state.floor));
  if (count === 0) return;
  if (!buckets.agreesWithSamples(count)) {
    state.bulkFrom = index + count;
    return;
  }
  batch.position = (batch.position + buckets.placeAfter(count).position - from.position) | 0;
  batch.filled = (batch.filled + count) | 0;
  state.low.position += count * shape.lowWidth;
  state.last = batch.data[batch.filled - 1];
  state.floor = state.last + leastGapOf(shape);
}

/** The whole buckets from one place on. They are valid until the next are decoded. */
class Buckets {
  constructor(
    private readonly reader: BitReader,
    private readonly shape: EliasFanoShape,
    private readonly from: Place,
  ) {}

  /**
   * Writes whole buckets into the batch, and returns the number of their values. It stops before
   * a value below `floor` or out of order, and before a run that `unit` would point out.
   */
  decode({ data, filled, stop }: Batch, floor: number): number {
    const limit = stop - filled;
    const { high, lowWidth, lowStart, base } = this.shape;
    if (lowWidth > MAX_PAGE_READ || base + (high.length + 1) * powerOfTwo(lowWidth) > 2 ** 52) return 0;
    const low = new PageBits(this.reader, lowStart + this.from.ones * lowWidth);
    const lowBits = Math.min(low.length, (low.view.byteLength - READ_AHEAD) * 8 - low.first);
    const wanted = Math.min(limit, MAX_BATCH_VALUES, lowWidth === 0 ? limit : lowBits / lowWidth) | 0;
    if (wanted <= 0) return 0;
    const found = this.findHighOnes(wanted);
    const slots = { data, at: filled, count: found };
    if (lowWidth === 0) slots.data.fill(0, slots.at, slots.at + found);
    else (low.isMsbFirst ? unpackMsb : unpackLsb)(low.view, low.first, lowWidth | 0, slots);
    let count = this.join(slots, floor);
    // The last bucket read may hold more values, so it is left to `unit`.
    const openBucket = zerosBefore(Math.max(0, count - 1));
    while (count > 0 && zerosBefore(count - 1) === openBucket) count--;
    return count;
  }

  /** Just past the zero that closes the bucket of the last of `count` values. */
  placeAfter(count: number): Place {
    return {
      position: this.from.position + count + zerosBefore(count - 1) + 1,
      ones: this.from.ones + count,
    };
  }

  agreesWithSamples(count: number): boolean {
    const { ones, zeros } = this.shape.high;
    if (!ones && !zeros) return true;
    const { from } = this;
    const to = this.placeAfter(count);
    const firstZero = from.position - from.ones;
    const onesBefore = (zero: number): number =>
      from.ones + lastPassing(0, count, (taken) => firstZero + zerosBefore(taken - 1) <= zero);
    const out = new Sink();
    const r = Reader.over(this.reader, out);
    ones?.check(r, from.ones, to.ones, (one) => one + firstZero + zerosBefore(one - from.ones));
    zeros?.check(r, firstZero, to.position - to.ones, (zero) => zero + onesBefore(zero));
    return out.diagnostics.length === 0;
  }

  private findHighOnes(wanted: number): number {
    const { start, length } = this.shape.high;
    const high = new PageBits(this.reader, start + this.from.position);
    const bits = Math.min(high.length, length - this.from.position);
    const search = { from: high.first, length: bits, base: 0, wanted };
    return Math.min(wanted, findOnes(high, search, onePositions, 0)) | 0;
  }

  /** Turns low bits into values, in place, and returns how many are sound. */
  private join({ data, at, count }: UnpackTarget, floor: number): number {
    const { shape, from } = this;
    const scale = powerOfTwo(shape.lowWidth);
    const slope = shape.order === 'less-index' ? 1 : 0;
    const leastGap = leastGapOf(shape);
    const longestStride = shape.notesLongRuns ? SAFE_RUN_BITS + 1 : Infinity;
    const positions = onePositions;
    // A position counts the ones before it as well as the zeros, so the base drops by a bucket at each value.
    const drop = scale - slope;
    let base = shape.base + slope * from.ones + (from.position - from.ones - shape.guard) * scale;
    let least = Math.max(shape.base, floor);
    // The zero that closed the bucket before the batch belongs to the first run.
    let previous = -2;
    for (let taken = 0; taken < count; taken++, base -= drop) {
      const position = positions[taken];
      const value = base + position * scale + data[at + taken];
      if (value < least || position - previous > longestStride) return taken;
      data[at + taken] = value;
      least = value + leastGap;
      previous = position;
    }
    return count;
  }
}
