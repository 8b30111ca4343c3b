import { eliasFanoForm } from '../../codecs/set/partition-forms';
import { type Sequence, readPartitioned } from '../../codecs/set/partitioned';
import { pefScheme } from '../../codecs/set/pef';
import type { PartitionScheme } from '../../codecs/set/partition';
import type { Sampling } from '../../codecs/set/sampled-arrays';
import { bitsToTell, countNote, readGammaNumber } from '../../codecs/shared/header-codes';
import { type Stated, checkLastValue } from '../../codecs/shared/stated';
import type { Cursor } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import { Reader } from '../../decode/reader';
import { SumsCursor } from '../../decode/sums-cursor';
import { remembered } from '../../remembered';
import { formatInt } from '../../wording';
import type { PartId } from '../parts';
import type { Encoding, ListInput } from './encoding';
import type { IndexParameters } from './structure';

/**
 *     ids           γ(F) [ n, unless F = 1 ] [ a sequence of n ids below the number of documents ]
 *     frequencies   [ a sequence of their n running sums, the last of which is F ]
 */
interface ListHeader {
  readonly count: number;
  readonly total: Stated<number>;
}

export function readSequenceHeader(r: Reader, documents: number): ListHeader {
  const value = r.coded(readGammaNumber, 'occurrences', (sum) => ({
    label: `F ${formatInt(sum)}`,
    meaning: `γ(${formatInt(sum)}): the sum of the frequencies${sum === 1 ? ', so there is one posting' : ''}`,
  }));
  const total = { value, span: r.last };
  if (value === 1) return { count: 1, total };
  const width = bitsToTell(value + 1);
  r.need(width, 'the header of a list');
  const count = r.bits(width, 'count', countNote);
  const most = Math.min(value, documents);
  if (count >= 1 && count <= most) return { count, total };
  const sides = { expected: `1 to ${formatInt(most)}`, found: count };
  throw r.damage('count', 'A list has no postings, or more than it can have.', sides);
}

/** How one part of every list of a file is stored. */
export interface PartStyle extends IndexParameters {
  readonly order: 'increasing' | 'less-index';
  readonly scheme: PartitionScheme;
}

/** Nothing searches frequencies by value, so their partitions go without the samples that serve such a search. */
const stylesOf = remembered(({ sampling, partitionSize }: IndexParameters): Record<PartId, PartStyle> => {
  const byIndex: Sampling = { ...sampling, highZeros: Infinity, bitmapRanks: Infinity };
  return {
    values: { sampling, partitionSize, order: 'increasing', scheme: pefScheme(sampling, 'increasing') },
    frequencies: { sampling, partitionSize, order: 'less-index', scheme: pefScheme(byIndex, 'less-index') },
  };
});

export function styleOf(parameters: IndexParameters, part: PartId): PartStyle {
  return stylesOf(parameters)[part];
}

/** Reads what stands before the values of a sequence. `last` is its last value, where that is stored. */
type SequenceReader = (r: Reader, sequence: Sequence, style: PartStyle) => { cursor: Cursor; last?: Stated };

const SEQUENCE_READERS: Record<string, SequenceReader> = {
  ef: (r, sequence, { sampling, order }) => ({
    cursor: eliasFanoForm(sampling, order).open(r.raw, { ...sequence, base: 0 }),
  }),
  single(r, sequence, { scheme }) {
    const subset = { ...sequence, base: 0 };
    scheme.nameUnit(r, 'Chunk', subset);
    return { cursor: scheme.open(r, subset) };
  },
  pefuniform: (r, sequence, { scheme, sampling, partitionSize }) =>
    readPartitioned(r, sequence, { scheme, sampling, size: partitionSize }),
  pefopt: (r, sequence, { scheme, sampling }) => readPartitioned(r, sequence, { scheme, sampling }),
};

interface SequenceOptions {
  readonly list: ListInput;
  readonly read: SequenceReader;
}

const ID_SEQUENCE: Decoder<{ storedLast?: Stated }, SequenceOptions> = {
  start(r, { list: { documents, parameters }, read }) {
    r.explain?.unit('List header', { shape: 'block' });
    const { count } = readSequenceHeader(r, documents);
    const { cursor, last } = read(r, { count, universe: documents }, styleOf(parameters, 'values'));
    r.embedBody(cursor);
    return { storedLast: last };
  },
  afterEmbedded(r, { storedLast }, { list: { documents } }, { last }) {
    if (storedLast) checkLastValue(r, storedLast, last);
    if (last === undefined || last < documents) return;
    const sides = {
      expected: `less than ${formatInt(documents)}`,
      found: last,
      span: r.span(r.position - 1),
    };
    r.report('overflow', 'An id names no document.', sides);
  },
};

const SUM_SEQUENCE: Decoder<{ storedLast?: Stated; total: Stated }, SequenceOptions> = {
  start(r, { list: { ids, documents, parameters }, read }) {
    const { count, total } = readSequenceHeader(Reader.over(ids.fork()), documents);
    r.explain?.unit('List header', { shape: 'block' });
    const { cursor, last } = read(
      r,
      { count, universe: total.value + 1 },
      styleOf(parameters, 'frequencies'),
    );
    r.embedBody(cursor);
    return { storedLast: last, total };
  },
  afterEmbedded(r, { storedLast, total }, _options, { last }) {
    if (storedLast) checkLastValue(r, storedLast, last);
    checkLastValue(r, total, last);
  },
};

export const SEQUENCE_ENCODINGS: readonly Encoding[] = Object.entries(SEQUENCE_READERS).map(([id, read]) => ({
  id,
  dialectFor: () => id,
  open: (list, part) =>
    part === 'values'
      ? openDecoder(ID_SEQUENCE, { reader: list.ids }, { list, read })
      : new SumsCursor(openDecoder(SUM_SEQUENCE, { reader: list.frequencies }, { list, read })),
}));
