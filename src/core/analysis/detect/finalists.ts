import type { IntList } from '../../int-list';
import { countSourceOf } from '../../layout/layout';
import { type Reencoding, reencode } from './canonical';
import { type Contender, type ContestOptions, WHOLE_LIST, advance, compete, isInPlay } from './contest';
import { type Likeness, likenessOf, likenessOfTrials } from './likeness';
import { type Plausibility, plausibilityOf } from './plausibility';
import { type Probed, probe, stretchesOf } from './probes';
import type { Subject } from './subject';
import { hasChoices, hasRunHeaders, isSelfChecking } from './traits';
import { type Allowance, Trial } from './trial';
import { UnknownLayout } from './unknown';

/** The start of the data, on which values are judged. Data that is hardly longer is judged whole. */
const HEAD: Allowance = { bits: 1536 * 8, values: 8192 };
const WHOLE_HEAD: Allowance = { bits: 3072 * 8, values: 8192 };
/** How far a layout is followed whose end proves nothing. Many such layouts may read the data alike. */
const UNCHECKED_LIST: Allowance = { bits: 2 ** 18, values: 2 ** 15 };
/** The most that a saving is scaled up, where the values allowed were reached long before the bits. */
const MAX_SCALE = 4;
/** A layout that loses this share of the bits to an unknown one, with no count to prove it, is not encoded again. */
const HOPELESS_LOSS = 0.05;
const MAX_DISAGREEMENTS = 3;

export interface FinalOptions extends ContestOptions {
  /** Bytes of the subject that deserve a probe. */
  readonly doubts?: readonly number[];
  /** For calibration: read no further than the head and the probes, as in a very large file. */
  readonly isOutOfReach?: boolean;
}

interface Head {
  readonly values: IntList;
  readonly bits: number;
  /** The byte at which those bits end. */
  readonly place: number;
  readonly faultBits: number;
}

interface Examined extends Contender {
  readonly head: Head;
  readonly probed?: Probed;
}

/** One way to read the bytes, with all that is known for and against it. */
export interface Finalist extends Examined {
  readonly faults: Trial['faults'];
  readonly plausibility: Plausibility;
  /** The bits of the head under an unknown layout, and how many fewer they take under this one. */
  readonly unknownBits: number;
  readonly saving: number;
  readonly reencoding: Reencoding | undefined;
  /** The other layouts that give the same numbers, or numbers that the bytes cannot tell from them. */
  readonly twins: { readonly trial: Trial; readonly likeness: Likeness }[];
}

function allowanceOf({ layout, subject, statedCount, values, bitsRead }: Trial): Allowance | undefined {
  const isChecked =
    statedCount !== undefined || isSelfChecking(layout) || countSourceOf(layout) !== 'implied';
  const allowance = isChecked ? WHOLE_LIST : UNCHECKED_LIST;
  const likelyCount = Math.min(statedCount ?? Infinity, (values.length * subject.bits) / bitsRead);
  return subject.bits <= allowance.bits && likelyCount <= allowance.values ? allowance : undefined;
}

/** Notes the head, and reads on to the end, where a count, a cut or spare slots show. */
function examine(contender: Contender, head: Allowance, { isOutOfReach }: FinalOptions): Examined {
  const started = advance(contender, head);
  if (hasRunHeaders(started.trial.layout) || isSelfChecking(started.trial.layout)) started.trial.finishUnit();
  const { list, bitsRead, place, faultBits } = started.trial;
  const noted = { values: list.slice(0), bits: Math.max(1, bitsRead), place, faultBits };
  const allowance = isOutOfReach ? undefined : allowanceOf(started.trial);
  return { ...(allowance && !started.trial.isFinished ? advance(started, allowance) : started), head: noted };
}

/** The bytes at which layouts that read the head alike first give different numbers. */
function disagreements(examined: readonly Examined[]): number[] {
  const places = new Map<number, number>();
  for (const { trial, head } of examined) {
    const first =
      examined.find((other) => likenessOf(head.values, other.head.values) === 'same')?.trial ?? trial;
    const index = first === trial ? -1 : first.values.firstDifference(trial.values);
    const isDifference = index >= 0 && index < Math.min(first.values.length, trial.values.length);
    if (!isDifference || places.has(index) || places.size === MAX_DISAGREEMENTS) continue;
    const again = new Trial(first.layout, first.subject, first.options);
    again.advance({ bits: Infinity, values: index });
    places.set(index, again.place);
  }
  return [...places.values()];
}

