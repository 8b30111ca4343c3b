import type { Window } from '../../src/core/decode/window';
import { headingOf } from './labels';
import { LEFT_MARGIN, type Metrics, TEXT_CHARACTER } from './metrics';
import { type Piece, type Row, plainLine } from './row';
import type { Entry, Table } from './tables';
import { gutterOf } from './text';

const LINE_HEIGHT = 19;
const COLUMNS = ['offset', 'field', 'value', 'bytes', 'meaning'];
/** In characters. The meaning takes what is left. */
const COLUMN_LIMITS = [16, 34, 28, 24, Infinity];
const COLUMN_GAP = 2;
const SHOWN_BYTES = 8;
/** The room of the mark that shows whether a table is folded, by which its entries are indented too. */
const FOLD_MARK_WIDTH = 16;
const LEFT = LEFT_MARGIN + FOLD_MARK_WIDTH;

type Draft = Omit<Row, 'key' | 'values'>;

/** The rows of a window's tables, which share the widths of their columns. */
export class TableRows {
  private readonly texts = new Map<Entry, string[]>();
  private readonly widths: number[];
  private readonly room: number;

  constructor(
    private readonly window: Window,
    private readonly metrics: Metrics,
    openTables: readonly Table[],
  ) {
    this.room = Math.max(0, metrics.width - LEFT - 8);
    for (const entry of openTables.flatMap(({ entries }) => entries)) {
      const pieces = entry.fields.map((field) => ({ window, field, from: 0, bits: field.bits }));
      const { offset, hex } = gutterOf(pieces, { ...metrics, hexBytes: SHOWN_BYTES });
      this.texts.set(entry, [offset, entry.name, entry.value, hex, entry.meaning]);
    }
    let left = this.room;
    this.widths = COLUMNS.map((title, at) => {
      const longest = [...this.texts.values()].reduce((most, row) => Math.max(most, row[at].length), 0);
      const characters = Math.min(COLUMN_LIMITS[at], Math.max(title.length, longest)) + COLUMN_GAP;
      const width = Math.min(left, Math.ceil(characters * TEXT_CHARACTER));
      left -= width;
      return width;
    });
  }

  /** A folded table has its entries on this line too, as many as fit. */
  title({ key, units, entries }: Table, isOpen: boolean): Draft {
    const { name, caption } = headingOf(units[0]);
    const withValues = entries.filter(({ value }) => value !== '');
    const summary = isOpen ? [] : withValues.length > 0 ? withValues : entries.slice(0, 1);
    const labels = summary.map((entry) => `${entry.name} ${entry.value}`.trim());
    const forSummary = labels.reduce((sum, label) => sum + pixelsOf(label), 0);
    const forTitle = pixelsOf(`${name} ${caption}`.trim());
    const width = Math.min(forTitle, Math.max(this.room - forSummary, this.room / 2));
    const pieces: Piece[] = [];
    let used = width;
    for (const [at, label] of labels.entries()) {
      const pixels = Math.min(pixelsOf(label), at === 0 ? this.room - used : Infinity);
      if (used + pixels > this.room) break;
      pieces.push(this.piece(summary[at], label, used, pixels));
      used += pixels;
    }
    return {
      table: { kind: 'title', key, name, caption, isOpen, width },
      lines: pieces.length === 0 ? [] : [plainLine(pieces, LINE_HEIGHT)],
      height: LINE_HEIGHT + (isOpen ? 0 : 5),
    };
  }

  columns(): Draft {
    return { table: { kind: 'columns', cells: this.cells(COLUMNS) }, lines: [], height: LINE_HEIGHT + 2 };
  }

  entry(entry: Entry, isOpen: boolean, isLast: boolean): Draft {
    const width = this.widths.reduce((sum, column) => sum + column);
    return {
      table: { kind: 'entry', cells: this.cells(this.texts.get(entry) ?? []), isOpen },
      lines: [plainLine([this.piece(entry, '', 0, width)], LINE_HEIGHT)],
      height: LINE_HEIGHT + (isOpen ? 4 : isLast ? 8 : 0),
    };
  }

  private cells(texts: readonly string[]): { text: string; width: number }[] {
    return texts.map((text, at) => ({ text, width: this.widths[at] }));
  }

  private piece({ unit, field }: Entry, label: string, left: number, pixels: number): Piece {
    const { cell, bitsLeft } = this.metrics;
    const place = { x: (LEFT + left - bitsLeft) / cell, width: pixels / cell };
    const noBits = { from: 0, bits: '', isElided: false, isAlternate: false, isText: true };
    return { window: this.window, unit, field, label, ...place, ...noBits };
  }
}

function pixelsOf(text: string): number {
  return Math.ceil((text.length + COLUMN_GAP) * TEXT_CHARACTER);
}
