import type { Span } from '../../bits/span';
import { plural } from '../../wording';

/** A longer trace keeps its first and last steps, and folds those between them into one. */
const FIRST_STEPS = 48;
const LAST_STEPS = 15;
const MAX_SPANS_PER_STEP = 64;

export interface QueryStep {
  readonly text: string;
  /** The bits that the step read. */
  readonly spans: readonly Span[];
  /** The index of a value to scroll to. */
  readonly index: number;
  /** The distinct bits read by this step and all before it. */
  readonly bitsTouched: number;
}

/** Counts distinct bits, as sorted ranges that do not touch. */
class TouchedBits {
  count = 0;
  private readonly ranges: { start: number; end: number }[] = [];

  add({ start, length }: Span): void {
    if (length === 0) return;
    const { ranges } = this;
    const joined = { start, end: start + length };
    // Reading mostly goes forward, so look from the end.
    let after = ranges.length;
    while (after > 0 && ranges[after - 1].start > joined.end) after--;
    let first = after;
    for (; first > 0 && ranges[first - 1].end >= start; first--) {
      const range = ranges[first - 1];
      joined.start = Math.min(joined.start, range.start);
      joined.end = Math.max(joined.end, range.end);
      this.count -= range.end - range.start;
    }
    ranges.splice(first, after - first, joined);
    this.count += joined.end - joined.start;
  }
}

/** The steps of one query, in bounded memory. */
export class QueryTrace {
  private readonly touched = new TouchedBits();
  private readonly first: QueryStep[] = [];
  private readonly last: QueryStep[] = [];
  private folded: QueryStep | undefined = undefined;
  private foldedCount = 0;

  get bitsTouched(): number {
    return this.touched.count;
  }

  get steps(): QueryStep[] {
    return [...this.first, ...(this.folded ? [this.folded] : []), ...this.last];
  }

  add(text: string, spans: readonly Span[], index: number): void {
    for (const span of spans) this.touched.add(span);
    const step = { text, spans: joinSpans(spans), index, bitsTouched: this.touched.count };
    (this.first.length < FIRST_STEPS ? this.first : this.last).push(step);
    const oldest = this.last.length > LAST_STEPS ? this.last.shift() : undefined;
    if (oldest) this.fold(oldest);
  }

  private fold(step: QueryStep): void {
    this.foldedCount++;
    this.folded = this.folded
      ? {
          ...step,
          text: `Go on in the same way for ${plural(this.foldedCount, 'step')}.`,
          spans: joinSpans([...this.folded.spans, ...step.spans]),
        }
      : step;
  }
}

/** Joins each span to an earlier one that it continues. */
function joinSpans(spans: readonly Span[]): Span[] {
  const joined: Span[] = [];
  for (const span of spans.filter(({ length }) => length > 0)) {
    const at = joined.findLastIndex((earlier) => continues(earlier, span));
    if (at >= 0) joined[at] = { ...joined[at], length: joined[at].length + span.length };
    else if (joined.length < MAX_SPANS_PER_STEP) joined.push(span);
  }
  return joined;
}

function continues(earlier: Span, span: Span): boolean {
  const isPackedAlike =
    earlier.order === span.order &&
    earlier.swap === span.swap &&
    (span.origin - earlier.origin) % span.swap === 0;
  return isPackedAlike && earlier.start + earlier.length === span.start;
}
