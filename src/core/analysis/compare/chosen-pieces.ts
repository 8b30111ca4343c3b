import { SEGMENT_VALUES } from '../../convert/segments';
import type { IntList } from '../../int-list';
import { type Int, MAX_UINT32, add } from '../../integers';
import type { Order } from '../../layout/domain';
import { type Calibrated, MEASURES, calibrate, measureGaps } from './calibration';
import type { Piece } from './piece-reader';
import type { Stratum, Stretch } from './plan';

const WEAKEST_FIRST: readonly Order[] = ['any', 'non-decreasing', 'increasing'];

export interface SampledPiece extends Piece {
  /** How many values of the scope each of its values stands for. */
  readonly weight: number;
  /** The order of the whole segment that it is from, as far as that was read. A container chooses gaps by it. */
  readonly order: Order;
}

/** The values of a list that a container would encode together. */
interface Segment {
  readonly place: number;
  readonly number: number;
  order: Order;
  last: Int;
}

interface Kept extends Calibrated {
  readonly piece: Piece;
  readonly stratum: Stratum;
  readonly segment: Segment;
  /** It was kept for its own sake, and stands only for itself. */
  readonly isUnusual: boolean;
}

/** Keeps the pieces to encode, and weighs them so that they add up like all that were offered. */
export class ChosenPieces {
  private readonly kept: Kept[] = [];
  private readonly measures = new Float64Array(MEASURES);
  private readonly totals = new Float64Array(MEASURES);
  /** For each order, the most extreme numbers met so far. */
  private readonly extremes = WEAKEST_FIRST.map(() => ({ widest: -1, leastSign: 2, isOver32Bits: false }));
  private segment: Segment | undefined = undefined;

  offer(piece: Piece, order: Order, stretch: Stretch, weight: number): void {
    const { measures, totals } = this;
    const { stratum, isEncoded } = stretch;
    const widest = measureGaps(piece.values, order !== 'any', measures);
    for (let at = 0; at < MEASURES; at++) totals[at] += weight * measures[at];
    const segment = this.segmentWith(piece, order, stretch);
    const isUnusual = this.passesExtremes(piece.values, order, widest) && !isEncoded;
    if (!isEncoded && !isUnusual) return;
    const copy = { ...piece, values: piece.values.slice(0) };
    this.kept.push({ piece: copy, measures: measures.slice(), weight: 1, stratum, segment, isUnusual });
  }

  finish(): SampledPiece[] {
    const shares = new Map<Stratum, { encoded: number; unusual: number }>();
    for (const { stratum, piece, isUnusual } of this.kept) {
      const share = shares.get(stratum) ?? { encoded: 0, unusual: 0 };
      share[isUnusual ? 'unusual' : 'encoded'] += piece.values.length;
      shares.set(stratum, share);
    }
    for (const kept of this.kept) {
      const share = shares.get(kept.stratum);
      if (share && !kept.isUnusual) kept.weight = (kept.stratum.values - share.unusual) / share.encoded;
    }
    calibrate(this.kept, this.totals);
    return this.kept.map(({ piece, weight, segment: { order } }) => ({
      ...(order === 'any' ? withBaseAdded(piece) : piece),
      weight,
      order,
    }));
  }

  private segmentWith({ values, base }: Piece, order: Order, { place, from }: Stretch): Segment {
    const number = Math.floor(from / SEGMENT_VALUES);
    const last = add(base, values.get(values.length - 1));
    const { segment } = this;
    if (segment?.place !== place || segment.number !== number)
      return (this.segment = { place, number, order, last });
    const first = add(base, values.get(0));
    const across = first > segment.last ? 'increasing' : first === segment.last ? 'non-decreasing' : 'any';
    segment.order = WEAKEST_FIRST.find((one) => [segment.order, order, across].includes(one)) ?? order;
    segment.last = last;
    return segment;
  }

  /** One piece in thousands may be what a codec cannot hold, so any that is more extreme than all before is kept. */
  private passesExtremes({ data, length }: IntList, order: Order, widest: number): boolean {
    let least = data[0];
    for (let at = 1; order === 'any' && at < length; at++) least = Math.min(least, data[at]);
    const isOver32Bits = data[length - 1] > MAX_UINT32;
    const met = this.extremes[WEAKEST_FIRST.indexOf(order)];
    if (widest <= met.widest && Math.sign(least) >= met.leastSign && (met.isOver32Bits || !isOver32Bits))
      return false;
    met.widest = Math.max(met.widest, widest);
    met.leastSign = Math.min(met.leastSign, Math.sign(least));
    met.isOver32Bits ||= isOver32Bits;
    return true;
  }
}

/** A segment that is not sorted has no base, even where a piece of it is sorted. */
function withBaseAdded(piece: Piece): Piece {
  const { values, base } = piece;
  for (let at = 0; base !== 0 && at < values.length; at++) values.set(at, add(base, values.get(at)));
  return { ...piece, base: 0 };
}
