import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import type { Cursor, Target } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import type { Int } from '../../integers';
import { formatInt } from '../../wording';
import { type Directory, type Entry, lastPassing } from '../shared/directory-cursor';
import { checkLastValue, checkPointer, mismatch } from '../shared/mismatch';
import type { ChunkScheme } from './chunk';
import type { EliasFanoTable, TableEntry } from './elias-fano-table';

/** The tables of a list of two or more partitions. */
export interface PartitionTables {
  readonly count: number;
  readonly partitions: number;
  /** The number of values up to each cut or, where all partitions are alike, in one of them. */
  readonly cuts: EliasFanoTable | number;
  /** The first value, then the last value of each partition. */
  readonly bounds: EliasFanoTable;
  readonly offsetsStart: number;
  readonly offsetWidth: number;
  readonly chunksStart: number;
}

/** What the tables say about the place where one partition ends and the next begins. */
interface Border {
  readonly index: number;
  readonly position: number;
  readonly bound: TableEntry;
  readonly cut?: TableEntry;
}

interface Partition extends Entry {
  readonly before: Border;
  readonly after: Border;
}

export class PartitionDirectory implements Directory<Partition> {
  readonly count: number;
  private readonly reader: BitReader;

  constructor(
    reader: BitReader,
    private readonly tables: PartitionTables,
    private readonly scheme: ChunkScheme,
  ) {
    this.reader = reader.fork();
    this.count = tables.count;
  }

  next(previous: Partition | undefined): Partition | undefined {
    const number = previous ? previous.number + 1 : 0;
    if (number === this.tables.partitions) return undefined;
    return this.partitionFrom(number, previous?.after ?? this.borderAt(0));
  }

  open(partition: Partition, { raw: reader, sink: out }: Reader): Cursor {
    const { number, count, max, before } = partition;
    const base = before.bound.value + (number === 0 ? 0 : 1);
    const subset = { count, base, universe: max - base + 1 };
    if (out.trace) this.scheme.startUnit(`Partition ${formatInt(number)}`, reader, subset, out);
    this.passEntries(partition, out);
    return this.scheme.open(reader, subset, out);
  }

  close(
    { number, max, end, after }: Partition,
    last: Int | undefined,
    { raw: reader, sink: out }: Reader,
  ): void {
    const { bounds, chunksStart } = this.tables;
    if (last !== max) checkLastValue({ value: max, span: bounds.spanOf(after.bound) }, last, out);
    if (end === Infinity || end === reader.position) return;
    checkPointer(
      { value: end - chunksStart, span: this.offsetSpan(number + 1) },
      reader.position - chunksStart,
      out,
    );
  }

  lastBefore(target: Target, from: Partition, log?: QueryLog): Partition {
    const { cuts, partitions, chunksStart } = this.tables;
    let border: number;
    if (target.kind === 'index' && typeof cuts === 'number') {
      border = Math.min(partitions - 1, Math.floor(target.index / cuts));
      log?.step(
        `Value ${formatInt(target.index)} lies in partition ⌊${formatInt(target.index)} / ${cuts}⌋ = ${formatInt(border)}.`,
        [],
      );
    } else {
      border = lastPassing(from.number + 1, partitions - 1, (number) => this.probe(number, target, log));
    }
    const passed = this.partitionFrom(border - 1, this.borderAt(border - 1));
    log?.step(
      `Skip to partition ${formatInt(border)}: it starts ${formatInt(passed.end - chunksStart)} bits in, with value ${formatInt(passed.after.index)}, and its base is ${formatInt(passed.max)} + 1.`,
      [this.offsetSpan(border), ...this.tables.bounds.spansOf(passed.after.bound)],
    );
    return passed;
  }

  /** One step of a binary search: whether everything before a border lies before the target. */
  private probe(border: number, target: Target, log?: QueryLog): boolean {
    const { cuts, bounds } = this.tables;
    const table = target.kind === 'value' || typeof cuts === 'number' ? bounds : cuts;
    const entry = table.at(table === bounds ? border : border - 1);
    const isBefore = target.kind === 'value' ? entry.value < target.value : entry.value <= target.index;
    const reading =
      target.kind === 'value'
        ? `the upper bound of partition ${formatInt(border - 1)} is ${formatInt(entry.value)}`
        : `partition ${formatInt(border)} starts with value ${formatInt(entry.value)}`;
    log?.step(
      `Binary search: ${reading}, so look ${isBefore ? 'further on' : 'no further'}.`,
      table.spansOf(entry),
    );
    return isBefore;
  }

  private partitionFrom(number: number, before: Border): Partition {
    const after = this.borderAt(number + 1, before);
    const count = after.index - before.index;
    const { cuts } = this.tables;
    const cut = after.cut ?? before.cut;
    if ((count <= 0 || after.index > this.count) && cut && typeof cuts !== 'number') {
      const sides = {
        expected: `${formatInt(before.index + 1)} to ${formatInt(this.count)}`,
        found: after.index,
      };
      throw new Damage(
        mismatch('count', 'The cuts between partitions do not increase.', sides, cuts.spanOf(cut)),
      );
    }
    const max = after.bound.value;
    return {
      number,
      first: before.index,
      count,
      max,
      start: before.position,
      end: after.position,
      before,
      after,
    };
  }

  /** Border 0 is the start of the list, and border P its end. */
  private borderAt(number: number, previous?: Border): Border {
    const { cuts, bounds, partitions, offsetWidth, chunksStart } = this.tables;
    const bound = bounds.at(number, previous?.bound);
    if (number === 0) return { index: 0, position: chunksStart, bound };
    if (number === partitions) return { index: this.count, position: Infinity, bound };
    this.reader.position = this.offsetStart(number);
    const position = chunksStart + this.reader.read(offsetWidth);
    if (typeof cuts === 'number') return { index: number * cuts, position, bound };
    const cut = cuts.at(number - 1, previous?.cut);
    return { index: cut.value, position, bound, cut };
  }

  private offsetStart(border: number): number {
    return this.tables.offsetsStart + (border - 1) * this.tables.offsetWidth;
  }

  private offsetSpan(border: number): Span {
    return this.reader.span(this.offsetStart(border), this.tables.offsetWidth);
  }

  /** Each partition shows the entries that say where it ends. */
  private passEntries({ number, end, before, after }: Partition, out: Sink): void {
    const { cuts, bounds, chunksStart, offsetWidth } = this.tables;
    if (after.cut && typeof cuts !== 'number') {
      cuts.pass(after.cut, before.cut, CUT_NOTE, out);
    }
    if (number === 0) bounds.pass(before.bound, undefined, FIRST_VALUE_NOTE, out);
    bounds.pass(after.bound, before.bound, BOUND_NOTE, out);
    if (end === Infinity || offsetWidth === 0) return;
    out.trace?.field(this.offsetSpan(number + 1), {
      role: 'pointer',
      name: 'skip pointer',
      label: formatInt(end - chunksStart),
      meaning: `partition ${formatInt(number + 1)} starts ${formatInt(end - chunksStart)} bits after partition 0`,
      lane: 'skip',
    });
  }
}

const CUT_NOTE = { name: 'cut', meaning: 'the number of values up to the end of this partition' };
const FIRST_VALUE_NOTE = { name: 'first value', meaning: 'the base of partition 0' };
const BOUND_NOTE = { name: 'upper bound', meaning: 'the last value of this partition' };
