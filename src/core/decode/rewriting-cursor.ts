import type { Sink } from './sink';
import { WrappingCursor } from './wrapping-cursor';

/** Changes each value that an inner cursor emits, in place. */
export abstract class RewritingCursor extends WrappingCursor {
  /** Rewrites `out.values` from the position `from` on. */
  protected abstract rewrite(out: Sink, from: number): void;

  override step(out: Sink): void {
    const from = out.values.length;
    try {
      super.step(out);
    } finally {
      // A step that meets damage may have emitted values before it.
      this.rewrite(out, from);
    }
  }

  override bulk(out: Sink, limit: number): void {
    const from = out.values.length;
    super.bulk(out, limit);
    this.rewrite(out, from);
  }
}
