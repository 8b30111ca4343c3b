import type { Cursor } from '../../decode/cursor';
import { describeProblem, isError } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import type { Stream } from '../../decode/stream';
import { DamagedInputError, InputError } from '../../errors';
import type { Int } from '../../integers';
import { formatInt } from '../../wording';
import { firstAtLeast, valueTarget } from './successor';

/** Steps of fewer values are words or codewords. */
const LEAST_BLOCK_VALUES = 16;

/** What one list cost an AND or an OR. */
export interface ListCost {
  readonly decodedValues: number;
  /** Jumped over, or never reached. Where the list's length is unknown, only those jumped over. */
  readonly skippedValues: number;
  readonly jumps: number;
  /** Where the list was seen to be in blocks of one size. */
  readonly blocks?: { readonly size: number; readonly decoded: number; readonly skipped: number };
}

/** Reads a sorted list forward, skipping what its layout lets it skip. */
export class SortedReader {
  private readonly cursor: Cursor;
  private readonly out = new Sink();
  private position = 0;
  private previous: Int = -Infinity;
  private decodedValues = 0;
  private decodedUnits = 0;
  private jumps = 0;
  private blockSize: number | 'uneven' | undefined = undefined;

  constructor(
    stream: Stream,
    private readonly subject: string,
  ) {
    this.cursor = stream.open();
  }

  /** The current value; undefined when more must be read first, or the list has ended. */
  get value(): Int | undefined {
    return this.position < this.out.values.length ? this.out.values.get(this.position) : undefined;
  }

  get hasEnded(): boolean {
    return this.cursor.done && this.value === undefined;
  }

  get progress(): number {
    return this.cursor.count ? Math.min(1, this.cursor.index / this.cursor.count) : 0;
  }

  get cost(): ListCost {
    const { decodedValues, jumps, blockSize: size, decodedUnits: decoded } = this;
    const skippedValues = Math.max(0, (this.cursor.count ?? this.cursor.index) - decodedValues);
    const hasBlocks = typeof size === 'number' && size >= LEAST_BLOCK_VALUES && (size & (size - 1)) === 0;
    const blocks = hasBlocks ? { size, decoded, skipped: Math.ceil(skippedValues / size) } : undefined;
    return { decodedValues, skippedValues, jumps, blocks };
  }

  /** Moves toward the first value that is not below `bound`, by at most one step. */
  approach(bound: Int, maySkip: boolean): void {
    const { cursor, out } = this;
    this.position = firstAtLeast(out.values, bound, this.position);
    if (this.value !== undefined || cursor.done) return;

    const before = cursor.index;
    if (maySkip) cursor.seek?.(valueTarget(bound));
    if (cursor.index > before) this.jumps++;
    const first = (out.index = cursor.index);
    out.values.truncate(0);
    cursor.step(out);
    this.requireSound(first);
    if (out.values.length > 0) this.noteUnit(first, out.values.length);
    this.position = firstAtLeast(out.values, bound);
  }

  private requireSound(first: number): void {
    const { values, diagnostics } = this.out;
    const damage = diagnostics.splice(0).find(isError);
    if (damage) throw new DamagedInputError(`${this.subject} is damaged. ${describeProblem(damage)}`);
    for (let offset = 0; offset < values.length; offset++) {
      const value = values.get(offset);
      if (value < this.previous) {
        const place = `${formatInt(value)} follows ${formatInt(this.previous)} at index ${formatInt(first + offset)}`;
        throw new InputError(`AND and OR need sorted lists. ${this.subject} is not: ${place}.`);
      }
      this.previous = value;
    }
  }

  private noteUnit(first: number, count: number): void {
    this.decodedValues += count;
    this.decodedUnits++;
    // The last block may be short.
    if (this.cursor.index === this.cursor.count) return;
    const isEven = (this.blockSize ?? count) === count && first % count === 0;
    this.blockSize = isEven ? count : 'uneven';
  }
}
