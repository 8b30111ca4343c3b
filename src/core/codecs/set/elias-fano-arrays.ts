import { trailingZeros } from '../../bits/popcount';
import { MAX_STEP_VALUES, type Target } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { type Int, add, powerOfTwo } from '../../integers';
import { formatInt, plural } from '../../wording';
import { type Place, readFirstBitLowest, select } from './bit-array';
import { EliasFanoBuckets, SAFE_RUN_BITS } from './elias-fano-buckets';
import { accessSplit, join } from './elias-fano-shape';

const HIGH_BITS_PER_READ = 24;

/** Elias-Fano arrays with their short cuts: select for queries, and a tuned loop. */
export class EliasFanoArrays extends EliasFanoBuckets {
  private get place(): Place {
    return { position: this.position, ones: this.index };
  }

  override seek(target: Target, log?: QueryLog): void {
    if (target.kind === 'index') this.seekIndex(Math.min(target.index, this.shape.count - 1));
    else if (this.shape.order !== 'less-index') this.seekBucket(target.value, log);
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    const split = accessSplit(this.low, this.shape, { index, from: this.place }, log);
    return split && join(this.shape, split);
  }

  override bulk(out: Sink, limit: number): void {
    const { shape, index } = this;
    const { high, lowWidth, base, guard } = shape;
    const scale = powerOfTwo(lowWidth);
    if (base + (high.length + 1) * scale > Number.MAX_SAFE_INTEGER) return;
    const readable = Math.min(this.reader.remaining, lowWidth === 0 ? limit : this.low.remaining / lowWidth);
    const unsampled = (high.ones?.next(index) ?? Infinity) - index;
    const wanted = Math.floor(Math.min(limit, this.left, readable, unsampled));
    if (wanted < 2) return;
    const data = out.values.reserve(wanted);
    const first = out.values.length;
    let taken = this.readValues(data, first, wanted);

    // The last bucket read may hold more values, so it is left to a step.
    const slope = shape.order === 'less-index' ? 1 : 0;
    const bucketOf = (at: number): number =>
      Math.floor((data[first + at] - base - slope * (index + at)) / scale);
    const openBucket = taken === 0 ? 0 : bucketOf(taken - 1);
    while (taken > 0 && bucketOf(taken - 1) === openBucket) taken--;
    if (taken === 0) return;
    this.floor = data[first + taken - 1] + this.leastGap;
    this.moveTo({ position: index + taken + guard + bucketOf(taken - 1) + 1, ones: index + taken });
    this.index = index;
    this.emitted(out, taken);
  }

  /** Decodes without moving, and stops before anything that a step would check or report. */
  private readValues(data: Float64Array, first: number, wanted: number): number {
    const { shape, leastGap } = this;
    const { lowWidth } = shape;
    const high = this.reader.fork();
    const low = this.low.fork();
    const scale = powerOfTwo(lowWidth);
    const slope = shape.order === 'less-index' ? 1 : 0;
    const base = shape.base + slope * this.index;
    const longestRun = shape.notesLongRuns ? SAFE_RUN_BITS : shape.high.length;
    const sampledZero = shape.high.zeros?.next(this.position - this.index) ?? Infinity;
    const lastBucket = Math.min(sampledZero - shape.guard, shape.high.length);
    let floor = Math.max(base, Number(this.floor));
    let previous = this.bucket - 1;
    let taken = 0;
    for (let origin = this.bucket; high.position < high.end; origin += HIGH_BITS_PER_READ) {
      let word = readFirstBitLowest(high, Math.min(HIGH_BITS_PER_READ, high.end - high.position));
      for (; word !== 0; word &= word - 1) {
        const bucket = origin + trailingZeros(word) - taken;
        if (taken === wanted || bucket - previous > longestRun || bucket > lastBucket) return taken;
        const value = bucket * scale + low.read(lowWidth) + base + slope * taken;
        if (value < floor) return taken;
        data[first + taken++] = value;
        floor = value + leastGap;
        previous = bucket;
      }
    }
    return taken;
  }

  /** Lands after a multiple of 256 values, where a step always ends. */
  private seekIndex(index: number): void {
    const landing = index - (index % MAX_STEP_VALUES);
    if (landing <= this.index) return;
    const { shape } = this;
    const split = accessSplit(this.low, shape, { index: landing - 1, from: this.place });
    if (!split) return;
    this.moveTo({ position: split.bucket + shape.guard + landing, ones: landing });
    this.floor = add(join(shape, split), this.leastGap);
    this.reader.readRun(0, 1);
  }

  private seekBucket(value: number, log?: QueryLog): void {
    const { high, count, guard, base, lowWidth } = this.shape;
    const bucket = Math.floor((value - base) / powerOfTwo(lowWidth));
    const zero = Math.min(bucket + guard, high.length - count) - 1;
    if (bucket <= Math.max(0, this.bucket)) return;
    const found = select(this.reader, high, { bit: 0, number: zero, from: this.place }, log);
    const ones = found ? found.position - zero : Infinity;
    if (!found || ones > count || ones < this.index) return;
    const less = base === 0 ? formatInt(value) : `${formatInt(value)} − base ${formatInt(base)}`;
    log?.step(
      `The high part of ${less} is ${formatInt(bucket)}. select₀(${formatInt(zero)}) = ${formatInt(found.position)}, so ${plural(ones, 'value lies', 'values lie')} in earlier buckets.`,
      [found.scanned],
    );
    this.moveTo({ position: found.position + 1, ones });
  }

  private moveTo({ position, ones }: Place): void {
    this.reader.position = this.shape.high.start + position;
    this.low.position = this.shape.lowStart + ones * this.shape.lowWidth;
    this.index = ones;
  }
}
