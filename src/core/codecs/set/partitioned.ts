import { BitWriter } from '../../bits/writer';
import type { Cursor } from '../../decode/cursor';
import type { Reader } from '../../decode/reader';
import { bitLength } from '../../integers';
import { formatInt, plural } from '../../wording';
import { writeGamma } from '../bit/gamma';
import { openDirectory } from '../shared/directory-cursor';
import { bitsToTell, readDeltaNumber, readGammaNumber, writeDeltaNumber } from '../shared/header-codes';
import type { Stated } from '../shared/stated';
import { EliasFanoTable } from './elias-fano-table';
import type { Form, Partition, PartitionScheme } from './partition';
import { partitionDirectory } from './partition-directory';
import { type Sampling, writeEliasFano } from './sampled-arrays';

/** No list is long enough to need wider skip pointers. */
const MAX_POINTER_WIDTH = 48;

/**
 * A sorted list cut into partitions, each stored within its own bounds. PEF, Opt-VByte and the hybrid share it.
 *
 *     one partition   γ(1) [ first value ] [ δ(last − first + 1), if count > 1 ] [ partition ]
 *     P of them       γ(P) γ(w + 1) [ cuts ] [ bounds ] [ P − 1 skip pointers of w bits ] [ partitions ]
 *
 * The cuts and the bounds are themselves in Elias-Fano. Partitions of one size need no cuts.
 */
export interface Partitioning {
  readonly scheme: PartitionScheme;
  readonly sampling: Sampling;
  /** The number of values in a partition, where all but the last are alike. */
  readonly size?: number;
  /** Whether the first partition starts at a byte boundary. */
  readonly isByteAligned?: boolean;
}

/** `count` increasing values below `universe`. */
export interface Sequence {
  readonly count: number;
  readonly universe: number;
}

export interface PartitionedList {
  readonly values: Float64Array;
  readonly universe: number;
  /** The index after each partition. */
  readonly ends: readonly number[];
  /** The forms that the encoder may use, if not all of them. */
  readonly forms?: readonly Form[];
}

export function uniformEnds(count: number, size: number): number[] {
  const ends = [];
  for (let end = size; end < count; end += size) ends.push(end);
  return [...ends, count];
}

export function writePartitioned(out: BitWriter, list: PartitionedList, style: Partitioning): void {
  const { values, universe, ends, forms } = list;
  const { scheme, sampling, size, isByteAligned } = style;
  const bounds = [values[0], ...ends.map((end) => values[end - 1])];
  const bodies = new BitWriter(out.order);
  const pointers = ends.map((end, number) => {
    scheme.write(bodies, partitionOf(values, number === 0 ? 0 : ends[number - 1], end), forms);
    return bodies.length;
  });
  writeGamma(out, ends.length);
  if (ends.length === 1) {
    const [first, last] = bounds;
    out.write(first, bitsToTell(universe));
    if (values.length > 1) writeDeltaNumber(out, last === universe - 1 ? 1 : last - first + 1);
  } else {
    const pointerWidth = bitLength(bodies.length);
    writeGamma(out, pointerWidth + 1);
    if (!size) writeEliasFano(out, new Float64Array(ends.slice(0, -1)), values.length, sampling);
    writeEliasFano(out, new Float64Array(bounds), universe, sampling);
    for (const pointer of pointers.slice(0, -1)) out.write(pointer, pointerWidth);
  }
  if (isByteAligned) out.align(8);
  out.append(bodies);
}

function partitionOf(values: Float64Array, from: number, to: number): Partition {
  const base = from === 0 ? values[0] : values[from - 1] + 1;
  return { values: values.subarray(from, to), count: to - from, base, universe: values[to - 1] - base + 1 };
}

/** The cursor for the values, and any last value that is to be checked once that cursor is done. */
export interface PartitionedBody {
  readonly cursor: Cursor;
  readonly last?: Stated;
}

