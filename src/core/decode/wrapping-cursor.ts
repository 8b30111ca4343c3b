import type { Int } from '../integers';
import { Cursor, type Target } from './cursor';
import type { Sink } from './sink';
import type { QueryLog } from './trace';

/**
 * Passes everything on to one inner cursor. A subclass overrides what it changes. Copies share its other
 * members, so it may assign to them but must not change an object that they hold.
 */
export abstract class WrappingCursor extends Cursor {
  constructor(protected readonly inner: Cursor) {
    super(inner);
  }

  step(out: Sink): void {
    try {
      this.inner.step(out);
    } finally {
      this.follow();
    }
  }

  override bulk(out: Sink, limit: number): void {
    this.inner.bulk?.(out, limit);
    this.follow();
  }

  override seek(target: Target, log?: QueryLog): void {
    this.inner.seek?.(target, log);
    this.follow();
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    return this.inner.access?.(index, log);
  }

  override get end(): number {
    return this.inner.end;
  }

  override get progress(): number {
    return this.inner.progress;
  }

  override fork(): this {
    const copy = Object.create(Object.getPrototypeOf(this) as object) as this;
    return Object.assign(copy, this, { inner: this.inner.fork() });
  }

  private follow(): void {
    this.index = this.inner.index;
    this.count = this.inner.count;
    this.done = this.inner.done;
  }
}
