import type { Cursor } from '../decode/cursor';
import { type Problem, isError } from '../decode/diagnostic';
import { RewritingCursor } from '../decode/rewriting-cursor';
import { Sink } from '../decode/sink';
import { type Stream, decodeStream } from '../decode/stream';
import type { Trace } from '../decode/trace';
import { formatInt } from '../wording';

const scratch = new Sink();

/**
 * Turns steps into positions. The steps of all documents are one sequence, and only the frequencies say where
 * a document's begin.
 *
 *     frequencies   2      1   3
 *     steps         4  5   0   2  1  6
 *     positions     4  9   0   2  3  9
 */
export class PositionsCursor extends RewritingCursor {
  private frequencies: Cursor;
  /** The frequencies of that cursor's latest step, and how many of them have been taken. */
  private latest: readonly number[] = [];
  private taken = 0;
  /** The posting that is being read, its frequency, and how many of its positions are still to come. */
  private posting = -1;
  private frequency = 0;
  private left = 0;
  private position = 0;
  private hasReported = false;

  constructor(
    steps: Cursor,
    private readonly postings: { readonly ids: Stream; readonly frequencies: Stream },
  ) {
    super(steps);
    this.frequencies = postings.frequencies.open();
  }

  /** A step means nothing without the frequencies before it. */
  override seek(): void {}

  override access(): undefined {
    return undefined;
  }

  override step(out: Sink): void {
    super.step(out);
    if (this.done && (this.left > 0 || this.nextPosting(out)))
      this.report(out, this.misfit('fewer positions'));
  }

  override fork(): this {
    return Object.assign(super.fork(), { frequencies: this.frequencies.fork() });
  }

  protected rewrite(out: Sink, from: number): void {
    const { values, trace } = out;
    const firstPosting = Math.max(0, this.posting);
    const limit = values.length - from + 1;
    const ids = trace && decodeStream(this.postings.ids, { from: firstPosting, limit }).values;
    for (let at = from; at < values.length; at++) {
      const index = out.index - values.length + at;
      if (this.left === 0 && !this.nextPosting(out, index))
        this.report(out, this.misfit('more positions'), index);
      const step = values.data[at];
      values.data[at] = this.position += step;
      this.left--;
      const place = this.posting - firstPosting;
      if (trace && ids) this.explain(trace, index, step, place < ids.length ? ids.data[place] : undefined);
    }
  }

  private nextPosting(out: Sink, index = out.index): boolean {
    while (this.taken === this.latest.length) {
      if (this.frequencies.done) return false;
      scratch.values.truncate(0);
      scratch.diagnostics.length = 0;
      this.frequencies.step(scratch);
      const damage = scratch.diagnostics.find(isError);
      if (damage)
        this.report(out, damage.kind === 'missing' ? damage : this.misfit('damaged frequencies'), index);
      const latest: number[] = [];
      for (let at = 0; at < scratch.values.length; at++) latest.push(scratch.values.data[at]);
      this.latest = latest;
      this.taken = 0;
    }
    this.left = this.frequency = this.latest[this.taken++];
    this.position = 0;
    this.posting++;
    return true;
  }

  private explain(trace: Trace, index: number, step: number, id: number | undefined): void {
    const number = this.frequency - this.left;
    if (id !== undefined && this.left >= 0) {
      const state = this.postings.ids.deletions?.has(id) ? ' (deleted)' : '';
      const place = `position ${formatInt(number)} of ${formatInt(this.frequency)}`;
      trace.derive(index, 'document', `id ${formatInt(id)}${state}, ${place}`);
    }
    if (number === 1) return;
    trace.gap(index, step);
    const sum = `${formatInt(this.position - step)} + ${formatInt(step)} = ${formatInt(this.position)}`;
    trace.derive(index, 'value', sum);
  }

  private misfit(found: string): Problem {
    const message = 'The positions cannot be divided among the documents.';
    const expected = 'as many as the frequencies add up to';
    return { kind: 'count', message, expected, found, span: this.reader.span(this.end, 0) };
  }

  /** Only the first problem is reported, since it makes all later positions doubtful. */
  private report(out: Sink, problem: Problem, index = out.index): void {
    if (this.hasReported) return;
    this.hasReported = true;
    const after = out.index;
    out.index = index;
    out.report(problem);
    out.index = after;
  }
}
