import type { Field, Unit } from '../../src/core/decode/recorder';
import type { Window } from '../../src/core/decode/window';
import { fittingLabel, fullLabelOf, headingOf, impliedCaption } from './labels';
import { BITS_HEIGHT, LABEL_CHARACTER, LABEL_HEIGHT, type Metrics, ROW_GAP, UNIT_GAP } from './metrics';
import { type Caption, type Line, type Piece, type PieceGroup, type Row, lanesOf, shadesOf } from './row';
import { TableRows } from './table-rows';
import { type Folds, type Table, isOfValues, isOpen, tablesOf } from './tables';
import { directionOf } from './text';
import { listValues, placeValues } from './values';

/** Widths in cells. */
const EMPTY_FIELD_WIDTH = 2;
const ELLIPSIS_WIDTH = 2;
const TREE_INDENT = 0.8;
/** The pixels that a tree node's heading needs to stand beside its bits. */
const HEADING_ROOM = 280;

type LineDraft = Pick<Line, 'lane'> & { groups: PieceGroup[]; captions: Caption[] };

/** Lays a window's units into rows of digits: codewords and words side by side, and blocks on rows of their own. */
export function layOut(window: Window, metrics: Metrics, folds: Folds): Row[] {
  return new RowBuilder(window, metrics, folds).build();
}

class RowBuilder {
  private readonly rows: Row[] = [];
  /** The row that each unit starts in. */
  private readonly unitRows: number[] = [];
  private flowing: LineDraft[] = [];
  private flowShape: Unit['shape'];
  private flowX = 0;
  private hasColumnTitles = false;

  constructor(
    private readonly window: Window,
    private readonly metrics: Metrics,
    private readonly folds: Folds,
  ) {}

  build(): Row[] {
    const { window, metrics, folds, rows } = this;
    const tables = tablesOf(window, folds);
    const tableOf = new Map(tables.flatMap((table) => table.units.map((unit) => [unit, table] as const)));
    const open = new Set(tables.filter((table) => isOpen(table, window, folds)));
    const tableRows = new TableRows(window, metrics, [...open]);
    for (const unit of window.units) {
      const table = tableOf.get(unit);
      if (!table && this.addToFlow(unit)) continue;
      this.endFlow();
      if (table?.units[0] === unit) this.addTable(table, open.has(table), tableRows);
      this.unitRows.push(rows.length);
      if (table) this.addBlock(unit, lanesOf(unit, unit.fields.filter(isOfValues)));
      else this.addBlock(unit, lanesOf(unit), unit.caption !== undefined);
      // Values are not listed beside a table.
      if (rows.at(-1)?.table && window.values.some((value) => window.units[value.unit] === unit))
        this.addRow([]);
    }
    this.endFlow();
    if (rows.length === 0 && window.values.length > 0) this.addRow([]);
    placeValues(window, rows, this.unitRows);
    return listValues(rows, window.start, metrics);
  }

  private addTable(table: Table, isOpen: boolean, tableRows: TableRows): void {
    this.push(tableRows.title(table, isOpen));
    if (!isOpen) return;
    if (!this.hasColumnTitles || !this.folds.isHeader) this.push(tableRows.columns());
    this.hasColumnTitles = true;
    for (const entry of table.entries) {
      const showsBits = this.folds.chosen.get(entry.key) === true;
      this.push(tableRows.entry(entry, showsBits, entry === table.entries.at(-1)));
      if (showsBits) this.addBlock(entry.unit, new Map([['', entry.fields]]));
    }
  }

  private addToFlow(unit: Unit): boolean {
    const { capacity, cell, scale } = this.metrics;
    const { shape = 'flow', fields } = unit;
    const lanes = lanesOf(unit);
    const flows = shape === 'flow' || (shape === 'word' && unit.caption === undefined && lanes.size === 1);
    if (!flows || unit.depth !== undefined || fields.some((field) => field.bits.length < field.length))
      return false;
    const implied = shape === 'flow' && unit.caption === undefined ? impliedCaption(this.window, unit) : '';
    const caption = unit.caption ?? implied;
    const captionWidth = (caption.length * LABEL_CHARACTER) / cell;
    const laneWidths = [...lanes.values()].map((lane) =>
      lane.reduce((sum, own) => sum + this.widthOf(own), 0),
    );
    const width = Math.max(captionWidth, ...laneWidths);
    if (width > capacity) return false;
    if (this.flowX + width > capacity || shape !== this.flowShape) this.endFlow();
    this.flowShape = shape;
    this.unitRows.push(this.rows.length);
    if (lanes.size === 0) return true;

    // The caption is what the labels come to, so they give way to it.
    const labelsAll = 'labelsEveryField' in scale && scale.labelsEveryField;
    const value = unit.isCaptionValue ? caption : implied;
    const isLabelled = ({ label }: Field): boolean =>
      value === '' || (labelsAll && label !== value.replace('+', ''));
    const x = this.flowX;
    for (const [lane, own] of lanes) {
      let line = this.flowing.find((draft) => draft.lane === lane);
      if (!line) this.flowing.push((line = { lane, groups: [], captions: [] }));
      line.groups.push(...this.wrap(unit, own, x, Infinity, isLabelled));
    }
    const [first] = this.flowing;
    const under = Math.min(width, Math.max(first.groups.at(-1)?.width ?? 0, captionWidth));
    if (caption) first.captions.push({ text: caption, x, width: under });
    this.flowX += width + UNIT_GAP;
    return true;
  }

