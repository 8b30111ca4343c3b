import type { BitReader } from '../../bits/reader';
import { Cursor, MAX_STEP_VALUES, type Target } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { formatInt } from '../../wording';
import { describePosition, rangeText } from './bitmap';

/** Appends `count` consecutive values to `out`. The caller accounts for them. */
export function emitRun(first: number, count: number, out: Sink): void {
  const data = out.values.reserve(count);
  const filled = out.values.length;
  for (let offset = 0; offset < count; offset++) data[filled + offset] = first + offset;
  out.values.length += count;
  out.index += count;
}

/** A part that holds every value of its range, and so takes no bits. */
export class RunCursor extends Cursor {
  constructor(
    reader: BitReader,
    private readonly base: number,
    private readonly length: number,
  ) {
    super({ reader, count: length });
  }

  step(out: Sink): void {
    const first = this.base + this.index;
    const count = Math.min(this.left, MAX_STEP_VALUES - (this.index % MAX_STEP_VALUES));
    out.trace?.unit(`Run ${rangeText(first, count)}`);
    out.trace?.field(this.reader.span(this.reader.position, 0), {
      role: 'free',
      name: 'run',
      label: rangeText(first, count),
      meaning: `no bits: every value of ${rangeText(this.base, this.length)} is present`,
      governs: { first: out.index, count },
    });
    emitRun(first, count, out);
    this.index += count;
    this.done = this.left === 0;
  }

  override seek(target: Target, log?: QueryLog): void {
    const index = Math.min(
      this.length - 1,
      target.kind === 'index' ? target.index : target.value - this.base,
    );
    const landing = target.kind === 'index' ? index - (index % MAX_STEP_VALUES) : index;
    if (landing <= this.index) return;
    this.index = landing;
    log?.step(`In a run, value ${formatInt(landing)} is ${describePosition(this.base, landing)}.`, []);
  }

  override access(index: number, log?: QueryLog): number {
    log?.step(`A run has no bits to read: ${describePosition(this.base, index)}.`, []);
    return this.base + index;
  }
}
