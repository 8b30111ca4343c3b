import type { Span } from '../bits/span';
import type { Int } from '../integers';
import { formatBitCount, plural } from '../wording';
import type { Cursor, Target } from './cursor';
import { Damage, type DiagnosticKind, type Problem } from './diagnostic';
import type { Sink } from './sink';
import type { QueryLog } from './trace';
import { WrappingCursor } from './wrapping-cursor';

const EXPLAIN_A_COUNT: readonly DiagnosticKind[] = ['truncated', 'dangling-continuation', 'count'];

/**
 * Makes a cursor safe and answerable for all its bits: damage becomes a diagnostic, and bits before
 * `limit` that nothing claimed become a visible field. Every stream is one of these.
 */
export class BoundedCursor extends WrappingCursor {
  /** Whether decoding stopped short. */
  failed = false;
  /** Damage met while seeking, which the next step reports. */
  private pending: Problem | undefined = undefined;
  private readonly expectedCount: number | undefined;

  constructor(
    inner: Cursor,
    private readonly limit = inner.reader.end,
  ) {
    super(inner);
    this.expectedCount = inner.count;
  }

  override step(out: Sink): void {
    if (this.pending) {
      this.fail(this.pending, out);
      return;
    }
    try {
      super.step(out);
      if (this.done) this.checkEnd(out);
    } catch (error) {
      this.fail(problemOf(error), out);
    }
  }

  override bulk(out: Sink, limit: number): void {
    if (!this.pending) super.bulk(out, limit);
  }

  override seek(target: Target, log?: QueryLog): void {
    try {
      if (!this.pending) super.seek(target, log);
    } catch (error) {
      this.pending = problemOf(error);
    }
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    try {
      return this.pending ? undefined : super.access(index, log);
    } catch (error) {
      // Stepping meets the same damage, and reports it.
      problemOf(error);
      return undefined;
    }
  }

  private fail(problem: Problem, out: Sink): void {
    this.done = true;
    this.failed = true;
    out.report(problem);
    this.showUnread(out, problem.kind === 'truncated' ? 'cut off' : 'unread', problem.message);
  }

  private checkEnd(out: Sink): void {
    // A cut, or a count found wrong in a header, has been reported already and explains the difference.
    const isExplained = out.diagnostics.some(({ kind }) => EXPLAIN_A_COUNT.includes(kind));
    if (this.expectedCount !== undefined && this.index !== this.expectedCount && !isExplained) {
      out.report({
        kind: 'count',
        message: 'The data holds another number of values than the count says.',
        expected: plural(this.expectedCount, 'value'),
        found: plural(this.index, 'value'),
        span: this.reader.span(Math.min(this.end, this.limit), 0),
      });
    }
    const rest = this.unread();
    if (rest.length === 0) return;
    const message = 'The list ends before the data does.';
    const found = `${formatBitCount(rest.length)} more`;
    out.report({ kind: 'trailing', message, expected: 'the end of the data', found, span: rest });
    this.showUnread(out, 'trailing', message);
  }

  private unread(): Span {
    const start = Math.min(this.end, this.limit);
    return { start, length: this.limit - start, order: this.inner.reader.packing.order, swap: 1, origin: 0 };
  }

  private showUnread(out: Sink, label: string, meaning: string): void {
    const rest = this.unread();
    if (rest.length === 0) return;
    out.trace?.unit('Not decoded', { shape: 'block' });
    out.trace?.field(rest, { role: 'unread', name: label, label, meaning });
  }
}

function problemOf(error: unknown): Problem {
  if (error instanceof Damage) return error.problem;
  throw error;
}
