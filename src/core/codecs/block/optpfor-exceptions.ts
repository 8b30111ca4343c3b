import type { BitReader } from '../../bits/reader';
import { type Span, wordField } from '../../bits/span';
import type { Sink } from '../../decode/sink';
import type { FieldNote } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { noteUnusedBits } from '../word/rows';
import { SELECTOR_BITS } from '../word/simple-scheme';
import { SIMPLE16 } from '../word/simple16';
import { readWord } from '../word/word';
import { type Patch, patchedIndex } from './patches';

const LANE = 'exceptions';

/** What the header of a block says of its exceptions. */
export interface ExceptionHeader {
  readonly exceptions: number;
  readonly words: number;
  readonly span: Span;
}

/** Reads the Simple-16 words of one block: a position code for each exception, then a high part for each. */
export class ExceptionReader {
  private readonly positions: { readonly slot: number; readonly span: Span }[] = [];
  private readonly patches: Patch[] = [];

  constructor(
    private readonly out: Sink,
    private readonly header: ExceptionHeader,
    private readonly blockCount: number,
  ) {}

  /** Leaves the reader after as many words as the header says, whatever they hold. */
  read(reader: BitReader): Patch[] {
    const { exceptions, words, span } = this.header;
    reader.require(words * 32, 'the exceptions of a block');
    const end = reader.position + words * 32;
    let used = 0;
    for (; used < words && this.codesLeft > 0; used++) this.readCodes(reader);
    if (used === words && this.codesLeft === 0) return this.patches;

    this.out.report({
      kind: 'count',
      message: 'The number of exception words disagrees with the number of exceptions.',
      expected: `${used < words ? plural(used, 'word') : 'more words'} for ${plural(exceptions, 'exception')}`,
      found: plural(words, 'word'),
      span,
    });
    if (used < words) {
      reader.skip(end - reader.position);
      const meaning = 'no exception needs these words';
      this.out.trace?.field(reader.last, {
        role: 'unread',
        name: 'surplus',
        label: 'unread',
        meaning,
        lane: LANE,
      });
    }
    return this.patches;
  }

  private get codesLeft(): number {
    return 2 * this.header.exceptions - this.positions.length - this.patches.length;
  }

  private readCodes(reader: BitReader): void {
    const { out } = this;
    const stored = readWord(reader, 32, 'little');
    const selector = Number(stored.word.get(SIMPLE16.selectorShift, SELECTOR_BITS));
    // Without its tag, so that a histogram of the list counts widths alone.
    out.trace?.field(wordField(stored.span, SIMPLE16.selectorShift, SELECTOR_BITS), {
      ...SIMPLE16.noteOf(selector),
      tag: undefined,
      lane: LANE,
    });
    const row = SIMPLE16.rows[selector];
    const slots = Math.min(row.widths.length, this.codesLeft);
    for (let slot = 0; slot < slots; slot++) {
      const code = Number(stored.word.get(row.shifts[slot], row.widths[slot]));
      const span = wordField(stored.span, row.shifts[slot], row.widths[slot]);
      if (this.positions.length < this.header.exceptions) this.takePosition(code, span);
      else this.takeHighPart(code, span);
    }
    noteUnusedBits(out, stored, row, slots, LANE);
  }

  private takePosition(code: number, span: Span): void {
    const previous = this.positions.at(-1)?.slot;
    const slot = previous === undefined ? code : previous + 1 + code;
    this.positions.push({ slot, span });
    this.out.trace?.field(span, {
      ...this.patchNote(slot),
      name: 'position',
      label: `@${slot}`,
      meaning:
        previous === undefined
          ? `the first exception is in slot ${slot}`
          : `the next exception is in slot ${previous} + 1 + ${code} = ${slot}`,
    });
  }

  private takeHighPart(code: number, span: Span): void {
    const position = this.positions[this.patches.length];
    const high = code + 1;
    this.patches.push({ slot: position.slot, high, span: position.span });
    this.out.trace?.field(span, {
      ...this.patchNote(position.slot),
      name: 'high part',
      label: formatInt(high),
      meaning: `${formatInt(code)} + 1 = ${formatInt(high)}, since a high part is never 0`,
    });
  }

  private patchNote(slot: number): Pick<FieldNote, 'role' | 'value' | 'lane'> {
    return { role: 'patch', value: patchedIndex(this.out, slot, this.blockCount), lane: LANE };
  }
}
