import type { Span } from '../../bits/span';
import { type Cursor, MAX_STEP_VALUES, type Target } from '../../decode/cursor';
import { type Diagnostic, isError } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { type Stream, decodeUntil } from '../../decode/stream';
import type { QueryLog } from '../../decode/trace';
import type { IntList } from '../../int-list';
import type { Int } from '../../integers';
import { formatInt } from '../../wording';
import { fieldListener } from '../field-listener';
import { type QueryStep, QueryTrace } from './trace';

/** After this many values, a scan goes on untraced, in strides, until it is near its end. */
const MAX_TRACED_VALUES = 2 ** 14;
const STRIDE_VALUES = 2 ** 14;
const SHOWN_VALUES = 8;
const SHOWN_FIELDS = 6;

export interface QueryResult {
  /** Undefined where the list has no such value, or is damaged before it. */
  readonly answer?: { readonly index: number; readonly value: string };
  readonly steps: QueryStep[];
  readonly bitsTouched: number;
  /** The first error met. A query reads too little to notice every one. */
  readonly damage?: Diagnostic;
}

/** Values with consecutive indexes. */
export interface DecodedRange {
  readonly first: number;
  readonly values: IntList;
}

/** A cursor that writes down every move it makes. */
export class Walker {
  cursor: Cursor;
  readonly trace = new QueryTrace();
  private damage: Diagnostic | undefined = undefined;
  private tracedValues = 0;

  constructor(private readonly stream: Stream) {
    this.cursor = stream.open();
  }

  get progress(): number {
    return this.stream.count ? Math.min(1, this.cursor.index / this.stream.count) : 0;
  }

  /** The value at an index, where the layout reaches it directly. */
  access(index: number): Int | undefined {
    const { log, steps } = heldLog();
    const value = this.cursor.access?.(index, log);
    if (value === undefined) return undefined;
    if (steps.length === 0) log.step(`Value ${formatInt(index)} is ${formatInt(value)}.`, []);
    for (const { text, spans } of steps) this.trace.add(text, spans, index);
    return value;
  }

  /** Like `access`, as a single step whose text the caller gives. */
  probe(index: number, describe: (value: Int) => string): Int | undefined {
    const { log, steps } = heldLog();
    const value = this.cursor.access?.(index, log);
    if (value !== undefined)
      this.trace.add(
        describe(value),
        steps.flatMap(({ spans }) => spans),
        index,
      );
    return value;
  }

  /** Moves toward the target through the layout's structure, and says whether it got anywhere. */
  seek(target: Target): boolean {
    const { cursor } = this;
    const before = cursor.index;
    const { log, steps } = heldLog();
    cursor.seek?.(target, log);
    const hasMoved = cursor.index > before;
    if (hasMoved && steps.length === 0) log.step(`Go straight to value ${formatInt(cursor.index)}.`, []);
    for (const { text, spans } of steps) this.trace.add(text, spans, cursor.index);
    return hasMoved;
  }

  /** Decodes on: one unit, or in a long scan a whole stride if `holdsAnswer` says that it may be passed. */
  advance(holdsAnswer: (decoded: DecodedRange) => boolean): DecodedRange {
    if (this.tracedValues >= MAX_TRACED_VALUES) {
      const stride = this.tryStride(holdsAnswer);
      if (stride) return stride;
      this.tracedValues = -MAX_STEP_VALUES;
    }
    return this.step();
  }

  finish(conclusion: string, answer?: { index: number; value: Int }): QueryResult {
    const { trace, damage } = this;
    const text = damage && !answer ? `Decoding stops. ${damage.message}` : conclusion;
    if (text) trace.add(text, [], answer?.index ?? Math.max(0, this.cursor.index - 1));
    return {
      answer: answer && { index: answer.index, value: String(answer.value) },
      steps: trace.steps,
      bitsTouched: trace.bitsTouched,
      damage,
    };
  }

  private step(): DecodedRange {
    const spans: Span[] = [];
    const notes: string[] = [];
    const units: string[] = [];
    const listener = fieldListener(
      (where, { role, name, label, meaning }) => {
        if (role === 'padding' || role === 'unread') return;
        spans.push(...where);
        if (notes.length < SHOWN_FIELDS) notes.push(label || `${name}: ${meaning}`);
      },
      (name) => units.push(name),
    );
    const out = new Sink(listener);
    const first = (out.index = this.cursor.index);
    this.cursor.step(out);
    this.damage ??= out.diagnostics.find(isError);
    const { values } = out;
    this.tracedValues += values.length;

    const unit = units.length > 2 ? `${units[0]} to ${units.at(-1)}` : [...new Set(units)].join(', ');
    const finding = values.length > 0 ? describeValues(first, values) : notes.join(', ');
    if (finding) this.trace.add(`${unit || 'Read on'}: ${finding}.`, spans, first);
    return { first, values };
  }

  private tryStride(holdsAnswer: (decoded: DecodedRange) => boolean): DecodedRange | undefined {
    const ahead = this.cursor.fork();
    const out = new Sink();
    const first = ahead.index;
    decodeUntil(ahead, out, first + STRIDE_VALUES);
    const stride = { first, values: out.values };
    if (ahead.done || out.diagnostics.some(isError) || holdsAnswer(stride)) return undefined;
    // Untraced, only the extent of what was read is known.
    const length = ahead.progress - this.cursor.progress;
    const span = ahead.reader.span(Math.max(this.stream.start, ahead.end - length), length);
    const text = `Decode values ${formatInt(first)} to ${formatInt(ahead.index - 1)}, one after another.`;
    this.trace.add(text, [span], first);
    this.cursor = ahead;
    return stride;
  }
}

/** A log whose steps wait, since a move may still come to nothing. */
function heldLog(): { log: QueryLog; steps: Pick<QueryStep, 'text' | 'spans'>[] } {
  const steps: Pick<QueryStep, 'text' | 'spans'>[] = [];
  return { log: { step: (text, spans) => steps.push({ text, spans }) }, steps };
}

function describeValues(first: number, values: IntList): string {
  if (values.length === 1) return `value ${formatInt(first)} is ${formatInt(values.get(0))}`;
  const range = `values ${formatInt(first)} to ${formatInt(first + values.length - 1)}`;
  if (values.length <= SHOWN_VALUES) return `${range} are ${[...values].join(' ')}`;
  return `${range} run from ${formatInt(values.get(0))} to ${formatInt(values.get(values.length - 1))}`;
}
