import { BoundedCursor } from '../../decode/bounded-cursor';
import type { Diagnostic } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { decodeUntil } from '../../decode/stream';
import { InputError } from '../../errors';
import type { IntList } from '../../int-list';
import { countSourceOf, openLayout } from '../../layout/layout';
import { type Layout, withOptions } from '../../layout/spec';
import { OverBudget, type Subject } from './subject';

/** A layout that goes wrong this often is not the layout with a fault, but another one. */
const MAX_FAULTS = 3;
const MAX_FAULTS_PER_BIT = 1 / 4096;
/** Before this, damage is far more likely to mean a wrong layout than a bad word. */
const EARLY_BITS = 128;
/** Damage can make a decoder jump. Near a fault, a value counts as having read no more than this. */
const MAX_BITS_PER_VALUE = 40;

/** What a look at the data may take. */
export interface Allowance {
  readonly bits: number;
  readonly values: number;
}

export interface TrialOptions {
  readonly count?: number;
  /** The most bytes that may be touched. */
  readonly budget?: number;
}

/** The decoding of the subject under one layout, which can be taken further in stages. */
export class Trial {
  /** Errors and warnings, in order. */
  readonly faults: Diagnostic[] = [];
  /** The count that the layout found in the data or was given, as opposed to the number of values decoded. */
  statedCount: number | undefined = undefined;
  /** How many values at the end may be empty slots of a last word. */
  spareSlots = 0;
  /** The bits that the values so far were read from. */
  bitsRead = 0;
  isAbandoned = false;
  private readonly out = new Sink();
  private cursor: BoundedCursor;
  private hasResumed = false;

  constructor(
    readonly layout: Layout,
    readonly subject: Subject,
    readonly options: TrialOptions = {},
  ) {
    this.cursor = openCursor(layout, subject, options);
  }

  get values(): IntList {
    return this.out.values;
  }

  /** Whether there is no more to decode, be it for the end of the list or for damage. */
  get isFinished(): boolean {
    return this.cursor.done;
  }

  get isFlawless(): boolean {
    return this.isFinished && this.faults.length === 0;
  }

  /** The byte of the subject that decoding has reached. In a layout of several arrays, that of the last. */
  get place(): number {
    return Math.floor(this.cursor.end / 8) - this.subject.offset;
  }

  advance({ bits, values }: Allowance): void {
    try {
      while (!this.isFinished && !this.isAbandoned && this.bitsRead < bits && this.values.length < values) {
        this.decodeBatch(Math.min(values - this.values.length, 4 + (this.values.length >>> 1)));
      }
      // The checks at the end of a list take a few steps more.
      while (!this.isFinished && !this.isAbandoned && this.cursor.index === this.cursor.count)
        this.decodeBatch(1);
    } catch (error) {
      // Not every mixture of options is a layout.
      if (!(error instanceof OverBudget || error instanceof InputError)) throw error;
      this.isAbandoned = true;
    }
  }

  private decodeBatch(size: number): void {
    const { cursor, out } = this;
    const [valuesBefore, progressBefore] = [out.values.length, cursor.progress];
    decodeUntil(cursor, out, cursor.index + size);
    if (!this.hasResumed) this.statedCount = cursor.count;
    for (const diagnostic of out.diagnostics.splice(0)) {
      // The count in the text of the warning is that of the slots in doubt.
      if (diagnostic.kind === 'spare-slots') this.spareSlots = parseInt(diagnostic.found);
      else if (diagnostic.severity !== 'note') this.faults.push(diagnostic);
    }
    const moved = Math.max(0, cursor.progress - progressBefore);
    const limit =
      this.faults.length === 0 ? Infinity : (out.values.length - valuesBefore) * MAX_BITS_PER_VALUE;
    this.bitsRead = Math.min(
      this.subject.bits,
      this.isFlawless ? Infinity : this.bitsRead + Math.min(moved, limit),
    );
    if (this.faults.length === 0) return;
    this.isAbandoned =
      this.startsBadly || this.faults.length > MAX_FAULTS + this.bitsRead * MAX_FAULTS_PER_BIT;
    if (cursor.failed) this.resumeAfterBadWord();
  }

  private get startsBadly(): boolean {
    const { index, span } = this.faults[0];
    return index === 0 && span.start - this.subject.offset * 8 < Math.min(EARLY_BITS, this.subject.bits / 2);
  }

  /** Words stand alone, so what follows a bad one can still speak for the layout. */
  private resumeAfterBadWord(): void {
    const fault = this.faults.at(-1);
    if (fault?.kind !== 'unused-selector' || this.hasResumed || this.bitsRead < EARLY_BITS) return;
    const { subject, options } = this;
    const bare = withOptions(this.layout, { header: 'none', pad: 1 });
    if (countSourceOf(bare) === 'needed' || this.place >= subject.bytes) return;
    this.hasResumed = true;
    this.cursor = openCursor(bare, subject.after(this.place), { budget: options.budget });
  }
}

function openCursor(layout: Layout, subject: Subject, { count, budget }: TrialOptions): BoundedCursor {
  return new BoundedCursor(openLayout(layout, { reader: subject.reader(budget), count }));
}
