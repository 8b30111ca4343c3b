import { type Int, subtract } from '../integers';
import { formatInt } from '../wording';
import type { Cursor, Target } from './cursor';
import type { QueryLog } from './trace';
import { TransformCursor } from './transform';

/** `gaps=sum` over a cursor that can reach any running sum alone, so that the values can be reached too. */
export class SumsCursor extends TransformCursor {
  constructor(sums: Cursor) {
    super(sums, { gaps: 'sum' });
  }

  override seek(target: Target, log?: QueryLog): void {
    if (target.kind !== 'index') return;
    const ahead = this.inner.fork();
    ahead.seek?.(target);
    const previous = ahead.index > this.index ? this.inner.access?.(ahead.index - 1) : undefined;
    if (previous === undefined) return;
    this.inner.seek?.(target, log);
    this.index = this.inner.index;
    this.previous = previous;
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    const before = index === this.index ? this.previous : this.inner.access?.(index - 1, log);
    const sum = this.inner.access?.(index, log);
    if (before === undefined || sum === undefined) return undefined;
    const value = subtract(sum, before);
    log?.step(`Those are running sums: ${formatInt(sum)} − ${formatInt(before)} = ${formatInt(value)}.`, []);
    return value;
  }
}
