import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { BoundedCursor } from '../../decode/bounded-cursor';
import type { Cursor } from '../../decode/cursor';
import { Damage, type Problem, mismatch } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import { Sink } from '../../decode/sink';
import { type Stream, decodeUntil, skipUntil } from '../../decode/stream';
import { TransformCursor, isIdentity } from '../../decode/transform';
import { roundUp } from '../../integers';
import { readFrameCount } from '../../layout/frame';
import { formatInt } from '../../wording';
import { unreadableStream } from '../unreadable';
import type { Code, Place } from './code';
import { type Measure, countPostings, measureEnd, measurePositions } from './measure';
import { PartCursor } from './part-cursor';
import { type Run, RunCursor, openNumbers, slackOf } from './run-cursor';
import { FREQUENCY, ID, POSITION, Walk } from './walk';

/** A longer list of unknown count is not decoded just to count it, unless it cannot be read otherwise. */
const MAX_COUNTED_BITS = 2 ** 27;

/**
 * One list of a home-made index:
 *
 *     ids                    [count] id id id …
 *     ids,freqs,positions    [count] id freq position position id freq position …
 *     ids+freqs              [count] id id id …   [count] freq freq freq …
 *
 * Nothing is decoded until it is asked for, and then only what the lexicon leaves open.
 */
export class List {
  private postings: number | undefined;
  /** The byte that the codec's words count from. */
  private origin: number;
  private readonly first: Run | Problem;
  private second: Run | Problem | undefined = undefined;
  /** The first run, once it is known where it ends. */
  private measuredFirst: Run | undefined = undefined;

  constructor(
    readonly source: ByteSource,
    readonly code: Code,
    readonly place: Place,
  ) {
    this.postings = place.count;
    this.origin = place.origin ?? Math.floor(place.start / 8);
    this.first = orProblem(() => this.runAt(place.start, true));
  }

  /** `part` is a place among the form's parts. */
  streamOf(part: number): Stream {
    return new ListStream(this, part);
  }

  countOf(part: number): number | undefined {
    const { first, postings } = this;
    if (part !== POSITION) return postings;
    const numbers = 'body' in first ? first.numbers : undefined;
    return numbers === undefined || postings === undefined ? undefined : Math.max(0, numbers - 2 * postings);
  }

  /** Where the frequencies start, if they are a run of their own. */
  get middle(): number {
    const run = this.runOf(ID);
    return Math.min(('body' in run ? run.next : undefined) ?? Infinity, this.place.end);
  }

  /** The bit after the list's last number and after its padding. Undefined where damage hides them. */
  measure(): { end: number; paddedEnd: number } | undefined {
    const run = this.runOf(FREQUENCY);
    if (!('body' in run) || this.postings === undefined) return undefined;
    const end = run.numbers === undefined ? undefined : measureEnd(this.code, run.body, run.numbers);
    if (end === undefined) return undefined;
    const { code, place, first } = this;
    const isOwnStream = code.hasTwoRuns && (code.form.options.runs === 'aligned' || !code.startsOnAnyBit);
    const { body } = isOwnStream || !('body' in first) ? run : first;
    return { end, paddedEnd: code.paddedEnd(isOwnStream ? this.middle : place.start, body.position, end) };
  }

  open(part: number): BoundedCursor {
    const { code, place, postings = 0 } = this;
    const run = this.runOf(part);
    if (!('body' in run)) return this.unreadable(run);
    const numbers = new RunCursor(run);
    const count = this.countOf(part);
    if (part === ID && (code.hasTwoRuns || code.form.parts.length === 1)) {
      const ids = isIdentity(code.transform) ? numbers : new TransformCursor(numbers, code.transform);
      return new BoundedCursor(ids, run.next ?? place.end);
    }
    if (!code.form.isInTurn) return new BoundedCursor(new PartCursor(numbers, new Walk(code), part, count));
    if (code.hasTwoRuns) return new BoundedCursor(new PartCursor(numbers, new Walk(code, 0), part, count));
    // The frequencies answer for the bits after the ids.
    if (part === ID)
      return new BoundedCursor(new PartCursor(numbers, new Walk(code, postings), ID, count, true), 0);
    const shared = orProblem(() => this.atFrequencies(numbers, postings));
    if ('kind' in shared) return this.unreadable(shared);
    return new BoundedCursor(new PartCursor(shared, new Walk(code, postings - shared.index), part, count));
  }

  /** Moves to the step that emits the first frequency, which may emit the last ids too. */
  private atFrequencies(numbers: Cursor, postings: number): Cursor {
    if (postings > 0) skipUntil(numbers, skipUntil(numbers.fork(), postings + 1));
    if (numbers.index <= postings && !numbers.done) return numbers;
    throw new Damage(this.hiddenFrequencies());
  }

  private unreadable(problem: Problem): BoundedCursor {
    const { source, place, code } = this;
    return unreadableStream(new BitReader(source, place.start, place.end), code.layout.spec, problem).open();
  }

