import { countSourceOf } from '../../layout/layout';
import type { Candidate, Detection } from './candidate';
import { compete } from './contest';
import { dialectsUpTo, withHeaders } from './dialects';
import { contentEvidence } from './evidence';
import type { Assessment } from './assessment';
import type { Subject } from './subject';
import { isConvincing, objectionTo } from './trust';

/** Rarer dialects are tried only when the expected values are given. */
const MAX_RARITY = 7;
/** In a file this large nearly any four bytes could be the count, so only the commonest layouts try them as one. */
const HUGE_BYTES = 2 ** 24;
const MAX_RARITY_OF_DOUBTFUL_HEADER = 4;
const MAX_BYTES_PER_VALUE = 16;
/** Codes with runs store many values in a byte. */
const MAX_VALUES_PER_BYTE = 64;

/** The count to decode with: none where the bytes state it, or where their end alone tells it. */
function countOf({ trial, values }: Assessment): number | undefined {
  const countSource = countSourceOf(trial.layout);
  if (trial.options.count !== undefined || countSource === 'stored') return trial.options.count;
  return countSource === 'approximate' && trial.isFlawless ? values.length : trial.statedCount;
}

function candidateOf(assessment: Assessment, isTrusted: boolean, objection: string | undefined): Candidate {
  const { layout, subject } = assessment.trial;
  const count = countOf(assessment);
  // Maps a rate to a score between 0 and 1. A rate of 1, where the layout saves nothing, gives 0.5.
  const merit = 1 / (1 + assessment.rate ** 4);
  const evidence = contentEvidence(assessment);
  if (objection !== undefined) evidence.push({ text: objection, supports: false });
  return {
    spec: layout.spec,
    ...(count !== undefined && { count }),
    ...(subject.offset > 0 && { offset: subject.offset }),
    score: Math.floor(1000 * (isTrusted ? merit : merit / 2)) / 1000,
    evidence,
  };
}

export function detectByContent(subject: Subject, count?: number): Detection {
  const couldBeCount = (stored: number): boolean =>
    stored > 0 &&
    stored * MAX_BYTES_PER_VALUE >= subject.bytes &&
    stored <= subject.bytes * MAX_VALUES_PER_BYTE;
  const headers = subject.headers(count === undefined ? couldBeCount : (stored) => stored === count);
  const maxWithHeader = subject.bytes > HUGE_BYTES ? MAX_RARITY_OF_DOUBTFUL_HEADER : MAX_RARITY;
  const assessments = compete(withHeaders(dialectsUpTo(MAX_RARITY), headers, maxWithHeader), subject, count);

  const objection = objectionTo(subject);
  const firstDoubtful =
    objection === undefined ? assessments.findIndex((assessment) => !isConvincing(assessment)) : 0;
  const trusted = firstDoubtful < 0 ? assessments.length : firstDoubtful;
  return {
    candidates: assessments.map((assessment, place) => candidateOf(assessment, place < trusted, objection)),
    isConvincing: trusted > 0,
  };
}
