// Holds skip entries against the blocks that they describe. The blocks decide what is read next.
import type { Stated } from '../../codecs/shared/stated';
import { type DiagnosticKind, unlessDamaged } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import type { List } from './list';
import { type PositionsWalk, walkTo } from './positions';
import type { SkipEntry } from './skip-entry';
import type { SkipLevel } from './skip-levels';

/** Returns whether the two agree. `what` completes "The skip entry disagrees with …". */
function check(
  r: Reader,
  level: number,
  stated: Stated<number> | undefined,
  actual: number,
  what: string,
  kind: DiagnosticKind = 'skip-pointer',
): boolean {
  if (!stated || stated.value === actual) return true;
  const message = `The skip entry of level ${level} disagrees with ${what}.`;
  r.report(kind, message, { expected: actual, found: stated.value, span: stated.span });
  return false;
}

/** `r` is at the end of the stretch of `levels[level]`, whose last id is `lastId`. */
export function checkAgainstIds(
  r: Reader,
  levels: readonly SkipLevel[],
  level: number,
  lastId: number,
): void {
  const { entry } = levels[level];
  check(r, level, entry?.id, lastId, 'the last id decoded', 'block-maximum');
  check(r, level, entry?.doc, r.position / 8, 'the byte at which the block ends');
  if (!entry?.below) return;
  const { start, entry: below } = levels[level - 1];
  if (below?.impactsEnd)
    check(r, level, entry.below, (below.impactsEnd - start) / 8, 'its place in the level below');
}

/** `isWhole` says that every frequency of the stretch was seen. */
export function checkImpacts(
  r: Reader,
  { entry, topFrequency }: SkipLevel,
  level: number,
  isWhole: boolean,
): void {
  const stated = entry?.topFrequency;
  if (!stated || stated.value === topFrequency || (stated.value > topFrequency && !isWhole)) return;
  r.report('block-maximum', `The impacts of level ${level} disagree with the highest frequency decoded.`, {
    expected: topFrequency,
    found: stated.value,
    span: stated.span,
    // A bound that is too high costs a search only time.
    severity: stated.value > topFrequency ? 'warning' : 'error',
  });
}

/**
 * `occurrences` is the sum of the frequencies up to the entry's point. Returns whether to check further entries,
 * which build on this one. Damage to the positions is left for their own reading to report.
 */
export function checkAgainstPositions(
  r: Reader,
  list: List,
  { entry, level }: { entry: SkipEntry; level: number },
  walk: PositionsWalk,
  occurrences: number,
): boolean {
  const index = occurrences % list.files.version.blockValues;
  if (!check(r, level, entry.positionIndex, index, 'the sum of the frequencies')) return false;
  const payloadBytes = unlessDamaged(() => walkTo(list, walk, occurrences));
  return (
    payloadBytes !== undefined &&
    check(r, level, entry.pos, walk.pos, 'the size of the positions before it') &&
    check(r, level, entry.pay, walk.pay, 'the size of the offsets and payloads before it') &&
    check(r, level, entry.payloadIndex, payloadBytes, 'the lengths of the payloads')
  );
}
