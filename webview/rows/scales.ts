/** Fields as coloured bars. A bit is as wide as gives the average value `valueWidth` pixels, up to `maxCell`. */
export interface BarScale {
  readonly title: string;
  readonly valueWidth: number;
  readonly maxCell: number;
  readonly rowHeight: number;
}

/** Fields as digits. A row holds as many bits as fit at `minCell` pixels each, and they widen to fill it. */
export interface DigitScale {
  readonly title: string;
  readonly minCell: number;
  readonly maxCell: number;
  /** Whether each field of a codeword is labelled, or only the codeword. */
  readonly labelsEveryField: boolean;
}

export type Scale = BarScale | DigitScale;

export const DIGITS: DigitScale = { title: 'Digits', minCell: 8, maxCell: 14, labelsEveryField: false };

/** From the farthest to the nearest. */
export const SCALES: readonly Scale[] = [
  { title: 'Fine bars', valueWidth: 15, maxCell: 8, rowHeight: 12 },
  { title: 'Bars', valueWidth: 36, maxCell: 12, rowHeight: 18 },
  DIGITS,
  { title: 'Large digits', minCell: 13, maxCell: 18, labelsEveryField: true },
];
