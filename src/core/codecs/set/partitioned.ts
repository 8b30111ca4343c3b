import type { BitReader } from '../../bits/reader';
import { BitWriter } from '../../bits/writer';
import { Damage } from '../../decode/diagnostic';
import { readPadding } from '../../decode/padding';
import type { Sink } from '../../decode/sink';
import { bitLength } from '../../integers';
import { formatInt, plural } from '../../wording';
import { writeGamma } from '../bit/gamma';
import { openDirectory } from '../shared/directory-cursor';
import type { Body } from '../shared/headed-cursor';
import {
  bitsToTell,
  noteHeader,
  readDeltaNumber,
  readGammaNumber,
  writeDeltaNumber,
} from '../shared/header-codes';
import { checkLastValue, mismatch } from '../shared/mismatch';
import { type Chunk, type ChunkForm, type ChunkScheme, bitsToByte } from './chunk';
import { EliasFanoTable } from './elias-fano-table';
import { PartitionDirectory } from './partition-directory';
import { type Sampling, writeEliasFano } from './sampled-arrays';

/** No list is long enough to need wider skip pointers. */
const MAX_OFFSET_WIDTH = 48;

/**
 * A sorted list cut into partitions, each stored within its own bounds (Ottaviano and Venturini, 2014).
 *
 *     one partition   γ(1) [ first value ] [ δ(last − first + 1), if count > 1 ] [ chunk ]
 *     P of them       γ(P) γ(w + 1) [ cuts ] [ bounds ] [ P − 1 skip pointers of w bits ] [ chunks ]
 *
 * The cuts and the bounds are themselves in Elias-Fano. Partitions of one size need no cuts.
 */
export interface Partitioning {
  readonly scheme: ChunkScheme;
  readonly sampling: Sampling;
  /** The number of values in a partition, where all but the last are alike. */
  readonly size?: number;
  /** Whether the first chunk starts at a byte boundary. */
  readonly isByteAligned?: boolean;
}

/** `count` increasing values below `universe`. */
export interface Sequence {
  readonly count: number;
  readonly universe: number;
}

/** The index after each partition. */
export function uniformEnds(count: number, size: number): number[] {
  const ends = [];
  for (let end = size; end < count; end += size) ends.push(end);
  return [...ends, count];
}

export interface PartitionedList {
  readonly values: Float64Array;
  readonly universe: number;
  readonly ends: readonly number[];
  /** The forms that the encoder may use, if not all of them. */
  readonly forms?: readonly ChunkForm[];
}

export function writePartitioned(out: BitWriter, list: PartitionedList, style: Partitioning): void {
  const { values, universe, ends, forms } = list;
  writeGamma(out, ends.length);
  if (ends.length === 1) {
    const last = values[values.length - 1];
    out.write(values[0], bitsToTell(universe));
    if (values.length > 1) writeDeltaNumber(out, last === universe - 1 ? 1 : last - values[0] + 1);
    if (style.isByteAligned) out.align(8);
    style.scheme.write(out, chunkOf(values, 0, values.length), forms);
    return;
  }

  const chunks = new BitWriter(out.order);
  const offsets = ends.map((end, number) => {
    style.scheme.write(chunks, chunkOf(values, number === 0 ? 0 : ends[number - 1], end), forms);
    return chunks.length;
  });
  const offsetWidth = bitLength(chunks.length);
  writeGamma(out, offsetWidth + 1);
  if (style.size === undefined)
    writeEliasFano(out, new Float64Array(ends.slice(0, -1)), values.length, style.sampling);
  writeEliasFano(
    out,
    new Float64Array([values[0], ...ends.map((end) => values[end - 1])]),
    universe,
    style.sampling,
  );
  for (const offset of offsets.slice(0, -1)) out.write(offset, offsetWidth);
  if (style.isByteAligned) out.align(8);
  out.append(chunks);
}

function chunkOf(values: Float64Array, from: number, to: number): Chunk {
  const base = from === 0 ? values[0] : values[from - 1] + 1;
  return { values: values.subarray(from, to), count: to - from, base, universe: values[to - 1] - base + 1 };
}

