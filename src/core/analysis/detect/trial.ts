import { BoundedCursor } from '../../decode/bounded-cursor';
import { type Diagnostic, leavesEndInDoubt } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { decodeUntil } from '../../decode/stream';
import { InputError } from '../../errors';
import type { IntList } from '../../int-list';
import { countSourceOf, openLayout } from '../../layout/layout';
import { type Layout, withOptions } from '../../layout/spec';
import { type Meter, OverBudget, type Subject } from './subject';

/** With more faults than this, the layout is taken to be wrong, rather than the data to be damaged. */
const MAX_FAULTS = 3;
const MAX_FAULTS_PER_BIT = 1 / 4096;
/** Within this many bits of the start, a fault is far more likely to mean a wrong layout than a bad word. */
const EARLY_BITS = 128;
/** Caps the bits that count as read, since a wrong header can make a decoder jump over bits that it never explains. */
const MAX_BITS_PER_VALUE = 130;
const MAX_BITS_PER_DOUBTFUL_VALUE = 48;
/** Packed values come in groups of eight, which fill whole bytes. */
const MAX_SPARE_ZEROS = 7;
export const FAULT_BITS = 10;
/** A decoder that starts anywhere in a list may take this long to fall into step. */
const UNSTEADY_BITS = 256;
const MAX_STEPS_OF_UNIT = 16;
const LEAST_BULK_VALUES = 48;

/** How far a trial may decode: it stops at whichever limit comes first. */
export interface Allowance {
  readonly bits: number;
  readonly values: number;
}

export interface TrialOptions {
  readonly count?: number;
  /** The bytes that may be touched beyond those that are decoded. Some layouts scan all their data first. */
  readonly budget: number;
  /** The subject starts anywhere in a list, so its first values may be wrong. */
  readonly isMidStream?: boolean;
}

/** The decoding of the subject under one layout, which can be taken further in stages. */
export class Trial {
  /** Errors and warnings, in order. */
  readonly faults: Diagnostic[] = [];
  /** The count that the layout found in the data or was given, as opposed to the number of values decoded. */
  statedCount: number | undefined = undefined;
  /** How many values at the end may be empty slots of a last word. */
  spareSlots = 0;
  /** Whether the last bits could be values as well as padding. */
  isEndInDoubt = false;
  isAbandoned = false;
  private readonly out = new Sink();
  private readonly meter: Meter | undefined;
  private cursor: BoundedCursor;
  private withoutSpare: IntList | undefined = undefined;
  private hasResumed = false;
  private bitsMoved = 0;

  constructor(
    readonly layout: Layout,
    readonly subject: Subject,
    readonly options: TrialOptions,
  ) {
    this.meter = subject.bytes > options.budget ? { bytes: options.budget } : undefined;
    this.cursor = this.open(layout, subject, options.count);
  }

  get values(): IntList {
    return this.out.values;
  }

  /** The values without those that are likely to be spare slots. */
  get list(): IntList {
    const { values, spareSlots } = this;
    return spareSlots > 0 ? (this.withoutSpare ??= values.slice(0, values.length - spareSlots)) : values;
  }

  /** Whether there is no more to decode, be it for the end of the list or for damage. */
  get isFinished(): boolean {
    return this.cursor.done;
  }

  get isFlawless(): boolean {
    return this.isFinished && this.faults.length === 0;
  }

  /** What the faults cost: a little each, and the bits that they lie in, which were read without being explained. */
  get faultBits(): number {
    const readEnd = this.subject.offset * 8 + this.bitsRead;
    const wasted = ({ span }: Diagnostic): number => Math.max(0, Math.min(span.length, readEnd - span.start));
    return this.faults.reduce((bits, fault) => bits + FAULT_BITS + wasted(fault), 0);
  }

  get isCut(): boolean {
    return this.faults.some(isCut);
  }

  get hasReadMost(): boolean {
    return this.bitsRead * 2 > this.subject.bits;
  }

  /** The bits that the values so far were read from. */
  get bitsRead(): number {
    if (this.isFlawless) return this.subject.bits;
    const perValue = this.faults.length === 0 ? MAX_BITS_PER_VALUE : MAX_BITS_PER_DOUBTFUL_VALUE;
    return Math.min(this.subject.bits, this.bitsMoved, this.values.length * perValue);
  }

  /** The byte of the subject that decoding has reached. In a layout of several arrays, that of the last. */
  get place(): number {
    return Math.floor(this.cursor.end / 8) - this.subject.offset;
  }

  /** How many doublings lie between a count that has not been reached and the one that so many values in so many bits suggest. */
  countMisfit(values: number, bits: number): number | undefined {
    const { statedCount, subject, layout, options } = this;
    const isStated = countSourceOf(layout) === 'stored' || options.count !== undefined;
    if (statedCount === undefined || !isStated || this.isFlawless) return undefined;
    return Math.abs(Math.log2(((statedCount + 1) * bits) / values / subject.bits));
  }

