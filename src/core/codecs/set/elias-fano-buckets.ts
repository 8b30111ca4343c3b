import type { BitReader } from '../../bits/reader';
import { Cursor, MAX_STEP_VALUES } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { Trace } from '../../decode/trace';
import { type Int, add } from '../../integers';
import { formatInt, plural } from '../../wording';
import { mismatch } from '../shared/mismatch';
import {
  type EliasFanoShape,
  type SplitValue,
  bucketLabel,
  describeBucket,
  describeJoin,
  join,
} from './elias-fano-shape';

/** More empty buckets than this in a row are drawn as one field. */
const MAX_SINGLE_EMPTY_BUCKETS = 8;
/** Decoders that look for the next one within a single word fail on a longer run. */
export const SAFE_RUN_BITS = 32;

/**
 * Reads and explains Elias-Fano arrays in order. A step is a bucket that holds values, with the empty
 * ones before it. A long bucket is cut at every 256th value.
 */
export class EliasFanoBuckets extends Cursor {
  /** The least that the next value may be. */
  protected floor: Int = 0;
  protected readonly low: BitReader;

  constructor(
    reader: BitReader,
    protected readonly shape: EliasFanoShape,
  ) {
    super({
      reader: reader.fork(shape.high.start, shape.high.start + shape.high.length),
      count: shape.count,
    });
    this.low = reader.fork(shape.lowStart);
  }

  override get end(): number {
    const isLowLast = this.shape.lowStart > this.shape.high.start;
    return isLowLast && (this.done || this.index > 0) ? this.low.position : this.reader.position;
  }

  override get progress(): number {
    return this.reader.position + this.index * this.shape.lowWidth;
  }

  /** The position in the high bits. */
  protected get position(): number {
    return this.reader.position - this.shape.high.start;
  }

  /** The bucket that the high reader stands in: the number of zeros behind it, less the guard. */
  protected get bucket(): number {
    return this.position - this.index - this.shape.guard;
  }

  /** The least distance from one value to the next. */
  protected get leastGap(): number {
    return this.shape.order === 'non-decreasing' ? 0 : 1;
  }

  private get highLeft(): number {
    return this.shape.high.length - this.position;
  }

  step(out: Sink): void {
    if (this.bucket < 0) this.readGuard(out);
    this.readEmptyBuckets(out);
    if (this.highLeft > 0) this.readBucket(out);
    if (this.left === 0) this.readEmptyBuckets(out);
    if (this.highLeft === 0) this.finish(out);
  }

  private readGuard(out: Sink): void {
    const { reader } = this;
    reader.require(1, 'the high bits');
    if (reader.read(1) === 1) {
      const sides = { expected: 'a zero', found: 'a one' };
      throw new Damage(mismatch('high-bits', 'The high bits lack their first zero.', sides, reader.last));
    }
    out.trace?.unit('Guard');
    const meaning = 'a zero that always opens the high bits';
    out.trace?.field(reader.last, { role: 'absent', name: 'guard', label: '', meaning, lane: 'high' });
  }

  private readEmptyBuckets(out: Sink): void {
    const { reader, bucket } = this;
    const empty = reader.readRun(0);
    if (empty === 0) return;
    if (out.trace) this.explainEmptyBuckets(out.trace, bucket, empty);
    this.passZeros(empty, out);
    const run = this.index === 0 ? empty : empty + 1;
    if (run <= SAFE_RUN_BITS || this.left === 0 || !this.shape.notesLongRuns) return;
    const message = 'This unary run is valid, but decoders that scan one 32-bit word at a time misread it.';
    const sides = { expected: `at most ${SAFE_RUN_BITS} zeros`, found: plural(run, 'zero') };
    out.report({ ...mismatch('long-run', message, sides, reader.last), severity: 'note' });
  }

