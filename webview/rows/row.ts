import type { ExplainedValue } from '../../src/core/decode/recorder';
import type { Placed } from './spot';

/** The bits of a field that are drawn on one line. Positions and widths are in cells, each as wide as a bit. */
export interface Piece extends Placed {
  /** The first of the field's bits that is shown here. */
  readonly from: number;
  readonly bits: string;
  /** More bits follow that are not drawn. */
  readonly isElided: boolean;
  /** Every other value is shaded differently. */
  readonly isAlternate: boolean;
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
  readonly groups: readonly PieceGroup[];
  readonly captions: readonly Caption[];
  /** In pixels from the top of the row. */
  readonly top: number;
  readonly hasLabels: boolean;
}

export interface Row {
  readonly key: string;
  readonly heading?: { readonly name: string; readonly caption: string };
  /** The depth of a tree node. */
  readonly depth?: number;
  readonly lines: readonly Line[];
  /** The values whose bits end in this row. */
  readonly values: ExplainedValue[];
  readonly height: number;
}

export function piecesOf(row: Row): Piece[] {
  return row.lines.flatMap((line) => line.groups.flatMap((group) => group.pieces));
}
