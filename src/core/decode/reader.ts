import type { BitReader } from '../bits/reader';
import type { BitOrder, ByteOrder, Packing, Span } from '../bits/span';
import { type Polarity, readUnary } from '../bits/unary';
import { readVarintInt } from '../bits/varint';
import { type Int, powerOfTwo } from '../integers';
import { plural } from '../wording';
import { type Cursor, MAX_STEP_VALUES } from './cursor';
import type { Embedded } from './decoder';
import { Damage, type DiagnosticKind, type Problem, type Sides, mismatch } from './diagnostic';
import { type Describe, Explainer, type Note } from './explainer';
import { type Sink, unheard } from './sink';
import { Word } from './word';

/** What the readers of one sequence share: how far it has come, and where its values and fields go. */
export interface ReaderHost {
  index: number;
  count: number | undefined;
  done: boolean;
  embedded: Embedded | undefined;
  readonly maxPadding: number;
  /** The index at which further values are dropped. */
  readonly stopIndex: number;
  readonly sink: Sink;
  readonly explain: Explainer | undefined;
}

/** Where and how a second reader reads. What is left out is as in the first. */
export interface Placement {
  readonly end?: number;
  /** The line of a unit that its fields are drawn on, unless their notes name another. */
  readonly lane?: string;
  readonly packing?: Packing;
}

/**
 * What a decoder reads with. One call reads a field and explains it, so the picture cannot disagree with the
 * values. Every read takes the field's name, and optionally a note. Reading past the end throws `Damage`.
 */
export class Reader {
  constructor(
    /** The same position, for reads that explain nothing: a look ahead, or a search. */
    readonly raw: BitReader,
    private readonly host: ReaderHost,
    private readonly lane: string | undefined = undefined,
    /** The position that this reader began at. */
    readonly start = raw.position,
  ) {}

  /** A reader outside any decoder, such as that of a file's header. It explains only if `out` has a trace. */
  static over(raw: BitReader, out: Sink = unheard()): Reader {
    const explain = out.trace && new Explainer(out.trace, out, 'header');
    const tally = { index: 0, count: undefined, done: false, embedded: undefined };
    return new Reader(raw, { ...tally, maxPadding: 0, stopIndex: Infinity, sink: out, explain });
  }

  /** Undefined when no one listens, so that the arguments of `r.explain?.unit(…)` cost nothing. */
  get explain(): Explainer | undefined {
    return this.host.explain;
  }

  // Reading fields. A read of no bits explains nothing.

  /** A number of up to 53 bits. */
  bits(width: number, name: string, note?: Describe): number {
    checkWidth(width, 53, name);
    return this.noted(this.raw.read(width), name, note);
  }

  /** A number of up to 64 bits. */
  bits64(width: number, name: string, note?: Describe<Int>): Int {
    checkWidth(width, 64, name);
    return this.noted(this.raw.readInt(width), name, note);
  }

  /** A number in whole bytes, at a byte boundary. It is rounded above 2^53. */
  uint(width: number, endian: ByteOrder, name: string, note?: Describe): number {
    return this.noted(this.raw.word(width / 8, endian), name, note);
  }

  /** Like `uint`, and exact to 64 bits. */
  uint64(width: number, endian: ByteOrder, name: string, note?: Describe<Int>): Int {
    return this.noted(this.raw.wordInt(width / 8, endian), name, note);
  }

  /** A LEB128 number, as one field. */
  varint(name: string, note?: Describe<Int>): Int {
    return this.noted(readVarintInt(this.raw), name, note);
  }

  /** The length of a run of at most `maxRun` bits. The field includes the bit that ends the run. */
  unary(polarity: Polarity, maxRun: number, name: string, note?: Describe): number {
    return this.noted(readUnary(this.raw, polarity, maxRun), name, note);
  }

  /** A number in a code of the caller's own. All that `read` takes becomes one field. */
  coded<Value extends Int>(read: (raw: BitReader) => Value, name: string, note?: Describe<Value>): Value {
    const start = this.raw.position;
    const value = read(this.raw);
    this.raw.joinReads(start);
    return this.noted(value, name, note);
  }

