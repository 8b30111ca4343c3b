import { countSourceOf } from '../../layout/layout';
import { type Candidate, type Detection, MAX_CANDIDATES } from './candidate';
import { caveatsOf, contentEvidence, decodingEvidence } from './evidence';
import { type FinalOptions, type Finalist, finalistsOf } from './finalists';
import { objectionTo } from './objections';
import { previewOf, readingsOfFewBytes } from './readings';
import { chancesOf, signsOf } from './signs';
import type { Subject } from './subject';
import type { Trial } from './trial';
import { CONVINCING_CHANCE, CONVINCING_LEAD } from './weights';

/** Up to this many bytes, the readings are shown side by side whatever the verdict. */
export const FEW_BYTES = 32;
/** No verdict rests on fewer bytes than this. */
const LEAST_BYTES = 8;
/** Of a few bytes, a reading this likely comes before those of more common layouts. */
const LIKELY_CHANCE = 0.4;
/** A less likely reading is no party to a tie. */
const RIVAL_CHANCE = 0.05;

interface Ranked {
  readonly trial: Trial;
  readonly chance: number;
  readonly finalist?: Finalist;
}

/** The count to decode with: none where the bytes state it, or where their end alone tells it. */
function countOf(trial: Trial): number | undefined {
  const countSource = countSourceOf(trial.layout);
  if (trial.options.count !== undefined || countSource === 'stored') return trial.options.count;
  // Without a count, decoding itself warns of padding that could be values.
  const isKnown =
    countSource === 'approximate' && trial.isFlawless && (trial.spareSlots > 0 || !trial.isEndInDoubt);
  return isKnown ? trial.list.length : trial.statedCount;
}

/** Passes a half where the chance becomes convincing. */
function scoreOf(chance: number): number {
  const weighted = chance * (1 - CONVINCING_CHANCE);
  return weighted / (weighted + (1 - chance) * CONVINCING_CHANCE);
}

function candidateOf({ trial, finalist }: Ranked, score: number, objection: string | undefined): Candidate {
  const { layout, subject } = trial;
  const count = countOf(trial);
  const evidence = finalist ? contentEvidence(finalist) : decodingEvidence(trial);
  if (objection !== undefined) evidence.push({ text: objection, supports: false });
  return {
    spec: layout.spec,
    ...(count !== undefined && { count }),
    ...(subject.offset > 0 && { offset: subject.offset }),
    score,
    evidence,
    caveats: finalist ? caveatsOf(finalist) : [],
    preview: previewOf(trial),
  };
}

function withCommonLayouts(ranked: readonly Ranked[], subject: Subject, count: number | undefined): Ranked[] {
  const isLikely = ({ chance }: Ranked): boolean => chance >= LIKELY_CHANCE && subject.bytes >= LEAST_BYTES;
  const likely = ranked.filter(isLikely).map(({ trial }) => trial);
  const others = ranked.filter(({ chance }) => chance >= RIVAL_CHANCE).map(({ trial }) => trial);
  return readingsOfFewBytes(subject, count, { likely, others }).map(
    (trial) => ranked.find((other) => other.trial.layout.spec === trial.layout.spec) ?? { trial, chance: 0 },
  );
}

export function detectByContent(subject: Subject, options: FinalOptions): Detection {
  const finalists = finalistsOf(subject, options);
  const ranked = chancesOf(signsOf(finalists))
    .map((chance, at): Ranked => ({ chance, finalist: finalists[at], trial: finalists[at].trial }))
    .sort((left, right) => right.chance - left.chance);
  const objection = objectionTo(subject);
  const isFew = subject.bytes <= FEW_BYTES;
  const shown = isFew ? withCommonLayouts(ranked, subject, options.count) : ranked.slice(0, MAX_CANDIDATES);

  const hasLead = ranked.length < 2 || ranked[0].chance >= CONVINCING_LEAD * ranked[1].chance;
  let highest = hasLead && objection === undefined && subject.bytes >= LEAST_BYTES ? 1 : 0.49;
  const candidates = shown.map((one) => {
    highest = Math.min(highest, scoreOf(one.chance));
    return candidateOf(one, Math.floor(1000 * highest) / 1000, objection);
  });
  const isConvincing = candidates.length > 0 && candidates[0].score > 0.5;
  const rivals = shown.filter(({ chance }) => chance >= RIVAL_CHANCE);
  const isKnown = rivals.reduce((sum, { chance }) => sum + chance, 0) > CONVINCING_CHANCE;
  const isTie = !isConvincing && isKnown && objection === undefined;
  return {
    candidates,
    isConvincing,
    sideBySide: isFew ? candidates.length : isTie ? rivals.length : 0,
    isSampled: shown.length > 0 && !shown[0].trial.isFinished,
  };
}
