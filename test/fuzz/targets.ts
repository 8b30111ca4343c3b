import { Random } from '../../scripts/detection/random';
import type { Case, CaseId } from './case';
import { FILE_TARGETS } from './file-targets';
import { HOME_MADE_TARGETS } from './home-made-target';
import { TEXT_TARGETS } from './text-targets';

const TARGETS = { ...FILE_TARGETS, ...HOME_MADE_TARGETS, ...TEXT_TARGETS };

export const TARGET_NAMES = Object.keys(TARGETS);

export function caseOf({ target, seed }: CaseId): Case {
  return TARGETS[target](new Random(seed), seed);
}
