import { popcount, trailingZeros } from '../../bits/popcount';
import type { BitReader } from '../../bits/reader';
import { type Span, subSpan } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import { Cursor, MAX_STEP_VALUES, type Target } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { QueryLog, Trace } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { PageBits, lowestOne, reverseBits } from '../shared/page-bits';
import { lastPassing } from '../shared/directory-cursor';
import { ONES_OVERRUN, findOnes } from '../shared/find-ones';
import { mismatch } from '../shared/mismatch';
import { type BitArray, type Place, select } from './bit-array';
import type { Samples } from './samples';

/** The bits under one caption. */
const UNIT_BITS = 16;
/** A step reads this many bits, or any number of such stretches that are all zero. */
const STEP_BITS = MAX_STEP_VALUES;

/**
 *     stands for   1 2 3 4 5 6 7 8 9 10 11 12 13
 *     bits         0 1 1 1 1 1 1 0 0  1  1  0  1
 */
export interface BitmapShape extends BitArray {
  /** The value that the first bit stands for. */
  readonly base: number;
  /** The number of ones, where something else states it. */
  readonly count: number | undefined;
  readonly ranks?: Samples;
}

export function writeBitmap(out: BitWriter, values: Float64Array, base: number, length: number): void {
  let next = base;
  for (const value of values) {
    out.writeRun(0, value - next);
    out.write(1, 1);
    next = value + 1;
  }
  out.writeRun(0, base + length - next);
}

/** A stretch of a bitmap: the bits `[from, from + length)`, of which at most `room` may be ones. */
export interface Stretch {
  readonly base: number;
  readonly from: number;
  readonly length: number;
  readonly room: number;
}

/** The tuned loop. Returns false, with nothing read, for a stretch that is damaged or crosses a page. */
function readSoundMembers(reader: BitReader, { base, from, length, room }: Stretch, out: Sink): boolean {
  const window = new PageBits(reader);
  if (window.length < length) return false;
  const { values } = out;
  const search = { from: window.first, length, base: base + from, wanted: length };
  const ones = findOnes(window, search, values.reserve(length + ONES_OVERRUN), values.length);
  if (ones > room) return false;
  reader.skip(length);
  values.length += ones;
  out.index += ones;
  return true;
}

/** Emits the values of a stretch into `out`. The caller accounts for them, also after damage. */
export function readMembers(reader: BitReader, stretch: Stretch, out: Sink): void {
  if (!out.trace && readSoundMembers(reader, stretch, out)) return;
  const { base, from, length, room } = stretch;
  const { values } = out;
  const data = values.reserve(length);
  const isMsbFirst = reader.packing.order === 'msb';
  const full = values.length + room;
  for (let position = from; position < from + length; position += UNIT_BITS) {
    const width = Math.min(UNIT_BITS, from + length - position);
    reader.require(width, 'a bitmap');
    let word = isMsbFirst ? reverseBits(reader.read(width), width) : reader.read(width);
    const ones = popcount(word);
    if (values.length + ones > full) {
      const sides = { expected: plural(full - values.length, 'more one'), found: ones };
      const span = reader.last;
      reader.position -= width;
      throw new Damage(mismatch('count', 'A bitmap holds more ones than its count says.', sides, span));
    }
    if (out.trace) explainUnit(out.trace, out.index, reader.last, { word, base, position });
    let filled = values.length;
    for (; word !== 0; word &= word - 1) data[filled++] = base + position + lowestOne(word);
    values.length = filled;
    out.index += ones;
  }
}

export function tooFewOnes(expected: number, found: number, span: Span): Damage {
  const sides = { expected: plural(expected, 'one'), found };
  return new Damage(mismatch('count', 'A bitmap holds fewer ones than its count says.', sides, span));
}

function explainUnit(
  trace: Trace,
  firstIndex: number,
  span: Span,
  { word, base, position }: { word: number; base: number; position: number },
): void {
  const range = rangeText(base + position, span.length);
  trace.unit(`Bits for ${range}`, { caption: range });
  let index = firstIndex;
  for (let bit = 0; bit < span.length;) {
    const zeros = Math.min(trailingZeros(word >>> bit), span.length - bit);
    if (zeros > 0) {
      explainZeros(trace, subSpan(span, bit, zeros), base + position + bit);
      bit += zeros;
      continue;
    }
    const place = formatInt(position + bit);
    const meaning = `is set, so ${formatInt(base + position + bit)} is present`;
    trace.field(subSpan(span, bit, 1), {
      role: 'member',
      name: `bit ${place}`,
      label: '',
      meaning,
      value: index,
    });
    if (base !== 0) trace.derive(index, 'position', describePosition(base, position + bit));
    index++;
    bit++;
  }
}

function explainZeros(trace: Trace, span: Span, firstValue: number): void {
  const meaning = `${rangeText(firstValue, span.length)} ${span.length === 1 ? 'is' : 'are'} absent`;
  trace.field(span, { role: 'absent', name: 'absent', label: '', meaning });
}

export function describePosition(base: number, offset: number): string {
  if (base === 0) return formatInt(offset);
  return `base ${formatInt(base)} + ${formatInt(offset)} = ${formatInt(base + offset)}`;
}

/** "7", "7–12". */
export function rangeText(first: number, count: number): string {
  return count === 1 ? formatInt(first) : `${formatInt(first)}–${formatInt(first + count - 1)}`;
}

