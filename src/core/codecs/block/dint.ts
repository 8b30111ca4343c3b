import type { CursorInput } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import { MAX_UINT32 } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { type Batch, TunedCursor } from '../shared/tuned-cursor';
import {
  CODEWORD_TABLE,
  DINT_OPTIONS,
  type DintOptions,
  FIRST_ENTRY,
  FIRST_RUN,
  LITERAL_BYTES,
  RUN_LENGTHS,
  capacityOf,
} from './dint-codewords';
import { Dictionary } from './dint-dictionary';
import { writeDint } from './dint-writer';

/** A 16-bit codeword and a 32-bit literal. */
const MAX_CODEWORD_BYTES = 6;

/**
 *     [ dictionary ]  [ 7 ] [ 8 ] [ 7 ] [ 0 ] [ 824 ] [ 6 ] …
 *                     │                 │             └ a run of 16 zeros
 *                     └ entry 0         └ a literal follows
 *
 * Entries are numbered in order of first use. That use covers the bits of an entry, and later ones echo them.
 */
class DintCursor extends TunedCursor {
  private dictionary: Dictionary | undefined = undefined;
  private entriesUsed = 0;
  private codewords = 0;

  constructor(
    input: CursorInput,
    private readonly options: DintOptions,
  ) {
    super(input);
  }

  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    if (!this.dictionary) {
      this.dictionary = new Dictionary(this.reader, capacityOf(this.options), out);
      return;
    }
    out.trace?.unit(`Codeword ${formatInt(this.codewords)}`, { shape: 'block' });
    this.codewords++;
    this.reader.require(this.options.codeword, 'a codeword');
    const codeword = this.reader.word(this.options.codeword / 8, this.options.endian);
    if (codeword < FIRST_RUN) this.readLiteral(out, codeword);
    else if (codeword < FIRST_ENTRY) this.readRun(out, codeword);
    else this.readEntry(out, codeword, this.dictionary);
  }

  protected override fill(batch: Batch): void {
    if (!this.dictionary) return;
    const { offsets, values, size } = this.dictionary;
    const { view, data, stop } = batch;
    const bytes = this.options.codeword >>> 3;
    const isLittle = this.options.endian === 'little';
    const lastStart = batch.end - MAX_CODEWORD_BYTES;
    let at = batch.position >>> 3;
    let filled = batch.filled;
    for (; at <= lastStart && filled < stop; at += bytes, this.codewords++) {
      const codeword = bytes === 1 ? view.getUint8(at) : view.getUint16(at, isLittle);
      const entry = codeword - FIRST_ENTRY;
      if (entry >= 0) {
        if (entry >= size || filled + offsets[entry + 1] - offsets[entry] > stop) break;
        for (let from = offsets[entry], end = offsets[entry + 1]; from < end; from++)
          data[filled++] = values[from];
        if (entry === this.entriesUsed) this.entriesUsed++;
      } else if (codeword >= FIRST_RUN) {
        const next = filled + RUN_LENGTHS[codeword - FIRST_RUN];
        if (next > stop) break;
        data.fill(0, filled, next);
        filled = next;
      } else {
        data[filled++] =
          codeword === 0 ? view.getUint16(at + bytes, isLittle) : view.getUint32(at + bytes, isLittle);
        at += LITERAL_BYTES[codeword];
      }
    }
    batch.position = at * 8;
    batch.filled = filled;
  }

  private readLiteral(out: Sink, codeword: number): void {
    const bytes = LITERAL_BYTES[codeword];
    this.explainCodeword(out, codeword, 1, 'literal');
    this.reader.require(bytes * 8, 'a literal');
    const value = this.reader.word(bytes, this.options.endian);
    out.trace?.field(this.reader.last, {
      role: 'payload',
      name: 'literal',
      meaning: formatInt(value),
      value: out.index,
    });
    this.emit(out, value);
  }

  private readRun(out: Sink, codeword: number): void {
    const length = RUN_LENGTHS[codeword - FIRST_RUN];
    this.explainCodeword(out, codeword, length, `run ${length}`);
    for (let left = this.clip(out, length); left > 0; left--) this.emit(out, 0);
  }

  private readEntry(out: Sink, codeword: number, dictionary: Dictionary): void {
    const { offsets, values, size } = dictionary;
    const entry = codeword - FIRST_ENTRY;
    const length = entry < size ? offsets[entry + 1] - offsets[entry] : 0;
    this.explainCodeword(out, codeword, length, `#${formatInt(entry)}`);
    if (entry >= size) {
      throw new Damage({
        kind: 'unused-selector',
        message: 'A codeword names an entry that the dictionary does not have.',
        expected: `0 to ${formatInt(FIRST_ENTRY + size - 1)}`,
        found: formatInt(codeword),
        span: this.reader.last,
      });
    }
    const isFirstUse = entry === this.entriesUsed;
    if (isFirstUse) this.entriesUsed++;
    if (out.trace) dictionary.explain(out.trace, this.reader, entry, out.index, !isFirstUse);
    const count = this.clip(out, length);
    for (let slot = 0; slot < count; slot++) this.emit(out, values[offsets[entry] + slot]);
  }

  private explainCodeword(out: Sink, codeword: number, length: number, label: string): void {
    const row = Math.min(codeword, FIRST_ENTRY);
    out.trace?.field(this.reader.last, {
      role: 'selector',
      name: 'codeword',
      label,
      meaning:
        row < FIRST_ENTRY
          ? CODEWORD_TABLE.rows[row][1]
          : `${formatInt(codeword)} − ${FIRST_ENTRY}: dictionary entry ${formatInt(codeword - FIRST_ENTRY)}`,
      tag: row,
      choice: { table: CODEWORD_TABLE, row },
      governs: { first: out.index, count: Math.min(length, this.left) },
    });
  }

  /** How many of the `length` values of the latest codeword the list has room for. */
  private clip(out: Sink, length: number): number {
    if (length <= this.left) return length;
    out.report({
      kind: 'count',
      message: 'The last codeword stands for more values than the count leaves.',
      expected: plural(this.left, 'value'),
      found: plural(length, 'value'),
      span: this.reader.last,
    });
    return this.left;
  }
}

export const dint = defineCodec({
  id: 'dint',
  title: 'DINT',
  family: 'block',
  summary: 'Fixed-width codewords for the frequent patterns of a list, after a dictionary trained on it.',
  options: DINT_OPTIONS,
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
  countSource: () => 'implied',
  encode: (values, out, options) => writeDint(out, values.numbers(), options),
  open: (input, options) => new DintCursor(input, options),
});
