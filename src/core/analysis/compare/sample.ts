import { type Scope, listsIn } from '../../convert/scope';
import type { Resume } from '../../decode/stream';
import type { IndexFile } from '../../formats/format';
import type { Part } from '../../formats/parts';
import { IntList } from '../../int-list';
import { orderOf } from '../../layout/domain';
import { plural } from '../../wording';
import { type Work, within } from '../../work';
import { findAllLists } from '../portions';
import { ChosenPieces, type SampledPiece } from './chosen-pieces';
import type { Effort } from './effort';
import { PieceReader } from './piece-reader';
import { type Stretch, planStretches } from './plan';
import type { Summary } from './report';
import { Statistics } from './statistics';

/** A raw stream that does not state its count is counted no further. */
const MAX_COUNTED_VALUES = 2 ** 26;
const LISTS_PER_YIELD = 512;
/** Summing up this many values takes under a millisecond. */
const VALUES_PER_YIELD = 2 ** 15;
const PARTIAL_CAVEAT =
  ' Long lists are cut up for it, which can misjudge a codec that fits itself to a whole list.';

export interface SampleRequest {
  readonly file: IndexFile;
  readonly scope: Scope;
  readonly part: Part;
  /** For a scope of one list. */
  readonly resume?: Resume;
}

/** What samples are drawn from. */
export interface Population extends SampleRequest {
  /** For each list of the scope, its number of values that are in the scope. */
  readonly lengths: IntList;
  readonly values: number;
  /** The size of those lists now. */
  readonly bits: number;
  /** Whether a list goes on after `MAX_COUNTED_VALUES`. */
  readonly isCut: boolean;
}

export interface Sample extends Population {
  readonly pieces: readonly SampledPiece[];
  /** Whether any list is cut into shorter pieces than a container would cut it into. */
  readonly hasPartialPieces: boolean;
}

export function* countPopulation(request: SampleRequest): Work<Population> {
  const { file, scope, part, resume } = request;
  if (!scope.lists) yield* findAllLists(file);
  const lists = listsIn(file, scope);
  const { from = 0, to = Infinity } = scope;
  const reader = new PieceReader(file, part, from, resume);
  const lengths = new IntList(lists.length);
  let [values, bits, isCut] = [0, 0, false];
  for (const list of lists) {
    const stream = file.streamOf(list, part.id);
    const count = stream.count ?? (yield* reader.count(list, Math.min(to, from + MAX_COUNTED_VALUES)));
    isCut ||= stream.count === undefined && count >= from + MAX_COUNTED_VALUES;
    const length = Math.max(0, Math.min(to, count) - from);
    lengths.push(length);
    values += length;
    bits += stream.bitLength;
    if (lengths.length % LISTS_PER_YIELD === 0) yield lengths.length / lists.length;
  }
  return { ...request, lengths, values, bits, isCut };
}

/** The pieces to encode. All that is read to choose and weigh them is also added to `statistics`. */
export function* takeSample(population: Population, effort: Effort, statistics?: Statistics): Work<Sample> {
  const { file, scope, part, resume, lengths } = population;
  const { from = 0 } = scope;
  // A stretch's weight is known only once all of its stratum is planned.
  const stretches: Stretch[] = [];
  for (const stretch of planStretches(lengths, effort))
    if (stretches.push(stretch) % LISTS_PER_YIELD === 0) yield 0;

  const reader = new PieceReader(file, part, from, resume);
  const chosen = new ChosenPieces();
  for (let done = 0, sinceYield = 0; done < stretches.length; done++) {
    const stretch = stretches[done];
    const list = scope.lists?.[stretch.place] ?? stretch.place;
    const fraction = done / stretches.length;
    const piece =
      reader.readIfShort(list, from + stretch.from, from + stretch.to) ??
      (yield* within(reader.read(list, from + stretch.from, from + stretch.to), fraction, fraction));
    const order = part.mayBeSorted ? orderOf(piece.values) : 'any';
    const weight = stretch.stratum.values / stretch.stratum.plannedValues;
    chosen.offer(piece, order, stretch, weight);
    statistics?.addBound(piece, order, weight);
    for (let first = 0; first < piece.values.length; first += VALUES_PER_YIELD) {
      const stop = Math.min(piece.values.length, first + VALUES_PER_YIELD);
      statistics?.addGaps(piece.values, order, weight, first, stop);
      sinceYield += stop - first + VALUES_PER_YIELD / LISTS_PER_YIELD;
      if (sinceYield < VALUES_PER_YIELD) continue;
      sinceYield = 0;
      yield fraction;
    }
  }
  return {
    ...population,
    pieces: chosen.finish(),
    hasPartialPieces: stretches.some(({ isPartial }) => isPartial),
  };
}

/** A sample, and what is known from it before any codec has run. */
export function* sampleAndSummarise(population: Population, effort: Effort): Work<[Sample, Summary]> {
  const { file, scope, lengths, values, bits, isCut } = population;
  const statistics = new Statistics(file.universe);
  const sample = yield* takeSample(population, effort, statistics);
  const taken = sample.pieces.reduce((sum, piece) => sum + piece.values.length, 0);
  const whole = `${isCut ? 'the first ' : ''}${plural(values, 'value')}`;
  const caveat = sample.hasPartialPieces ? PARTIAL_CAVEAT : '';
  const isWhole = !scope.from && (scope.to ?? Infinity) === Infinity && !isCut && !file.isText;
  const summary = {
    lists: lengths.length,
    values,
    sampleNote:
      taken < values || isCut || sample.hasPartialPieces
        ? `Estimated from a sample of ${plural(taken, 'value')} out of ${whole}.${caveat}`
        : undefined,
    currentBitsPerValue: isWhole && values > 0 ? bits / values : undefined,
    ...statistics.describe(values),
  };
  return [sample, summary];
}
