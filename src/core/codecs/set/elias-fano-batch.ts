import type { BitReader } from '../../bits/reader';
import { Sink } from '../../decode/sink';
import type { IntList } from '../../int-list';
import { powerOfTwo } from '../../integers';
import { BitWindow, MAX_WINDOW_READ, lowestOne } from '../shared/bit-window';
import { lastPassing } from '../shared/directory-cursor';
import type { Place } from './bit-array';
import { SAFE_RUN_BITS } from './elias-fano-buckets';
import type { EliasFanoShape } from './elias-fano-shape';

const HIGH_BITS_PER_READ = 24;
const MAX_BATCH_VALUES = 2 ** 10;

/** For each value of the batch being decoded, the zeros between the batch's start and its one. */
const zerosBefore = new Int32Array(MAX_BATCH_VALUES + HIGH_BITS_PER_READ);

/** The tuned loop of Elias-Fano, for the values from one place on. A batch is valid until the next is made. */
export class EliasFanoBatch {
  constructor(
    private readonly reader: BitReader,
    private readonly shape: EliasFanoShape,
    private readonly from: Place,
  ) {}

  /**
   * Writes whole buckets past the end of `into`, and returns the number of their values. It stops before
   * a value below `floor` or out of order, and before a run that a step would point out.
   */
  decode(into: IntList, limit: number, floor: number): number {
    const { high, lowWidth, lowStart, base } = this.shape;
    if (lowWidth > MAX_WINDOW_READ || base + (high.length + 1) * powerOfTwo(lowWidth) > 2 ** 52) return 0;
    const low = new BitWindow(this.reader, lowStart + this.from.ones * lowWidth);
    const wanted = Math.min(limit, MAX_BATCH_VALUES, lowWidth === 0 ? limit : low.length / lowWidth) | 0;
    let count = this.joinParts(low, into, this.findOnes(wanted), floor);
    // The last bucket read may hold more values, so it is left to a step.
    const openBucket = zerosBefore[Math.max(0, count - 1)];
    while (count > 0 && zerosBefore[count - 1] === openBucket) count--;
    return count;
  }

  /** Just past the zero that closes the bucket of the last of `count` values. */
  placeAfter(count: number): Place {
    return {
      position: this.from.position + count + zerosBefore[count - 1] + 1,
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
      from.ones + lastPassing(0, count, (taken) => firstZero + zerosBefore[taken - 1] <= zero);
    const out = new Sink();
    ones?.pass(from.ones, to.ones, (one) => one + firstZero + zerosBefore[one - from.ones], out);
    zeros?.pass(firstZero, to.position - to.ones, (zero) => zero + onesBefore(zero), out);
    return out.diagnostics.length === 0;
  }

  private findOnes(wanted: number): number {
    const { start, length } = this.shape.high;
    const high = new BitWindow(this.reader, start + this.from.position);
    const bits = Math.min(high.length, length - this.from.position) | 0;
    const longestRun = this.shape.notesLongRuns ? SAFE_RUN_BITS : bits;
    let found = 0;
    let previous = -1;
    for (let at = 0; at < bits && found < wanted; at += HIGH_BITS_PER_READ) {
      let word = high.readFirstBitLowest(high.first + at, Math.min(HIGH_BITS_PER_READ, bits - at));
      for (; word !== 0; word &= word - 1) {
        const zeros = at + lowestOne(word) - found;
        if (zeros - previous > longestRun) return Math.min(found, wanted);
        zerosBefore[found++] = previous = zeros;
      }
    }
    return Math.min(found, wanted);
  }

  private joinParts(low: BitWindow, into: IntList, count: number, floor: number): number {
    const { shape, from } = this;
    const lowWidth = shape.lowWidth | 0;
    const scale = powerOfTwo(lowWidth);
    const slope = shape.order === 'less-index' ? 1 : 0;
    const leastGap = shape.order === 'non-decreasing' ? 0 : 1;
    const base = shape.base + slope * from.ones + (from.position - from.ones - shape.guard) * scale;
    const data = into.reserve(count);
    const first = into.length | 0;
    const zeros = zerosBefore;
    let least = Math.max(shape.base, floor);
    for (let taken = 0, position = low.first | 0; taken < count; taken++) {
      const value = base + zeros[taken] * scale + (low.read(position, lowWidth) + slope * taken);
      if (value < least) return taken;
      data[first + taken] = value;
      least = value + leastGap;
      position = (position + lowWidth) | 0;
    }
    return count;
  }
}