  private endFlow(): void {
    if (this.flowing.length > 0) this.addRow(this.flowing);
    this.flowing = [];
    this.flowX = 0;
  }

  private addBlock(unit: Unit, lanes: Map<string, Field[]>, isHeaded = false): void {
    const { capacity, rowBits, cell } = this.metrics;
    const { depth } = unit;
    const indent = Math.min((depth ?? 0) * TREE_INDENT, rowBits / 2);
    let heading: Row['heading'] = isHeaded ? { ...headingOf(unit), x: indent, isBeside: false } : undefined;
    for (const [lane, fields] of lanes) {
      for (const group of this.wrap(unit, fields, indent, Math.floor(rowBits - indent))) {
        const x = group.x + group.width + 1.5;
        if (heading && depth !== undefined && (capacity - x) * cell >= HEADING_ROOM)
          heading = { ...heading, x, isBeside: true };
        this.addRow([{ lane, groups: [group], captions: [] }], heading, indent);
        heading = undefined;
      }
    }
    if (heading) this.addRow([], heading, indent);
  }

  /**
   * Fills lines of `room` cells. A word breaks at the same bit every time; other fields move down whole if
   * they can.
   */
  private wrap(
    unit: Unit,
    fields: Field[],
    left: number,
    room: number,
    isLabelled: (field: Field) => boolean = () => true,
  ): PieceGroup[] {
    const { window } = this;
    const lines: Piece[][] = [[]];
    const shades = shadesOf(fields);
    let used = 0;
    for (const [at, field] of fields.entries()) {
      const isElided = field.bits.length < field.length;
      const shown = isElided ? field.bits.slice(0, room - ELLIPSIS_WIDTH) : field.bits;
      const fullWidth = isElided
        ? shown.length + ELLIPSIS_WIDTH
        : Math.min(this.widthOf(field), shown ? Infinity : room);
      const breaksAnywhere = unit.shape === 'word' && !isElided && shown.length > 0;
      let from = 0;
      let wantsLabel = isLabelled(field);
      do {
        if (used > 0 && used + (breaksAnywhere ? 1 : fullWidth - from) > room) {
          lines.push([]);
          used = 0;
        }
        const bits = shown.slice(from, from + room - used);
        const width = bits.length === shown.length ? fullWidth : bits.length;
        const label: string = wantsLabel ? fittingLabel(window, field, width * this.metrics.cell) : '';
        const isAlternate = shades[at];
        const x = left + used;
        lines[lines.length - 1].push({
          window,
          unit,
          field,
          from,
          bits,
          isElided,
          isAlternate,
          label,
          x,
          width,
        });
        wantsLabel &&= label === '';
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
    const pixels = fullLabelOf(this.window, field).length * LABEL_CHARACTER + 1;
    return Math.max(EMPTY_FIELD_WIDTH, Math.ceil(pixels / this.metrics.cell));
  }

  private addRow(drafts: LineDraft[], heading?: Row['heading'], indent?: number): void {
    let top = heading && !heading.isBeside ? LABEL_HEIGHT + 5 : 0;
    const lines = drafts.map((draft): Line => {
      const pieces = draft.groups.flatMap((group) => group.pieces);
      const hasLabels = pieces.some((piece) => piece.label !== '');
      const direction = directionOf(pieces);
      const height = BITS_HEIGHT + ((hasLabels ? 1 : 0) + (draft.captions.length > 0 ? 1 : 0)) * LABEL_HEIGHT;
      const line = { ...draft, direction, top, height, hasLabels };
      const hasTallGutter = this.metrics.isStacked || (direction && draft.lane);
      top += Math.max(height, BITS_HEIGHT + (hasTallGutter ? 8 : 3));
      return line;
    });
    this.push({ heading, indent, lines, height: top + (lines.length > 1 ? 2 : 1) * ROW_GAP });
  }

  private push(row: Omit<Row, 'key' | 'values'>): void {
    this.rows.push({ ...row, key: `${this.window.start}:${this.rows.length}`, values: [] });
  }
}
