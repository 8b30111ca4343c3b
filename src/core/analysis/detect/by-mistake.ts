import { InputError } from '../../errors';
import { rawFile } from '../../formats/raw';
import type { IntList } from '../../int-list';
import { countSourceOf, encodeValues } from '../../layout/layout';
import { type Layout, layoutOf, withOptions } from '../../layout/spec';
import type { Work } from '../../work';
import { findMistake } from '../expect/causes';
import { mismatchOf, readFound } from '../expect/mismatch';
import type { Dialect, Variation } from './dialects';
import type { Subject } from './subject';
import { MISTAKE_BITS, type Matcher, type ValueMatch, informationIn } from './value-match';

/**
 * A mistake can spoil the very first values, so that decoding shows nothing. The bytes then still resemble those
 * of a correct encoder, and one known mistake may turn those into them exactly.
 */
const MAX_VALUES = 4096;
export const SUSPECT_RARITY = 11;
const MAX_TRANSFORM_RARITY = 3;
const SEARCHED_LAYOUTS = 4;
/** A few bytes resemble nearly anything, and are quick to search. */
const [FEW_BYTES, SEARCHED_FOR_FEW_BYTES] = [64, 16];
const RUN_BYTES = 3;
/** This many different runs of bytes in common are no coincidence. */
const LEAST_SHARED_RUNS = 16;
const LEAST_MISTAKE_RARITY = 2;
const LEAST_LIKENESS = 0.5;

interface Suspect {
  readonly layout: Layout;
  readonly rarity: number;
  /** The share of its runs of bytes that the data has too, and their number. */
  readonly likeness: number;
  readonly sharedRuns: number;
}

function runsOf(bytes: Uint8Array, length: number): Set<number> {
  const runs = new Set<number>();
  for (let at = 0, run = 0; at < bytes.length; at++) {
    run = (run * 256 + bytes[at]) % 256 ** length;
    if (at + 1 >= length) runs.add(run);
  }
  return runs;
}

function suspectOf(
  layout: Layout,
  rarity: number,
  expected: IntList,
  found: Set<number>,
  runBytes: number,
): Suspect[] {
  try {
    const runs = runsOf(encodeValues(layout, expected, 16 * MAX_VALUES).bytes, runBytes);
    const sharedRuns = [...runs].filter((run) => found.has(run)).length;
    return [{ layout, rarity, sharedRuns, likeness: (2 * sharedRuns) / Math.max(1, runs.size + found.size) }];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Matches for the common layouts whose bytes are most like the data, and for the dialect of `best`. */
export function* matchesByMistake(
  matcher: Matcher,
  subject: Subject,
  { dialects, transforms }: { dialects: readonly Dialect[]; transforms: readonly Variation[] },
  best: ValueMatch | undefined,
): Work<ValueMatch[]> {
  const { expected } = matcher;
  if (expected.length > MAX_VALUES || subject.bytes > 16 * MAX_VALUES) return [];
  const isFew = subject.bytes <= FEW_BYTES;
  const runBytes = isFew ? 1 : RUN_BYTES;
  const found = runsOf(subject.head(subject.bytes), runBytes);
  const likely = transforms.filter(({ rarity }) => rarity <= MAX_TRANSFORM_RARITY);
  const suspects: Suspect[] = [];
  for (const { codec, changes, rarity } of dialects) {
    for (const transform of likely.filter(
      (other) => rarity + other.rarity <= Math.min(SUSPECT_RARITY, (best?.cost ?? Infinity) - MISTAKE_BITS),
    )) {
      const layout = layoutOf(codec, { ...changes, ...transform.changes });
      if (suspects.some((suspect) => suspect.layout.spec === layout.spec)) continue;
      suspects.push(...suspectOf(layout, rarity + transform.rarity, expected, found, runBytes));
    }
    yield 0;
  }
  const rankOf = ({ likeness, rarity }: Suspect): number => likeness - rarity / (isFew ? 25 : 200);
  const chosen = suspects
    .sort((left, right) => rankOf(right) - rankOf(left))
    .slice(0, isFew ? SEARCHED_FOR_FEW_BYTES : SEARCHED_LAYOUTS);
  const near = best?.trial.subject.offset === subject.offset ? best.trial.layout : undefined;
  for (const { changes } of near ? likely : []) {
    const spec = near && withOptions(near, changes).spec;
    chosen.push(...suspects.filter((suspect) => suspect.layout.spec === spec && !chosen.includes(suspect)));
  }

  const matches: ValueMatch[] = [];
  for (const { layout, rarity, likeness, sharedRuns } of chosen) {
    if (rarity + MISTAKE_BITS + LEAST_MISTAKE_RARITY >= (best?.cost ?? Infinity)) continue;
    const match = matcher.judge(matcher.trialOf(layout, subject), rarity);
    const count =
      countSourceOf(layout) === 'stored' || countSourceOf(layout) === 'implied' ? undefined : expected.length;
    const ref = {
      file: rawFile(subject.source, {
        spec: layout.spec,
        count,
        offset: subject.offset,
        bitLength: subject.bits,
      }),
    };
    const read = yield* readFound(ref, expected);
    const decodesCleanly = !read.damage && match.trial.faults.length === 0;
    const mistake = yield* findMistake(yield* mismatchOf(ref, expected, read), decodesCleanly);
    const cost =
      rarity +
      MISTAKE_BITS +
      (mistake?.rarity ?? LEAST_SHARED_RUNS + subject.bits * Math.max(0.05, 1 - likeness));
    const isCredible = mistake
      ? cost <= informationIn(subject)
      : !best && !isFew && sharedRuns >= LEAST_SHARED_RUNS && likeness >= LEAST_LIKENESS;
    if (isCredible) matches.push({ ...match, isExact: false, cost, isCredible });
  }
  return matches;
}
