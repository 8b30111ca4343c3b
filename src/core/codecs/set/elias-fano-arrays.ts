import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import { Cursor, MAX_STEP_VALUES, type Target } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { QueryLog, Trace } from '../../decode/trace';
import type { IntList } from '../../int-list';
import { type Int, add, bitLength, lowBits, shiftLeft, shiftRight } from '../../integers';
import { formatBinary, formatInt, plural } from '../../wording';

/** More empty buckets than this in a row are drawn as one field. */
const MAX_SINGLE_EMPTY_BUCKETS = 8;
/** Decoders that look for the next one within a single word fail on a longer run. */
const SAFE_RUN_BITS = 32;

/**
 * The two arrays of an Elias-Fano list, wherever a layout puts them:
 *
 *     values   3   4   7    13  14  15    21
 *     high     1   1   1 0  1   1   1 0   1 0     a one for each value, a zero to close each bucket
 *     low      011 100 111  101 110 111   101
 */
export interface EliasFanoShape {
  readonly count: number;
  readonly lowWidth: number;
  readonly highStart: number;
  readonly highLength: number;
  readonly lowStart: number;
  /** Added to every value, for a partition that stores values less its base. */
  readonly base?: number;
}

export function writeHighBits(out: BitWriter, values: IntList, lowWidth: number, buckets: number): void {
  let bucket = 0;
  for (let index = 0; index < values.length; index++) {
    const next = Number(shiftRight(values.get(index), lowWidth));
    out.writeRun(0, next - bucket);
    out.write(1, 1);
    bucket = next;
  }
  out.writeRun(0, buckets - bucket);
}

export function writeLowBits(out: BitWriter, values: IntList, lowWidth: number): void {
  for (let index = 0; index < values.length; index++)
    out.write(lowBits(values.get(index), lowWidth), lowWidth);
}

/** Steps by buckets. A long bucket is cut at every 256th value, which is also where a seek lands. */
export class EliasFanoArrays extends Cursor {
  /** The latest value. */
  last: Int = -1;
  private readonly low: BitReader;

  constructor(
    reader: BitReader,
    private readonly shape: EliasFanoShape,
  ) {
    super({ reader: reader.fork(shape.highStart, shape.highStart + shape.highLength), count: shape.count });
    this.low = reader.fork(shape.lowStart);
  }

  override get end(): number {
    const { highStart, lowStart } = this.shape;
    return lowStart > highStart && (this.done || this.index > 0) ? this.low.position : this.reader.position;
  }

  override get progress(): number {
    return this.reader.position + this.index * this.shape.lowWidth;
  }

  /** The bucket that the high reader stands in: the number of zeros behind it. */
  private get bucket(): number {
    return this.reader.position - this.shape.highStart - this.index;
  }

  private get highLeft(): number {
    return this.shape.highStart + this.shape.highLength - this.reader.position;
  }

  step(out: Sink): void {
    if (this.highLeft === 0) {
      this.finish();
      return;
    }
    const { reader } = this;
    reader.require(1, 'the high bits');
    const start = reader.position;
    const empty = reader.readRun(0);
    reader.position = start;
    if (empty > MAX_SINGLE_EMPTY_BUCKETS) {
      this.readEmptyBuckets(empty, out);
      return;
    }

    const { bucket } = this;
    out.trace?.unit(`Bucket ${formatInt(bucket)}`, { caption: this.bucketLabel(bucket) });
    const room = MAX_STEP_VALUES - (this.index % MAX_STEP_VALUES);
    const ones = reader.readRun(1, room);
    reader.position = start;
    for (let taken = 0; taken < ones; taken++) this.readValue(bucket, out);
    if (this.highLeft === 0) {
      const message = 'The high bits end without the zero that closes the last bucket.';
      out.report({ kind: 'high-bits', message, expected: 'a zero', found: 'a one', span: reader.last });
    } else if (reader.readRun(0, 1) === 1) {
      const meaning = `closes bucket ${formatInt(bucket)}${ones === 0 ? ', which is empty' : ''}`;
      out.trace?.field(reader.last, { role: 'absent', name: 'bucket end', label: '', meaning, lane: 'high' });
    }
  }

  override seek(target: Target, log?: QueryLog): void {
    if (target.kind === 'index') this.seekIndex(Math.min(target.index, this.shape.count - 1));
    else this.seekBucket(Math.floor((target.value - (this.shape.base ?? 0)) / 2 ** this.shape.lowWidth), log);
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    const { lowWidth, lowStart, highStart, base = 0 } = this.shape;
    const lowReader = this.low.fork(lowStart + index * lowWidth);
    const low = lowReader.readInt(lowWidth);
    const high = this.reader.fork();
    if (high.pass(1, index + 1 - this.index) < index + 1 - this.index) return undefined;
    const position = high.position - 1 - highStart;
    const bucket = position - index;
    const value = add(add(shiftLeft(bucket, lowWidth), low), base);
    log?.step(
      `Read low part ${formatInt(index)}, at bit ${formatInt(index)} × ${lowWidth}: ${formatBinary(low, lowWidth)} = ${formatInt(low)}.`,
      [lowReader.last],
    );
    log?.step(
      `select₁(${formatInt(index)}) = ${formatInt(position)}, so the high part is ${formatInt(position)} − ${formatInt(index)} = ${formatInt(bucket)}.`,
      [high.last],
    );
    log?.step(`Join them: ${this.joinedText(bucket, low, value)}.`, [
      high.span(high.position - 1, 1),
      lowReader.last,
    ]);
    return value;
  }

