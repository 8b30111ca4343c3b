import { memorySource } from '../../src/core/bits/source';
import { type Candidate, detect } from '../../src/core/analysis/detect';
import { decodeStream } from '../../src/core/decode/stream';
import type { IntList } from '../../src/core/int-list';
import { rawStream } from '../../src/core/layout/layout';
import { parseLayout } from '../../src/core/layout/spec';
import type { Case } from './cases';

/** What is asked of a candidate: the right values from content alone or given them, or the layout despite a fault. */
export type Task = 'content' | 'expected' | 'fault';

export interface Verdict {
  readonly name: string;
  /** The place of the first right candidate, from 0; Infinity with none. */
  readonly place: number;
  readonly isConvincing: boolean;
  readonly candidates: Candidate[];
}

export interface Rates {
  readonly first: number;
  readonly firstThree: number;
  readonly convincing: number;
}

function decodeAs({ bytes, values }: Case, choice: Pick<Candidate, 'spec' | 'count' | 'offset'>): IntList {
  const stream = rawStream(parseLayout(choice.spec), memorySource(bytes), choice);
  return decodeStream(stream, { limit: 2 * values.length }).values;
}

function isRight(sample: Case, candidate: Candidate, task: Task): boolean {
  const difference = decodeAs(sample, candidate).firstDifference(sample.values);
  if (task !== 'fault' || difference < 0) return difference < 0;
  // Damaged bytes have no right values, so the candidate must read as far as the true layout does.
  const reach = decodeAs(sample, { spec: sample.layout.spec, count: sample.values.length }).firstDifference(
    sample.values,
  );
  return candidate.spec === sample.layout.spec || (reach > 0 && difference >= reach);
}

export function judge(sample: Case, task: Task): Verdict {
  const expected = task === 'expected' ? sample.values : undefined;
  const { candidates, isConvincing } = detect(memorySource(sample.bytes), { expected });
  const place = candidates.findIndex((candidate) => isRight(sample, candidate, task));
  return { name: sample.name, place: place < 0 ? Infinity : place, isConvincing, candidates };
}

export function ratesOf(verdicts: readonly Verdict[]): Rates {
  const share = (test: (verdict: Verdict) => boolean): number =>
    verdicts.filter(test).length / verdicts.length;
  return {
    first: share(({ place }) => place === 0),
    firstThree: share(({ place }) => place < 3),
    convincing: share(({ isConvincing }) => isConvincing),
  };
}
