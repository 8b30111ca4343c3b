import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import { powerOfTwo } from '../../integers';
import { formatInt, plural } from '../../wording';
import { mismatch } from '../shared/mismatch';
import { ARRAY_START, select } from './bit-array';
import { type EliasFanoShape, describeJoin } from './elias-fano-shape';
import { type Sampling, type Subset, eliasFanoShapeAt } from './sampled-arrays';

export interface TableEntry {
  readonly index: number;
  readonly value: number;
  /** The position of its one in the high bits. */
  readonly position: number;
}

/** What the entry of a table means, for the view. */
export interface EntryNote {
  readonly name: string;
  readonly meaning: string;
}

/** Sorted numbers of a directory in Elias-Fano, which are read and explained one at a time. */
export class EliasFanoTable {
  readonly shape: EliasFanoShape;
  /** Every read sets the position first, so forks of a cursor can share it. */
  private readonly reader: BitReader;

  /** The table starts at the reader's position. `lane` names its lanes, in at most five characters. */
  constructor(
    reader: BitReader,
    subset: Subset,
    sampling: Sampling,
    private readonly lane: string,
  ) {
    this.reader = reader.fork();
    this.shape = eliasFanoShapeAt(this.reader, subset, { sampling, order: 'non-decreasing', lane });
  }

  get end(): number {
    return this.shape.lowStart + this.shape.count * this.shape.lowWidth;
  }

  /** With the entry before it at hand, no select is needed. */
  at(index: number, previous?: TableEntry): TableEntry {
    const { reader } = this;
    const { high, lowStart, lowWidth, count } = this.shape;
    const position = previous
      ? this.nextOne(previous.position + 1)
      : (select(reader, high, { bit: 1, number: index, from: ARRAY_START })?.position ?? high.length);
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
    return [
      this.reader.span(high.start + position, 1),
      this.reader.span(lowStart + index * lowWidth, lowWidth),
    ];
  }

  /** The bits to point at when an entry is wrong. */
  spanOf(entry: TableEntry): Span {
    return this.spansOf(entry)[this.shape.lowWidth === 0 ? 0 : 1];
  }

  /** Explains the bits from the previous entry to this one, and checks the samples among them. */
  pass(entry: TableEntry, previous: TableEntry | undefined, note: EntryNote, out: Sink): void {
    const { high, count } = this.shape;
    const { index, position } = entry;
    const from = previous ? previous.position + 1 : 0;
    if (out.trace) this.explain(entry, from, note, out);
    high.zeros?.pass(from - index, position - index, (zero) => zero + index, out);
    high.ones?.pass(index, index + 1, () => position, out);
    if (index === count - 1) this.passTail(position + 1, out);
  }

  private nextOne(from: number): number {
    const { start, length } = this.shape.high;
    this.reader.position = start + from;
    return from + this.reader.readRun(0, length - from);
  }

  private explain(entry: TableEntry, from: number, { name, meaning }: EntryNote, out: Sink): void {
    const { high, lowWidth } = this.shape;
    const bucket = entry.position - entry.index - 1;
    const split = { index: entry.index, bucket, low: entry.value - bucket * powerOfTwo(lowWidth) };
    const joined = `${describeJoin(this.shape, split)}: ${meaning}`;
    out.trace?.field(this.reader.span(high.start + from, entry.position + 1 - from), {
      role: 'pointer',
      name: `${name}, high part`,
      label: lowWidth === 0 ? formatInt(entry.value) : '',
      meaning: lowWidth === 0 ? joined : `the one of this entry lies in bucket ${formatInt(bucket)}`,
      lane: `${this.lane} high`,
    });
    if (lowWidth === 0) return;
    const label = formatInt(entry.value);
    out.trace?.field(this.spanOf(entry), {
      role: 'pointer',
      name,
      label,
      meaning: joined,
      lane: `${this.lane} low`,
    });
  }

  private passTail(from: number, out: Sink): void {
    const { high, count } = this.shape;
    const span = this.reader.span(high.start + from, high.length - from);
    const meaning = 'zeros that close the last buckets of the table';
    out.trace?.field(span, {
      role: 'absent',
      name: 'table end',
      label: '',
      meaning,
      lane: `${this.lane} high`,
    });
    if (this.nextOne(from) < high.length) {
      const message = 'The high bits of a directory hold more ones than it has entries.';
      out.report(mismatch('high-bits', message, { expected: plural(count, 'one'), found: 'more' }, span));
    }
    high.zeros?.pass(from - count, high.length - count, (zero) => zero + count, out);
    high.zeros?.finish?.(high.length - count, out);
    high.ones?.finish?.(count, out);
  }
}
