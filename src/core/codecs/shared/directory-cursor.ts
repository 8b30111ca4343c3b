import type { BitReader } from '../../bits/reader';
import { type Cursor, type Target, liesBefore } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import type { Int } from '../../integers';
import { formatInt } from '../../wording';
import { unlessDamaged } from './mismatch';
import { PrefacedParts } from './prefaced-parts';

/** What a directory says about one partition, block or container. */
export interface Entry {
  readonly number: number;
  /** The index of the part's first value. */
  readonly first: number;
  readonly count: number;
  /** No value of the part lies above this. */
  readonly max: number;
  /** The part's bits are `[start, end)`. The last part's `end` may be Infinity. */
  readonly start: number;
  readonly end: number;
}

/** The tables in front of a list's parts. It never changes, so forks share it. */
export interface Directory<Part extends Entry> {
  /** The number of values in all parts. */
  readonly count: number;
  /** The entry after `previous`, or the first; undefined after the last. Explains nothing. */
  next(previous: Part | undefined): Part | undefined;
  /** Explains the entry, and opens its part with a reader at the part's start. */
  open(entry: Part, reader: BitReader, out: Sink): Cursor;
  /** Checks a finished part against its entry. `last` is undefined if that value was skipped. */
  close?(entry: Part, last: Int | undefined, reader: BitReader, out: Sink): void;
  /** The last entry from `from` on whose values all lie before the target, as those of `from` do. */
  lastBefore(target: Target, from: Part, log?: QueryLog): Part;
}

/** Decodes the parts that a directory lists, skips by it, and goes on at the next part after damage. */
export class DirectoryCursor<Part extends Entry> extends PrefacedParts {
  /** The entry of the current part or, between parts, of the one just passed. */
  private entry: Part | undefined = undefined;

  constructor(
    reader: BitReader,
    private readonly directory: Directory<Part>,
  ) {
    super({ reader: reader.fork(), count: directory.count });
  }

  override step(out: Sink): void {
    try {
      super.step(out);
    } catch (error) {
      if (!(error instanceof Damage) || !this.canLeave(this.entry)) throw error;
      out.report(error.problem);
      this.showUnread(this.entry, error.message, out);
      this.leave(this.entry);
    }
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    const probe = this.fork();
    probe.skipParts({ kind: 'index', index }, log);
    const part = probe.part ?? unlessDamaged(() => probe.openPart(new Sink()));
    const { first = 0, count = 0 } = probe.entry ?? {};
    if (!part?.access || index < first || index >= first + count) return undefined;
    if (first > 0) {
      log?.step(
        `From here on, count within this part: ${formatInt(index)} − ${formatInt(first)} = ${formatInt(index - first)}.`,
        [],
      );
    }
    return part.access(index - first, log);
  }

  protected openPart(out: Sink): Cursor | undefined {
    const entry = this.directory.next(this.entry);
    if (!entry) return undefined;
    this.entry = entry;
    this.reader.position = entry.start;
    return this.directory.open(entry, this.reader.fork(), out);
  }

  protected closePart(_part: Cursor, out: Sink): void {
    if (this.entry) this.directory.close?.(this.entry, this.last, this.reader, out);
  }

  protected override skipParts(target: Target, log?: QueryLog): void {
    const current = this.part ? this.entry : unlessDamaged(() => this.directory.next(this.entry));
    if (!current || !endsBefore(current, target) || !this.canLeave(current)) return;
    const passed = unlessDamaged(() => this.directory.lastBefore(target, current, log));
    if (passed && endsBefore(passed, target) && this.canLeave(passed)) this.leave(passed);
  }

  /** Whether another part follows the entry's, further on in the list and within the data. */
  private canLeave(entry: Part | undefined): entry is Part {
    if (!entry) return false;
    const next = entry.first + entry.count;
    return next > this.index && next < this.directory.count && entry.end <= this.reader.end;
  }

  private leave(entry: Part): void {
    this.entry = entry;
    this.part = undefined;
    this.index = entry.first + entry.count;
    this.reader.position = entry.end;
  }

  private showUnread(entry: Part, meaning: string, out: Sink): void {
    if (this.end >= entry.end) return;
    out.trace?.unit('Not decoded', { shape: 'block' });
    const span = this.reader.span(this.end, entry.end - this.end);
    out.trace?.field(span, { role: 'unread', name: 'unread', label: 'unread', meaning });
  }
}

export function endsBefore(entry: Entry, target: Target): boolean {
  return liesBefore(target, entry.first + entry.count, entry.max);
}

/** Binary search for the last number in `[first, last]` that passes `test`, which `first` does. */
export function lastPassing(first: number, last: number, test: (number: number) => boolean): number {
  let low = first;
  let high = last;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (test(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** `lastBefore` for a directory that can only be read in order. It never passes the last entry. */
export function hopBefore<Part extends Entry>(directory: Directory<Part>, target: Target, from: Part): Part {
  let passed = from;
  for (let next = directory.next(passed); next; next = directory.next(passed)) {
    if (!endsBefore(next, target) || next.first + next.count >= directory.count) break;
    passed = next;
  }
  return passed;
}
