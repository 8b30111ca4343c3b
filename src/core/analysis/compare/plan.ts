// Which stretches of which lists a comparison reads, and which of those it encodes.
import { SEGMENT_VALUES } from '../../convert/segments';
import type { IntList } from '../../int-list';
import { bitLength } from '../../integers';
import { type Effort, STRETCH_VALUES } from './effort';

/** Starting on a list costs about as much time as this many values. */
export const LIST_COST = 32;
/** The sizes of stretches of n values spread about as widely as n to this power. */
const SPREAD_POWER = 0.75;
const BISECTIONS = 60;

/** Lists of about one length, which have gaps of about one size. */
export interface Stratum {
  values: number;
  stretches: number;
  /** How many of its values are in the plan. */
  plannedValues: number;
}

export interface Stretch {
  /** The place of its list in the scope. */
  readonly place: number;
  /** Counted from the first value of the list that is in the scope. */
  readonly from: number;
  readonly to: number;
  readonly stratum: Stratum;
  /** Every stretch of the plan is decoded and summed up. Only these are also given to every codec. */
  readonly isEncoded: boolean;
  /** Whether a container would encode it together with other values. */
  readonly isPartial: boolean;
}

/** Says yes to `wanted` of `total` calls, evenly spaced. */
function evenly(wanted: number, total: number): () => boolean {
  const spacing = total / wanted;
  let untilNext = spacing / 2;
  return () => {
    const isChosen = --untilNext < 0;
    if (isChosen) untilNext += spacing;
    return isChosen;
  };
}

/** How many stretches of each stratum a budget buys. It goes where it takes the most off the error (Neyman allocation). */
function allot(strata: readonly Stratum[], budget: number): number[] {
  const costOf = ({ values, stretches }: Stratum): number => values / stretches + LIST_COST;
  const countsAt = (scale: number): number[] =>
    strata.map((stratum) => {
      const rate =
        (scale * (stratum.values / stratum.stretches) ** SPREAD_POWER) / Math.sqrt(costOf(stratum));
      return Math.max(1, Math.round(stratum.stretches * Math.min(1, rate)));
    });
  let [low, high] = [0, LIST_COST];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (countsAt(middle).reduce((sum, count, at) => sum + count * costOf(strata[at]), 0) > budget)
      high = middle;
    else low = middle;
  }
  return countsAt(low);
}

/** All of a scope that fits the effort, else stretches spread evenly over it and over every length of list. In order. */
export function* planStretches(lengths: IntList, effort: Effort): Generator<Stretch> {
  const { sampledValues, thinning, stretchValues = STRETCH_VALUES } = effort;
  const cost = lengths.numbers().reduce((sum, length) => (length > 0 ? sum + length + LIST_COST : sum), 0);
  const share = Math.min(1, sampledValues / cost);
  const size = share === 1 ? SEGMENT_VALUES : stretchValues;
  const byWidth = new Map<number, Stratum>();
  for (const length of lengths.numbers()) {
    if (length === 0) continue;
    let stratum = byWidth.get(bitLength(length));
    if (!stratum) byWidth.set(bitLength(length), (stratum = { values: 0, stretches: 0, plannedValues: 0 }));
    stratum.values += length;
    stratum.stretches += Math.ceil(length / size);
  }

  // The variance of an estimate goes with (1 − share) / share, so this share has `thinning` times the variance.
  const encodedShare = share / (share + thinning * (1 - share));
  // Without thinning, what is read is what is encoded. With it, enough more is read that its own error hardly counts.
  const readShare = share * (2 * thinning - 1);
  const strata = [...byWidth.values()];
  const [read, encoded] = [readShare, encodedShare].map((part) =>
    allot(strata, part >= 1 ? Infinity : part * cost),
  );
  const choices = new Map(
    [...byWidth].map(([width, stratum], at) => [
      width,
      { stratum, isRead: evenly(read[at], stratum.stretches), isEncoded: evenly(encoded[at], read[at]) },
    ]),
  );
  for (let place = 0; place < lengths.length; place++) {
    const length = lengths.data[place];
    const choice = choices.get(bitLength(length));
    for (let from = 0; choice && from < length; from += size) {
      if (!choice.isRead()) continue;
      const { stratum } = choice;
      const to = Math.min(length, from + size);
      stratum.plannedValues += to - from;
      yield {
        place,
        from,
        to,
        stratum,
        isEncoded: choice.isEncoded(),
        isPartial: size < Math.min(length, SEGMENT_VALUES),
      };
    }
  }
}
