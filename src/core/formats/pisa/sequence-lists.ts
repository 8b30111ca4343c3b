import type { BitReader } from '../../bits/reader';
import { eliasFanoForm } from '../../codecs/set/partition-forms';
import { type Partitioning, type Sequence, readPartitioned } from '../../codecs/set/partitioned';
import { pefScheme } from '../../codecs/set/pef';
import type { PartitionScheme } from '../../codecs/set/partition';
import type { Sampling } from '../../codecs/set/sampled-arrays';
import { type Body, HeadedCursor } from '../../codecs/shared/headed-cursor';
import { bitsToTell, noteCountField, noteHeader, readGammaNumber } from '../../codecs/shared/header-codes';
import { type Stated, checkLastValue, mismatch } from '../../codecs/shared/mismatch';
import type { Cursor, Target } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { type Int, subtract } from '../../integers';
import { TransformCursor } from '../../decode/transform';
import { formatInt } from '../../wording';
import type { PartId } from '../parts';
import type { Encoding, ListInput } from './encoding';
import type { Parameters } from './structure';

/**
 *     ids           γ(F) [ n, unless F = 1 ] [ a sequence of n ids below the number of documents ]
 *     frequencies   [ a sequence of their n running sums, the last of which is F ]
 */
interface ListHeader {
  readonly count: number;
  readonly total: Stated & { readonly value: number };
}

export function readSequenceHeader(reader: BitReader, documents: number, out: Sink): ListHeader {
  const total = { value: readGammaNumber(reader), span: reader.last };
  noteHeader(reader, out, () => ({
    name: 'occurrences',
    label: `F ${formatInt(total.value)}`,
    meaning: `γ(${formatInt(total.value)}): the sum of the frequencies${total.value === 1 ? ', so there is one posting' : ''}`,
  }));
  if (total.value === 1) return { count: 1, total };
  const width = bitsToTell(total.value + 1);
  reader.require(width, 'the header of a list');
  const count = reader.read(width);
  noteCountField(reader, count, out);
  const most = Math.min(total.value, documents);
  if (count >= 1 && count <= most) return { count, total };
  const sides = { expected: `1 to ${formatInt(most)}`, found: count };
  throw new Damage(
    mismatch('count', 'A list has no postings, or more than it can have.', sides, reader.last),
  );
}

/** How one part of every list of a file is stored. */
export interface PartStyle extends Parameters {
  readonly order: 'increasing' | 'less-index';
  readonly scheme: PartitionScheme;
}

const styles = new WeakMap<Parameters, Record<PartId, PartStyle>>();

/** Nothing searches frequencies by value, so their chunks go without the samples that serve such a search. */
export function styleOf(parameters: Parameters, part: PartId): PartStyle {
  const { sampling, partitionSize } = parameters;
  const byIndex: Sampling = { ...sampling, highZeros: Infinity, bitmapRanks: Infinity };
  const known = styles.get(parameters) ?? {
    values: { sampling, partitionSize, order: 'increasing', scheme: pefScheme(sampling, 'increasing') },
    frequencies: { sampling, partitionSize, order: 'less-index', scheme: pefScheme(byIndex, 'less-index') },
  };
  styles.set(parameters, known);
  return known[part];
}

type SequenceReader = (reader: BitReader, sequence: Sequence, style: PartStyle, out: Sink) => Body;

function readPartitions(reader: BitReader, sequence: Sequence, style: Partitioning, out: Sink): Body {
  const r = Reader.over(reader, out);
  r.explain?.sameUnit();
  const { cursor, last } = readPartitioned(r, sequence, style);
  return { cursor, close: (decoded, _reader, sink) => last && checkLastValue(last, decoded, sink) };
}

const SEQUENCE_READERS: Record<string, SequenceReader> = {
  ef: (reader, sequence, { sampling, order }) => ({
    cursor: eliasFanoForm(sampling, order).open(reader, { ...sequence, base: 0 }),
  }),
  single(reader, sequence, { scheme }, out) {
    const subset = { ...sequence, base: 0 };
    const r = Reader.over(reader, out);
    scheme.nameUnit(r, 'Chunk', subset);
    return { cursor: scheme.open(r, subset) };
  },
  pefuniform: (reader, sequence, { scheme, sampling, partitionSize }, out) =>
    readPartitions(reader, sequence, { scheme, sampling, size: partitionSize }, out),
  pefopt: (reader, sequence, { scheme, sampling }, out) =>
    readPartitions(reader, sequence, { scheme, sampling }, out),
};

function withCheck(body: Body, check: NonNullable<Body['close']>): Body {
  return {
    cursor: body.cursor,
    close(last, reader, out) {
      body.close?.(last, reader, out);
      check(last, reader, out);
    },
  };
}

function openIds({ ids, documents, parameters }: ListInput, read: SequenceReader): Cursor {
  return new HeadedCursor({ reader: ids }, ({ reader }, out) => {
    out.trace?.unit('List header', { shape: 'block' });
    const { count } = readSequenceHeader(reader, documents, out);
    const body = read(reader, { count, universe: documents }, styleOf(parameters, 'values'), out);
    return withCheck(body, (last, rest, sink) => {
      if (last === undefined || last < documents) return;
      const sides = { expected: `less than ${formatInt(documents)}`, found: last };
      sink.report(mismatch('overflow', 'An id names no document.', sides, rest.span(rest.position - 1)));
    });
  });
}

function openSums({ ids, frequencies, documents, parameters }: ListInput, read: SequenceReader): Cursor {
  return new HeadedCursor({ reader: frequencies }, ({ reader }, out) => {
    const { count, total } = readSequenceHeader(ids.fork(), documents, new Sink());
    out.trace?.unit('List header', { shape: 'block' });
    const body = read(reader, { count, universe: total.value + 1 }, styleOf(parameters, 'frequencies'), out);
    return withCheck(body, (last, _rest, sink) => checkLastValue(total, last, sink));
  });
}

/** A frequency is the difference of two running sums, each of which select reaches. */
class FrequenciesCursor extends TransformCursor {
  constructor(sums: Cursor) {
    super(sums, { gaps: 'sum' });
  }

  override seek(target: Target, log?: QueryLog): void {
    if (target.kind !== 'index') return;
    const ahead = this.inner.fork();
    ahead.seek?.(target);
    const previous = ahead.index > this.index ? this.inner.access?.(ahead.index - 1) : undefined;
    if (previous === undefined) return;
    this.inner.seek?.(target, log);
    this.index = this.inner.index;
    this.previous = previous;
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    const before = index === this.index ? this.previous : this.inner.access?.(index - 1, log);
    const sum = this.inner.access?.(index, log);
    if (before === undefined || sum === undefined) return undefined;
    const frequency = subtract(sum, before);
    log?.step(
      `Those are running sums: ${formatInt(sum)} − ${formatInt(before)} = ${formatInt(frequency)}.`,
      [],
    );
    return frequency;
  }
}

export const SEQUENCE_ENCODINGS: readonly Encoding[] = Object.entries(SEQUENCE_READERS).map(([id, read]) => ({
  id,
  dialectFor: () => id,
  open: (list, part) =>
    part === 'values' ? openIds(list, read) : new FrequenciesCursor(openSums(list, read)),
}));