  private readBucket(out: Sink): void {
    const { reader, bucket, shape, index } = this;
    reader.require(1, 'the high bits');
    out.trace?.unit(`Bucket ${formatInt(bucket)}`, { caption: bucketLabel(shape, bucket) });
    const ones = reader.readRun(1, MAX_STEP_VALUES - (index % MAX_STEP_VALUES));
    reader.position -= ones;
    for (let taken = 0; taken < ones; taken++) this.readValue(bucket, out);
    shape.high.ones?.pass(index, this.index, (one) => one + bucket + shape.guard, out);
    if (this.highLeft === 0) {
      const message = 'The high bits end without the zero that closes the last bucket.';
      out.report(mismatch('high-bits', message, { expected: 'a zero', found: 'a one' }, reader.last));
    } else if (reader.readRun(0, 1) === 1) {
      out.trace?.field(reader.last, {
        role: 'absent',
        name: 'bucket end',
        label: '',
        meaning: `closes bucket ${formatInt(bucket)}`,
        lane: 'high',
      });
      this.passZeros(1, out);
    }
  }

  /** Deals with the samples of the zeros that were just read. */
  private passZeros(count: number, out: Sink): void {
    const { index } = this;
    const zeros = this.position - index;
    this.shape.high.zeros?.pass(zeros - count, zeros, (zero) => zero + index, out);
  }

  private readValue(bucket: number, out: Sink): void {
    const { reader, low, shape } = this;
    if (this.left === 0) {
      const message = 'The high bits hold more ones than there are values.';
      const sides = { expected: plural(shape.count, 'one'), found: 'more' };
      throw new Damage(mismatch('high-bits', message, sides, reader.span(reader.position, 1)));
    }
    low.require(shape.lowWidth, 'the low bits');
    reader.skip(1);
    const split = { index: this.index, bucket, low: shape.lowWidth === 0 ? 0 : low.readInt(shape.lowWidth) };
    const value = join(shape, split);
    if (out.trace) this.explainValue(out.trace, out.index, split);
    if (value < this.floor) {
      const sides = { expected: `at least ${formatInt(this.floor)}`, found: value };
      const span = shape.lowWidth === 0 ? reader.last : low.last;
      out.report(mismatch('unsorted', 'The low parts of a bucket are not sorted.', sides, span));
    }
    this.floor = add(value, this.leastGap);
    this.emit(out, value);
  }

  private explainValue(trace: Trace, value: number, split: SplitValue): void {
    const { shape } = this;
    const rank = formatInt(split.index);
    const meaning = `select₁(${rank}) − ${rank}${shape.guard === 0 ? '' : ' − 1'} = ${describeBucket(shape, split)}`;
    trace.field(this.reader.last, { role: 'high', name: 'high', label: '', meaning, lane: 'high', value });
    if (shape.lowWidth > 0) {
      trace.field(this.low.last, {
        role: 'low',
        name: 'low',
        meaning: formatInt(split.low),
        lane: 'low',
        value,
      });
    }
    trace.derive(value, 'joined', describeJoin(shape, split));
  }

  private explainEmptyBuckets(trace: Trace, first: number, count: number): void {
    const zeros = this.reader.last;
    const note = { role: 'absent', label: '', lane: 'high' } as const;
    if (count > MAX_SINGLE_EMPTY_BUCKETS) {
      const range = `${formatInt(first)}–${formatInt(first + count - 1)}`;
      trace.unit(`Buckets ${range}`, { caption: range });
      trace.field(zeros, { ...note, name: 'empty buckets', meaning: plural(count, 'empty bucket') });
      return;
    }
    for (let bucket = first; bucket < first + count; bucket++) {
      trace.unit(`Bucket ${formatInt(bucket)}`, { caption: bucketLabel(this.shape, bucket) });
      const meaning = `closes bucket ${formatInt(bucket)}, which is empty`;
      trace.field(this.reader.span(zeros.start + bucket - first, 1), {
        ...note,
        name: 'bucket end',
        meaning,
      });
    }
  }

  private finish(out: Sink): void {
    const { count, high } = this.shape;
    if (this.index < count) {
      const message = 'The high bits hold fewer ones than there are values.';
      const sides = { expected: plural(count, 'one'), found: plural(this.index, 'one') };
      throw new Damage(mismatch('high-bits', message, sides, this.reader.span(this.reader.position - 1, 1)));
    }
    high.ones?.finish?.(count, out);
    high.zeros?.finish?.(high.length - count, out);
    this.done = true;
  }
}