  /** A number whose bits lie in several spans, lowest bits first, as in SIMD lanes. The reader stays put. */
  gather(spans: readonly Span[], name: string, note?: Describe): number {
    let value = 0;
    let place = 0;
    for (const span of spans) {
      value += this.raw.at(span).read(span.length) * powerOfTwo(place);
      place += span.length;
    }
    if (this.host.explain) this.record(spans, value, name, note);
    return value;
  }

  /** A word of 8, 16, 32 or 64 bits at a byte boundary, whose fields the caller then takes from either end. */
  word(width: number, endian: ByteOrder): Word {
    return new Word(this, width, endian);
  }

  /** Passes any number of bits unread. With a name they are explained as one field. */
  skip(length: number, name?: string, note?: Describe): void {
    this.raw.skip(length);
    if (name !== undefined) this.noted(length, name, note);
  }

  /** Reads bits that carry nothing, and warns unless they are zeros. Returns whether they are. */
  padding(length: number, name = 'padding', lane?: string): boolean {
    if (length === 0) return true;
    this.raw.require(length, 'the padding');
    const isZero = this.raw.countOnes(length) === 0;
    if (this.host.explain || !isZero) this.notePadding(this.last, isZero, name, lane);
    return isZero;
  }

  /** Explains bits that carry nothing and that the caller has read. */
  notePadding(span: Span, isZero: boolean, name: string, lane = this.lane): void {
    const { length } = span;
    this.explain?.field(span, name, {
      role: 'padding',
      label: '',
      meaning: `${plural(length, 'unused bit')}${isZero ? '' : ', not zero'}`,
      lane,
    });
    if (isZero) return;
    const message = `Bits that carry nothing (${name}) are not zero.`;
    this.report('padding', message, { expected: 'zeros', found: 'a one', span, severity: 'warning' });
  }

  /** Explains a field that was read from `where`, as every read does when someone listens. */
  record<Value extends Int>(
    where: Span | readonly Span[],
    value: Value,
    name: string,
    describe?: Describe<Value>,
  ): void {
    const note: Note = typeof describe === 'function' ? describe(value) : (describe ?? {});
    this.explain?.field(where, name, this.lane && !note.lane ? { ...note, lane: this.lane } : note, value);
  }

  // Moving about. Positions are in bits from the start of the file.

  get position(): number {
    return this.raw.position;
  }

  set position(position: number) {
    this.raw.position = position;
  }

  get remaining(): number {
    return this.raw.remaining;
  }

  get order(): BitOrder {
    return this.raw.packing.order;
  }

  /** The bits of the latest read. */
  get last(): Span {
    return this.raw.last;
  }

  /** The bits from `start` on: `length` of them, or up to the position. */
  span(start: number, length?: number): Span {
    return this.raw.span(start, length);
  }

  /** Throws unless `length` more bits exist. `what` names them in the message: "a codeword". */
  need(length: number, what: string): void {
    this.raw.require(length, what);
  }

  /** How many of the next bits equal `bit`, up to `limit`. The reader stays put. */
  peekRun(bit: number, limit?: number): number {
    const run = this.raw.readRun(bit, limit);
    this.raw.position -= run;
    return run;
  }

  /** A second reader elsewhere in the file, for the same values. It may be kept in the state. */
  at(position: number, { end, lane = this.lane, packing }: Placement = {}): Reader {
    const raw = this.raw.fork(position, end);
    return new Reader(packing ? raw.repacked(packing) : raw, this.host, lane);
  }

  /** The same place, for a copy of the sequence. */
  copyFor(host: ReaderHost): Reader {
    return new Reader(this.raw.fork(), host, this.lane, this.start);
  }

  // Values.

  /** The number of values that this decoder has passed. */
  get index(): number {
    return this.host.index;
  }

  /** The index of the next value in the whole list, which differs from `index` in an embedded decoder. */
  get listIndex(): number {
    return this.host.sink.index;
  }

  /** The number of values, if it is known. Assigning it overrules a count that was given. */
  get count(): number | undefined {
    return this.host.count;
  }

  set count(count: number | undefined) {
    this.host.count = count;
  }

