import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import { Damage, mismatch } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import { powerOfTwo } from '../../integers';
import { formatInt, plural } from '../../wording';
import { select } from './bit-array';
import { type EliasFanoShape, describeJoin } from './elias-fano-shape';
import { type Sampling, eliasFanoAt } from './sampled-arrays';
import type { Subset } from './subset';

export interface TableEntry {
  readonly index: number;
  readonly value: number;
  /** The position of its one in the high bits. */
  readonly position: number;
}

/** The name of an entry, and what its value means. */
type EntryNote = readonly [name: string, meaning: string];

/** Sorted numbers of a directory in Elias-Fano, which are read and explained one at a time. */
export class EliasFanoTable {
  readonly shape: EliasFanoShape;
  readonly end: number;
  /** Every read sets the position first, so checkpoints can share it. */
  private readonly reader: BitReader;

  /** The table starts at the reader's position. `lane` names its lanes, in at most five characters. */
  constructor(
    reader: BitReader,
    subset: Subset,
    sampling: Sampling,
    private readonly lane: string,
  ) {
    this.reader = reader.fork();
    this.shape = eliasFanoAt(reader.position, subset, { sampling, order: 'non-decreasing', lane });
    this.end = this.shape.lowStart + subset.count * this.shape.lowWidth;
  }

  /** With the entry before it at hand, no select is needed. */
  at(index: number, previous?: TableEntry): TableEntry {
    const { reader } = this;
    const { high, lowStart, lowWidth, count } = this.shape;
    const position = previous
      ? this.nextOne(previous.position + 1)
      : (select(reader, high, { bit: 1, number: index, from: { position: 0, ones: 0 } })?.position ??
        Infinity);
    if (position >= high.length || position <= index) {
      const message = 'The high bits of a directory do not hold a one for each entry.';
      const sides = { expected: plural(count, 'one'), found: `none for entry ${formatInt(index)}` };
      throw new Damage(mismatch('high-bits', message, sides, reader.span(high.start, high.length)));
    }
    reader.position = lowStart + index * lowWidth;
    return { index, position, value: (position - index - 1) * powerOfTwo(lowWidth) + reader.read(lowWidth) };
  }

  /** The entry's one and its low bits. */
  spansOf({ index, position }: TableEntry): [high: Span, low: Span] {
    const { high, lowStart, lowWidth } = this.shape;
    const one = this.reader.span(high.start + position, 1);
    return [one, this.reader.span(lowStart + index * lowWidth, lowWidth)];
  }

  /** The bits to point at when an entry is wrong. */
  spanOf(entry: TableEntry): Span {
    return this.spansOf(entry)[this.shape.lowWidth === 0 ? 0 : 1];
  }

  /** Explains the bits from the previous entry to this one, and checks the samples among them. */
  explain(r: Reader, entry: TableEntry, previous: TableEntry | undefined, note: EntryNote): void {
    const { high, count } = this.shape;
    const { index, position } = entry;
    const from = previous ? previous.position + 1 : 0;
    if (r.explain) this.explainBits(r, entry, from, note);
    high.zeros?.check(r, from - index, position - index, (zero) => zero + index);
    high.ones?.check(r, index, index + 1, () => position);
    if (index === count - 1) this.readTail(r, position + 1);
  }

  private nextOne(from: number): number {
    const { start, length } = this.shape.high;
    this.reader.position = start + from;
    return from + this.reader.readRun(0, length - from);
  }

  private explainBits(
    r: Reader,
    { index, value, position }: TableEntry,
    from: number,
    note: EntryNote,
  ): void {
    const { high, lowStart, lowWidth } = this.shape;
    const [name, meaning] = note;
    const bucket = position - index - 1;
    const joined = describeJoin(this.shape, { index, bucket, low: value % powerOfTwo(lowWidth) });
    const whole = { role: 'pointer', label: formatInt(value), meaning: `${joined}: ${meaning}` } as const;
    const bucketOnly = {
      ...whole,
      label: '',
      meaning: `the one of this entry lies in bucket ${formatInt(bucket)}`,
    };
    const highBits = r.at(high.start + from, { lane: `${this.lane} high` });
    highBits.skip(position + 1 - from, `${name}, high part`, lowWidth === 0 ? whole : bucketOnly);
    r.at(lowStart + index * lowWidth, { lane: `${this.lane} low` }).skip(lowWidth, name, whole);
  }

  private readTail(r: Reader, from: number): void {
    const { high, count } = this.shape;
    const tail = r.at(high.start + from, { lane: `${this.lane} high` });
    const meaning = 'zeros that close the last buckets of the table';
    tail.skip(high.length - from, 'table end', { role: 'absent', label: '', meaning });
    if (this.nextOne(from) < high.length) {
      const message = 'The high bits of a directory hold more ones than it has entries.';
      tail.report('high-bits', message, { expected: plural(count, 'one'), found: 'more' });
    }
    high.zeros?.check(r, from - count, high.length - count, (zero) => zero + count);
    high.zeros?.checkUnused?.(r, high.length - count);
    high.ones?.checkUnused?.(r, count);
  }
}
