import type { Span } from '../../bits/span';
import type { FieldNote, Trace } from '../../decode/trace';
import { WINDOW_VALUES } from '../../decode/window';
import { formatInt, plural } from '../../wording';
import { describeCode } from './offset-codes';
import { type Dialect, type Range, halfOf, slackOf } from './tree';

/** A value that is stored outside the tree, such as the last one, which bounds all the others. */
export interface Bound {
  /** What it is called: "last value". */
  readonly name: string;
  readonly value: number;
  /** Empty where the context gives the value. */
  readonly span: Span;
}

/** A value that has been read and comes out after those to its left. */
export interface Waiting extends Bound {
  readonly index: number;
  /** The range that it is the middle of; none for a bound. */
  readonly range: Range | undefined;
  /** The values between it and `above`. */
  readonly right: Range | undefined;
  readonly above: Waiting | undefined;
}

export function describeRange({ count, low, high }: Range): string {
  return `${plural(count, 'value')} in ${formatInt(low)}–${formatInt(high)}`;
}

/** The least that the middle value can be, with the values to its left below it. */
function leastOf(range: Range, { gap }: Dialect): number {
  return range.low + gap * halfOf(range.count);
}

/** "low 8 + 1 to its left + offset 5 = 14". */
export function sumText(value: number, range: Range, dialect: Dialect): string {
  const least = leastOf(range, dialect);
  const left = least === range.low ? '' : ` + ${formatInt(least - range.low)} to its left`;
  return `low ${formatInt(range.low)}${left} + offset ${formatInt(value - least)} = ${formatInt(value)}`;
}

function noteOf({ range, name, value, span }: Waiting, index: number, dialect: Dialect): FieldNote {
  if (span.length === 0) return { role: 'free', name: 'no bits', meaning: `the ${name}`, value: index };
  if (!range) return { role: 'header', name, meaning: formatInt(value), value: index };
  const least = leastOf(range, dialect);
  const slack = slackOf(range, dialect);
  const offset = formatInt(value - least);
  const bounds = `${formatInt(least)}–${formatInt(least + slack)}`;
  const meaning = `offset ${offset} into ${bounds} (${describeCode(dialect.code, slack)})`;
  return { role: 'payload', name: 'offset', label: offset, meaning, tag: span.length, value: index };
}

/** `index` is that of the node's value in the whole list. */
export function explainNode(trace: Trace, node: Waiting, index: number, dialect: Dialect): void {
  const { range, value, span } = node;
  const caption = range && `${describeRange(range)}, middle ${formatInt(value)}`;
  trace.unit(`Node ${formatInt(index)}`, { shape: 'block', depth: range?.depth, caption });
  trace.field(span, noteOf(node, index, dialect));
}

/** A node is read just before the first value of its range, which may lie windows before its own. */
export function explainValue(trace: Trace, waiting: Waiting, index: number, dialect: Dialect): void {
  const { range, span, name, value } = waiting;
  const readAt = index - (waiting.index - (range?.first ?? 0));
  const isReadEarlier = Math.floor(readAt / WINDOW_VALUES) < Math.floor(index / WINDOW_VALUES);
  if (isReadEarlier || span.length === 0) {
    const caption = `${formatInt(value)}, from the ${name} above`;
    trace.unit(`Value ${formatInt(index)}`, { shape: 'block', depth: range?.depth ?? 0, caption });
    trace.field(span, { ...noteOf(waiting, index, dialect), echo: span.length > 0 });
  }
  if (range) trace.derive(index, 'stored', sumText(value, range, dialect));
}
