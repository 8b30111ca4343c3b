import type { Cursor, Target } from './cursor';
import type { Sink } from './sink';
import type { QueryLog, Trace } from './trace';
import { RewritingCursor } from './rewriting-cursor';
import { QUICK_LIMIT, differQuickly, sumGaps, sumSignedGaps } from './transform-bulk';
import { IntList } from '../int-list';
import {
  type Int,
  MAX_UINT64,
  MIN_INT64,
  add,
  powerOfTwo,
  subtract,
  wrapSigned,
  wrapUnsigned,
  zigzagDecode,
  zigzagEncode,
} from '../integers';
import { formatInt } from '../wording';

/**
 * What happens to a value on its way to the codec, in this order:
 *
 *     values        3   7  11  23
 *     gaps=diff     3   4   4  12      gaps=diff-1   3  3  3  11
 *     gaps=diff2    3   4   0   8      gaps=sum      3  10  21  44
 *     zigzag=on     0, −1, 1, −2 … become 0, 1, 2, 3 …      or two's complement
 *     bias          is added last
 */
export interface Transform {
  readonly gaps: 'none' | 'diff' | 'diff-1' | 'diff2' | 'sum';
  readonly zigzag?: 'off' | 'on';
  readonly bias?: number;
  /** Whether the values are of a signed type. */
  readonly signed?: 'off' | 'on';
  /** The bits of that type, at which values and their differences wrap. Without it they are exact. */
  readonly wrap?: number;
  /** Set where a negative number is stored as its two's complement of this many bits. */
  readonly complement?: number;
}

export function isIdentity({ gaps, zigzag, bias, wrap, complement }: Transform): boolean {
  return gaps === 'none' && zigzag !== 'on' && !bias && !wrap && !complement;
}

/** What stands before the first value. Under `diff-1` it is −1, so that the first value is stored as it is. */
function initialOf(transform: Transform): number {
  return transform.gaps === 'diff-1' ? -1 : 0;
}

/** What a stored number lacks of its gap; undefined unless the transform is plain gaps. */
function gapExcessOf({ gaps, zigzag, bias = 0, signed, wrap, complement }: Transform): number | undefined {
  const isPlain = zigzag !== 'on' && !complement && (!wrap || signed === 'on');
  if (!isPlain || (gaps !== 'diff' && gaps !== 'diff-1')) return undefined;
  return (gaps === 'diff' ? 0 : 1) - bias;
}

/** Values within this, and their differences, neither round nor wrap. */
function quickLimitOf({ wrap = 64 }: Transform): number {
  return Math.min(QUICK_LIMIT, powerOfTwo(wrap - 2) - 1);
}

/** A value in the transform's type. Without a type, a signed step may still wrap past every 64-bit integer. */
function wrapValue(value: Int, { wrap, signed, zigzag }: Transform): Int {
  if (wrap) return signed === 'on' ? wrapSigned(value, wrap) : wrapUnsigned(value, wrap);
  if (typeof value === 'number' || zigzag !== 'on') return value;
  return value < MIN_INT64 || value > MAX_UINT64 ? wrapUnsigned(value, 64) : value;
}

/** A difference or a running sum in the transform's type, which zigzag takes as signed. */
function wrapNumber(number: Int, { wrap, signed, zigzag }: Transform): Int {
  if (!wrap) return number;
  return signed === 'on' || zigzag === 'on' ? wrapSigned(number, wrap) : wrapUnsigned(number, wrap);
}

/** The step from `base` to `value`. One that is too wide for 64 bits wraps, if it still leads there. */
function stepBetween(base: Int, value: Int, transform: Transform): Int {
  const step = subtract(value, base);
  if (typeof step === 'number' || transform.wrap) return step;
  const wrapped = wrapSigned(step, 64);
  return wrapValue(add(base, wrapped), transform) === value ? wrapped : step;
}

/** The numbers that the codec stores for `values`. They go into `reused`, if that is given and they differ. */
export function toStored(
  values: IntList,
  transform: Transform,
  initial: Int = initialOf(transform),
  reused?: IntList,
): IntList {
  if (isIdentity(transform)) return values;
  const { gaps, zigzag, bias = 0, complement } = transform;
  const stored = reused ?? new IntList(values.length);
  stored.truncate(0);
  stored.reserve(values.length);
  const [excess, limit] = [gapExcessOf(transform), quickLimitOf(transform)];
  if (excess !== undefined && Math.abs(Number(initial)) <= limit)
    differQuickly(values, stored, Number(initial), excess, limit);
  let previous = stored.length === 0 ? initial : values.get(stored.length - 1);
  let previousGap: Int = 0;
  for (let index = stored.length; index < values.length; index++) {
    const value = values.get(index);
    let number = value;
    if (gaps === 'sum') number = add(previous, value);
    else if (gaps !== 'none')
      number = stepBetween(add(previous, gaps === 'diff-1' ? 1 : previousGap), value, transform);
    if (gaps === 'diff2' && index > 0) previousGap = add(previousGap, number);
    number = wrapNumber(number, transform);
    previous = gaps === 'sum' ? number : value;
    if (zigzag === 'on') number = zigzagEncode(number);
    stored.push(add(complement ? wrapUnsigned(number, complement) : number, bias));
  }
  return stored;
}

