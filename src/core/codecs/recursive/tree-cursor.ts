import type { BitReader } from '../../bits/reader';
import { Cursor, MAX_STEP_VALUES, type Target, liesBefore } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { mismatch, unlessDamaged } from '../shared/mismatch';
import { RangeDecoder } from './range-decoder';
import { type Dialect, type Range, halfOf, slackOf } from './tree';
import { type Bound, type Waiting, describeRange, explainNode, explainValue, sumText } from './tree-nodes';

/** Fewer values than this do not repay the set-up of the tuned loop. */
const MIN_BULK_VALUES = 4;

export interface TreeShape {
  /** The values that the tree holds. They lie between `first`, if there is one, and `last`. */
  readonly range: Range;
  readonly first?: Bound;
  readonly last: Bound;
}

/** Nodes are stored top down, and values come out left to right. A step does one or the other. */
export class TreeCursor extends Cursor {
  /** The values that come before the waiting one, and are still unread. */
  private range: Range | undefined;
  private waiting: Waiting | undefined;
  private previous = -1;

  constructor(
    reader: BitReader,
    shape: TreeShape,
    private readonly dialect: Dialect,
  ) {
    super({ reader: reader.fork(), count: shape.range.first + shape.range.count + 1 });
    const last = waitingBound(shape.last, shape.range.first + shape.range.count);
    const range = unlessEmpty(shape.range);
    this.range = shape.first ? undefined : range;
    this.waiting = shape.first ? waitingBound(shape.first, 0, range, last) : last;
  }

  step(out: Sink): void {
    const { range, waiting } = this;
    if (range && slackOf(range, this.dialect) === 0) this.emitRun(range, out);
    else if (range) this.stepDown(range, out);
    else if (waiting) this.emitWaiting(waiting, out);
    this.done = this.left === 0;
  }

  /** Does what steps would, but takes each range that fits whole. */
  override bulk(out: Sink, limit: number): void {
    const stop = this.index + Math.min(limit, this.left - 1);
    if (stop - this.index < MIN_BULK_VALUES) return;
    const decoder = new RangeDecoder(this.reader, this.dialect, out.values.reserve(stop - this.index));
    while (this.index < stop) {
      const { range, waiting } = this;
      if (range) {
        if (this.index + range.count > stop || !decoder.decode(range, out.values.length)) return;
        this.emitted(out, range.count);
        this.previous = out.values.data[out.values.length - 1];
        this.range = undefined;
      } else if (waiting) {
        this.emitWaiting(waiting, out);
      }
    }
  }

  override seek(target: Target, log?: QueryLog): void {
    this.walkTo(target, log);
    const { range, waiting } = this;
    if (!range || !waiting || target.kind !== 'index') return;
    // A waiting value is known early, but comes out only after the range before it.
    const isLast = waiting.above === undefined;
    if (target.index === waiting.index || (isLast && target.index > waiting.index))
      this.seek({ kind: 'index', index: waiting.index - 1 }, log);
  }

  /** Stops as soon as the target is known, even with unread values before it. */
  private walkTo(target: Target, log?: QueryLog): void {
    while (this.waiting) {
      const { range, waiting } = this;
      const isPassed = waiting.above !== undefined && liesBefore(target, waiting.index + 1, waiting.value);
      if (!range) {
        if (!isPassed) return;
        this.passWaiting(waiting);
        continue;
      }
      if (target.kind === 'index' && target.index >= waiting.index && !isPassed) return;
      if (liesBefore(target, waiting.index, range.high) && this.skipRange(range, log)) continue;
      if (slackOf(range, this.dialect) === 0) {
        this.seekInRun(range, target, log);
        return;
      }
      if (!this.descend(range, target, log)) return;
    }
  }

  override access(index: number, log?: QueryLog): number | undefined {
    let known = this.waiting;
    while (known && known.index < index) known = known.above;
    if (known?.index === index) {
      log?.step(`Value ${formatInt(index)} is known from the ${known.name}: ${formatInt(known.value)}.`, [
        known.span,
      ]);
      return known.value;
    }
    const probe = this.fork();
    probe.walkTo({ kind: 'index', index }, log);
    const { range, waiting } = probe;
    if (waiting?.index === index) return waiting.value;
    if (!range || slackOf(range, this.dialect) > 0 || index >= range.first + range.count) return undefined;
    const value = range.low + this.dialect.gap * (index - range.first);
    log?.step(
      `${describeRange(range)}: no choice is left, so value ${formatInt(index)} is ${formatInt(value)}.`,
      [],
    );
    return value;
  }

  private stepDown(range: Range, out: Sink): void {
    const node = this.readNode(range);
    if (out.trace) explainNode(out.trace, node, out.index + node.index - this.index, this.dialect);
  }

