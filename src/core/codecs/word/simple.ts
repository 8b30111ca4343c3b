import { type BitOrder, type ByteOrder, type Span, wordField } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import { Cursor, type CursorInput } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import { notePadding } from '../../decode/padding';
import type { Sink } from '../../decode/sink';
import type { Table } from '../../decode/trace';
import { powerOfTwo } from '../../integers';
import { formatBinary, formatInt, plural } from '../../wording';
import { ENDIAN, choice } from '../options';

const SELECTOR_BITS = 4;
const DATA_BITS = 28;

export const SIMPLE_OPTIONS = {
  endian: ENDIAN,
  selector: choice(['high', 'low'], 'The end of the word that holds the selector.'),
  order: choice<BitOrder>(['msb', 'lsb'], 'The end of the data bits that holds the first value.'),
};

export interface SimpleDialect {
  readonly endian: ByteOrder;
  readonly selector: 'high' | 'low';
  readonly order: BitOrder;
}

/** The slots of one selector, first to last, as [count, width] runs. */
export type SlotRuns = readonly (readonly [count: number, width: number])[];

interface Row {
  readonly widths: readonly number[];
  readonly label: string;
  readonly meaning: string;
}

/** A code of 32-bit words, each a 4-bit selector and 28 bits that it divides into slots. */
export interface SimpleScheme {
  readonly rows: readonly Row[];
  readonly table: Table;
}

export function simpleScheme(title: string, selectors: readonly SlotRuns[]): SimpleScheme {
  const rows = selectors.map((runs) => ({
    widths: runs.flatMap(([count, width]) => Array<number>(count).fill(width)),
    label: runs.map(([count, width]) => `${count}×${width}`).join(' '),
    meaning: runs
      .map(([count, width]) => `${plural(count, 'value')} of ${plural(width, 'bit')}`)
      .join(', then '),
  }));
  const cells = rows.map(({ widths, label }, selector) => {
    const spare = DATA_BITS - widths.reduce((sum, width) => sum + width);
    return [formatBinary(selector, SELECTOR_BITS), label, String(spare)];
  });
  return { rows, table: { title, columns: ['selector', 'values × bits', 'spare'], rows: cells } };
}

/** How far up the word lie `width` data bits that come after `used` others. */
function shiftOf(used: number, width: number, dialect: SimpleDialect): number {
  const inData = dialect.order === 'msb' ? DATA_BITS - used - width : used;
  return dialect.selector === 'high' ? inData : inData + SELECTOR_BITS;
}

function selectorShift(dialect: SimpleDialect): number {
  return dialect.selector === 'high' ? DATA_BITS : 0;
}

/** Gives each word the lowest selector whose slots fit the coming values. */
export function writeSimple(
  out: BitWriter,
  values: Float64Array,
  scheme: SimpleScheme,
  dialect: SimpleDialect,
): void {
  for (let next = 0; next < values.length;) {
    const selector = scheme.rows.findIndex(({ widths }) => fits(values, next, widths));
    let word = selector << selectorShift(dialect);
    let used = 0;
    for (const width of scheme.rows[selector].widths) {
      if (next === values.length) break;
      word |= values[next++] << shiftOf(used, width, dialect);
      used += width;
    }
    out.word(word >>> 0, 4, dialect.endian);
  }
}

function fits(values: Float64Array, first: number, widths: readonly number[]): boolean {
  const slots = Math.min(widths.length, values.length - first);
  for (let slot = 0; slot < slots; slot++) {
    if (values[first + slot] >= powerOfTwo(widths[slot])) return false;
  }
  return true;
}

export class SimpleCursor extends Cursor {
  private readonly start: number;

  constructor(
    input: CursorInput,
    private readonly scheme: SimpleScheme,
    private readonly dialect: SimpleDialect,
  ) {
    super(input);
    this.start = input.reader.position;
  }

  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    const { reader, dialect } = this;
    const { trace } = out;
    trace?.unit(`Word ${formatInt((reader.position - this.start) / 32)}`, { shape: 'word' });
    const word = reader.word(4, dialect.endian);
    const span = reader.last;
    const { widths } = this.readSelector(word, span, out);

    const slots = Math.min(widths.length, this.left);
    let used = 0;
    for (let slot = 0; slot < slots; slot++) {
      const width = widths[slot];
      const shift = shiftOf(used, width, dialect);
      const value = (word >>> shift) & ((1 << width) - 1);
      const name = `slot ${slot} of ${widths.length}`;
      trace?.field(wordField(span, shift, width), {
        role: 'payload',
        name,
        meaning: formatInt(value),
        value: out.index,
      });
      this.emit(out, value);
      used += width;
    }

    const rest = DATA_BITS - used;
    const restShift = shiftOf(used, rest, dialect);
    const isZero = ((word >>> restShift) & ((1 << rest) - 1)) === 0;
    notePadding(out, wordField(span, restShift, rest), isZero, {
      name: slots < widths.length ? 'unused slots' : 'spare bits',
    });
    if (this.count === undefined && reader.remaining <= this.slack) warnOfSpareSlots(out, slots, span);
  }

  private readSelector(word: number, wordSpan: Span, out: Sink): Row {
    const { rows, table } = this.scheme;
    const shift = selectorShift(this.dialect);
    const selector = (word >>> shift) & 0xf;
    const span = wordField(wordSpan, shift, SELECTOR_BITS);
    const row = rows.at(selector);
    if (!row) {
      out.trace?.field(span, {
        role: 'selector',
        name: 'selector',
        label: '?',
        meaning: `${selector} is not in the table`,
        tag: selector,
      });
      const data = wordField(wordSpan, shift === 0 ? SELECTOR_BITS : 0, DATA_BITS);
      out.trace?.field(data, {
        role: 'unread',
        name: 'data',
        label: 'unread',
        meaning: 'no selector divides these bits',
      });
      const message = 'A word has a selector that the code never uses. The byte order may be the other one.';
      throw new Damage({
        kind: 'unused-selector',
        message,
        expected: `0 to ${rows.length - 1}`,
        found: String(selector),
        span,
      });
    }
    out.trace?.field(span, {
      role: 'selector',
      name: 'selector',
      label: row.label,
      meaning: row.meaning,
      tag: selector,
      choice: { table, row: selector },
      governs: { first: out.index, count: Math.min(row.widths.length, this.left) },
    });
    return row;
  }
}

/** Without a count, nothing tells the empty slots of a last word from zeros. Call it after that word. */
export function warnOfSpareSlots(out: Sink, slots: number, word: Span): void {
  let zeros = 0;
  while (zeros < slots - 1 && out.values.get(out.values.length - 1 - zeros) === 0) zeros++;
  if (zeros === 0) return;
  out.report({
    kind: 'spare-slots',
    severity: 'warning',
    message: 'The last word ends in zero slots, which count as values because no count was given.',
    expected: 'a count',
    found: `${plural(zeros, 'slot')} that may be spare`,
    span: word,
  });
}
