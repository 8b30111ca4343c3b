import type { IndexFile } from '../../formats/format';
import { type Work, within } from '../../work';
import { EFFORTS } from './effort';
import { type CompareOptions, compareCodecs } from './index';
import type { Comparison } from './report';

/** About the share of the time that the first rows take. */
const GLANCE_SHARE = 0.15;

/** Reports whole rows from a small sample at once, then replaces each through `onDetails` with a more exact one. */
export function* compareProgressively(
  file: IndexFile,
  options: Omit<CompareOptions, 'effort' | 'sizesOnly'>,
): Work<Comparison> {
  const { onSummary, onRow, ...forBoth } = options;
  const glance = compareCodecs(file, { ...forBoth, onSummary, onRow, effort: EFFORTS.glance });
  yield* within(glance, 0, GLANCE_SHARE);
  return yield* within(compareCodecs(file, { ...forBoth, effort: EFFORTS.refined }), GLANCE_SHARE, 1);
}
