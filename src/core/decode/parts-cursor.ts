import type { Int } from '../integers';
import { Cursor, type Target } from './cursor';
import { Damage } from './diagnostic';
import type { Sink } from './sink';
import type { QueryLog } from './trace';

/** A cursor made of other cursors, one after another: segments, blocks, partitions, a body and its tail. */
export abstract class PartsCursor extends Cursor {
  protected part: Cursor | undefined = undefined;
  /** The index of the current part's first value. */
  protected partStart = 0;

  /** Reads whatever stands before the next part and returns its cursor; undefined after the last. */
  protected abstract openPart(out: Sink): Cursor | undefined;

  /** Runs when a part is done, to check it and to read what follows it. */
  protected abstract closePart(part: Cursor, out: Sink): void;

  /**
   * Skips whole parts that lie before the target, by a directory or by hopping. It sets `index`, and
   * sets `part` to undefined if it leaves the current one.
   */
  protected skipParts?(target: Target, log?: QueryLog): void;

  /** Prepares to go on after a damaged part, setting `index` to the first value of the next one. */
  protected resumeAfter?(part: Cursor, out: Sink): void;

  step(out: Sink): void {
    if (!this.part) {
      this.partStart = this.index;
      this.part = this.openPart(out);
    }
    const part = this.part;
    if (!part) {
      this.done = true;
      return;
    }
    try {
      part.step(out);
    } catch (error) {
      this.index = this.partStart + part.index;
      if (!(error instanceof Damage) || !this.resumeAfter) throw error;
      out.report(error.problem);
      this.part = undefined;
      this.resumeAfter(part, out);
      return;
    }
    this.index = this.partStart + part.index;
    if (part.done) {
      this.part = undefined;
      this.closePart(part, out);
    }
  }

  override bulk(out: Sink, limit: number): void {
    if (!this.part?.bulk) return;
    this.part.bulk(out, limit);
    this.index = this.partStart + this.part.index;
  }

  override seek(target: Target, log?: QueryLog): void {
    this.skipParts?.(target, log);
    if (!this.part?.seek) return;
    this.part.seek(
      target.kind === 'index' ? { kind: 'index', index: target.index - this.partStart } : target,
      log,
    );
    this.index = this.partStart + this.part.index;
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    const inPart = index - this.partStart;
    if (this.part?.count === undefined || inPart >= this.part.count) return undefined;
    return this.part.access?.(inPart, log);
  }

  override get end(): number {
    return this.part?.end ?? this.reader.position;
  }

  override get progress(): number {
    return this.part?.progress ?? this.reader.position;
  }
}
