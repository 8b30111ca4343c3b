import type { ByteSource } from '../../bits/source';
import type { IntList } from '../../int-list';
import { type Extent, rawStream } from '../../layout/layout';
import { parseLayout } from '../../layout/spec';
import { type Work, finish } from '../../work';
import { detectByContent } from './by-content';
import { detectByValues } from './by-values';
import { type Candidate, type Detection, MAX_CANDIDATES, choiceOf } from './candidate';
import { doubtsAbout } from './doubts';
import { Subject } from './subject';

export { FEW_BYTES } from './by-content';
export { choiceOf } from './candidate';
export type { Candidate, Detection, Evidence } from './candidate';

export interface DetectOptions extends Extent {
  /** The values that the bytes should hold. */
  readonly expected?: IntList;
  /** Places to sample besides the usual ones, in bytes from the offset. */
  readonly doubts?: readonly number[];
}

function subjectOf(source: ByteSource, { offset = 0, bitLength = Infinity }: Extent): Subject {
  return new Subject(source, offset, Math.min(source.length * 8, offset * 8 + bitLength));
}

/** The layout that gives the expected values, or gives them for longest. */
export function* closestLayout(
  source: ByteSource,
  expected: IntList,
  extent: Extent,
): Work<Candidate | undefined> {
  return (yield* detectByValues(subjectOf(source, extent), expected)).best;
}

/** The layouts that the bytes most likely have, from a bounded sample. docs/detection.md gives the method. */
export function detect(source: ByteSource, options: DetectOptions = {}): Detection {
  const { expected, count, doubts } = options;
  const subject = subjectOf(source, options);
  if (subject.bits <= 0) return { candidates: [], isConvincing: false };
  if (!expected) return detectByContent(subject, { count, doubts });

  const { best, isExact } = finish(detectByValues(subject, expected));
  if (best && isExact) return { candidates: [best], isConvincing: true };
  const miss = { text: 'Does not give the expected values.', supports: false };
  const guesses = detectByContent(subject, { count })
    .candidates.filter(({ spec }) => spec !== best?.spec)
    .map((guess) => ({ ...guess, score: guess.score / 2, evidence: [miss, ...guess.evidence] }));
  return {
    candidates: [...(best ? [best] : []), ...guesses].slice(0, MAX_CANDIDATES),
    isConvincing: false,
    isNearMiss: best !== undefined,
  };
}

/** A second detection, which also sampled the places that refuted the first. */
export interface SecondThoughts {
  readonly detection: Detection;
  readonly doubts: readonly number[];
}

/** Tries a guess that rests on samples on all the bytes. Undefined if it stands. */
export function* reconsider(
  source: ByteSource,
  first: Detection,
  extent: Extent,
): Work<SecondThoughts | undefined> {
  if (!first.isConvincing || !first.isSampled) return undefined;
  const guess = choiceOf(first.candidates[0], extent);
  const { doubts, hasFaults } = yield* doubtsAbout(rawStream(parseLayout(guess.spec), source, guess));
  if (doubts.length === 0) return undefined;
  const detection = detect(source, { ...extent, doubts });
  // A few more samples can tip a close call either way, so only a fault or a rival refutes.
  const isUnrivalled = detection.candidates.at(0)?.spec === guess.spec && !detection.sideBySide;
  return isUnrivalled && (detection.isConvincing || !hasFaults) ? undefined : { detection, doubts };
}