  private readNode(range: Range): Waiting {
    const { reader } = this;
    const { code, gap } = this.dialect;
    const start = reader.position;
    const half = halfOf(range.count);
    const value = range.low + gap * half + code.read(reader, slackOf(range, this.dialect));
    const index = range.first + half;
    const depth = range.depth + 1;
    const right = {
      first: index + 1,
      count: range.count - half - 1,
      low: value + gap,
      high: range.high,
      depth,
    };
    const span = reader.span(start);
    this.range = unlessEmpty({ first: range.first, count: half, low: range.low, high: value - gap, depth });
    this.waiting = {
      name: 'node',
      value,
      span,
      index,
      range,
      right: unlessEmpty(right),
      above: this.waiting,
    };
    return this.waiting;
  }

  private emitWaiting(waiting: Waiting, out: Sink): void {
    if (out.trace) explainValue(out.trace, waiting, out.index, this.dialect);
    // The tree's bounds keep its own values in order, but may let one equal the last value.
    if (waiting.value < this.previous + this.dialect.gap) {
      const sides = { expected: `more than ${formatInt(this.previous)}`, found: waiting.value };
      out.report(mismatch('unsorted', 'The last value repeats the one before it.', sides, waiting.span));
    }
    this.emit(out, waiting.value);
    this.passWaiting(waiting);
  }

  private passWaiting({ index, value, right, above }: Waiting): void {
    this.index = index + 1;
    this.previous = value;
    this.range = right;
    this.waiting = above;
  }

  private emitRun(range: Range, out: Sink): void {
    const { gap } = this.dialect;
    const count = Math.min(range.count, MAX_STEP_VALUES);
    out.trace?.unit('Run', {
      shape: 'block',
      depth: range.depth,
      caption: `${describeRange(range)}: no choice`,
    });
    out.trace?.field(this.reader.span(this.reader.position, 0), {
      role: 'free',
      name: 'no bits',
      label: count === 1 ? undefined : plural(count, 'value'),
      meaning: `${describeRange(range)}: no choice is left`,
      ...(count === 1 ? { value: out.index } : { governs: { first: out.index, count } }),
    });
    for (let step = 0; step < count; step++) this.emit(out, range.low + gap * step);
    this.passRun(range, count);
  }

  private passRun(range: Range, count: number): void {
    const low = range.low + this.dialect.gap * count;
    this.index = range.first + count;
    this.previous = low - this.dialect.gap;
    this.range = unlessEmpty({
      first: this.index,
      count: range.count - count,
      low,
      high: range.high,
      depth: range.depth,
    });
  }

  private seekInRun(range: Range, target: Target, log?: QueryLog): void {
    const ahead = target.kind === 'index' ? target.index - range.first : target.value - range.low;
    const passed = Math.min(ahead, range.count - 1);
    const whole = target.kind === 'index' ? passed - (passed % MAX_STEP_VALUES) : passed * this.dialect.gap;
    if (whole <= 0) return;
    log?.step(`${describeRange(range)}: a run, so pass ${formatInt(whole)} of them without reading.`, []);
    this.passRun(range, whole);
  }

  private skipRange(range: Range, log?: QueryLog): boolean {
    const start = this.reader.position;
    if (!new RangeDecoder(this.reader, this.dialect, undefined).decode(range, 0)) return false;
    this.index = range.first + range.count;
    this.range = undefined;
    const span = this.reader.span(start);
    if (span.length === 0) return true;
    log?.step(
      `Nothing says where the left subtree ends, so read past its ${plural(range.count, 'value')}: ${plural(span.length, 'bit')}.`,
      [span],
    );
    return true;
  }

  private descend(range: Range, target: Target, log?: QueryLog): boolean {
    const start = this.reader.position;
    const node = unlessDamaged(() => this.readNode(range));
    if (!node) this.reader.position = start;
    if (!node || !log) return node !== undefined;
    const order = target.kind === 'index' ? target.index - node.index : target.value - node.value;
    const turn = order === 0 ? 'That is the one' : `Go ${order < 0 ? 'left' : 'right'}`;
    log.step(
      `${describeRange(range)}: the middle one, value ${formatInt(node.index)}, is ${sumText(node.value, range, this.dialect)}. ${turn}.`,
      [node.span],
    );
    return true;
  }
}

function unlessEmpty(range: Range): Range | undefined {
  return range.count === 0 ? undefined : range;
}

/** In the same shape as a node, which keeps the code that takes either fast. */
function waitingBound({ name, value, span }: Bound, index: number, right?: Range, above?: Waiting): Waiting {
  return { name, value, span, index, range: undefined, right, above };
}
