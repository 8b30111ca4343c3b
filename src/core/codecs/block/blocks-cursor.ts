import type { BitOrder, Span } from '../../bits/span';
import { type CursorInput, MAX_STEP_VALUES, type Target } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import type { FieldNote, QueryLog } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { ENDIAN, choice, integer } from '../options';
import { TunedCursor } from '../shared/tuned-cursor';

/** The block of FastPFor, PISA, Lucene and tantivy. */
export const BLOCK_VALUES = 128;

/** The field that gives the width of `count` values, from the next one that `out` expects. */
export function widthNote(out: Sink, width: number, count: number): FieldNote {
  return {
    role: 'header',
    name: 'width',
    label: plural(width, 'bit'),
    meaning: `each slot has ${plural(width, 'bit')}`,
    tag: width,
    governs: { first: out.index, count },
  };
}

/** A cursor that steps by blocks of one size. It needs a count, since the last block may be short. */
export abstract class BlocksCursor extends TunedCursor {
  constructor(
    input: CursorInput,
    protected readonly size: number,
  ) {
    super(input);
  }

  /** Reads the next block and emits its `count` values. */
  protected abstract readBlock(out: Sink, count: number): void;

  /**
   * Moves past a full block without unpacking it, and returns the bits that told its length.
   * Undefined leaves the block to a step.
   */
  protected skipBlock?(): Span | undefined;

  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    const count = Math.min(this.size, this.left);
    const isAlone = count === this.count;
    if (isAlone && !out.trace) {
      // A format opens a cursor for each block and steps at once, so `bulk` would never get its turn.
      this.bulk(out, count);
      if (this.left === 0) return;
    }
    out.trace?.unit(
      isAlone
        ? `Values ${formatInt(out.index)}–${formatInt(out.index + count - 1)}`
        : `Block ${formatInt(this.blockNumber)}`,
      { shape: 'block' },
    );
    this.readBlock(out, count);
  }

  override seek(target: Target, log?: QueryLog): void {
    if (!this.skipBlock || target.kind !== 'index') return;
    const headers: Span[] = [];
    while (this.index + this.size <= target.index && this.left > this.size) {
      const header = this.skipBlock();
      if (!header) break;
      this.index += this.size;
      if (log) headers.push(header);
    }
    if (headers.length === 0) return;
    const hops = plural(headers.length, 'block');
    log?.step(
      `A header gives the length of its block: hop over ${hops}, to block ${formatInt(this.blockNumber)}.`,
      headers,
    );
  }

  protected get blockNumber(): number {
    return Math.floor(this.index / this.size);
  }
}

/** The options of a codec whose blocks no library fixes. */
export const BLOCK_OPTIONS = {
  block: integer(BLOCK_VALUES, 2, MAX_STEP_VALUES, 'Values in a block; the last block may have fewer.'),
  order: choice<BitOrder>(['msb', 'lsb'], 'Whether slots fill a byte from its top or from its bottom.'),
  endian: ENDIAN,
};
