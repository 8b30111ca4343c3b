import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import { Cursor, MAX_STEP_VALUES, type Target, liesBefore } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import type { FieldNote, QueryLog, Trace } from '../../decode/trace';
import { WINDOW_VALUES } from '../../decode/window';
import { formatInt, plural } from '../../wording';
import { mismatch, unlessDamaged } from '../shared/mismatch';
import { describeCode } from './offset-codes';
import { type Dialect, type Range, RangeDecoder, halfOf, slackOf } from './tree';

/** A value that is stored outside the tree, such as the last one, which bounds all the others. */
export interface Bound {
  readonly value: number;
  readonly span: Span;
  /** What it is called: "last value". Its span is empty where the context gives it. */
  readonly name: string;
}

export interface TreeShape extends Dialect {
  /** The values that the tree holds. They lie between `first`, if there is one, and `last`. */
  readonly range: Range;
  readonly first?: Bound;
  readonly last: Bound;
}

/** A value that has been read and comes out after those to its left. */
interface Waiting extends Bound {
  readonly index: number;
  /** The range that it is the middle of; none for a bound. */
  readonly range?: Range;
  /** The values between it and `above`. */
  readonly right?: Range;
  readonly above?: Waiting;
}

/** Nodes are stored top down, and values come out left to right. A step does one or the other. */
export class TreeCursor extends Cursor {
  /** The values that come before the waiting one, and are still unread. */
  private range: Range | undefined;
  private waiting: Waiting | undefined;
  private previous = -1;

  constructor(
    reader: BitReader,
    private readonly shape: TreeShape,
  ) {
    super({ reader: reader.fork(), count: shape.range.first + shape.range.count + 1 });
    const last = { ...shape.last, index: shape.range.first + shape.range.count };
    const range = unlessEmpty(shape.range);
    this.range = shape.first ? undefined : range;
    this.waiting = shape.first ? { ...shape.first, index: 0, right: range, above: last } : last;
  }

  step(out: Sink): void {
    const { range, waiting } = this;
    if (range && slackOf(range, this.shape) === 0) this.emitRun(range, out);
    else if (range) this.explainNode(this.readNode(range), out);
    else if (waiting) this.emitWaiting(waiting, out);
    this.done = this.left === 0;
  }

  override bulk(out: Sink, limit: number): void {
    const stop = this.index + limit;
    while (this.index < stop) {
      const { range, waiting } = this;
      if (range && (this.index + range.count > stop || !this.takeRange(range, out))) return;
      if (!waiting?.above || this.index === stop) return;
      this.emitWaiting(waiting, out);
    }
  }

