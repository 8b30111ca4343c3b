import type { BitReader } from '../bits/reader';
import type { BitOrder, ByteOrder, Span } from '../bits/span';
import { type Polarity, readUnary } from '../bits/unary';
import { readVarintInt } from '../bits/varint';
import { type Int, powerOfTwo } from '../integers';
import { plural } from '../wording';
import { checkEndian, checkNumber, checkPolarity, wrongArgument } from './arguments';
import { Damage, type DiagnosticKind, type Problem, type Sides, mismatch } from './diagnostic';
import type { Describe, Explainer, Note } from './explainer';
import type { Sink } from './sink';
import { Word } from './word';

/** Where a reader's fields and problems go. */
export interface Listeners {
  readonly sink: Sink;
  readonly explain: Explainer | undefined;
}

/**
 * The half of a `Reader` that reads. One call reads a field and explains it, so the picture cannot disagree with
 * the values. Every read takes the field's name, and optionally a note. Reading past the end throws `Damage`.
 */
export class FieldReader<Host extends Listeners = Listeners> {
  constructor(
    /** The same position, for reads that explain nothing: a look ahead, or a search. */
    readonly raw: BitReader,
    readonly host: Host,
    protected readonly lane: string | undefined = undefined,
    /** The position that this reader began at. */
    readonly start = raw.position,
  ) {}

  /** Undefined when no one listens, so that the arguments of `r.explain?.unit(…)` cost nothing. */
  get explain(): Explainer | undefined {
    return this.host.explain;
  }

  // Reading fields. A read of no bits explains nothing.

  /** A number of up to 53 bits. */
  bits(width: number, name: string, note?: Describe): number {
    this.checkWidth(width, 53, name);
    return this.noted(this.raw.read(width), name, note);
  }

  /** A number of up to 64 bits. */
  bits64(width: number, name: string, note?: Describe<Int>): Int {
    this.checkWidth(width, 64, name);
    return this.noted(this.raw.readInt(width), name, note);
  }

  /** A number in whole bytes, at a byte boundary. It is rounded above 2^53. */
  uint(width: number, endian: ByteOrder, name: string, note?: Describe): number {
    this.checkWholeBytes(width, name);
    return this.noted(this.raw.word(width / 8, checkEndian(endian)), name, note);
  }

  /** Like `uint`, and exact to 64 bits. */
  uint64(width: number, endian: ByteOrder, name: string, note?: Describe<Int>): Int {
    this.checkWholeBytes(width, name);
    return this.noted(this.raw.wordInt(width / 8, checkEndian(endian)), name, note);
  }

  /** A LEB128 number, as one field. */
  varint(name: string, note?: Describe<Int>): Int {
    return this.noted(readVarintInt(this.raw), name, note);
  }

  /** The length of a run of at most `maxRun` bits. The field includes the bit that ends the run. */
  unary(polarity: Polarity, maxRun: number, name: string, note?: Describe): number {
    const run = readUnary(this.raw, checkPolarity(polarity), checkNumber('The longest run', maxRun));
    return this.noted(run, name, note);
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
    this.checkWholeBytes(width, 'word');
    return new Word(this, width, checkEndian(endian));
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
    this.explain?.field(where, name, note, value, this.lane);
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
    if (bit !== 0 && bit !== 1) throw wrongArgument('The bit of a run', '0 or 1', bit);
    const run = this.raw.readRun(bit, limit);
    this.raw.position -= run;
    return run;
  }

  // Problems. They point at the latest read unless `sides` has a span.

  /** Reports a problem that reading can go on from. */
  report(kind: DiagnosticKind, message: string, sides: Sides): void {
    this.reportProblem(this.problem(kind, message, sides));
  }

  reportProblem(problem: Problem): void {
    this.host.sink.report(problem);
  }

  /** What to throw when reading cannot go on. */
  damage(kind: DiagnosticKind, message: string, sides: Sides): Damage {
    return new Damage(this.problem(kind, message, sides));
  }

  private problem(kind: DiagnosticKind, message: string, sides: Sides | undefined): Problem {
    if (sides) return mismatch(kind, message, sides, this.last);
    throw new TypeError('A problem takes three arguments: kind, message, { expected, found }.');
  }

  /** A width may come from damaged data, so one that is out of range is reported as damage. */
  private checkWidth(width: number, max: number, name: string): void {
    if (width >= 0 && width <= max && (width | 0) === width) return;
    if (!Number.isInteger(width))
      throw new RangeError(`The width of "${name}" is ${width}, not a whole number.`);
    const sides = { expected: `0 to ${max} bits`, found: plural(width, 'bit') };
    throw this.damage('overflow', `The field "${name}" has a width that cannot be read.`, sides);
  }

  private checkWholeBytes(width: number, name: string): void {
    this.checkWidth(width, 64, name);
    if (((width | this.raw.position) & 7) === 0) return;
    throw new RangeError(`"${name}" is not whole bytes at a byte boundary. Read it with bits().`);
  }

  private noted<Value extends Int>(value: Value, name: string, note: Describe<Value> | undefined): Value {
    if (this.host.explain === undefined || this.host.explain.ignores(note)) return value;
    const span = this.raw.last;
    if (span.length > 0) this.record(span, value, name, note);
    return value;
  }
}
