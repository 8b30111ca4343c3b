import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import { Damage } from '../../decode/diagnostic';
import { readPadding } from '../../decode/padding';
import type { Sink } from '../../decode/sink';
import type { Trace } from '../../decode/trace';
import { IntList } from '../../int-list';
import { formatBitCount, formatInt, plural } from '../../wording';
import { readVarint, writeVarint } from '../shared/varint';
import { LEVELS } from './dint-codewords';
import { checkWidth, widthOf } from './packed-block';

/**
 *     [ entries: varint ]  010 000011 001 000 101 000   …   zeros, to a byte
 *                          │   │      └ its values
 *                          │   └ their width
 *                          └ an entry of 2^2 values
 */
const LEVEL_BITS = 3;
const WIDTH_BITS = 6;

/** `length` values of a list, from index `first` on. */
export interface Stretch {
  readonly first: number;
  readonly length: number;
}

export function entryBits(numbers: Float64Array, { first, length }: Stretch): number {
  return LEVEL_BITS + WIDTH_BITS + length * widthOf(numbers, first, first + length);
}

export function writeDictionary(out: BitWriter, numbers: Float64Array, entries: readonly Stretch[]): void {
  writeVarint(out, entries.length);
  for (const { first, length } of entries) {
    const width = widthOf(numbers, first, first + length);
    out.write(31 - Math.clz32(length), LEVEL_BITS);
    out.write(width, WIDTH_BITS);
    for (let index = first; index < first + length; index++) out.write(numbers[index], width);
  }
  out.align(8);
}

/** A dictionary that has been read. It never changes, so forks of a cursor share it. */
export class Dictionary {
  readonly size: number;
  /** Entry e holds `values[offsets[e]..offsets[e + 1])`. */
  readonly offsets: Int32Array;
  readonly values: Float64Array;
  /** The first bit of each entry. */
  private readonly starts: Float64Array;

  /** Reads it whole, but explains only its frame: an entry is explained beside the codewords that use it. */
  constructor(reader: BitReader, capacity: number, out: Sink) {
    this.size = readSize(reader, capacity, out);
    this.offsets = new Int32Array(this.size + 1);
    this.starts = new Float64Array(this.size);
    const entries = reader.fork();
    const values = new IntList(this.size);
    for (let entry = 0; entry < this.size; entry++) {
      this.starts[entry] = entries.position;
      readEntry(entries, values);
      this.offsets[entry + 1] = values.length;
    }
    this.values = values.data;
    const bits = entries.position - reader.position;
    reader.position = entries.position;
    const padding = (8 - (bits % 8)) % 8;
    if (padding > 0)
      out.trace?.unit('Dictionary end', {
        shape: 'block',
        caption: `after ${formatBitCount(bits)} of entries`,
      });
    readPadding(reader, padding, out);
  }

  /** Explains an entry whose values come out from index `first` on. */
  explain(trace: Trace, reader: BitReader, entry: number, first: number, echo: boolean): void {
    const bits = reader.fork(this.starts[entry]);
    const shared = { role: 'dictionary', lane: 'dictionary', echo } as const;
    const level = bits.read(LEVEL_BITS);
    const length = 1 << level;
    const governs = { first, count: length };
    const meaning = `entry ${formatInt(entry)} holds 2^${level} = ${plural(length, 'value')}`;
    trace.field(bits.last, { ...shared, name: 'entry length', label: `${length}×`, meaning, governs });
    const width = bits.read(WIDTH_BITS);
    trace.field(bits.last, {
      ...shared,
      name: 'entry width',
      label: plural(width, 'bit'),
      meaning: width === 0 ? 'they take no bits, and each is 0' : `each has ${plural(width, 'bit')}`,
      governs,
    });
    for (let slot = 0; slot < length && width > 0; slot++) {
      const value = bits.read(width);
      trace.field(bits.last, {
        ...shared,
        name: `entry slot ${slot}`,
        meaning: formatInt(value),
        value: first + slot,
      });
    }
  }
}

function readSize(reader: BitReader, capacity: number, out: Sink): number {
  const size = readVarint(reader);
  const span = reader.last;
  const entries = plural(size, 'entry', 'entries');
  out.trace?.unit('Dictionary', { shape: 'block' });
  out.trace?.field(span, {
    role: 'header',
    name: 'entries',
    label: formatInt(size),
    meaning: `the dictionary has ${entries}, the patterns most frequent in this list; each is shown where it is used`,
  });
  if (size > capacity) {
    const message = 'The dictionary has more entries than codewords can name.';
    throw new Damage({
      kind: 'header',
      message,
      expected: `at most ${formatInt(capacity)}`,
      found: entries,
      span,
    });
  }
  reader.require(size * (LEVEL_BITS + WIDTH_BITS), 'the dictionary');
  return size;
}

function readEntry(reader: BitReader, values: IntList): void {
  reader.require(LEVEL_BITS + WIDTH_BITS, 'the dictionary');
  const length = 1 << reader.read(LEVEL_BITS);
  if (length >= 1 << LEVELS) {
    const message = 'A dictionary entry has a length that DINT never uses.';
    throw new Damage({
      kind: 'header',
      message,
      expected: 'at most 16 values',
      found: String(length),
      span: reader.last,
    });
  }
  const width = reader.read(WIDTH_BITS);
  checkWidth(width, reader.last);
  reader.require(length * width, 'the dictionary');
  for (let slot = 0; slot < length; slot++) values.push(reader.read(width));
}
