/**
 * What each sign adds to the log-odds of a reading: first against its rivals, then against a layout that we do not
 * know. `signs.ts` measures the signs. `scripts/calibrate-detection.ts` fits the weights and rewrites them here.
 */
export const WEIGHTS = {
  /** Holds for every reading. */
  anyLayout: [0, 0.98],
  rarity: [-1.29, -1.55],
  /** A library writes the layout. */
  library: [0, 0],
  /** The bytes that were judged. */
  size: [4.19, -0.51],
  /** Nearly any bytes decode under the layout. */
  lenient: [-1.13, -1.21],

  /** The layout and its values describe the head more briefly than an unknown layout does. */
  saving: [1.22, 0.72],
  /** The saving of a layout under which nearly any bytes decode. */
  lenientSaving: [-0.58, -0.06],
  /** They describe it less briefly: in bits, and as a share. */
  loss: [-0.25, -0.44],
  lostShare: [-1.48, -1.49],

  /** A rival describes the bytes more briefly. */
  behind: [-0.48, -0.31],
  /** The same, where a count or sizes bear out both. */
  behindDespiteProof: [-0.68, 0],

  /** A stored count is met at the last byte. */
  countConfirmed: [7.55, 1.4],
  /** That count is a varint, which is too easily right by chance. */
  countByChance: [-2.85, 0],
  /** A count that was given, or worked out from the size, is met at the last byte. */
  countWorkedOut: [0.21, 1.84],
  /** A count that was not reached suits the size of the data, or is far from it. */
  countFits: [3.87, 2.4],
  countMisfit: [-7.82, -5.27],
  /** The widths and sizes that the layout stores add up: throughout, or as far as a fault. */
  addsUp: [0.98, 0.47],
  addsUpUntilFault: [-0.99, -0.56],
  /** The data ends just where a run does, or where a bit code has filled its last word with zeros. */
  endsWithRun: [0, 1.01],
  endsWithWord: [1.07, 0.57],

  /** Encoding the values again gives the same bytes, though the encoder has choices. */
  sameBytes: [1.64, 0.39],
  /** It gives other bytes: at all, and only after a long stretch, as damage would. */
  otherBytes: [-4.81, -2.15],
  otherBytesLate: [1.3, -1.31],

  /** The data ends inside the list. */
  cut: [0, 0],
  /** Any other errors and warnings. */
  faults: [-1.75, -3.31],
  /** The share of the data that lies after the end of the list. */
  unread: [0, -1.09],
  /** The bits that a value takes to describe. Wide values that look like noise are easily made of anything. */
  width: [0.42, -0.74],
  /** The first bytes could be the size of the rest, and were read as values. */
  startsWithSize: [-0.56, -2.95],
  /** The values have the bits of floating-point numbers. */
  floats: [-0.55, -5.89],
};

export type Sign = keyof typeof WEIGHTS;

/** A reading is convincing when it is this likely, and this many times likelier than the next. */
export const CONVINCING_CHANCE = 0.55;
export const CONVINCING_LEAD = 4;
