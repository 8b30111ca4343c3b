import type { Cursor, Target } from '../../decode/cursor';
import { PartsCursor } from '../../decode/parts-cursor';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import type { Int } from '../../integers';

/**
 * Parts whose preface (a header, or an entry of a directory) is read in a step of its own, so that
 * a query can use a part's structure from its very start.
 */
export abstract class PrefacedParts extends PartsCursor {
  /** The value before the next one in the current part; undefined where it was skipped. */
  protected last: Int | undefined = undefined;

  override step(out: Sink): void {
    const { part } = this;
    if (!part) {
      this.partStart = this.index;
      this.last = undefined;
      this.part = this.openPart(out);
      this.done = !this.part;
      return;
    }
    const filled = out.values.length;
    try {
      part.step(out);
    } finally {
      this.follow(part, out, filled);
    }
    if (!part.done) return;
    this.part = undefined;
    this.reader.position = part.end;
    this.closePart(part, out);
  }

  override bulk(out: Sink, limit: number): void {
    if (!this.part?.bulk) return;
    const filled = out.values.length;
    this.part.bulk(out, limit);
    this.follow(this.part, out, filled);
  }

  override seek(target: Target, log?: QueryLog): void {
    const before = this.index;
    super.seek(target, log);
    if (this.index !== before) this.last = undefined;
  }

  private follow(part: Cursor, out: Sink, filled: number): void {
    const passed = this.partStart + part.index - this.index;
    if (passed === 0) return;
    this.index += passed;
    // A part that resumes after damage passes values that it never emits.
    this.last = passed === out.values.length - filled ? out.values.get(out.values.length - 1) : undefined;
  }
}
