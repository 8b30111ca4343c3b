import type { Polarity } from '../../bits/unary';
import type { Batch } from '../../decode/batch';

/** The longest field, and the longest run with its closing bit, that one load of four bytes holds. */
export const MAX_SCANNED_BITS = 25;
/** A codeword is at most three fields, and the load of the last one reads ahead. */
const CODEWORD_BYTES = 14;

/** Stands for the value of a codeword that is left to `unit`. */
export const NOT_SCANNED = -1;

/** What `BitScanner.run` flips bits by, so that a run is one of zeros. */
export function flipOf(polarity: Polarity): number {
  return polarity === 'ones' ? -1 : 0;
}

/**
 * Reads short fields for a tuned loop, with none of a `BitReader`'s checks, and fills its batch. Each code has
 * its own loop over a scanner, because one shared loop could inline none of them and takes twice as long.
 */
export class BitScanner {
  position: number;
  /** A codeword may start at or before this bit. */
  readonly lastStart: number;
  private readonly view: DataView;
  private readonly isMsb: boolean;

  constructor(private readonly batch: Batch) {
    this.view = batch.view;
    this.position = batch.position;
    this.lastStart = ((batch.end - CODEWORD_BYTES) * 8) | 0;
    this.isMsb = batch.reader.packing.order === 'msb';
  }

  /** Whether another codeword can be scanned. */
  get isOpen(): boolean {
    return this.batch.filled < this.batch.stop && this.position <= this.lastStart;
  }

  /** Ends a codeword with its value, which is below 2^31. `NOT_SCANNED` closes the scanner instead. */
  put(value: number): void {
    const { batch } = this;
    if (value === NOT_SCANNED) {
      this.position = this.lastStart + 1;
    } else {
      batch.data[batch.filled++] = value;
      batch.position = this.position;
    }
  }

  /** A field of up to `MAX_SCANNED_BITS`. */
  take(width: number): number {
    const { view, position } = this;
    this.position = position + width;
    const mask = (1 << width) - 1;
    if (this.isMsb) return (view.getInt32(position >>> 3) >> (32 - (position & 7) - width)) & mask;
    return (view.getInt32(position >>> 3, true) >> (position & 7)) & mask;
  }

  /**
   * The length of a run of zeros, or of ones when `flip` is −1, whose closing bit it also passes.
   * A result of `MAX_SCANNED_BITS` or more only means that the run is too long to scan.
   */
  run(flip: number): number {
    const { view, position } = this;
    let run: number;
    if (this.isMsb) {
      run = Math.clz32((view.getInt32(position >>> 3) ^ flip) << (position & 7));
    } else {
      const bits = ((view.getInt32(position >>> 3, true) ^ flip) >> (position & 7)) | (1 << MAX_SCANNED_BITS);
      run = 31 - Math.clz32(bits & -bits);
    }
    this.position = position + run + 1;
    return run;
  }
}
