import type { Cursor, Target } from './cursor';
import type { Sink } from './sink';
import type { QueryLog, Trace } from './trace';
import { RewritingCursor } from './rewriting-cursor';
import { IntList } from '../int-list';
import { type Int, add, subtract, zigzagDecode, zigzagEncode } from '../integers';
import { formatInt } from '../wording';

/**
 * What happens to a value on its way to the codec, in this order:
 *
 *     values        3   7  11  23
 *     gaps=diff     3   4   4  12      gaps=diff-1   3  3  3  11      gaps=sum   3  10  21  44
 *     zigzag=on     0, −1, 1, −2 … become 0, 1, 2, 3 …
 *     bias          is added last
 */
export interface Transform {
  readonly gaps: 'none' | 'diff' | 'diff-1' | 'sum';
  readonly zigzag?: 'off' | 'on';
  readonly bias?: number;
}

export function isIdentity({ gaps, zigzag, bias }: Transform): boolean {
  return gaps === 'none' && zigzag !== 'on' && !bias;
}

/** What stands before the first value. Under `diff-1` it is −1, so that the first value is stored as it is. */
function initialOf(transform: Transform): number {
  return transform.gaps === 'diff-1' ? -1 : 0;
}

/** Sums and differences of a few numbers below this are exact as floats. */
const QUICK_LIMIT = 2 ** 51;

/** What a stored number lacks of its gap; undefined unless the transform is plain gaps. */
function gapExcessOf({ gaps, zigzag, bias = 0 }: Transform): number | undefined {
  if (zigzag === 'on' || (gaps !== 'diff' && gaps !== 'diff-1')) return undefined;
  return (gaps === 'diff' ? 0 : 1) - bias;
}

/** The usual case, plain gaps of modest values, in one tight loop. It fills `stored` as far as it can. */
function differQuickly(values: IntList, stored: IntList, transform: Transform, initial: Int): void {
  const excess = gapExcessOf(transform);
  let previous = Number(initial);
  if (excess === undefined || Math.abs(previous) > QUICK_LIMIT) return;
  const { data, length } = values;
  const gaps = stored.data;
  let index = 0;
  for (; index < length && Math.abs(data[index]) <= QUICK_LIMIT; index++) {
    gaps[index] = data[index] - previous - excess;
    previous = data[index];
  }
  stored.length = index;
}

/** Turns stored gaps into values, in place, while those stay modest. Returns where it stopped. */
function sumGaps(data: Float64Array, from: number, to: number, previous: number, excess: number): number {
  // A unary plus tells V8 that these are plain floats, so that the loop does not allocate for each sum.
  let sum = +previous;
  const added = +excess;
  let at = from;
  // Four a turn, so that only one addition in four waits for the one before.
  for (; at + 4 <= to; at += 4) {
    const first = data[at] + added;
    const second = first + (data[at + 1] + added);
    const third = second + (data[at + 2] + added);
    const fourth = third + (data[at + 3] + added);
    if (Math.abs(sum + fourth) > QUICK_LIMIT) break;
    data[at] = sum + first;
    data[at + 1] = sum + second;
    data[at + 2] = sum + third;
    data[at + 3] = sum += fourth;
  }
  for (; at < to; at++) {
    sum += data[at] + added;
    // A stored number that was rounded in `data` is too large to pass this.
    if (Math.abs(sum) > QUICK_LIMIT) break;
    data[at] = sum;
  }
  return at;
}

/** The numbers that the codec stores for `values`. */
export function toStored(
  values: IntList,
  transform: Transform,
  initial: Int = initialOf(transform),
): IntList {
  if (isIdentity(transform)) return values;
  const { gaps, zigzag, bias = 0 } = transform;
  const stored = new IntList(values.length);
  differQuickly(values, stored, transform, initial);
  let previous = stored.length === 0 ? initial : values.get(stored.length - 1);
  for (let index = stored.length; index < values.length; index++) {
    const value = values.get(index);
    let number = value;
    if (gaps === 'sum') number = add(previous, value);
    else if (gaps !== 'none') number = subtract(value, gaps === 'diff' ? previous : add(previous, 1));
    previous = gaps === 'sum' ? number : value;
    stored.push(add(zigzag === 'on' ? zigzagEncode(number) : number, bias));
  }
  return stored;
}

