// Cursors around a codec's, which hold its numbers against what the rest of the page says.
import type { Span } from '../../bits/span';
import type { Cursor } from '../../decode/cursor';
import { Damage, mismatch } from '../../decode/diagnostic';
import { Recorder } from '../../decode/recorder';
import { Sink } from '../../decode/sink';
import { skipUntil } from '../../decode/stream';
import { WrappingCursor } from '../../decode/wrapping-cursor';
import { formatInt, plural } from '../../wording';

/** What the numbers of a section stand for. */
export interface Meaning {
  /** Numbers from here up stand for nothing. */
  readonly limit: number;
  /** Says that a number is beyond the limit. */
  readonly fault: string;
  /** Explains or replaces the numbers of `out` from that position on. */
  apply(out: Sink, from: number): void;
}

/** Levels or dictionary indices. It stops at the first number that stands for nothing. */
export class MeaningCursor extends WrappingCursor {
  private readonly atStart: Cursor;

  constructor(
    inner: Cursor,
    private readonly meaning: Meaning,
  ) {
    super(inner);
    this.atStart = inner.fork();
  }

  /** Only a step can stop at a number. */
  override bulk(): void {
    return;
  }

  override step(out: Sink): void {
    const [first, from] = [this.index, out.values.length];
    try {
      super.step(out);
    } finally {
      // A step that meets damage may have emitted numbers before it.
      this.interpret(out, first, from);
    }
  }

  private interpret(out: Sink, first: number, from: number): void {
    const { limit, fault } = this.meaning;
    const { data, length } = out.values;
    let at = from;
    while (at < length && data[at] < limit) at++;
    const found = data[at];
    out.values.truncate(at);
    out.index -= length - at;
    this.index -= length - at;
    this.meaning.apply(out, from);
    if (at === length) return;
    const sides = { expected: `less than ${formatInt(limit)}`, found };
    throw new Damage(mismatch('overflow', fault, sides, this.spanOf(this.index, first)));
  }

  /** Reads the step from `first` again, to learn which bits hold the number at `index`. */
  private spanOf(index: number, first: number): Span {
    const cursor = this.atStart.fork();
    const recorder = new Recorder(cursor.reader.source);
    const out = new Sink(recorder);
    skipUntil(cursor, first);
    out.index = cursor.index;
    try {
      while (!cursor.done && cursor.index <= index) cursor.step(out);
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
    }
    const fields = recorder.units.flatMap((unit) => unit.fields).filter(({ role }) => role !== 'padding');
    const field = fields.find(({ value }) => value === index) ?? fields.at(-1);
    return field?.spans[0] ?? cursor.reader.span(cursor.end, 0);
  }
}

/** The lengths of the strings that follow them. They must add up to the rest of the page. */
export class LengthsCursor extends WrappingCursor {
  private sum = 0;

  override bulk(): void {
    return;
  }

  /** The sum needs every length. */
  override seek(): void {
    return;
  }

  override step(out: Sink): void {
    const from = out.values.length;
    super.step(out);
    const { data, length } = out.values;
    const bytes = (this.reader.end - this.end) / 8;
    for (let at = from; at < length; at++) this.sum += data[at] < 0 ? NaN : data[at];
    if (!this.done || this.sum === bytes) return;
    const span = this.reader.span(this.end, bytes * 8);
    const found = Number.isNaN(this.sum) ? 'a negative length' : plural(this.sum, 'byte');
    const message = 'The lengths do not add up to the bytes of the strings.';
    const severity = this.sum < bytes ? 'warning' : 'error';
    out.report(mismatch('count', message, { expected: plural(bytes, 'byte'), found, severity }, span));
  }
}
