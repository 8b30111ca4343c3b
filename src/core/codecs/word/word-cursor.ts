import { type ByteOrder, type Span, wordField } from '../../bits/span';
import type { CursorInput } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import { formatInt, plural } from '../../wording';
import { TunedCursor } from '../shared/tuned-cursor';
import { type Row, noteUnusedBits } from './rows';
import { type StoredWord, type WordBits, readWord } from './word';

/** A cursor that steps by words, each divided into slots by a row of a table. */
export abstract class WordCursor extends TunedCursor {
  private readonly start: number;

  constructor(input: CursorInput) {
    super(input);
    this.start = input.reader.position;
  }

  protected nextWord(out: Sink, bits: WordBits, endian: ByteOrder): StoredWord {
    out.trace?.unit(`Word ${formatInt((this.reader.position - this.start) / bits)}`, { shape: 'word' });
    return readWord(this.reader, bits, endian);
  }

  /** Emits the values of a word. Slots of no bits all hold `runValue`. */
  protected readSlots(out: Sink, stored: StoredWord, row: Row, runValue = 0): void {
    const { widths, shifts } = row;
    const slots = Math.min(widths.length, this.left);
    for (let slot = 0; slot < slots; slot++) {
      if (widths[slot] === 0) {
        this.emit(out, runValue);
        continue;
      }
      const value = stored.word.get(shifts[slot], widths[slot]);
      out.trace?.field(wordField(stored.span, shifts[slot], widths[slot]), {
        role: 'payload',
        name: `slot ${slot} of ${widths.length}`,
        meaning: formatInt(value),
        value: out.index,
      });
      this.emit(out, value);
    }
    noteUnusedBits(out, stored, row, slots);
    if (this.count === undefined && this.reader.remaining <= this.slack) {
      warnOfSpareSlots(out, slots, stored.span, runValue !== 0 && widths[0] === 0 ? runValue : 0);
    }
  }
}

/** Without a count, nothing tells the empty slots of a last word from values. Call it after that word. */
export function warnOfSpareSlots(out: Sink, slots: number, word: Span, filler = 0): void {
  let spare = 0;
  while (spare < slots - 1 && out.values.get(out.values.length - 1 - spare) === filler) spare++;
  if (spare === 0) return;
  out.report({
    kind: 'spare-slots',
    severity: 'warning',
    message: 'The last word ends in empty slots, which count as values because no count was given.',
    expected: 'a count',
    found: `${plural(spare, 'slot')} that may be spare`,
    span: word,
  });
}
