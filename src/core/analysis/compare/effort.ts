import { MAX_LIST_VALUES } from '../../decode/stream';

/** A long list is sampled in stretches: a multiple of every block size, and long enough that a header hardly counts. */
export const STRETCH_VALUES = 4096;
const LARGE_UNIT_VALUES = 2 ** 16;

/** How much work a comparison puts into each row. */
export interface Effort {
  /** A scope with more values than about this is sampled. */
  readonly sampledValues: number;
  /** Above 1, the sample is up to this many times smaller, and is weighed against a larger one that is only decoded. */
  readonly thinning: number;
  /** `STRETCH_VALUES` by default. */
  readonly stretchValues?: number;
  /** Up to this many values are all explained, to see exactly where the bits go. */
  readonly explainedInFull: number;
  /** How many of more values than that are explained, for an estimate. */
  readonly explainedValues: number;
  /** How long each row is timed for, after its first, rough time. */
  readonly milliseconds: number;
}

export const EFFORTS = {
  /** For rows that will be replaced. Most of their time goes to compiling the codecs. */
  glance: {
    sampledValues: 2 ** 13,
    thinning: 1,
    explainedInFull: 2 ** 8,
    explainedValues: 2 ** 8,
    milliseconds: 0,
  },
  /** For a person who is waiting. */
  quick: {
    sampledValues: 2 ** 15,
    thinning: 1,
    explainedInFull: 2 ** 10,
    explainedValues: 2 ** 9,
    milliseconds: 0.5,
  },
  /** For a person who already has rows to read. */
  refined: {
    sampledValues: 2 ** 18,
    thinning: 1,
    explainedInFull: 2 ** 13,
    explainedValues: 2 ** 13,
    milliseconds: 30,
  },
  /** Exact for what takes up to some ten seconds. */
  thorough: {
    sampledValues: 2 ** 21,
    thinning: 8,
    explainedInFull: 2 ** 15,
    explainedValues: 2 ** 11,
    milliseconds: 12,
  },
  /** Exact for all that fits in memory. */
  exact: {
    sampledValues: MAX_LIST_VALUES,
    thinning: 1,
    explainedInFull: 2 ** 17,
    explainedValues: 2 ** 17,
    milliseconds: 30,
  },
} satisfies Record<string, Effort>;

/** What a layout gets that another of its algorithm beats. Such rows are many, and mostly folded away. */
export function lesserEffort(effort: Effort): Effort {
  if (effort === EFFORTS.exact) return effort;
  return { ...effort, explainedValues: effort.explainedValues / 8, milliseconds: effort.milliseconds / 8 };
}

/** For a codec with `hasLargeUnits`. Few codecs get this sample, so it need not be thinned. */
export function inLongStretches(effort: Effort): Effort {
  return {
    ...effort,
    sampledValues: effort.sampledValues / 2,
    thinning: 1,
    stretchValues: Math.max(LARGE_UNIT_VALUES, effort.sampledValues / 8),
  };
}