  private readValue(bucket: number, out: Sink): void {
    const { reader, low } = this;
    const { lowWidth, count, base = 0 } = this.shape;
    if (this.index === count) {
      const message = 'The high bits hold more ones than there are values.';
      throw new Damage({
        kind: 'high-bits',
        message,
        expected: plural(count, 'one'),
        found: 'more',
        span: reader.span(reader.position, 1),
      });
    }
    low.require(lowWidth, 'the low bits');
    reader.skip(1);
    const lowPart = low.readInt(lowWidth);
    const value = add(add(shiftLeft(bucket, lowWidth), lowPart), base);
    if (out.trace) this.explainValue(out.trace, out.index, bucket, lowPart, value);
    if (value < this.last) {
      const message = 'The low parts of a bucket are not sorted.';
      out.report({
        kind: 'unsorted',
        message,
        expected: `at least ${formatInt(this.last)}`,
        found: formatInt(value),
        span: low.last,
      });
    }
    this.last = value;
    this.emit(out, value);
  }

  private explainValue(trace: Trace, index: number, bucket: number, lowPart: Int, value: Int): void {
    const rank = formatInt(this.index);
    const meaning = `select₁(${rank}) − ${rank} = ${formatInt(bucket + this.index)} − ${rank} = ${formatInt(bucket)}`;
    const hasLow = this.shape.lowWidth > 0;
    trace.field(this.reader.last, {
      role: 'high',
      name: 'high',
      label: '',
      meaning,
      lane: 'high',
      value: index,
    });
    if (hasLow)
      trace.field(this.low.last, {
        role: 'low',
        name: 'low',
        meaning: formatInt(lowPart),
        lane: 'low',
        value: index,
      });
    trace.derive(index, 'joined', this.joinedText(bucket, lowPart, value));
  }

  private bucketLabel(bucket: number): string {
    const lastBucket = this.shape.highLength - this.shape.count - 1;
    return lastBucket < 16
      ? formatBinary(bucket, Math.max(1, bitLength(Math.max(0, lastBucket))))
      : formatInt(bucket);
  }

  private joinedText(bucket: number, low: Int, value: Int): string {
    const { lowWidth, highLength, count, base } = this.shape;
    const high = formatBinary(bucket, Math.max(1, bitLength(Math.max(0, highLength - count - 1))));
    const joined = lowWidth === 0 ? high : `${high}·${formatBinary(low, lowWidth)}`;
    return `${joined}${base ? ` + base ${formatInt(base)}` : ''} = ${formatInt(value)}`;
  }

  private readEmptyBuckets(empty: number, out: Sink): void {
    const range = `${formatInt(this.bucket)}–${formatInt(this.bucket + empty - 1)}`;
    this.reader.skip(empty);
    const span = this.reader.last;
    out.trace?.unit(`Buckets ${range}`, { caption: range });
    out.trace?.field(span, {
      role: 'absent',
      name: 'empty buckets',
      label: '',
      meaning: plural(empty, 'empty bucket'),
      lane: 'high',
    });
    const run = this.index === 0 ? empty : empty + 1;
    if (run <= SAFE_RUN_BITS || this.left === 0) return;
    out.report({
      kind: 'long-run',
      severity: 'note',
      message: 'This unary run is valid, but decoders that scan one 32-bit word at a time misread it.',
      expected: `at most ${SAFE_RUN_BITS} zeros`,
      found: plural(run, 'zero'),
      span,
    });
  }

  private finish(): void {
    const { count, highStart, highLength } = this.shape;
    if (this.index < count) {
      const message = 'The high bits hold fewer ones than there are values.';
      const span = this.reader.span(highStart + highLength - 1, 1);
      throw new Damage({
        kind: 'high-bits',
        message,
        expected: plural(count, 'one'),
        found: plural(this.index, 'one'),
        span,
      });
    }
    this.done = true;
  }

  private seekIndex(index: number): void {
    const landing = index - (index % MAX_STEP_VALUES);
    if (landing <= this.index) return;
    const { lowStart, lowWidth, base = 0 } = this.shape;
    const high = this.reader.fork();
    const lastLow = this.low.fork(lowStart + (landing - 1) * lowWidth);
    // On damaged data, stay put: stepping finds the place and says why.
    if (lastLow.remaining < lowWidth || high.pass(1, landing - this.index) < landing - this.index) return;
    this.moveTo(high.position, landing);
    this.last = add(add(shiftLeft(this.bucket, lowWidth), lastLow.readInt(lowWidth)), base);
    this.reader.readRun(0, 1);
  }

  private seekBucket(bucket: number, log?: QueryLog): void {
    const { highStart, highLength, count } = this.shape;
    const wanted = Math.min(bucket, highLength - count);
    const zeros = wanted - this.bucket;
    const high = this.reader.fork();
    if (zeros <= 0 || high.pass(0, zeros) < zeros) return;
    const index = high.position - highStart - wanted;
    if (index > count) return;
    const position = formatInt(high.position - highStart - 1);
    log?.step(
      `The high part is ${formatInt(bucket)}. select₀(${formatInt(wanted - 1)}) = ${position}, so ${plural(index, 'value lies', 'values lie')} in earlier buckets.`,
      [high.last],
    );
    this.moveTo(high.position, index);
  }

  private moveTo(highPosition: number, index: number): void {
    this.reader.position = highPosition;
    this.low.position = this.shape.lowStart + index * this.shape.lowWidth;
    this.index = index;
  }
}
