import { Random } from '../../scripts/detection/random';
import type { Case, CaseId } from './case';
import { FILE_TARGETS } from './file-targets';
import { TEXT_TARGETS } from './text-targets';

const TARGETS = { ...FILE_TARGETS, ...TEXT_TARGETS };

export const TARGET_NAMES = Object.keys(TARGETS);

export function caseOf({ target, seed }: CaseId): Case {
  return TARGETS[target](new Random(seed), seed);
}