  advance({ bits, values }: Allowance): void {
    if (this.meter) this.meter.bytes += Math.min(bits / 4, values * 32);
    this.attempt(() => {
      while (!this.isFinished && !this.isAbandoned && this.bitsRead < bits && this.values.length < values) {
        const { length } = this.values;
        // All layouts must stop near the same bit, since the model learns and a longer sample gets a lower rate.
        const toReach = Math.ceil(((bits - this.bitsRead) * (length + 1)) / (this.bitsRead + 1) / 2);
        // A layout that is tried in mid-stream has read the start well, and need not be watched so closely.
        const stride = this.options.isMidStream ? LEAST_BULK_VALUES + length : 4 + (length >>> 1);
        this.decodeBatch(Math.min(values - length, stride, toReach));
      }
      // The checks at the end of a list take a few steps more.
      while (!this.isFinished && !this.isAbandoned && this.cursor.index === this.cursor.count)
        this.decodeBatch(1);
    });
  }

  /** Takes the rest of a unit that has more values than a step emits, since all its bits already count as read. */
  finishUnit(): void {
    this.attempt(() => {
      for (let step = 0; step < MAX_STEPS_OF_UNIT && !this.isFinished && !this.isAbandoned; step++) {
        const ahead = this.cursor.fork();
        ahead.step(new Sink());
        if (ahead.progress !== this.cursor.progress) return;
        this.decodeBatch(1);
      }
    });
  }

  private attempt(decode: () => void): void {
    try {
      decode();
    } catch (error) {
      // Not every mixture of options is a layout.
      if (!(error instanceof OverBudget || error instanceof InputError)) throw error;
      this.isAbandoned = true;
    }
  }

  private decodeBatch(size: number): void {
    const { cursor, out } = this;
    const progressBefore = cursor.progress;
    // Setting up a tuned loop costs more than a few steps do.
    if (size < LEAST_BULK_VALUES) stepUntil(cursor, out, cursor.index + size);
    else decodeUntil(cursor, out, cursor.index + size);
    if (!this.hasResumed) this.statedCount = cursor.count;
    const steadyFrom = this.options.isMidStream ? this.subject.offset * 8 + UNSTEADY_BITS : -Infinity;
    for (const diagnostic of out.diagnostics.splice(0)) {
      const { kind, severity, span, found } = diagnostic;
      // `found` starts with the number of slots that may be spare, where the decoder knows it.
      if (kind === 'spare-slots') this.spareSlots = parseInt(found) || zerosAtEnd(out.values);
      if (leavesEndInDoubt(diagnostic)) this.isEndInDoubt = true;
      else if (severity !== 'note' && span.start >= steadyFrom) this.faults.push(diagnostic);
    }
    this.bitsMoved += Math.max(0, cursor.progress - progressBefore);
    if (this.faults.length === 0) return;
    this.isAbandoned =
      this.startsBadly || this.faults.length > MAX_FAULTS + this.bitsRead * MAX_FAULTS_PER_BIT;
    if (cursor.failed) this.resumeAfterBadWord();
  }

  private get startsBadly(): boolean {
    const { index, span } = this.faults[0];
    return index === 0 && span.start - this.subject.offset * 8 < Math.min(EARLY_BITS, this.subject.bits / 2);
  }

  /** Each word decodes on its own, so the words after a damaged one are still evidence for the layout. */
  private resumeAfterBadWord(): void {
    const fault = this.faults.at(-1);
    if (fault?.kind !== 'unused-selector' || this.hasResumed || this.bitsRead < EARLY_BITS) return;
    const { subject } = this;
    const bare = withOptions(this.layout, { header: 'none', pad: 1 });
    if (countSourceOf(bare) === 'needed' || this.place >= subject.bytes) return;
    this.hasResumed = true;
    this.cursor = this.open(bare, subject.after(this.place), undefined);
  }

  private open(layout: Layout, subject: Subject, count: number | undefined): BoundedCursor {
    return new BoundedCursor(openLayout(layout, { reader: subject.reader(this.meter), count }));
  }
}

export function isCut({ kind }: Diagnostic): boolean {
  return kind === 'truncated' || kind === 'dangling-continuation';
}

function zerosAtEnd(values: IntList): number {
  const last = values.numbers().subarray(-MAX_SPARE_ZEROS);
  return last.length - 1 - last.findLastIndex((number) => number !== 0);
}

function stepUntil(cursor: BoundedCursor, out: Sink, index: number): void {
  while (!cursor.done && cursor.index < index && out.diagnostics.length <= MAX_FAULTS) cursor.step(out);
}