/** Turns the stored numbers from `from` on into values, for as long as they are plain gaps. Returns where it stopped. */
function sumQuickly({ data, length }: IntList, from: number, previous: number, transform: Transform): number {
  const excess = gapExcessOf(transform);
  if (excess === undefined || Math.abs(previous) > QUICK_LIMIT) return from;
  return transform.signed === 'on'
    ? sumSignedGaps(data, from | 0, length | 0, previous, excess, quickLimitOf(transform))
    : sumGaps(data, from | 0, length | 0, previous, excess);
}

/** Turns a whole list of stored numbers into its values. Returns false, with the list spoilt, where that takes a cursor. */
export function restoreQuickly(stored: IntList, transform: Transform): boolean {
  return isIdentity(transform) || sumQuickly(stored, 0, initialOf(transform), transform) === stored.length;
}

/** Turns the numbers that an inner cursor stores back into values. */
export class TransformCursor extends RewritingCursor {
  /** Under `gaps=diff2`, the gap before the next one. The first value is no gap, so that is 0 after it. */
  private previousGap: Int | undefined = undefined;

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
    const { gaps, zigzag, bias = 0, wrap } = this.transform;
    if (gaps !== 'none') return;
    if (target.kind === 'index') super.seek(target, log);
    else if (zigzag !== 'on' && !wrap) super.seek({ kind: 'value', value: target.value + bias }, log);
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
    const summed = trace ? from : sumQuickly(values, from, Number(this.previous), this.transform);
    if (summed > from) this.previous = values.data[summed - 1];
    for (let at = summed; at < values.length; at++) {
      values.set(at, this.restoreOne(values.get(at), trace, firstIndex + at));
    }
  }

  private restoreOne(stored: Int, trace: Trace | undefined, index: number): Int {
    const { transform, previous } = this;
    const { gaps } = transform;
    const number = restoreNumber(stored, transform, trace, index);
    if (gaps === 'none') {
      const value = transform.wrap ? wrapValue(number, transform) : number;
      if (value !== number)
        trace?.derive(index, 'value', `${formatInt(number)} wraps to ${formatInt(value)}`);
      return value;
    }
    if (gaps === 'sum') {
      this.previous = number;
      const exact = subtract(number, previous);
      const value = wrapValue(exact, transform);
      trace?.derive(
        index,
        'value',
        `${formatInt(number)} − ${formatInt(previous)} ${outcomeText(exact, value)}`,
      );
      return value;
    }
    const addend = gaps === 'diff-1' ? 1 : (this.previousGap ?? 0);
    const gap = gaps === 'diff' ? number : wrapNumber(add(number, addend), transform);
    if (gaps === 'diff2') this.previousGap = this.previousGap === undefined ? 0 : gap;
    const value = (this.previous = wrapValue(add(previous, gap), transform));
    if (!trace) return value;
    if (
      previous === -1 &&
      gaps === 'diff-1' &&
      value === number &&
      (index === 0 || transform.signed !== 'on')
    ) {
      trace.derive(index, 'value', `${formatInt(number)}, with nothing before it`);
      return value;
    }
    trace.gap(index, gap);
    if (gaps === 'diff') trace.derive(index, 'gap', formatInt(gap));
    else
      trace.derive(index, 'gap', gaps === 'diff2' ? sumText(addend, number, gap) : sumText(number, 1, gap));
    trace.derive(index, 'value', sumText(previous, gap, value));
    return value;
  }
}

/** Takes off the bias, and gives a stored number its sign back. */
function restoreNumber(stored: Int, transform: Transform, trace: Trace | undefined, index: number): Int {
  const { zigzag, bias = 0, complement } = transform;
  const unsigned = subtract(stored, bias);
  if (bias !== 0) trace?.derive(index, 'bias', sumText(stored, -bias, unsigned));
  if (zigzag === 'on') {
    const number = zigzagDecode(unsigned);
    trace?.derive(index, 'zigzag', `${formatInt(unsigned)} → ${formatInt(number)}`);
    return number;
  }
  const number = complement ? wrapSigned(unsigned, complement) : unsigned;
  if (complement && number !== unsigned) trace?.derive(index, 'sign', signText(unsigned, complement, number));
  return number;
}

/** How a number of `bits` bits in two's complement comes to be `signed`. */
export function signText(unsigned: Int, bits: number, signed: Int): string {
  const isPlain = BigInt(unsigned) - 2n ** BigInt(bits) === BigInt(signed);
  return `${formatInt(unsigned)} ${isPlain ? `− 2^${bits} =` : 'wraps to'} ${formatInt(signed)}`;
}

/** "5 − 3 = 2", with a remark where `result` is the sum wrapped. */
export function sumText(left: Int, right: Int, result: Int): string {
  const term = right < 0 ? `− ${formatInt(-right)}` : `+ ${formatInt(right)}`;
  return `${formatInt(left)} ${term} ${outcomeText(add(left, right), result)}`;
}

/** "= 2", or "= 128, which wraps to -128". */
export function outcomeText(exact: Int, result: Int): string {
  return `= ${formatInt(exact)}${exact === result ? '' : `, which wraps to ${formatInt(result)}`}`;
}
