import type { Field, Unit } from '../../src/core/decode/recorder';
import type { Window } from '../../src/core/decode/window';
import { BITS_HEIGHT, LABEL_CHARACTER, LABEL_HEIGHT, type Metrics, ROW_GAP } from './metrics';
import { type Caption, type PieceGroup, type Line, type Piece, type Row, piecesOf } from './row';
import { governs, shortText, valueAt } from './spot';

/** Widths in cells. */
const UNIT_GAP = 0.6;
const EMPTY_FIELD_WIDTH = 2;
const ELLIPSIS_WIDTH = 2;
export const TREE_INDENT = 0.8;

type LineDraft = Pick<Line, 'lane'> & { groups: PieceGroup[]; captions: Caption[] };

/** Lays a window's units into rows: codewords side by side, words and blocks each on rows of their own. */
export function layOut(window: Window, metrics: Metrics): Row[] {
  return new RowBuilder(window, metrics).build();
}

class RowBuilder {
  private readonly rows: Row[] = [];
  /** The row that each unit starts in. */
  private readonly unitRows: number[] = [];
  private flowing: LineDraft[] = [];
  private flowX = 0;

  constructor(
    private readonly window: Window,
    private readonly metrics: Metrics,
  ) {}

  build(): Row[] {
    for (const unit of this.window.units) {
      const lanes = lanesOf(unit);
      const isFlow = (unit.shape ?? 'flow') === 'flow' && unit.depth === undefined;
      if (!isFlow || !this.addToFlow(unit, lanes)) this.addBlock(unit, lanes);
    }
    this.endFlow();
    this.placeValues();
    return this.rows;
  }

  private addToFlow(unit: Unit, lanes: Map<string, Field[]>): boolean {
    const { capacity, cell } = this.metrics;
    const bitsWidth = Math.max(
      0,
      ...[...lanes.values()].map((fields) => fields.reduce((sum, field) => sum + this.widthOf(field), 0)),
    );
    if (bitsWidth > capacity || unit.fields.some((field) => field.bits.length < field.length)) return false;
    const caption = unit.caption ?? this.impliedCaption(unit);
    const width = Math.max(bitsWidth, (caption.length * LABEL_CHARACTER) / cell);
    if (width > capacity) return false;
    if (this.flowX + width > capacity) this.endFlow();
    this.unitRows.push(this.rows.length);
    if (lanes.size === 0) return true;

    const x = this.flowX;
    for (const [lane, fields] of lanes) {
      let line = this.flowing.find((draft) => draft.lane === lane);
      if (!line) this.flowing.push((line = { lane, groups: [], captions: [] }));
      const [group] = this.wrap(unit, fields, x, Infinity);
      line.groups.push(group);
    }
    const captionWidth = Math.max(
      this.flowing[0].groups.at(-1)?.width ?? 0,
      (caption.length * LABEL_CHARACTER) / cell,
    );
    if (caption) this.flowing[0].captions.push({ text: caption, x, width: Math.min(width, captionWidth) });
    this.flowX += width + UNIT_GAP;
    return true;
  }

  private endFlow(): void {
    if (this.flowing.length > 0) this.addRow(this.flowing);
    this.flowing = [];
    this.flowX = 0;
  }

  private addBlock(unit: Unit, lanes: Map<string, Field[]>): void {
    this.endFlow();
    this.unitRows.push(this.rows.length);
    const { capacity } = this.metrics;
    const indent = Math.min((unit.depth ?? 0) * TREE_INDENT, capacity / 2);
    const { name, caption } = unit;
    let heading =
      caption === undefined ? undefined : { name, caption: name.endsWith(caption) ? '' : caption };
    for (const [lane, fields] of lanes) {
      for (const group of this.wrap(unit, fields, indent, Math.floor(capacity - Math.max(indent, 2)))) {
        this.addRow([{ lane, groups: [group], captions: [] }], heading, unit.depth);
        heading = undefined;
      }
    }
    if (heading) this.addRow([], heading, unit.depth);
  }

