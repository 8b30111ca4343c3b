import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import type { Target } from '../../decode/cursor';
import { Damage, mismatch } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { formatInt } from '../../wording';
import { type Directory, type Entry, lastPassing } from '../shared/directory-cursor';
import { checkLastValue, checkPointer } from '../shared/stated';
import type { EliasFanoTable, TableEntry } from './elias-fano-table';
import type { PartitionScheme } from './partition';

/** The tables in front of two or more partitions. */
interface Tables {
  readonly count: number;
  readonly partitions: number;
  /** The number of values up to each cut. Without it, every partition but the last holds `size`. */
  readonly cuts: EliasFanoTable | undefined;
  readonly size: number;
  /** The first value, then the last value of each partition. */
  readonly bounds: EliasFanoTable;
  readonly pointers: number;
  readonly pointerWidth: number;
}

/** Where one partition ends and the next begins. Border 0 is the start of the list, and border P its end. */
interface Border {
  readonly index: number;
  readonly position: number;
  readonly bound: TableEntry;
  readonly cut?: TableEntry;
}

interface PartitionEntry extends Entry {
  readonly before: Border;
  readonly after: Border;
}

const CUT = ['cut', 'the number of values up to the end of this partition'] as const;
const FIRST_VALUE = ['first value', 'the base of partition 0'] as const;
const BOUND = ['upper bound', 'the last value of this partition'] as const;

/** `reader` is at the first partition, and the directory keeps it. */
export function partitionDirectory(
  reader: BitReader,
  tables: Tables,
  scheme: PartitionScheme,
): Directory<PartitionEntry> {
  const { count, partitions, cuts, size, bounds, pointers, pointerWidth } = tables;
  const origin = reader.position;
  const pointerOf = (border: number): Span =>
    reader.span(pointers + (border - 1) * pointerWidth, pointerWidth);

  function borderAt(number: number, previous?: Border): Border {
    const bound = bounds.at(number, previous?.bound);
    if (number === 0) return { index: 0, position: origin, bound };
    if (number === partitions) return { index: count, position: Infinity, bound };
    reader.position = pointers + (number - 1) * pointerWidth;
    const position = origin + reader.read(pointerWidth);
    const cut = cuts?.at(number - 1, previous?.cut);
    return { index: cut?.value ?? number * size, position, bound, cut };
  }

  function entryAt(number: number, before = borderAt(number)): PartitionEntry {
    const after = borderAt(number + 1, before);
    const [first, cut] = [before.index, after.cut ?? before.cut];
    if (cuts && cut && (after.index <= first || after.index > count)) {
      const sides = { expected: `${formatInt(first + 1)} to ${formatInt(count)}`, found: after.index };
      const message = 'The cuts between partitions do not increase.';
      throw new Damage(mismatch('count', message, sides, cuts.spanOf(cut)));
    }
    const { position: start } = before;
    const { position: end, bound } = after;
    return { number, first, count: after.index - first, max: bound.value, start, end, before, after };
  }

  /** Each partition shows the entries that say where it ends. */
  function explainEntries(r: Reader, { number, end, before, after }: PartitionEntry): void {
    if (after.cut) cuts?.explain(r, after.cut, before.cut, CUT);
    if (number === 0) bounds.explain(r, before.bound, undefined, FIRST_VALUE);
    bounds.explain(r, after.bound, before.bound, BOUND);
    if (!r.explain || end === Infinity) return;
    r.at(pointerOf(number + 1).start).bits(pointerWidth, 'skip pointer', (offset) => {
      const meaning = `partition ${formatInt(number + 1)} starts ${formatInt(offset)} bits after partition 0`;
      return { role: 'pointer', label: formatInt(offset), meaning, lane: 'skip' };
    });
  }

  /** One step of a binary search: whether everything before a border lies before the target. */
  function probe(border: number, target: Target, log?: QueryLog): boolean {
    const table = target.kind === 'index' && cuts ? cuts : bounds;
    const entry = table.at(table === bounds ? border : border - 1);
    const isBefore = target.kind === 'value' ? entry.value < target.value : entry.value <= target.index;
    const reading =
      table === bounds
        ? `the upper bound of partition ${formatInt(border - 1)} is ${formatInt(entry.value)}`
        : `partition ${formatInt(border)} starts with value ${formatInt(entry.value)}`;
    log?.step(
      `Binary search: ${reading}, so look ${isBefore ? 'further on' : 'no further'}.`,
      table.spansOf(entry),
    );
    return isBefore;
  }

  /** The number of the partition that holds the target, which lies after partition `from`. */
  function find(target: Target, from: number, log?: QueryLog): number {
    if (target.kind === 'value' || cuts)
      return lastPassing(from + 1, partitions - 1, (at) => probe(at, target, log));
    const index = formatInt(target.index);
    const number = Math.min(partitions - 1, Math.floor(target.index / size));
    log?.step(`Value ${index} lies in partition ⌊${index} / ${size}⌋ = ${formatInt(number)}.`, []);
    return number;
  }

  return {
    count,
    next(previous) {
      const number = previous ? previous.number + 1 : 0;
      return number === partitions ? undefined : entryAt(number, previous?.after);
    },
    open(entry, r) {
      const base = entry.before.bound.value + (entry.number === 0 ? 0 : 1);
      const subset = { count: entry.count, base, universe: entry.max - base + 1 };
      if (r.explain) scheme.nameUnit(r, `Partition ${formatInt(entry.number)}`, subset);
      explainEntries(r, entry);
      return scheme.open(r, subset);
    },
    close({ number, max, end, after }, last, r) {
      if (last !== max) checkLastValue(r, { value: max, span: bounds.spanOf(after.bound) }, last);
      if (end === Infinity || end === r.position) return;
      checkPointer(r, { value: end - origin, span: pointerOf(number + 1) }, r.position - origin);
    },
    lastBefore(target, from, log) {
      const number = find(target, from.number, log);
      const passed = entryAt(number - 1);
      log?.step(
        `Skip to partition ${formatInt(number)}: it starts ${formatInt(passed.end - origin)} bits in, with value ${formatInt(passed.after.index)}, and its base is ${formatInt(passed.max)} + 1.`,
        [pointerOf(number), ...bounds.spansOf(passed.after.bound)],
      );
      return passed;
    },
  };
}
