import type { ExplainedValue, Field, Unit } from '../../src/core/decode/recorder';
import type { Window } from '../../src/core/decode/window';
import type { Placed, Spot } from './spot';

/** The bits of a field that are drawn on one line. Positions and widths are in cells, each as wide as a bit. */
export interface Piece extends Placed {
  /** The first of the field's bits that is shown here. */
  readonly from: number;
  readonly bits: string;
  /** More bits follow that are not drawn. */
  readonly isElided: boolean;
  /** Every other value is shaded differently. */
  readonly isAlternate: boolean;
  /** In a table, words stand for the whole field, and no bits are drawn. */
  readonly isText?: boolean;
  readonly label: string;
  readonly x: number;
  readonly width: number;
}

/** The pieces of one unit on one line, between the marks of its boundaries. */
export interface PieceGroup {
  readonly x: number;
  readonly width: number;
  readonly opens: boolean;
  readonly closes: boolean;
  readonly pieces: readonly Piece[];
}

export interface Caption {
  readonly text: string;
  readonly x: number;
  readonly width: number;
}

/** One lane of a row. */
export interface Line {
  readonly lane: string;
  /** Says so where the line's bits are not top first. */
  readonly direction?: string;
  readonly groups: readonly PieceGroup[];
  readonly captions: readonly Caption[];
  /** In pixels from the top of the row. */
  readonly top: number;
  /** In pixels, with the labels and captions. */
  readonly height: number;
  readonly hasLabels: boolean;
}

/** A value beside its row. `tag` is its index, where the order of the values does not tell it. */
export interface ListedValue {
  readonly value: ExplainedValue;
  readonly tag: string;
}

/** A line of a table of bookkeeping. */
export type TableLine =
  | {
      readonly kind: 'title';
      readonly key: string;
      readonly name: string;
      readonly caption: string;
      readonly isOpen: boolean;
      /** The pixels that the name and the caption may take. */
      readonly width: number;
    }
  | {
      readonly kind: 'columns' | 'entry';
      readonly cells: readonly { readonly text: string; readonly width: number }[];
      /** Whether the entry's bits are drawn below it. */
      readonly isOpen?: boolean;
    };

export interface Row {
  readonly key: string;
  /** It starts `x` cells from the left: above the bits, or with `isBeside` after them. */
  readonly heading?: {
    readonly name: string;
    readonly caption: string;
    readonly x: number;
    readonly isBeside: boolean;
  };
  /** The cells by which a tree node is indented. */
  readonly indent?: number;
  readonly table?: TableLine;
  readonly lines: readonly Line[];
  /** The values whose bits end in this row. */
  readonly values: ExplainedValue[];
  /** Those of them that there is room for, line by line. */
  readonly listed?: readonly (readonly ListedValue[])[];
  readonly height: number;
  /** Bars run on from window to window, so the next row may go on beside this one. */
  readonly isUnfinished?: boolean;
}

export interface PlacedRow {
  readonly row: Row;
  readonly window: Window;
  /** In pixels from the top of the first loaded window. */
  readonly top: number;
}

export function piecesIn(line: Line): Piece[] {
  return line.groups.flatMap((group) => group.pieces);
}

export function piecesOf(row: Row): Piece[] {
  return row.lines.flatMap(piecesIn);
}

/** A line of pieces that have neither labels nor boundaries. */
export function plainLine(pieces: readonly Piece[], height: number): Line {
  const x = pieces.at(0)?.x ?? 0;
  const width = pieces.reduce((sum, piece) => sum + piece.width, 0);
  const groups = [{ x, width, opens: false, closes: false, pieces }];
  return { lane: '', groups, captions: [], top: 0, height, hasLabels: false };
}

export function holds(piece: Piece, { field, bit }: Spot): boolean {
  if (piece.field !== field || bit < piece.from) return false;
  return piece.isText === true || piece.isElided || bit < piece.from + Math.max(1, piece.bits.length);
}

/** The row that draws a bit. For one that is folded away, it is the first of its unit or window. */
export function rowOfSpot(rows: readonly PlacedRow[], spot: Spot): PlacedRow | undefined {
  const near = rows.filter(({ window }) => window === spot.window);
  return (
    near.findLast(({ row }) => piecesOf(row).some((piece) => holds(piece, spot))) ??
    near.find(({ row }) => piecesOf(row).some(({ unit }) => unit === spot.unit)) ??
    near.at(0)
  );
}

/** A unit's fields by lane, in the order that they are drawn. */
export function lanesOf(unit: Unit, fields = unit.fields): Map<string, Field[]> {
  const lanes = new Map<string, Field[]>();
  for (const field of fields) {
    const lane = lanes.get(field.lane ?? '') ?? [];
    lanes.set(field.lane ?? '', lane);
    lane.push(field);
  }
  if (unit.shape === 'word') {
    for (const lane of lanes.values())
      lane.sort((left, right) => (left.spans[0]?.start ?? 0) - (right.spans[0]?.start ?? 0));
  }
  return lanes;
}

/** For each field of a lane, whether it takes the second shade. Neighbours of different values differ. */
export function shadesOf(fields: readonly Field[]): boolean[] {
  let owner = fields.find(({ value }) => value !== undefined)?.value;
  let isAlternate = (owner ?? 0) % 2 === 1;
  return fields.map(({ value }) => {
    if (value !== undefined && value !== owner) [owner, isAlternate] = [value, !isAlternate];
    return isAlternate;
  });
}
