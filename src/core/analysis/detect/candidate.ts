import type { RawChoice } from '../../formats/raw';
import type { Extent } from '../../layout/layout';

export interface Evidence {
  readonly text: string;
  readonly supports: boolean;
}

/** What a layout makes of the bytes, in one line. */
export interface Preview {
  /** The layout in words. */
  readonly title: string;
  /** The first values, as decimal strings. */
  readonly values: string[];
  readonly goesOn: boolean;
  /** Such as "ends exactly" or "cut off". */
  readonly ending: string;
  readonly isSound: boolean;
}

export interface Candidate {
  readonly spec: string;
  /** The number of values, where the bytes do not state it. */
  readonly count?: number;
  /** The byte of the source at which the stream starts, where that is not the first. */
  readonly offset?: number;
  /** From 0 to 1, and above a half where the candidate is convincing. It orders them, and is no probability. */
  readonly score: number;
  readonly evidence: Evidence[];
  /** What the bytes leave open even if the layout is right. */
  readonly caveats?: string[];
  readonly preview?: Preview;
}

export interface Detection {
  /** Best first. No two give the same values. */
  readonly candidates: Candidate[];
  /** Whether to trust the first candidate. With expected values: whether it gives exactly those. */
  readonly isConvincing: boolean;
  /** Whether the first candidate gives the expected values for a good stretch, and then goes wrong. */
  readonly isNearMiss?: boolean;
  /** How many of the first candidates to show side by side, because the data is short or they tie. */
  readonly sideBySide?: number;
  /** Whether the first candidate was judged without reading all the bytes, so that later ones may refute it. */
  readonly isSampled?: boolean;
}

export const MAX_CANDIDATES = 5;

/** How to read the source under a candidate that was detected within `extent`. */
export function choiceOf(candidate: Candidate, extent: Extent): RawChoice {
  const { spec, count = extent.count, offset = extent.offset } = candidate;
  const skippedBits = 8 * ((offset ?? 0) - (extent.offset ?? 0));
  return { spec, count, offset, bitLength: extent.bitLength && extent.bitLength - skippedBits };
}
