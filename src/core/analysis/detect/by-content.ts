import { countSourceOf } from '../../layout/layout';
import type { Candidate, Detection } from './candidate';
import { compete } from './contest';
import { dialectsUpTo, withHeaders } from './dialects';
import { contentEvidence } from './evidence';
import type { Reading } from './reading';
import type { Subject } from './subject';
import { isConvincing, objectionTo } from './trust';

/** Rarer dialects are only found by their values. */
const MAX_RARITY = 7;
/** In a file this large nearly any four bytes could be the count, so only the commonest layouts try them as one. */
const HUGE_BYTES = 2 ** 24;
const MAX_RARITY_OF_DOUBTFUL_HEADER = 4;
const MAX_BYTES_PER_VALUE = 16;
/** Runs make this much possible. */
const MAX_VALUES_PER_BYTE = 64;

/** The count to decode with: none where the bytes state it, or where their end alone tells it. */
function countOf({ trial, values }: Reading): number | undefined {
  const countSource = countSourceOf(trial.layout);
  if (trial.options.count !== undefined || countSource === 'stored') return trial.options.count;
  return countSource === 'approximate' && trial.isFlawless ? values.length : trial.statedCount;
}

function candidateOf(reading: Reading, isTrusted: boolean, objection: string | undefined): Candidate {
  const { layout, subject } = reading.trial;
  const count = countOf(reading);
  // A rate of 1, which explains nothing, gives a half.
  const merit = 1 / (1 + reading.rate ** 4);
  const evidence = contentEvidence(reading);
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
  const readings = compete(withHeaders(dialectsUpTo(MAX_RARITY), headers, maxWithHeader), subject, count);

  const objection = objectionTo(subject);
  const firstDoubtful = objection === undefined ? readings.findIndex((reading) => !isConvincing(reading)) : 0;
  const trusted = firstDoubtful < 0 ? readings.length : firstDoubtful;
  return {
    candidates: readings.map((reading, place) => candidateOf(reading, place < trusted, objection)),
    isConvincing: trusted > 0,
  };
}