  override seek(target: Target, log?: QueryLog): void {
    while (this.waiting) {
      const { range, waiting } = this;
      if (waiting.above && liesBefore(target, waiting.index + 1, waiting.value)) {
        if (range && !this.skipRange(range, log)) return;
        this.passWaiting(waiting);
      } else if (!range || (target.kind === 'index' && target.index >= waiting.index)) {
        return;
      } else if (target.kind === 'value' && target.value === waiting.value && this.shape.gap === 1) {
        if (this.skipRange(range, log)) this.index = waiting.index;
        return;
      } else if (slackOf(range, this.shape) === 0) {
        this.seekInRun(range, target, log);
        return;
      } else if (!this.descend(range, target, log)) {
        return;
      }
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
    probe.seek({ kind: 'index', index }, log);
    const { range, waiting } = probe;
    if (waiting?.index === index) return waiting.value;
    if (!range || slackOf(range, this.shape) > 0 || index >= range.first + range.count) return undefined;
    const value = range.low + this.shape.gap * (index - range.first);
    log?.step(
      `${describeRange(range)}: no choice is left, so value ${formatInt(index)} is ${formatInt(value)}.`,
      [],
    );
    return value;
  }

  private readNode(range: Range): Waiting {
    const { reader } = this;
    const { code, gap } = this.shape;
    const start = reader.position;
    const half = halfOf(range.count);
    const value = range.low + gap * half + code.read(reader, slackOf(range, this.shape));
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
    if (out.trace) this.explainValue(out.trace, waiting, out.index);
    // The tree's bounds keep its own values in order, but may let one equal the last value.
    if (waiting.value < this.previous + this.shape.gap) {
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
    const { gap } = this.shape;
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
    const low = range.low + this.shape.gap * count;
    this.index = range.first + count;
    this.previous = low - this.shape.gap;
    this.range = unlessEmpty({ ...range, first: this.index, count: range.count - count, low });
  }

  private seekInRun(range: Range, target: Target, log?: QueryLog): void {
    const ahead = target.kind === 'index' ? target.index - range.first : target.value - range.low;
    const passed = Math.min(ahead, range.count - 1);
    const whole = target.kind === 'index' ? passed - (passed % MAX_STEP_VALUES) : passed * this.shape.gap;
    if (whole <= 0) return;
    log?.step(`${describeRange(range)}: a run, so pass ${formatInt(whole)} of them without reading.`, []);
    this.passRun(range, whole);
  }

  /** Decodes a range into `out`, or past it. On damage it stays put and returns false. */
  private decodeRange(range: Range, out?: Sink): boolean {
    const start = this.reader.position;
    const decoder = new RangeDecoder(this.reader, this.shape, out?.values.reserve(range.count));
    const isWhole = unlessDamaged(() => {
      decoder.decode(out?.values.length ?? 0, range.count, range.low, slackOf(range, this.shape));
      return true;
    });
    if (isWhole) this.range = undefined;
    else this.reader.position = start;
    return isWhole ?? false;
  }

  private takeRange(range: Range, out: Sink): boolean {
    if (!this.decodeRange(range, out)) return false;
    this.emitted(out, range.count);
    this.previous = out.values.data[out.values.length - 1];
    return true;
  }

  private skipRange(range: Range, log?: QueryLog): boolean {
    const start = this.reader.position;
    if (!this.decodeRange(range)) return false;
    const span = this.reader.span(start);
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
      `${describeRange(range)}: the middle one, value ${formatInt(node.index)}, is ${this.sumText(node, range)}. ${turn}.`,
      [node.span],
    );
    return true;
  }

  private explainNode(node: Waiting, out: Sink): void {
    if (!out.trace || !node.range) return;
    const caption = `${describeRange(node.range)} → ${formatInt(node.value)}`;
    out.trace.unit(`Node ${formatInt(node.index)}`, { shape: 'block', depth: node.range.depth, caption });
    out.trace.field(node.span, this.noteOf(node, out.index + node.index - this.index));
  }

  private explainValue(trace: Trace, waiting: Waiting, index: number): void {
    const { range, span, name } = waiting;
    const readAt = index - (waiting.index - (range?.first ?? 0));
    const isReadEarlier = Math.floor(readAt / WINDOW_VALUES) < Math.floor(index / WINDOW_VALUES);
    if (isReadEarlier || span.length === 0) {
      const caption = `${formatInt(waiting.value)}, from the ${name} above`;
      trace.unit(`Value ${formatInt(index)}`, { shape: 'block', depth: range?.depth ?? 0, caption });
      trace.field(span, { ...this.noteOf(waiting, index), echo: span.length > 0 });
    }
    if (range) trace.derive(index, 'stored', this.sumText(waiting, range));
  }

  private noteOf({ range, name, value, span }: Waiting, index: number): FieldNote {
    if (span.length === 0) return { role: 'free', name: 'no bits', meaning: `the ${name}`, value: index };
    if (!range) return { role: 'header', name, meaning: formatInt(value), value: index };
    const least = this.leastOf(range);
    const slack = slackOf(range, this.shape);
    const offset = formatInt(value - least);
    const bounds = `${formatInt(least)}–${formatInt(least + slack)}`;
    const meaning = `offset ${offset} into ${bounds} (${describeCode(this.shape.code, slack)})`;
    return { role: 'payload', name: 'offset', label: offset, meaning, tag: span.length, value: index };
  }

  /** The least that the middle value can be, with the values to its left below it. */
  private leastOf(range: Range): number {
    return range.low + this.shape.gap * halfOf(range.count);
  }

  private sumText({ value }: Waiting, range: Range): string {
    const least = this.leastOf(range);
    const left = least === range.low ? '' : ` + ${formatInt(least - range.low)} to its left`;
    return `low ${formatInt(range.low)}${left} + offset ${formatInt(value - least)} = ${formatInt(value)}`;
  }
}

function unlessEmpty(range: Range): Range | undefined {
  return range.count === 0 ? undefined : range;
}

function describeRange({ count, low, high }: Range): string {
  return `${plural(count, 'value')} in ${formatInt(low)}–${formatInt(high)}`;
}
