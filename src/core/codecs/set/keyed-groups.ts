import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import { Cursor, type Target } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import type { QueryLog, Trace } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { lastPassing } from '../shared/directory-cursor';
import { mismatch } from '../shared/mismatch';
import { describePosition } from './bitmap';

/** Roaring and slicing both cut the universe into chunks of this many values. */
export const CHUNK_VALUES = 2 ** 16;
export const CHUNK_BITMAP_BYTES = CHUNK_VALUES / 8;
const WORDS_PER_STEP = 64;

/** The values that share their high bits. */
export interface Group {
  readonly key: number;
  /** The least value with that key. */
  readonly base: number;
  readonly values: Float64Array;
}

/** Cuts sorted values wherever they cross a multiple of `size`, and leaves out the empty groups. */
export function groupsOf(values: Float64Array, size: number): Group[] {
  const groups: Group[] = [];
  for (let from = 0, to = 0; from < values.length; from = to) {
    const key = Math.floor(values[from] / size);
    while (to < values.length && values[to] < (key + 1) * size) to++;
    groups.push({ key, base: key * size, values: values.subarray(from, to) });
  }
  return groups;
}

/** Each value less the base, in a little-endian word. The writer fills bytes from their lowest bit. */
export function writeLowWords(out: BitWriter, { base, values }: Group, bytes: 1 | 2): void {
  for (const value of values) out.write(value - base, bytes * 8);
}

/** Explains a chunk's u16 key and its u16 cardinality − 1, which the reader stands at. */
export function explainKey(reader: BitReader, trace: Trace, first: number, lane: string): void {
  const key = reader.word(2);
  const keySpan = reader.last;
  const count = reader.word(2) + 1;
  trace.field(keySpan, {
    role: 'high',
    name: 'key',
    label: `key ${formatInt(key)}`,
    meaning: `the high 16 bits, so the base is ${formatInt(key)} × 2^16 = ${formatInt(key * CHUNK_VALUES)}`,
    governs: { first, count },
    lane,
  });
  const meaning = `${formatInt(count - 1)} + 1 = ${plural(count, 'value')}`;
  trace.field(reader.last, {
    role: 'header',
    name: 'cardinality',
    label: `n ${formatInt(count)}`,
    meaning,
    lane,
  });
}

export function checkKeyOrder(key: number, previous: number, span: Span, out: Sink): void {
  if (key > previous) return;
  const sides = { expected: `more than ${formatInt(previous)}`, found: key };
  out.report(mismatch('unsorted', 'The keys do not increase.', sides, span));
}

export interface LowWords {
  readonly base: number;
  readonly count: number;
  readonly bytes: 1 | 2;
  /** The value before the first word's. */
  readonly previous: number;
}

/** Emits sorted values from their low words into `out`. The caller accounts for them, also after damage. */
export function readLowWords(reader: BitReader, { base, count, bytes, previous }: LowWords, out: Sink): void {
  let before = previous;
  for (let taken = 0; taken < count; taken++) {
    const low = reader.word(bytes);
    const value = base + low;
    if (out.trace) {
      out.trace.unit(`Value ${formatInt(out.index)}`);
      const name = `low ${bytes * 8} bits`;
      out.trace.field(reader.last, { role: 'low', name, meaning: formatInt(low), value: out.index });
      if (base !== 0) out.trace.derive(out.index, 'joined', describePosition(base, low));
    }
    if (value <= before) {
      const sides = { expected: `more than ${formatInt(before)}`, found: value };
      out.report(mismatch('unsorted', 'The values of an array do not increase.', sides, reader.last));
    }
    out.values.push(value);
    out.index++;
    before = value;
  }
}

/** A sorted array of the low 16 bits of values. */
export class ArrayCursor extends Cursor {
  private readonly start: number;

  constructor(
    reader: BitReader,
    private readonly base: number,
    private readonly length: number,
  ) {
    super({ reader, count: length });
    this.start = reader.position;
  }

  step(out: Sink): void {
    const count = Math.min(this.left, WORDS_PER_STEP - (this.index % WORDS_PER_STEP));
    const previous = this.index === 0 ? -1 : this.access(this.index - 1);
    const filled = out.values.length;
    try {
      readLowWords(this.reader, { base: this.base, count, bytes: 2, previous }, out);
    } finally {
      this.index += out.values.length - filled;
    }
    this.done = this.left === 0;
  }

  override seek(target: Target, log?: QueryLog): void {
    const last = Math.min(this.length, this.index + Math.floor(this.reader.remaining / 16)) - 1;
    if (last <= this.index) return;
    if (target.kind === 'value') {
      this.index = lastPassing(this.index, last, (index) => this.access(index - 1, log) < target.value);
    } else {
      const index = Math.min(target.index, last);
      this.index = Math.max(this.index, index - (index % WORDS_PER_STEP));
    }
    this.reader.position = this.start + this.index * 16;
  }

  override access(index: number, log?: QueryLog): number {
    const reader = this.reader.fork(this.start + index * 16);
    const low = reader.word(2);
    log?.step(`Word ${formatInt(index)} of the array gives ${describePosition(this.base, low)}.`, [
      reader.last,
    ]);
    return this.base + low;
  }
}