export class BitmapCursor extends Cursor {
  constructor(
    reader: BitReader,
    private readonly shape: BitmapShape,
  ) {
    super({ reader: reader.fork(shape.start, shape.start + shape.length), count: shape.count });
  }

  private get place(): Place {
    return { position: this.reader.position - this.shape.start, ones: this.index };
  }

  step(out: Sink): void {
    const { reader, shape } = this;
    const from = this.place;
    const filled = out.values.length;
    try {
      if (!this.readEmptyStretches(out)) {
        const length = Math.min(STEP_BITS - (from.position % STEP_BITS), shape.length - from.position);
        readMembers(reader, { base: shape.base, from: from.position, length, room: this.left }, out);
      }
    } finally {
      this.index += out.values.length - filled;
    }
    const { position } = this.place;
    const bitOf = (one: number): number => out.values.data[filled + one - from.ones] - shape.base;
    const rankOf = (bit: number): number =>
      lastPassing(from.ones, this.index, (ones) => bitOf(ones - 1) < bit);
    shape.ranks?.pass(from.position, position, rankOf, out);
    shape.ones?.pass(from.ones, this.index, bitOf, out);
    if (position === shape.length) this.finish(out);
  }

  /** Takes whole steps before the last one. Samples are left to steps, which check them. */
  override bulk(out: Sink, limit: number): void {
    const { reader, shape } = this;
    const { position } = this.place;
    const bitsLeft = shape.length - position;
    if (bitsLeft <= STEP_BITS || position % STEP_BITS !== 0 || shape.ranks || shape.ones) return;
    const window = new PageBits(reader);
    const bits = Math.min(window.length, bitsLeft - 1);
    const stop = this.index + Math.min(limit, this.left);
    for (let passed = 0; passed + STEP_BITS <= bits; passed += STEP_BITS) {
      const base = shape.base + position + passed;
      const search = { from: window.first + passed, length: STEP_BITS, base, wanted: STEP_BITS };
      const ones = findOnes(window, search, out.values.reserve(STEP_BITS + ONES_OVERRUN), out.values.length);
      if (this.index + ones > stop) return;
      // Empty stretches in a row are one step, so no step is known to end after this one.
      if (ones === 0) continue;
      this.emitted(out, ones);
      reader.position = shape.start + position + passed + STEP_BITS;
    }
  }

  override seek(target: Target, log?: QueryLog): void {
    const { base, length } = this.shape;
    if (target.kind === 'value') {
      const bit = Math.min(target.value - base, length - 1);
      this.moveTo(bit - (bit % UNIT_BITS), log);
      return;
    }
    const one = select(this.reader, this.shape, { bit: 1, number: target.index, from: this.place });
    if (!one) return;
    const landing = one.position - (one.position % STEP_BITS);
    const ones = target.index - this.readerAt(landing).countOnes(one.position - landing);
    if (landing <= this.place.position || ones < this.index || ones > (this.count ?? ones)) return;
    this.reader.position = this.shape.start + landing;
    this.index = ones;
  }

  override access(index: number, log?: QueryLog): number | undefined {
    const one = select(this.reader, this.shape, { bit: 1, number: index, from: this.place }, log);
    if (!one) return undefined;
    const { base } = this.shape;
    log?.step(
      `select₁(${formatInt(index)}) = ${formatInt(one.position)}, so the value is ${describePosition(base, one.position)}.`,
      [one.scanned],
    );
    return base + one.position;
  }

  /** Goes straight to a bit. Only its rank, which is the index of the next value, takes any reading. */
  private moveTo(bit: number, log?: QueryLog): void {
    const here = this.place;
    if (bit <= here.position || this.shape.start + bit > this.reader.end) return;
    const sample = this.shape.ranks?.nearest(bit, here.position, log);
    const from = sample ? { position: sample.item, ones: sample.answer } : here;
    const reader = this.readerAt(from.position);
    const ones = from.ones + reader.countOnes(bit - from.position);
    if (ones < this.index || ones > (this.count ?? ones)) return;
    log?.step(
      `Go on at bit ${formatInt(bit)}, which stands for ${formatInt(this.shape.base + bit)}. rank₁(${formatInt(bit)}) = ${formatInt(ones)}, so that many values lie before it.`,
      [reader.last],
    );
    this.reader.position = reader.position;
    this.index = ones;
  }

  private readerAt(position: number): BitReader {
    return this.reader.fork(this.shape.start + position);
  }

  private readEmptyStretches(out: Sink): boolean {
    const { reader } = this;
    const { position } = this.place;
    const run = reader.readRun(0);
    reader.position -= run;
    if (run < STEP_BITS) return false;
    const zeros = run - ((position + run) % STEP_BITS);
    reader.skip(zeros);
    if (!out.trace) return true;
    const range = rangeText(this.shape.base + position, zeros);
    out.trace.unit(`Bits for ${range}`, { caption: range });
    explainZeros(out.trace, reader.last, this.shape.base + position);
    return true;
  }

  private finish(out: Sink): void {
    const { count = this.index, start, length, ones, ranks } = this.shape;
    if (this.index < count) throw tooFewOnes(count, this.index, this.reader.span(start, length));
    ranks?.finish?.(length, out);
    ones?.finish?.(count, out);
    this.done = true;
  }
}