function faultsOf({ trial, probed }: Examined): Trial['faults'] {
  return [...trial.faults, ...(probed?.faults ?? [])];
}

function likenessOfAll(left: Examined, right: Examined): Likeness | undefined {
  const likeness = likenessOfTrials(left.trial, right.trial);
  if (!likeness || !left.probed || !right.probed) return likeness;
  const [first, second] = [left.probed.values, right.probed.values];
  const areWhole = left.trial.isFinished && right.trial.isFinished;
  return areWhole || (first.length === second.length && likenessOf(first, second)) ? likeness : undefined;
}

/** A layout of several arrays takes most of its values from bytes far into the data. */
function unknownBitsOf({ trial: { subject }, head }: Examined, atStart: UnknownLayout): number {
  const skipped = Math.floor(head.place - head.bits / 8);
  if (skipped < head.bits / 32) return atStart.costOf(head.bits);
  return new UnknownLayout(subject.after(skipped).head(HEAD.bits / 8)).costOf(head.bits);
}

function finalistOf(examined: Examined, sampleBits: number, unknown: UnknownLayout): Finalist {
  const { trial, head } = examined;
  const plausibility = plausibilityOf(head.values, { mayBePairs: true });
  const unknownBits = unknownBitsOf(examined, unknown);
  const saving = unknownBits - plausibility.bits - head.faultBits;
  const isHopeless =
    saving < -HOPELESS_LOSS * head.bits && trial.statedCount === undefined && !hasChoices(trial.layout);
  // Blocks end at different bits, and savings are only comparable over the same number.
  const scale =
    trial.faults.length > 0 && head.bits < sampleBits ? 1 : Math.min(MAX_SCALE, sampleBits / head.bits);
  return {
    ...examined,
    faults: faultsOf(examined),
    plausibility,
    unknownBits: unknownBits * scale,
    saving: saving * scale,
    reencoding: isHopeless ? undefined : reencode(trial),
    twins: [],
  };
}

/** The distinct ways to read the subject that came through the contest, each under its most common layout. */
export function finalistsOf(subject: Subject, options: FinalOptions): Finalist[] {
  const isJudgedWhole = subject.bits <= WHOLE_HEAD.bits;
  const head = isJudgedWhole ? WHOLE_HEAD : HEAD;
  let examined = compete(subject, options)
    .map((contender) => examine(contender, head, options))
    .filter(isInPlay)
    .filter(
      ({ trial, hasPlausibleValues }) => hasPlausibleValues || trial.faults.length === 0 || trial.hasReadMost,
    );
  if (!isJudgedWhole) {
    const doubts = [...disagreements(examined), ...(options.doubts ?? [])];
    const stretches = stretchesOf(subject, head.bits / 8, doubts);
    const needsProbes = ({ trial, hasPlausibleValues }: Examined): boolean =>
      (hasPlausibleValues || subject.bits <= WHOLE_LIST.bits) && (!trial.isFinished || doubts.length > 0);
    examined = examined.map((one) =>
      needsProbes(one) ? { ...one, probed: probe(one.trial, stretches) } : one,
    );
  }
  examined.sort(
    (left, right) => faultsOf(left).length - faultsOf(right).length || left.rarity - right.rarity,
  );

  const unknown = new UnknownLayout(subject.head(WHOLE_HEAD.bits / 8));
  const finalists: Finalist[] = [];
  for (const one of examined) {
    const likenesses = finalists.map((finalist) => likenessOfAll(finalist, one));
    const likeness = likenesses.find(Boolean);
    const sampleBits = Math.min(subject.bits, head.bits);
    if (!likeness) {
      finalists.push(finalistOf(one, sampleBits, unknown));
      continue;
    }
    const at = likenesses.indexOf(likeness);
    const { trial, reencoding, twins, faults } = finalists[at];
    // Layouts that read alike may write differently, and the one that writes these bytes is the likelier.
    const isLikelier =
      reencoding?.isSame === false && faultsOf(one).length === faults.length && reencode(one.trial)?.isSame;
    twins.push({ trial: isLikelier ? trial : one.trial, likeness });
    if (isLikelier) finalists[at] = { ...finalistOf(one, sampleBits, unknown), twins };
  }
  return finalists;
}