  /** The number of values still to come; Infinity where only the end of the data tells. */
  get left(): number {
    const { count, index } = this.host;
    return count === undefined ? Infinity : count - index;
  }

  /** The values up to the next multiple of 256. A decoder that can stop anywhere emits no more in a unit. */
  get room(): number {
    return MAX_STEP_VALUES - (this.host.index % MAX_STEP_VALUES);
  }

  /** How many zero bits at the end of the data may be padding. */
  get maxPadding(): number {
    return this.host.maxPadding;
  }

  /** Whether the count is reached or, without a count, only padding is left. */
  get isExhausted(): boolean {
    const { count, index, maxPadding } = this.host;
    if (count !== undefined) return index >= count;
    return this.remaining <= maxPadding && this.peekRun(0) === this.remaining;
  }

  /** Whether the list is empty, for a layout that writes nothing at all for one. */
  get hasNoBits(): boolean {
    const { count, maxPadding } = this.host;
    return count === undefined ? this.remaining === 0 : count === 0 && this.remaining <= maxPadding;
  }

  /** Takes the count that the latest field stores. A count that was given wins, and a difference is reported. */
  setCount(stored: number): void {
    const given = (this.host.count ??= stored);
    if (given === stored) return;
    const message = 'The stored count disagrees with the count that was given.';
    this.report('count', message, { expected: given, found: stored });
  }

  /** Hands on the next value. One beyond the count is dropped, so a unit may emit a padded block whole. */
  emit(value: Int): void {
    const { host } = this;
    if (host.index >= host.stopIndex) return;
    host.sink.values.push(value);
    host.sink.index++;
    host.index++;
  }

  /** Emits the first `count` of some safe integers. */
  emitAll(numbers: Float64Array, count = numbers.length): void {
    const { host } = this;
    const { values } = host.sink;
    const taken = Math.min(count, host.stopIndex - host.index) | 0;
    values.reserve(taken).set(taken === numbers.length ? numbers : numbers.subarray(0, taken), values.length);
    values.length += taken;
    host.sink.index += taken;
    host.index += taken;
  }

  /** Says that the next value has this index, after a seek or lost values. It leaves an embedded cursor. */
  skipTo(index: number): void {
    this.host.index = index;
    this.host.embedded = undefined;
  }

  /** Ends the sequence with this step. */
  finish(): void {
    this.host.done = true;
  }

  get isFinished(): boolean {
    return this.host.done;
  }

  /** Lets another cursor emit the next values, from the next step on. `unit` runs again once it is done. */
  embed(cursor: Cursor): void {
    this.host.embedded = { cursor, first: this.host.index, isBody: false, last: undefined };
  }

  /** Like `embed`, from a header, for a cursor that holds all the values. No `unit` is then needed. */
  embedBody(cursor: Cursor): void {
    this.host.embedded = { cursor, first: 0, isBody: true, last: undefined };
    this.host.count ??= cursor.count;
  }

  get embedded(): Embedded | undefined {
    return this.host.embedded;
  }

  /** For code that is not yet written against this reader. */
  get sink(): Sink {
    return this.host.sink;
  }

  // Problems. They point at the latest read unless `sides` has a span.

  /** Reports a problem that reading can go on from. */
  report(kind: DiagnosticKind, message: string, sides: Sides): void {
    this.reportProblem(mismatch(kind, message, sides, this.last));
  }

  reportProblem(problem: Problem): void {
    this.host.sink.report(problem);
  }

  /** What to throw when reading cannot go on. */
  damage(kind: DiagnosticKind, message: string, sides: Sides): Damage {
    return new Damage(mismatch(kind, message, sides, this.last));
  }

  private noted<Value extends Int>(value: Value, name: string, note: Describe<Value> | undefined): Value {
    if (this.host.explain === undefined) return value;
    const span = this.raw.last;
    if (span.length > 0) this.record(span, value, name, note);
    return value;
  }
}

function checkWidth(width: number, max: number, name: string): void {
  if (width >= 0 && width <= max && (width | 0) === width) return;
  throw new RangeError(`The width of "${name}" is ${width}, and this read takes 0 to ${max} bits.`);
}
