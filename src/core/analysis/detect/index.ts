import type { ByteSource } from '../../bits/source';
import type { IntList } from '../../int-list';
import type { Extent } from '../../layout/layout';
import { detectByContent } from './by-content';
import { detectByValues } from './by-values';
import { type Detection, MAX_CANDIDATES } from './candidate';
import { Subject } from './subject';

export type { Candidate, Detection, Evidence } from './candidate';

export interface DetectOptions extends Extent {
  /** The values that the bytes should hold. */
  readonly expected?: IntList;
}

/** The layouts that the bytes most likely have, from a bounded sample. docs/detection.md gives the method. */
export function detect(source: ByteSource, options: DetectOptions = {}): Detection {
  const { expected, offset = 0, bitLength = Infinity, count } = options;
  const subject = new Subject(source, offset, Math.min(source.length * 8, offset * 8 + bitLength));
  if (subject.bits <= 0) return { candidates: [], isConvincing: false };
  if (!expected) return detectByContent(subject, count);

  const { best, isExact } = expected.length > 0 ? detectByValues(subject, expected) : { isExact: false };
  if (best && isExact) return { candidates: [best], isConvincing: true };
  const miss = { text: 'Does not give the expected values.', supports: false };
  const guesses = detectByContent(subject, count)
    .candidates.filter(({ spec }) => spec !== best?.spec)
    .map((guess) => ({ ...guess, score: guess.score / 2, evidence: [miss, ...guess.evidence] }));
  return {
    candidates: [...(best ? [best] : []), ...guesses].slice(0, MAX_CANDIDATES),
    isConvincing: false,
    isNearMiss: best !== undefined,
  };
}
