import type { Sink } from '../../decode/sink';
import type { Int } from '../../integers';
import { formatInt } from '../../wording';
import { type Batch, TunedCursor } from '../shared/tuned-cursor';
import { BitScanner } from './scanner';

/** A cursor that steps by codewords, one to a value. */
export abstract class CodewordCursor extends TunedCursor {
  /** Reads and explains the codeword of the value at `out.index`. */
  protected abstract readValue(out: Sink): Int;

  /**
   * Puts values that have nothing to report while the scanner is open. Each code has its own loop,
   * because one shared loop could inline none of them and takes twice as long.
   */
  protected abstract scan(bits: BitScanner): void;

  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    out.trace?.unit(`Codeword ${formatInt(out.index)}`);
    this.emit(out, this.readValue(out));
  }

  protected override fill(batch: Batch): void {
    this.scan(new BitScanner(batch, this.reader.packing.order));
  }
}