  /**
   * Fills lines of `room` cells. A word breaks at the same bit every time; other fields move down whole if
   * they can.
   */
  private wrap(unit: Unit, fields: Field[], left: number, room: number): PieceGroup[] {
    const { window } = this;
    const lines: Piece[][] = [[]];
    let used = 0;
    let owner = fields.find(({ value }) => value !== undefined)?.value;
    let isAlternate = (owner ?? 0) % 2 === 1;
    for (const field of fields) {
      if (field.value !== undefined && field.value !== owner)
        [owner, isAlternate] = [field.value, !isAlternate];
      const isElided = field.bits.length < field.length;
      const shown = isElided ? field.bits.slice(0, room - ELLIPSIS_WIDTH) : field.bits;
      const fullWidth = isElided ? shown.length + ELLIPSIS_WIDTH : this.widthOf(field);
      const breaksAnywhere = unit.shape === 'word' && !isElided && shown.length > 0;
      let from = 0;
      let hasLabel = false;
      do {
        if (used > 0 && used + (breaksAnywhere ? 1 : fullWidth - from) > room) {
          lines.push([]);
          used = 0;
        }
        const bits = shown.slice(from, from + room - used);
        const width = bits.length === shown.length ? fullWidth : bits.length;
        const label: string = hasLabel ? '' : this.labelOf(field, width);
        lines[lines.length - 1].push({
          window,
          unit,
          field,
          from,
          bits,
          isElided,
          isAlternate,
          label,
          x: left + used,
          width,
        });
        hasLabel ||= label !== '';
        used += width;
        from += bits.length;
      } while (from < shown.length);
    }
    return lines.map((pieces, line) => ({
      x: left,
      width: pieces.reduce((sum, piece) => sum + piece.width, 0),
      opens: line === 0,
      closes: line === lines.length - 1,
      pieces,
    }));
  }

  private widthOf(field: Field): number {
    if (field.length > 0) return field.bits.length;
    return Math.max(
      EMPTY_FIELD_WIDTH,
      Math.ceil((this.fullLabelOf(field).length * LABEL_CHARACTER + 1) / this.metrics.cell),
    );
  }

  private fullLabelOf(field: Field): string {
    const value = field.label === undefined ? valueAt(this.window, field.value) : undefined;
    return field.label ?? (value ? shortText(value) : '');
  }

  /** A label is never clipped: one that does not fit gives way to a shorter form, or to none. */
  private labelOf(field: Field, width: number): string {
    const full = this.fullLabelOf(field);
    const room = Math.max(1, Math.floor((width * this.metrics.cell - 1) / LABEL_CHARACTER));
    const number =
      full.match(/[+−-]?\d[\d,]*/g)?.length === 1 ? (/[+−-]?\d[\d,]*/.exec(full)?.[0] ?? '') : '';
    const forms = [
      full,
      number,
      number.replace(/[+,]/g, ''),
      field.role === 'selector' ? String(field.tag ?? '') : '',
    ];
    return forms.find((form) => form !== '' && form.length <= room) ?? '';
  }

  /** A codeword whose fields all have labels of their own still needs to show its value. */
  private impliedCaption({ fields }: Unit): string {
    const index = fields.at(0)?.value;
    const isOneValue = fields.every((field) => field.value === index && field.label !== undefined);
    const value = isOneValue ? valueAt(this.window, index) : undefined;
    return value ? shortText(value) : '';
  }

  private addRow(drafts: LineDraft[], heading?: Row['heading'], depth?: number): void {
    let top = heading ? LABEL_HEIGHT + 3 : 0;
    const lines = drafts.map((draft) => {
      const hasLabels = draft.groups.some((group) => group.pieces.some((piece) => piece.label !== ''));
      const line = { ...draft, top, hasLabels };
      const textLines = (hasLabels ? 1 : 0) + (draft.captions.length > 0 ? 1 : 0);
      top += BITS_HEIGHT + Math.max(textLines * LABEL_HEIGHT, this.metrics.isStacked ? 8 : 3);
      return line;
    });
    this.rows.push({
      key: `${this.window.start}:${this.rows.length}`,
      heading,
      depth,
      lines,
      values: [],
      height: top + (lines.length > 1 ? 2 : 1) * ROW_GAP,
    });
  }

  /** A value is listed beside its last bits; one without bits, beside the narrowest field that governs it. */
  private placeValues(): void {
    const owning = new Map<number, Row>();
    const governing: { field: Field; row: Row }[] = [];
    for (const row of this.rows) {
      for (const { field } of piecesOf(row)) {
        if (field.value !== undefined && (field.role !== 'patch' || !owning.has(field.value)))
          owning.set(field.value, row);
        if (field.governs) governing.push({ field, row });
      }
    }
    governing.sort((left, right) => (left.field.governs?.count ?? 0) - (right.field.governs?.count ?? 0));
    if (this.rows.length === 0 && this.window.values.length > 0) this.addRow([]);
    for (const value of this.window.values) {
      const unitRow = this.rows[Math.min(this.unitRows[value.unit], this.rows.length - 1)];
      const row =
        owning.get(value.index) ?? governing.find(({ field }) => governs(field, value.index))?.row ?? unitRow;
      row.values.push(value);
    }
  }
}

function lanesOf(unit: Unit): Map<string, Field[]> {
  const lanes = new Map<string, Field[]>();
  for (const field of unit.fields) {
    const lane = lanes.get(field.lane ?? '') ?? [];
    lanes.set(field.lane ?? '', lane);
    lane.push(field);
  }
  if (unit.shape === 'word') {
    for (const fields of lanes.values())
      fields.sort((left, right) => (left.spans[0]?.start ?? 0) - (right.spans[0]?.start ?? 0));
  }
  return lanes;
}
