import { type Scope, describeList, listsIn } from '../../convert/scope';
import { SEGMENT_VALUES, takeBase } from '../../convert/segments';
import { describeProblem, isError } from '../../decode/diagnostic';
import type { Resume } from '../../decode/stream';
import { DamagedInputError } from '../../errors';
import type { IndexFile } from '../../formats/format';
import type { Part } from '../../formats/parts';
import { IntList } from '../../int-list';
import { type Int, bitLength } from '../../integers';
import { plural } from '../../wording';
import type { Work } from '../../work';
import { type Portion, findAllLists, portionsOf } from '../portions';

/** Starting on a list costs about as much time as this many values. */
const LIST_COST = 32;
/** A long list is sampled in stretches: a multiple of every block size, and long enough that a header hardly counts. */
const STRETCH_VALUES = 4096;
/**
 * Short lists are most of the lists and most of the time, yet those of one length are much alike. So a stratum gets
 * one stretch for this many values of the budget, however many lists it has.
 */
const VALUES_PER_STRETCH_OF_STRATUM = 4096;
const LEAST_STRETCHES = 64;
/** A raw stream that does not state its count is counted no further. */
const MAX_COUNTED_VALUES = 2 ** 26;
const LISTS_PER_YIELD = 512;

/** Values as a container would give them to a codec in one segment. */
export interface SampledPiece {
  readonly list: number;
  /** The index in the list of its first value. */
  readonly first: number;
  /** With `base` subtracted. */
  readonly values: IntList;
  readonly base: Int;
  readonly isWholeList: boolean;
  /** How many values of the scope each of its values stands for. */
  readonly weight: number;
}

export interface Sample {
  readonly file: IndexFile;
  readonly part: Part;
  readonly pieces: SampledPiece[];
  readonly lists: number;
  readonly values: number;
  readonly currentBits: number | undefined;
  readonly note: string | undefined;
}

export interface SampleRequest {
  readonly scope: Scope;
  readonly part: Part;
  /** About the most values to take. */
  readonly budget: number;
  /** For a scope of one list. */
  readonly resume?: Resume;
}

interface ListRange {
  readonly list: number;
  readonly from: number;
  readonly to: number;
}

/** Lists of about one length, which have gaps of about one size. */
interface Stratum {
  readonly ranges: ListRange[];
  values: number;
}

/** All of a scope that fits the budget, else stretches spread evenly over it and over every length of list. */
export function* takeSample(file: IndexFile, request: SampleRequest): Work<Sample> {
  const { scope, part, budget } = request;
  if (!scope.lists) yield* findAllLists(file);
  const lists = listsIn(file, scope);
  const { from = 0, to = Infinity } = scope;
  const strata = new Map<number, Stratum>();
  let values = 0;
  let bits = 0;
  let isCut = false;
  let done = 0;
  for (const list of lists) {
    const stream = file.streamOf(list, part.id);
    const count = stream.count ?? (yield* countValues(file, { list, from, to }, request));
    isCut ||= stream.count === undefined && count >= from + MAX_COUNTED_VALUES;
    const length = Math.max(0, Math.min(to, count) - from);
    const stratum = strata.get(bitLength(length)) ?? { ranges: [], values: 0 };
    strata.set(bitLength(length), stratum);
    stratum.ranges.push({ list, from, to: from + length });
    stratum.values += length;
    values += length;
    bits += stream.bitLength;
    if (done++ % LISTS_PER_YIELD === 0) yield done / lists.length / 2;
  }

  const rate = budget / (values + LIST_COST * lists.length);
  const pieces: SampledPiece[] = [];
  for (const stratum of strata.values()) {
    const chosen =
      rate >= 1
        ? [...cut(stratum.ranges, SEGMENT_VALUES)]
        : spread(stratum.ranges, rate, budget / VALUES_PER_STRETCH_OF_STRATUM);
    const weight = stratum.values / chosen.reduce((sum, range) => sum + range.to - range.from, 0);
    for (const range of chosen) pieces.push({ ...(yield* readPiece(file, range, request)), weight });
  }
  pieces.sort((left, right) => left.list - right.list || left.first - right.first);

  const taken = pieces.reduce((sum, piece) => sum + piece.values.length, 0);
  const whole = `${isCut ? 'the first ' : ''}${plural(values, 'value')}`;
  const note =
    taken < values || isCut
      ? `Estimated from a sample of ${plural(taken, 'value')} out of ${whole}.`
      : undefined;
  const isWhole = from === 0 && to === Infinity && !isCut && !file.isText;
  return { file, part, pieces, lists: lists.length, values, currentBits: isWhole ? bits : undefined, note };
}