  private runOf(part: number): Run | Problem {
    const { first, code, place } = this;
    if (!code.hasTwoRuns || !('body' in first)) return first;
    if (!this.measuredFirst) {
      const end = measureEnd(code, first.body, first.numbers);
      const next = Math.min(end === undefined ? Infinity : this.startAfter(first, end), place.end);
      this.measuredFirst = { ...first, next };
      this.second = end === undefined ? this.hiddenFrequencies() : orProblem(() => this.runAt(next, false));
    }
    return part === ID ? this.measuredFirst : (this.second ?? first);
  }

  private startAfter({ body }: Run, end: number): number {
    const { code, place } = this;
    if (code.form.options.runs === 'aligned') return code.paddedEnd(place.start, body.position, end);
    return code.startsOnAnyBit ? end : roundUp(end, 8);
  }

  private hiddenFrequencies(): Problem {
    const message = 'The frequencies cannot be found, because the ids before them cannot be read.';
    const span = new BitReader(this.source).span(this.place.start, 0);
    return mismatch('offset', message, { expected: 'sound ids', found: 'damage' }, span);
  }

  /** Throws `Damage` where the run cannot even be started. */
  private runAt(start: number, isFirst: boolean): Run {
    const { code, place } = this;
    const countsNumbers = code.form.options.count === 'numbers';
    const perPosting = code.hasTwoRuns ? 1 : code.form.parts.length;
    const counted = code.hasHeader && (isFirst || countsNumbers) ? this.readCount(start) : undefined;
    const body = this.readerAt(counted?.end ?? start);
    const stated = this.postings;
    const scale = countsNumbers ? perPosting : 1;
    const isTotal = countsNumbers && code.hasPositions;
    const header = counted && {
      ...counted,
      expected: stated === undefined || isTotal ? undefined : stated * scale,
    };
    if (counted && !isTotal) this.postings ??= Math.ceil(counted.stored / scale);

    const slack = slackOf(code, place);
    if (code.hasPositions) {
      const given: Measure = { postings: this.postings, numbers: isTotal ? counted?.stored : undefined };
      const { postings, numbers, endsEmpty = false } = measurePositions(code, body, slack, given);
      this.postings = postings;
      return { code, place, body, header, numbers, endsAboveZero: endsEmpty };
    }
    const isCounted = code.form.isInTurn || code.storesCount || body.remaining <= MAX_COUNTED_BITS;
    if (this.postings === undefined && isCounted) this.postings = countPostings(code, body, slack);
    const numbers = this.postings === undefined ? undefined : this.postings * perPosting;
    const endsAboveZero = code.hasTwoRuns ? !isFirst : (numbers ?? 0) > 1;
    return { code, place, body, header, numbers, endsAboveZero: endsAboveZero && code.endsAboveZero };
  }

  private readCount(start: number): NonNullable<Run['header']> & { end: number } {
    const { source, code, place } = this;
    if (code.frame.header !== 'none') {
      this.requireByte(start);
      const r = Reader.over(new BitReader(source, start, place.end));
      const stored = readFrameCount(r, code.frame);
      this.origin = r.position / 8;
      return { stored, span: r.last, end: r.position };
    }
    const bits = this.readerAt(start);
    const [cursor, out] = [openNumbers(code, bits, 1), new Sink()];
    decodeUntil(cursor, out, 2);
    const stored = out.values.length === 0 ? 0 : Math.max(0, Number(out.values.get(0)));
    return { stored, span: bits.span(start, cursor.end - start), end: cursor.end };
  }

  private readerAt(start: number): BitReader {
    const { source, code, place } = this;
    if (!code.startsOnAnyBit) this.requireByte(start);
    const { packing } = code.frame;
    if (packing.swap === 1) return new BitReader(source, start, place.end, packing);
    const origin = code.startsOnAnyBit ? this.origin : start / 8;
    const partial = place.origin === undefined ? (place.end - origin * 8) % (packing.swap * 8) : 0;
    return new BitReader(source, start, place.end - partial, packing, origin);
  }

  private requireByte(start: number): void {
    if (start % 8 === 0) return;
    const message = `The list starts inside a byte, which one in ${this.code.layout.spec} cannot.`;
    const sides = { expected: 'a multiple of 8 bits', found: `bit offset ${formatInt(start)}` };
    throw new Damage(mismatch('offset', message, sides, new BitReader(this.source).span(start, 0)));
  }
}

/** Its extent is worked out only when it is asked for, since that may take a pass over the ids. */
class ListStream implements Stream {
  readonly source: ByteSource;
  readonly layout: string;
  readonly count: number | undefined;

  constructor(
    private readonly list: List,
    private readonly part: number,
  ) {
    this.source = list.source;
    this.layout = list.code.layout.spec;
    this.count = list.countOf(part);
  }

  get start(): number {
    const { list, part } = this;
    return list.code.hasTwoRuns && part !== ID ? list.middle : list.place.start;
  }

  get end(): number {
    const { list, part } = this;
    return list.code.hasTwoRuns && part === ID ? list.middle : list.place.end;
  }

  get bitLength(): number {
    return this.end - this.start;
  }

  open(): BoundedCursor {
    return this.list.open(this.part);
  }
}

function orProblem<Result>(read: () => Result): Result | Problem {
  try {
    return read();
  } catch (error) {
    if (error instanceof Damage) return error.problem;
    throw error;
  }
}
