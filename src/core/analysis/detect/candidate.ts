export interface Evidence {
  readonly text: string;
  readonly supports: boolean;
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
}

export interface Detection {
  /** Best first. No two give the same values. */
  readonly candidates: Candidate[];
  /** Whether to trust the first candidate. With expected values: whether it gives exactly those. */
  readonly isConvincing: boolean;
  /** Whether the first candidate gives the expected values for a good stretch, and then goes wrong. */
  readonly isNearMiss?: boolean;
}

export const MAX_CANDIDATES = 5;
