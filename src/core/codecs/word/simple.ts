import { wordField } from '../../bits/span';
import type { CursorInput } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { Batch } from '../shared/tuned-cursor';
import { SELECTOR_BITS, type SimpleScheme } from './simple-scheme';
import type { StoredWord } from './word';
import { WordCursor } from './word-cursor';

/** Reads the words of Simple-9, Simple-16 or Simple-8b. */
export class SimpleCursor extends WordCursor {
  constructor(
    input: CursorInput,
    protected readonly scheme: SimpleScheme,
  ) {
    super(input);
  }

  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    const { scheme } = this;
    const stored = this.nextWord(out, scheme.wordBits, scheme.endian);
    const selector = Number(stored.word.get(scheme.selectorShift, SELECTOR_BITS));
    if (selector >= scheme.rows.length) throw this.unusedSelector(out, stored, selector);
    const row = scheme.rows[selector];
    out.trace?.field(wordField(stored.span, scheme.selectorShift, SELECTOR_BITS), {
      ...scheme.noteOf(selector),
      governs: { first: out.index, count: Math.min(row.widths.length, this.left) },
    });
    this.readSlots(out, stored, row, scheme.runValue);
  }

  protected override fill(batch: Batch): void {
    if (this.scheme.fillUnrolled) this.scheme.fillUnrolled(batch);
    else this.fillAnyDialect(batch);
  }

  protected fillAnyDialect(batch: Batch): void {
    const { view, data, stop } = batch;
    const { flat, selectorShift, endian } = this.scheme;
    const { counts, spareMasks } = flat;
    const isLittle = endian === 'little';
    const lastWord = batch.end - 4;
    let at = batch.position >>> 3;
    let filled = batch.filled;
    for (; at <= lastWord; at += 4) {
      const word = view.getInt32(at, isLittle);
      const selector = (word >>> selectorShift) & 0xf;
      const count = counts[selector];
      if (count === 0 || filled + count > stop || (word & spareMasks[selector]) !== 0) break;
      flat.unpack(selector, word, count, data, filled);
      filled += count;
    }
    batch.position = at * 8;
    batch.filled = filled;
  }

  private unusedSelector(out: Sink, stored: StoredWord, selector: number): Damage {
    const { rows, selectorShift } = this.scheme;
    const span = wordField(stored.span, selectorShift, SELECTOR_BITS);
    out.trace?.field(span, {
      role: 'selector',
      name: 'selector',
      label: '?',
      meaning: `${selector} is not in the table`,
      tag: selector,
    });
    out.trace?.field(wordField(stored.span, rows[0].data.shift, rows[0].data.length), {
      role: 'unread',
      name: 'data',
      label: 'unread',
      meaning: 'no selector divides these bits',
    });
    return new Damage({
      kind: 'unused-selector',
      message: 'A word has a selector that the code never uses. The byte order may be the other one.',
      expected: `0 to ${rows.length - 1}`,
      found: String(selector),
      span,
    });
  }
}