function* countValues(
  file: IndexFile,
  { list, from, to }: ListRange,
  { part, resume }: SampleRequest,
): Work<number> {
  const stretch = { from, to: Math.min(to, from + MAX_COUNTED_VALUES), resume };
  let count = 0;
  for (const portion of portionsOf(file.streamOf(list, part.id), stretch)) {
    requireSound(portion, file, list);
    count = portion.first + portion.values.length;
    yield 0;
  }
  return count;
}

function requireSound({ diagnostics }: Portion, file: IndexFile, list: number): void {
  const damage = diagnostics.find(isError);
  if (damage)
    throw new DamagedInputError(`${describeList(file, list)} is damaged. ${describeProblem(damage)}`);
}

function* cut(ranges: ListRange[], size: number): Generator<ListRange> {
  for (const { list, from, to } of ranges) {
    for (let start = from; start < to; start += size)
      yield { list, from: start, to: Math.min(to, start + size) };
  }
}

/** That fraction of the stretches, evenly spaced: at least one, and no more than about `most`. */
function spread(ranges: ListRange[], rate: number, most: number): ListRange[] {
  const stretchesIn = ({ from, to }: ListRange): number => Math.ceil((to - from) / STRETCH_VALUES);
  const total = ranges.reduce((sum, range) => sum + stretchesIn(range), 0);
  const spacing = total / Math.max(1, Math.round(Math.min(total * rate, Math.max(LEAST_STRETCHES, most))));
  const chosen: ListRange[] = [];
  let next = spacing / 2;
  let passed = 0;
  for (const range of ranges) {
    for (; next < passed + stretchesIn(range); next += spacing) {
      const from = range.from + (Math.floor(next) - passed) * STRETCH_VALUES;
      chosen.push({ list: range.list, from, to: Math.min(range.to, from + STRETCH_VALUES) });
    }
    passed += stretchesIn(range);
  }
  return chosen;
}

function* readPiece(
  file: IndexFile,
  { list, from, to }: ListRange,
  request: SampleRequest,
): Work<Omit<SampledPiece, 'weight'>> {
  const { scope, part, resume } = request;
  const stream = file.streamOf(list, part.id);
  const isWholeList = from === 0 && to === stream.count;
  // A container subtracts the value before a later segment from all of its values, so read that one too.
  const start = from > (scope.from ?? 0) ? from - 1 : from;
  const read = new IntList(Math.min(to - start, STRETCH_VALUES));
  for (const portion of portionsOf(stream, { from: start, to: isWholeList ? Infinity : to, resume })) {
    requireSound(portion, file, list);
    read.append(
      portion.values,
      Math.max(0, start - portion.first),
      Math.min(portion.values.length, to - portion.first),
    );
    yield 0.5;
  }
  if (read.length < to - start) {
    throw new DamagedInputError(
      `${describeList(file, list)} is damaged: it ends before its count is reached.`,
    );
  }
  const values = start < from ? read.slice(1) : read;
  return {
    list,
    first: from,
    values,
    base: takeBase(values, start < from ? read.get(0) : 0, part),
    isWholeList,
  };
}
