import type { Cursor, Target } from './cursor';
import type { Sink } from './sink';
import type { QueryLog } from './trace';
import { RewritingCursor } from './rewriting-cursor';
import { type Int, add } from '../integers';
import { formatInt } from '../wording';

/** Adds in place while the sums stay exact. Returns where it stopped. */
function addBase(data: Float64Array, from: number, to: number, base: number): number {
  // A unary plus tells V8 that this is a plain float, so that the loop does not allocate for each sum.
  const added = +base;
  let at = from;
  for (; at < to; at++) {
    const sum = data[at] + added;
    if (sum >= Number.MAX_SAFE_INTEGER) break;
    data[at] = sum;
  }
  return at;
}

/** Adds the base of a segment, or of another stretch of a list, to the values that an inner cursor emits. */
export class OffsetCursor extends RewritingCursor {
  constructor(
    inner: Cursor,
    private readonly base: Int,
    private readonly stretch = 'segment',
  ) {
    super(inner);
  }

  override seek(target: Target, log?: QueryLog): void {
    super.seek(
      target.kind === 'value' ? { kind: 'value', value: target.value - Number(this.base) } : target,
      log,
    );
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    const relative = super.access(index, log);
    if (relative === undefined) return undefined;
    log?.step(`Add the ${this.stretch}'s base: ${this.sumText(relative)}.`, []);
    return add(this.base, relative);
  }

  protected rewrite({ values, trace, index }: Sink, from: number): void {
    const { base } = this;
    const { data, length } = values;
    const isQuick = !trace && typeof base === 'number';
    for (let at = isQuick ? addBase(data, from | 0, length | 0, base) : from; at < length; at++) {
      trace?.derive(index - length + at, 'with base', this.sumText(values.get(at)));
      values.set(at, add(base, values.get(at)));
    }
  }

  private sumText(relative: Int): string {
    return `${formatInt(this.base)} + ${formatInt(relative)} = ${formatInt(add(this.base, relative))}`;
  }
}
