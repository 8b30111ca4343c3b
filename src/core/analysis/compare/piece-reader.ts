import { describeList } from '../../convert/scope';
import { takeBase } from '../../convert/segments';
import { type Cursor, MAX_STEP_VALUES } from '../../decode/cursor';
import { describeProblem, isError } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { type Resume, type Stream, decodeIfShort, skipTowards } from '../../decode/stream';
import { DamagedInputError } from '../../errors';
import type { IndexFile } from '../../formats/format';
import type { Part } from '../../formats/parts';
import { IntList } from '../../int-list';
import type { Int } from '../../integers';
import type { Work } from '../../work';
import { type Portion, portionsOf } from '../portions';

/** Values as a container would give them to a codec in one segment. */
export interface Piece {
  readonly list: number;
  /** The index in the list of its first value. */
  readonly first: number;
  /** With `base` subtracted. */
  readonly values: IntList;
  readonly base: Int;
  readonly isWholeList: boolean;
}

/** Reads pieces of one part of a file's lists, in order. Each piece reuses the memory of the one before. */
export class PieceReader {
  private readonly out = new Sink();
  private readonly joined = new IntList();
  /** A cursor just before the latest piece, so that a long list is passed through only once. */
  private latest: { readonly list: number; readonly cursor: Cursor } | undefined = undefined;

  /** `start` is the index of each list's first value that is wanted. `resume` is for a scope of one list. */
  constructor(
    private readonly file: IndexFile,
    private readonly part: Part,
    private readonly start: number,
    private readonly resume: Resume | undefined,
  ) {}

  /** The index at which a list that states no count ends, or `to` is passed. */
  *count(list: number, to: number): Work<number> {
    let count = 0;
    const stretch = { from: this.start, to, resume: this.resume };
    for (const portion of portionsOf(this.file.streamOf(list, this.part.id), stretch, this.out)) {
      this.requireSound(portion, list);
      count = portion.first + portion.values.length;
      yield 0;
    }
    return count;
  }

  /** The piece, if it is a whole short list without a problem. That spares it the cost of `read`. */
  readIfShort(list: number, from: number, to: number): Piece | undefined {
    const stream = this.file.streamOf(list, this.part.id);
    if (from > 0 || to !== stream.count || !decodeIfShort(stream, this.out)) return undefined;
    return { list, first: 0, values: this.out.values, base: 0, isWholeList: true };
  }

  *read(list: number, from: number, to: number): Work<Piece> {
    const { joined } = this;
    const stream = this.file.streamOf(list, this.part.id);
    const isWholeList = from === 0 && to === stream.count;
    // A container subtracts the value before a later segment from all of its values, so read that one too.
    const start = from > this.start ? from - 1 : from;
    const cursor = yield* this.cursorBefore(stream, list, start);
    const stretch = { from: start, to: isWholeList ? Infinity : to, resume: (): Cursor => cursor.fork() };
    joined.truncate(0);
    this.out.clear();
    for (const portion of portionsOf(stream, stretch, this.out)) {
      this.requireSound(portion, list);
      const { values, first } = portion;
      joined.append(values, Math.max(0, start - first), Math.min(values.length, to - first));
      yield 0;
    }
    if (joined.length < to - start) {
      const subject = describeList(this.file, list);
      throw new DamagedInputError(`${subject} is damaged: it ends before its count is reached.`);
    }
    const values = start < from ? joined.slice(1) : joined;
    const base = takeBase(values, start < from ? joined.get(0) : 0, this.part);
    return { list, first: from, values, base, isWholeList };
  }

  private *cursorBefore(stream: Stream, list: number, index: number): Work<Cursor> {
    const safeStart = Math.max(0, index - MAX_STEP_VALUES);
    let cursor = this.resume?.(safeStart) ?? stream.open();
    const own = this.latest?.list === list ? this.latest.cursor : cursor;
    if (own.index > cursor.index && own.index <= safeStart) cursor = own;
    this.latest = { list, cursor };
    while (!cursor.done && cursor.index < safeStart) {
      skipTowards(cursor, safeStart);
      yield 0;
    }
    return cursor;
  }

  private requireSound({ diagnostics }: Portion, list: number): void {
    const damage = diagnostics.find(isError);
    if (damage)
      throw new DamagedInputError(`${describeList(this.file, list)} is damaged. ${describeProblem(damage)}`);
  }
}