/** Reads the header into the current unit. */
export function readPartitioned(reader: BitReader, sequence: Sequence, style: Partitioning, out: Sink): Body {
  const { count } = sequence;
  const partitions = readGammaNumber(reader);
  noteHeader(reader, out, () => ({
    name: 'partitions',
    label: `P ${formatInt(partitions)}`,
    meaning: `γ(${formatInt(partitions)}): ${plural(partitions, 'partition')}${style.size ? ` of up to ${plural(style.size, 'value')}` : ', cut where that saves most'}`,
  }));
  const expected = style.size === undefined ? Math.min(count, partitions) : Math.ceil(count / style.size);
  if (partitions !== expected) {
    const message = `The number of partitions does not fit ${plural(count, 'value')}.`;
    const sides = { expected: `${style.size ? '' : 'at most '}${formatInt(expected)}`, found: partitions };
    throw new Damage(mismatch('count', message, sides, reader.last));
  }
  if (partitions === 1) return readOnlyPartition(reader, sequence, style, out);

  const offsetWidth = readOffsetWidth(reader, out);
  const cuts = style.size ?? readTable(reader, { count: partitions - 1, universe: count }, style, 'cut');
  const bounds = readTable(reader, { count: partitions + 1, universe: sequence.universe }, style, 'bound');
  const offsetsStart = reader.position;
  skipTable(reader, (partitions - 1) * offsetWidth);
  if (style.isByteAligned) readPadding(reader, bitsToByte(reader), out, { lane: 'alignment' });
  const tables = { count, partitions, cuts, bounds, offsetsStart, offsetWidth, chunksStart: reader.position };
  return { cursor: openDirectory(reader, new PartitionDirectory(reader, tables, style.scheme)) };
}

function readOffsetWidth(reader: BitReader, out: Sink): number {
  const width = readGammaNumber(reader) - 1;
  noteHeader(reader, out, () => ({
    name: 'pointer width',
    label: `w ${width}`,
    meaning: `γ(${width} + 1): a skip pointer takes ${plural(width, 'bit')}`,
    tag: width,
  }));
  if (width <= MAX_OFFSET_WIDTH) return width;
  const sides = { expected: `at most ${MAX_OFFSET_WIDTH} bits`, found: width };
  throw new Damage(
    mismatch('header', 'The skip pointers are wider than any list needs.', sides, reader.last),
  );
}

function readTable(
  reader: BitReader,
  table: Sequence,
  { sampling }: Partitioning,
  lane: string,
): EliasFanoTable {
  const read = new EliasFanoTable(reader, { ...table, base: 0 }, sampling, lane);
  skipTable(reader, read.end - reader.position);
  return read;
}

function skipTable(reader: BitReader, bits: number): void {
  reader.require(bits, 'the directory of partitions');
  reader.skip(bits);
}

function readOnlyPartition(
  reader: BitReader,
  { count, universe }: Sequence,
  style: Partitioning,
  out: Sink,
): Body {
  reader.require(bitsToTell(universe), 'the header');
  const base = reader.read(bitsToTell(universe));
  noteHeader(reader, out, () => ({
    name: 'base',
    label: formatInt(base),
    meaning: `the first value is ${formatInt(base)}, and all are stored less that`,
  }));
  const last = { value: count === 1 ? base : readLastValue(reader, base, universe, out), span: reader.last };
  if (last.value >= universe) {
    const sides = { expected: `less than ${formatInt(universe)}`, found: last.value };
    out.report(mismatch('overflow', 'The last value lies outside the universe.', sides, last.span));
  }
  if (style.isByteAligned) readPadding(reader, bitsToByte(reader), out);
  const subset = { count, base, universe: last.value - base + 1 };
  style.scheme.startUnit('Partition 0', reader, subset, out);
  return {
    cursor: style.scheme.open(reader.fork(), subset, out),
    close: (decoded, _reader, sink) => checkLastValue(last, decoded, sink),
  };
}

function readLastValue(reader: BitReader, base: number, universe: number, out: Sink): number {
  const span = readDeltaNumber(reader) - 1;
  const last = span === 0 ? universe - 1 : base + span;
  noteHeader(reader, out, () => ({
    name: 'span',
    label: formatInt(span),
    meaning:
      span === 0
        ? `δ(1): the last value is the largest possible, ${formatInt(last)}`
        : `δ(${formatInt(span)} + 1): the last value is ${formatInt(base)} + ${formatInt(span)} = ${formatInt(last)}`,
  }));
  return last;
}
