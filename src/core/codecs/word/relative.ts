import { type BitOrder, type ByteOrder, wordField } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { CursorInput } from '../../decode/cursor';
import { notePadding } from '../../decode/padding';
import type { Sink } from '../../decode/sink';
import { powerOfTwo } from '../../integers';
import type { Batch } from '../shared/tuned-cursor';
import { type RelativeScheme, SELECTORS, SELECTOR_BITS } from './relative-scheme';
import { type StoredWord, Word } from './word';
import { WordCursor } from './word-cursor';

/** Stands for the form of a word that holds its own selector, and so is not known before it is read. */
export const UNKNOWN_FORM = -1;

export interface RelativeDialect {
  readonly endian: ByteOrder;
  readonly order: BitOrder;
}

/** What encoder and decoder agree on before the first word. */
export interface RelativeStart {
  /** The form that an own selector in the first word is relative to. */
  readonly previous: number;
  /** The form of the first word, if it has no selector. */
  readonly first: number;
}

/** The first selector whose row fits the values from `first` on. The last one fits any. */
function chooseSelector(
  scheme: RelativeScheme,
  previous: number,
  numbers: Float64Array,
  first: number,
): number {
  for (let selector = 0; selector < SELECTORS - 1; selector++) {
    const { widths } = scheme.forms[scheme.next(previous, selector)].row;
    const end = Math.min(numbers.length, first + widths.length);
    const limit = powerOfTwo(widths[0]);
    let index = first;
    while (index < end && numbers[index] < limit) index++;
    if (index === end) return selector;
  }
  return SELECTORS - 1;
}

export function writeRelative(
  out: BitWriter,
  numbers: Float64Array,
  scheme: RelativeScheme,
  { endian }: RelativeDialect,
  start: RelativeStart,
): void {
  let { previous, first: form } = start;
  for (let next = 0; next < numbers.length;) {
    const word = new Word();
    if (form === UNKNOWN_FORM) {
      const selector = chooseSelector(scheme, previous, numbers, next);
      word.set(scheme.ownShift, selector);
      form = scheme.next(previous, selector);
    }
    const { row, carries } = scheme.forms[form];
    for (let slot = 0; slot < row.shifts.length && next < numbers.length; slot++) {
      word.set(row.shifts[slot], numbers[next++]);
    }
    previous = form;
    form = UNKNOWN_FORM;
    if (carries && next < numbers.length) {
      const selector = chooseSelector(scheme, previous, numbers, next);
      word.set(scheme.carriedShift, selector);
      form = scheme.next(previous, selector);
    }
    word.write(out, 32, endian);
  }
}

/** Reads the words of Relative-10 or Carryover-12. */
export class RelativeCursor extends WordCursor {
  private previous: number;
  /** The form of the next word, if a carried selector or the start has told it. */
  private coming: number;

  constructor(
    input: CursorInput,
    private readonly scheme: RelativeScheme,
    private readonly dialect: RelativeDialect,
    start: RelativeStart,
  ) {
    super(input);
    this.previous = start.previous;
    this.coming = start.first;
  }

  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    const { scheme } = this;
    const stored = this.nextWord(out, 32, this.dialect.endian);
    const hasOwnSelector = this.coming === UNKNOWN_FORM;
    const form = hasOwnSelector ? this.readSelector(out, stored, scheme.ownShift, 'selector') : this.coming;
    const { row, carries, name } = scheme.forms[form];
    if (out.trace && !hasOwnSelector) {
      const why = this.index === 0 ? 'as in every first word' : 'by the selector in the word before';
      for (let slot = 0; slot < Math.min(row.widths.length, this.left); slot++) {
        out.trace.derive(out.index + slot, 'row', `${name}: ${row.meaning}, ${why}`);
      }
    }
    this.readSlots(out, stored, row);
    this.previous = form;
    this.coming = UNKNOWN_FORM;
    if (!carries) return;

    const isLast = this.count === undefined ? this.reader.remaining === 0 : this.left === 0;
    if (isLast) {
      const isZero = stored.word.get(scheme.carriedShift, SELECTOR_BITS) === 0;
      notePadding(out, wordField(stored.span, scheme.carriedShift, SELECTOR_BITS), isZero, {
        name: 'unused selector',
      });
    } else {
      this.coming = this.readSelector(out, stored, scheme.carriedShift, 'carried selector');
    }
  }

  protected override fill(batch: Batch): void {
    const { view, data, stop } = batch;
    const { scheme } = this;
    const { flat, forms, ownShift, carriedShift } = scheme;
    const isLittle = this.dialect.endian === 'little';
    const lastWord = batch.end - 4;
    let { previous, coming } = this;
    let at = batch.position >>> 3;
    let filled = batch.filled;
    for (; at <= lastWord; at += 4) {
      const word = view.getInt32(at, isLittle);
      const form = coming === UNKNOWN_FORM ? scheme.next(previous, (word >>> ownShift) & 3) : coming;
      const count = flat.counts[form];
      // The word of the last value carries no selector, so even a full one is left to a step.
      if (filled + count >= stop || (word & flat.spareMasks[form]) !== 0) break;
      flat.unpack(form, word, count, data, filled);
      filled += count;
      previous = form;
      coming = forms[form].carries ? scheme.next(form, (word >>> carriedShift) & 3) : UNKNOWN_FORM;
    }
    this.previous = previous;
    this.coming = coming;
    batch.position = at * 8;
    batch.filled = filled;
  }

  /** Returns the form that the selector gives the word of the next value. */
  private readSelector(out: Sink, stored: StoredWord, shift: number, name: string): number {
    const { scheme, previous } = this;
    const selector = Number(stored.word.get(shift, SELECTOR_BITS));
    const form = scheme.next(previous, selector);
    out.trace?.field(wordField(stored.span, shift, SELECTOR_BITS), {
      ...scheme.noteOf(previous, selector),
      name,
      governs: { first: out.index, count: Math.min(scheme.forms[form].row.widths.length, this.left) },
    });
    return form;
  }
}