/** Turns the numbers that an inner cursor stores back into values. */
export class TransformCursor extends RewritingCursor {
  constructor(
    inner: Cursor,
    private readonly transform: Transform,
    /** The value before the next one; under `gaps=sum`, the sum so far. */
    public previous: Int = initialOf(transform),
  ) {
    super(inner);
  }

  /** A gap means nothing without the gaps before it, so only a list without them can seek. */
  override seek(target: Target, log?: QueryLog): void {
    const { gaps, zigzag, bias = 0 } = this.transform;
    if (gaps !== 'none') return;
    if (target.kind === 'index') super.seek(target, log);
    else if (zigzag !== 'on') super.seek({ kind: 'value', value: target.value + bias }, log);
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    const stored = this.transform.gaps === 'none' ? super.access(index, log) : undefined;
    if (stored === undefined) return undefined;
    const value = this.restoreOne(stored, undefined, index);
    log?.step(`The stored ${formatInt(stored)} stands for ${formatInt(value)}.`, []);
    return value;
  }

  protected rewrite(out: Sink, from: number): void {
    const { values, trace } = out;
    const firstIndex = out.index - values.length;
    for (let at = trace ? from : this.sumQuickly(values, from); at < values.length; at++) {
      values.set(at, this.restoreOne(values.get(at), trace, firstIndex + at));
    }
  }

  /** The usual case, plain gaps of modest values, in one tight loop. Returns where it stopped. */
  private sumQuickly(values: IntList, from: number): number {
    const excess = gapExcessOf(this.transform);
    const previous = Number(this.previous);
    if (excess === undefined || Math.abs(previous) > QUICK_LIMIT) return from;
    const stop = sumGaps(values.data, from | 0, values.length | 0, previous, excess);
    if (stop > from) this.previous = values.data[stop - 1];
    return stop;
  }

  private restoreOne(stored: Int, trace: Trace | undefined, index: number): Int {
    const { gaps, zigzag, bias = 0 } = this.transform;
    let number = subtract(stored, bias);
    if (bias !== 0) trace?.derive(index, 'bias', sumText(stored, -bias, number));
    if (zigzag === 'on') {
      const unsigned = number;
      number = zigzagDecode(unsigned);
      trace?.derive(index, 'zigzag', `${formatInt(unsigned)} → ${formatInt(number)}`);
    }
    if (gaps === 'none') return number;

    const previous = this.previous;
    if (gaps === 'sum') {
      this.previous = number;
      trace?.derive(
        index,
        'value',
        `${formatInt(number)} − ${formatInt(previous)} = ${formatInt(subtract(number, previous))}`,
      );
      return subtract(number, previous);
    }
    const gap = gaps === 'diff' ? number : add(number, 1);
    this.previous = add(previous, gap);
    if (previous === -1 && gaps === 'diff-1' && this.previous === number) {
      trace?.derive(index, 'value', `${formatInt(number)}, with nothing before it`);
      return number;
    }
    trace?.gap(index, gap);
    trace?.derive(index, 'gap', gaps === 'diff' ? formatInt(gap) : sumText(number, 1, gap));
    trace?.derive(index, 'value', sumText(previous, gap, this.previous));
    return this.previous;
  }
}

function sumText(left: Int, right: Int, result: Int): string {
  const term = right < 0 ? `− ${formatInt(-right)}` : `+ ${formatInt(right)}`;
  return `${formatInt(left)} ${term} = ${formatInt(result)}`;
}
