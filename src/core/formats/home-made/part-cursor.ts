import { Cursor } from '../../decode/cursor';
import { Sink } from '../../decode/sink';
import { PartTrace } from './part-trace';
import { FREQUENCY, POSITION, type Walk } from './walk';

/** Under another part's tab, more positions than this are shown as one field, or a window would have no bound. */
const MAX_SHOWN_POSITIONS = 32;

/** One part of a run that holds several. It emits that part's values, and explains the numbers of all. */
export class PartCursor extends Cursor {
  constructor(
    private readonly numbers: Cursor,
    private readonly walk: Walk,
    private readonly part: number,
    count: number | undefined,
    /** Set for ids that the frequencies follow, which end with their count. */
    private readonly endsEarly = false,
  ) {
    super({ reader: numbers.reader, count });
  }

  override get end(): number {
    return this.numbers.end;
  }

  override get progress(): number {
    return this.numbers.progress;
  }

  override fork(): this {
    const copy = new PartCursor(this.numbers.fork(), this.walk.copy(), this.part, this.count, this.endsEarly);
    return Object.assign(copy, { index: this.index, done: this.done }) as this;
  }

  step(out: Sink): void {
    const { numbers, walk, part } = this;
    if (out.trace && part !== POSITION && walk.positionsLeft > MAX_SHOWN_POSITIONS && this.fold(out)) return;
    const trace = out.trace && new PartTrace(part, numbers.index, out.index);
    const inner = trace ? new Sink(trace, out.values, out.diagnostics) : out;
    const [first, filled, reported] = [out.index, out.values.length, out.diagnostics.length];
    inner.index = numbers.index;
    try {
      numbers.step(inner);
    } finally {
      this.keepOwn(out, first, filled, trace);
      for (let at = reported; at < out.diagnostics.length; at++) {
        const found = out.diagnostics[at];
        out.diagnostics[at] = { ...found, index: found.index < numbers.index ? first : out.index };
      }
      if (out.trace) trace?.tell(out.trace);
    }
    this.done = numbers.done || (this.endsEarly && walk.next === FREQUENCY);
  }

  override bulk(out: Sink, limit: number): void {
    const [first, filled] = [out.index, out.values.length];
    const own = this.endsEarly ? Math.min(limit, (this.count ?? 0) - this.index - 1) : limit;
    // Where parts alternate, at most every other number is an id, and likewise a frequency.
    this.numbers.bulk?.(out, this.part === POSITION || this.walk.isInTurn ? own : 2 * own);
    this.keepOwn(out, first, filled);
  }

  /** Walks over the numbers from `filled` on, and leaves this part's values in their place. */
  private keepOwn(out: Sink, first: number, filled: number, trace?: PartTrace): void {
    const { values } = out;
    const { walk, part } = this;
    let kept = filled;
    for (let at = filled; at < values.length; at++) {
      const { next, postings } = walk;
      const value = walk.take(values.get(at));
      trace?.add({ part: next, posting: postings, value, gap: walk.gap, previous: walk.previous });
      if (next === part) values.set(kept++, value);
    }
    values.truncate(kept);
    this.index += kept - filled;
    out.index = first + kept - filled;
  }

  /** Passes many positions at once, if the codec can and their bits lie together. */
  private fold(out: Sink): boolean {
    const { numbers, walk } = this;
    const [ahead, passed] = [numbers.fork(), new Sink()];
    ahead.bulk?.(passed, walk.positionsLeft);
    const [count, length] = [passed.values.length, ahead.end - numbers.end];
    if (count === 0 || length !== ahead.progress - numbers.progress) return false;
    if (out.trace)
      PartTrace.tellMany(out.trace, numbers.reader.span(numbers.end, length), count, walk.postings);
    numbers.bulk?.(new Sink(), walk.positionsLeft);
    for (const stored of passed.values) walk.take(stored);
    return true;
  }
}