/** Reads the header into the current unit. */
export function readPartitioned(r: Reader, sequence: Sequence, style: Partitioning): PartitionedBody {
  const { count, universe } = sequence;
  const { scheme, sampling, size = 0 } = style;
  const partitions = readPartitionCount(r, count, size);
  if (partitions === 1) return readOnlyPartition(r, sequence, style);

  const pointerWidth = readPointerWidth(r);
  const cuts = size ? undefined : skipTable(r, { count: partitions - 1, universe: count }, sampling, 'cut');
  const bounds = skipTable(r, { count: partitions + 1, universe }, sampling, 'bound');
  const pointers = r.position;
  skipBits(r, (partitions - 1) * pointerWidth);
  if (style.isByteAligned) r.padding(scheme.paddingAt(r), 'padding', 'alignment');
  const tables = { count, partitions, cuts, size, bounds, pointers, pointerWidth };
  return { cursor: openDirectory(r.raw, partitionDirectory(r.raw.fork(), tables, scheme)) };
}

function readPartitionCount(r: Reader, count: number, size: number): number {
  const found = r.coded(readGammaNumber, 'partitions', (number) => ({
    label: `P ${formatInt(number)}`,
    meaning: `γ(${formatInt(number)}): ${plural(number, 'partition')}${size ? ` of up to ${plural(size, 'value')}` : ', cut where that saves most'}`,
  }));
  const expected = size ? Math.ceil(count / size) : Math.min(count, found);
  if (found === expected) return found;
  const sides = { expected: `${size ? '' : 'at most '}${formatInt(expected)}`, found };
  throw r.damage('count', `The number of partitions does not fit ${plural(count, 'value')}.`, sides);
}

function readPointerWidth(r: Reader): number {
  const readWidth = (): number => readGammaNumber(r.raw) - 1;
  const width = r.coded(readWidth, 'pointer width', (width) => {
    const meaning = `γ(${width} + 1): a skip pointer takes ${plural(width, 'bit')}`;
    return { label: `w ${width}`, meaning, tag: width };
  });
  if (width <= MAX_POINTER_WIDTH) return width;
  const sides = { expected: `at most ${MAX_POINTER_WIDTH} bits`, found: width };
  throw r.damage('header', 'The skip pointers are wider than any list needs.', sides);
}

/** The entries of a table are explained later, each with its partition. */
function skipTable(
  r: Reader,
  { count, universe }: Sequence,
  sampling: Sampling,
  lane: string,
): EliasFanoTable {
  const table = new EliasFanoTable(r.raw, { count, base: 0, universe }, sampling, lane);
  skipBits(r, table.end - r.position);
  return table;
}

function skipBits(r: Reader, length: number): void {
  r.need(length, 'the directory of partitions');
  r.skip(length);
}

function readOnlyPartition(r: Reader, { count, universe }: Sequence, style: Partitioning): PartitionedBody {
  r.need(bitsToTell(universe), 'the header');
  const base = r.bits(bitsToTell(universe), 'base', (value) => ({
    label: formatInt(value),
    meaning: `the first value is ${formatInt(value)}, and all are stored less that`,
  }));
  const last = { value: count === 1 ? base : readLastValue(r, base, universe), span: r.last };
  if (last.value >= universe) {
    const sides = { expected: `less than ${formatInt(universe)}`, found: last.value };
    r.report('overflow', 'The last value lies outside the universe.', sides);
  }
  if (style.isByteAligned) r.padding(style.scheme.paddingAt(r));
  const subset = { count, base, universe: last.value - base + 1 };
  style.scheme.nameUnit(r, 'Partition 0', subset);
  return { cursor: style.scheme.open(r, subset), last };
}

function readLastValue(r: Reader, base: number, universe: number): number {
  const stored = r.coded(readDeltaNumber, 'span', (number) => ({
    label: formatInt(number - 1),
    meaning:
      number === 1
        ? `δ(1): the last value is the largest possible, ${formatInt(universe - 1)}`
        : `δ(${formatInt(number - 1)} + 1): the last value is ${formatInt(base)} + ${formatInt(number - 1)} = ${formatInt(base + (number - 1))}`,
  }));
  return stored === 1 ? universe - 1 : base + (stored - 1);
}
