import type { Sink } from '../../decode/sink';
import type { Int } from '../../integers';
import { formatInt } from '../../wording';
import { type Batch, TunedCursor } from '../shared/tuned-cursor';
import { BitScanner } from './scanner';

/** What `scanValue` returns for a codeword that it leaves to a step. */
export const NOT_SCANNED = -1;

/** A cursor that steps by codewords, one to a value. */
export abstract class CodewordCursor extends TunedCursor {
  /** Reads and explains the codeword of the value at `out.index`. */
  protected abstract readValue(out: Sink): Int;

  /** The same for a tuned loop: a value below 2^31 that has nothing to report, or `NOT_SCANNED`. */
  protected abstract scanValue(bits: BitScanner): number;

  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    out.trace?.unit(`Codeword ${formatInt(out.index)}`);
    this.emit(out, this.readValue(out));
  }

  protected override fill(batch: Batch): void {
    const { data, stop } = batch;
    const bits = new BitScanner(batch, this.reader.packing.order);
    let { filled, position } = batch;
    while (filled < stop && position <= bits.lastStart) {
      const value = this.scanValue(bits);
      if (value === NOT_SCANNED) break;
      data[filled++] = value;
      position = bits.position;
    }
    batch.position = position;
    batch.filled = filled;
  }
}
