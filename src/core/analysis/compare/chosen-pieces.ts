import type { IntList } from '../../int-list';
import { bitLength } from '../../integers';
import type { Order } from '../../layout/domain';
import { type Calibrated, MEASURES, calibrate, measure } from './calibration';
import type { Piece } from './piece-reader';
import type { Stratum, Stretch } from './plan';

const ORDERS: readonly Order[] = ['any', 'non-decreasing', 'increasing'];

export interface SampledPiece extends Piece {
  /** How many values of the scope each of its values stands for. */
  readonly weight: number;
}

/** Keeps the pieces to encode, and weighs them so that they add up like all that were offered. */
export class ChosenPieces {
  private readonly kept: (Piece & Calibrated & { stratum: Stratum; isUnusual: boolean })[] = [];
  private readonly measures = new Float64Array(MEASURES);
  private readonly totals = new Float64Array(MEASURES);
  private readonly kinds = new Set<number>();

  offer(piece: Piece, order: Order, { stratum, isEncoded }: Stretch, weight: number): void {
    const { measures, totals } = this;
    const widest = measure(piece.values, order !== 'any', measures);
    for (let at = 0; at < MEASURES; at++) totals[at] += weight * measures[at];
    const isUnusual = this.isFirstOfItsKind(piece.values, order, widest) && !isEncoded;
    if (!isEncoded && !isUnusual) return;
    const values = piece.values.slice(0);
    this.kept.push({ ...piece, values, measures: measures.slice(), weight: 1, stratum, isUnusual });
  }

  finish(): SampledPiece[] {
    const shares = new Map<Stratum, { encoded: number; unusual: number }>();
    for (const { stratum, values, isUnusual } of this.kept) {
      const share = shares.get(stratum) ?? { encoded: 0, unusual: 0 };
      share[isUnusual ? 'unusual' : 'encoded'] += values.length;
      shares.set(stratum, share);
    }
    for (const piece of this.kept) {
      const share = shares.get(piece.stratum);
      if (share && !piece.isUnusual) piece.weight = (piece.stratum.values - share.unusual) / share.encoded;
    }
    calibrate(this.kept, this.totals);
    return this.kept;
  }

  /** One piece in thousands may be what a codec cannot hold. So the first of each order, sign and width is kept. */
  private isFirstOfItsKind({ data, length }: IntList, order: Order, widest: number): boolean {
    let least = data[0];
    for (let at = 1; order === 'any' && at < length; at++) least = Math.min(least, data[at]);
    const isWide = bitLength(Math.abs(data[length - 1])) > 32;
    const kind = ((widest * 3 + ORDERS.indexOf(order)) * 3 + Math.sign(least) + 1) * 2 + Number(isWide);
    return this.kinds.size < this.kinds.add(kind).size;
  }
}
