import { MAX_STEP_VALUES, type Target } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { type Int, add, powerOfTwo } from '../../integers';
import { formatInt, plural } from '../../wording';
import { type Place, select } from './bit-array';
import { EliasFanoBatch } from './elias-fano-batch';
import { EliasFanoBuckets } from './elias-fano-buckets';
import { accessSplit, join } from './elias-fano-shape';

/** Fewer values than this do not repay the set-up of the tuned loop. */
const MIN_BULK_VALUES = 4;

/** Elias-Fano arrays with their short cuts: select for queries, and a tuned loop. */
export class EliasFanoArrays extends EliasFanoBuckets {
  /** Before this index lies a wrong sample, which only steps report. */
  private stepUntil = 0;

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
    const wanted = Math.min(limit, this.left);
    if (wanted < MIN_BULK_VALUES || index < this.stepUntil) return;
    const batch = new EliasFanoBatch(this.low, shape, this.place);
    const count = batch.decode(out.values, wanted, Number(this.floor));
    if (count === 0) return;
    if (!batch.agreesWithSamples(count)) {
      this.stepUntil = index + count;
      return;
    }
    this.emitted(out, count);
    this.floor = out.values.data[out.values.length - 1] + this.leastGap;
    this.moveTo(batch.placeAfter(count));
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
