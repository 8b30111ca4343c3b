import { memorySource } from '../../src/core/bits/source';
import { type Candidate, detect } from '../../src/core/analysis/detect';
import { detectByContent } from '../../src/core/analysis/detect/by-content';
import { type FinalOptions, type Finalist, finalistsOf } from '../../src/core/analysis/detect/finalists';
import { likenessOf } from '../../src/core/analysis/detect/likeness';
import { Subject } from '../../src/core/analysis/detect/subject';
import { decodeStream } from '../../src/core/decode/stream';
import { IntList } from '../../src/core/int-list';
import { zigzagEncode } from '../../src/core/integers';
import { rawStream, storedNumbers } from '../../src/core/layout/layout';
import { type Layout, parseLayout } from '../../src/core/layout/spec';
import type { Case } from './cases';

/**
 * What is asked of a candidate: the right numbers from content alone, also with the layouts that give them left
 * out; the right values given them; or the layout despite a fault.
 */
export type Task = 'content' | 'left out' | 'expected' | 'fault';

export interface Verdict {
  readonly name: string;
  /** The place of the first right candidate, from 0; Infinity with none. */
  readonly place: number;
  readonly isConvincing: boolean;
  readonly candidates: Candidate[];
}

export interface Rates {
  readonly first: number;
  readonly convincingAndRight: number;
  readonly convincingAndWrong: number;
}

type Choice = Pick<Candidate, 'spec' | 'count' | 'offset'>;

function decodeAs({ bytes, values }: Case, choice: Choice): IntList {
  const stream = rawStream(parseLayout(choice.spec), memorySource(bytes), choice);
  return decodeStream(stream, { limit: 2 * values.length + 256 }).values;
}

/** Without the expected values, a reading is right but for gaps, zigzag or bias, which bytes cannot show. */
export function isRight(sample: Case, choice: Choice, task: Task): boolean {
  const { values, layout } = sample;
  if (values.length === 0) return false;
  const found = decodeAs(sample, choice);
  if (task === 'expected') return found.firstDifference(values) < 0;
  const forms = layout
    ? [values, storedNumbers(layout, values), IntList.from(Array.from(values, zigzagEncode))]
    : [values];
  if (task !== 'fault' || !layout)
    return found.length === values.length && forms.some((form) => likenessOf(found, form));
  // Damaged bytes have no right values, so the candidate must read as far as the true layout does.
  const difference = decodeAs(sample, { spec: layout.spec, count: values.length }).firstDifference(values);
  const reach = difference < 0 ? values.length : difference;
  const readsAsFar =
    reach > 0 && found.length >= reach && forms.some((form) => likenessOf(found, form.slice(0, reach)));
  return choice.spec === layout.spec || readsAsFar;
}

export function subjectOf({ bytes }: Case): Subject {
  return new Subject(memorySource(bytes), 0, bytes.length * 8);
}

export function isRightFinalist(sample: Case, { trial }: Finalist, task: Task): boolean {
  const { layout, statedCount, options, isFinished, list, values } = trial;
  const { length } = sample.values;
  // Where a list ends among its spare slots is no fault of the layout, and is not seen at all in a sample.
  const isEndOpen =
    statedCount === undefined && (!isFinished || (list.length <= length && length <= values.length));
  return isRight(sample, { spec: layout.spec, count: isEndOpen ? length : options.count }, task);
}

/** Padding is added to a layout during the contest. */
function withoutPadding({ spec }: Layout): string {
  return spec.replace(/[:,]pad=\d+/, '');
}

/** The options that take every layout that reads the case rightly out of the detector, and the finalists then. */
export function leaveOut(
  sample: Case,
  given: FinalOptions = {},
  first = finalistsOf(subjectOf(sample), given),
): { options: FinalOptions; finalists: Finalist[] } {
  const specs = new Set<string>();
  const options = { ...given, isLeftOut: (layout: Layout) => specs.has(withoutPadding(layout)) };
  for (let finalists = first; ; finalists = finalistsOf(subjectOf(sample), options)) {
    const before = specs.size;
    for (const right of finalists.filter((finalist) => isRightFinalist(sample, finalist, 'content')))
      for (const { trial } of [right, ...right.twins]) specs.add(withoutPadding(trial.layout));
    if (specs.size === before) return { options, finalists };
  }
}

export function judge(sample: Case, task: Task): Verdict {
  const { candidates, isConvincing } =
    task === 'left out'
      ? detectByContent(subjectOf(sample), leaveOut(sample).options)
      : detect(memorySource(sample.bytes), { expected: task === 'expected' ? sample.values : undefined });
  const place = candidates.findIndex((candidate) => isRight(sample, candidate, task));
  return { name: sample.name, place: place < 0 ? Infinity : place, isConvincing, candidates };
}

export function ratesOf(verdicts: readonly Verdict[]): Rates {
  const share = (test: (verdict: Verdict) => boolean): number =>
    verdicts.filter(test).length / verdicts.length;
  return {
    first: share(({ place }) => place === 0),
    convincingAndRight: share(({ place, isConvincing }) => isConvincing && place === 0),
    convincingAndWrong: share(({ place, isConvincing }) => isConvincing && place > 0),
  };
}
