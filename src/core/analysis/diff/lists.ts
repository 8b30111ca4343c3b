import type { Diagnostic } from '../../decode/diagnostic';
import type { Stream } from '../../decode/stream';
import { type Work, within } from '../../work';
import { type ListRef, isUndecoded, payloadsOf, streamAt } from '../payloads';
import { portionsOf } from '../portions';
import { align } from './align';
import { type BitHunk, differingBits } from './bits';
import type { Hunk } from './hunks';
import { Lookahead } from './lookahead';

const DEFAULT_MAX_HUNKS = 10_000;

/** `unknown` is for lists that differ in their bits, and whose values are not decoded. */
export type Verdict = 'identical' | 'same-values' | 'different-values' | 'unknown';

export const VERDICT_TEXT: Readonly<Record<Verdict, string>> = {
  identical: 'identical',
  'same-values': 'same values, different bits',
  'different-values': 'different values',
  unknown: 'cannot tell: different bits, of values that are not decoded',
};

export interface DiffSide {
  readonly layout: string;
  /** The number of values that could be read. */
  readonly count: number;
  readonly bitLength: number;
  /** The first error met. Values after it may be wrong or missing. */
  readonly damage?: Diagnostic;
}

export interface ListDiff {
  readonly verdict: Verdict;
  readonly left: DiffSide;
  readonly right: DiffSide;
  readonly hunks: Hunk[];
  /** Whether the last hunk stands for all the rest, which was not aligned. */
  readonly isCapped: boolean;
  /** Where the bits first differ. Undefined where they do not, or where a side is text. */
  readonly firstBitDifference?: BitHunk;
  /** The first differing bits, where both sides have one layout. */
  readonly bitHunks: BitHunk[];
}

/** Aligns two lists by value and compares their bits, leaving a container's bookkeeping aside. */
export function* diffLists(left: ListRef, right: ListRef, maxHunks = DEFAULT_MAX_HUNKS): Work<ListDiff> {
  const streams = [streamAt(left), streamAt(right)];
  const [leftValues, rightValues] = streams.map((stream) => new Lookahead(portionsOf(stream)));
  const { hunks, isCapped } = yield* within(align(leftValues, rightValues, maxHunks), 0, 0.8);

  const isOneLayout = streams[0].layout === streams[1].layout;
  const texts = [left, right].filter(({ file }) => file.isText).length;
  const [leftBits, rightBits] = [left, right].map((ref, side) => ({
    source: streams[side].source,
    payloads: payloadsOf(ref, streams[side]),
  }));
  const limit = isOneLayout ? Math.max(1, maxHunks) : 1;
  const bitHunks = texts > 0 ? [] : yield* within(differingBits(leftBits, rightBits, limit), 0.8, 1);

  let verdict: Verdict = 'different-values';
  if (hunks.length === 0) verdict = bitHunks.length > 0 || texts === 1 ? 'same-values' : 'identical';
  if (verdict !== 'identical' && [left, right].some(isUndecoded)) verdict = 'unknown';
  return {
    verdict,
    left: sideOf(streams[0], leftValues),
    right: sideOf(streams[1], rightValues),
    hunks,
    isCapped,
    firstBitDifference: bitHunks.at(0),
    bitHunks: isOneLayout ? bitHunks : [],
  };
}

function sideOf({ layout, bitLength }: Stream, { passed, damage }: Lookahead): DiffSide {
  return { layout, count: passed, bitLength, damage };
}
