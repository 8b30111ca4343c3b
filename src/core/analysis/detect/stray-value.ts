import { UNCOMMON_RARITY } from '../../codecs/common-layouts';
import type { IntList } from '../../int-list';
import { bitLength } from '../../integers';
import { countSourceOf } from '../../layout/layout';
import { type Layout, layoutOf } from '../../layout/spec';
import { equalRun } from '../diff/edit-script';
import type { Dialect, Variation } from './dialects';
import type { Subject } from './subject';
import { Trial } from './trial';
import { MISTAKE_BITS, type Matcher, SCAN_BYTES, type ValueMatch } from './value-match';

/**
 * The search gives every layout the expected count. A value too many then looks like a header in front or like damage
 * behind, and a few values with one missing look like nothing. So the likely layouts are also read without a count.
 */
const SHORT_BYTES = 32;
const MAX_EXTRA_VALUES = 256;
const MAX_TRANSFORM_RARITY = 1;
const PROBED_VALUES = 8;
const LEAST_BITS_OF_EXTRA = 8;
const BITS_OF_MISSING = 4;
/** Among the many uncommon layouts, one fits a few bytes by chance more often than its own rarity says. */
const BITS_AGAINST_UNCOMMON = 4;

interface Reading {
  readonly layout: Layout;
  readonly rarity: number;
}

/** The reading's match, if it decodes cleanly to more or fewer values than expected. */
function uncounted(matcher: Matcher, subject: Subject, { layout, rarity }: Reading): ValueMatch | undefined {
  const { expected } = matcher;
  if (['needed', 'stored'].includes(countSourceOf(layout))) return undefined;
  const trial = new Trial(layout, subject, { budget: SCAN_BYTES });
  trial.advance({ bits: Infinity, values: expected.length + MAX_EXTRA_VALUES });
  if (!trial.isFlawless || trial.list.length === expected.length) return undefined;
  const right = equalRun(trial.list, 0, expected, 0);
  return { trial, rarity, right, isExact: false, cost: rarity + MISTAKE_BITS, isCredible: true };
}

function startsRight(matcher: Matcher, subject: Subject, { layout }: Reading): boolean {
  const trial = matcher.trialOf(layout, subject);
  const values = Math.min(PROBED_VALUES, matcher.expected.length);
  trial.advance({ bits: Infinity, values });
  return equalRun(trial.values, 0, matcher.expected, 0) >= values;
}

function startsTwice(subject: Subject, bytes: number): boolean {
  const head = subject.head(2 * bytes);
  return head.length === 2 * bytes && head.subarray(bytes).every((byte, at) => byte === head[at]);
}

/** A count, a length in bytes, or the tag of a protobuf field that holds one varint. */
function isUsualHeader(number: number, expected: IntList, subject: Subject): boolean {
  const isTag = expected.length === 1 && number > 0 && number % 8 === 0;
  return isTag || number === expected.length || number === subject.bytes - 1;
}

/** The bits that it takes to state the one value that is missing or too many, where that is all that differs. */
function bitsOfStray({ trial, right }: ValueMatch, expected: IntList, passes: boolean): number {
  const { list: found, subject } = trial;
  const [longer, shorter] = found.length > expected.length ? [found, expected] : [expected, found];
  const isOneStray =
    shorter.length > 0 &&
    longer.length === shorter.length + 1 &&
    right + equalRun(longer, right + 1, shorter, right) === shorter.length;
  if (!isOneStray) return Infinity;
  const place = Math.log2(longer.length);
  if (longer === expected) return passes ? Infinity : place + BITS_OF_MISSING;
  const extra = Number(found.get(right));
  // A zero is more often the high byte of a wider word.
  if (passes && (extra === 0 || (right === 0 && isUsualHeader(extra, expected, subject)))) return Infinity;
  return place + Math.max(LEAST_BITS_OF_EXTRA, bitLength(Math.abs(extra)));
}

/** A match with values too many or one too few, where that accounts for the bytes better than `best` does. */
export function matchWithStrayValues(
  matcher: Matcher,
  subject: Subject,
  { dialects, transforms }: { dialects: readonly Dialect[]; transforms: readonly Variation[] },
  best: ValueMatch | undefined,
): ValueMatch | undefined {
  const { expected, compared } = matcher;
  if (compared !== expected) return undefined;
  const own = best && { layout: best.trial.layout, rarity: best.rarity };
  const skipped = best ? best.trial.subject.offset - subject.offset : 0;
  const passes = best !== undefined && best.isExact && best.trial.isFlawless;
  if (own && passes && skipped > 0 && startsTwice(subject, skipped)) {
    const repeated = uncounted(matcher, subject, own);
    if (repeated) return repeated;
  }

  const isShort = subject.bytes <= SHORT_BYTES;
  const hasLeftovers = best !== undefined && best.isExact && !passes;
  if (!isShort && !hasLeftovers) return undefined;
  const likely = transforms.filter(({ rarity }) => rarity <= MAX_TRANSFORM_RARITY);
  const common = dialects.flatMap(({ codec, changes, rarity }) =>
    likely.map((transform) => ({
      layout: layoutOf(codec, { ...changes, ...transform.changes }),
      rarity: rarity + transform.rarity,
    })),
  );
  const matches = [...common, ...(own && skipped === 0 ? [own] : [])]
    .filter((reading) => isShort || startsRight(matcher, subject, reading))
    .flatMap((reading) => uncounted(matcher, subject, reading) ?? [])
    .sort((left, right) => left.cost - right.cost);
  const goesOn = hasLeftovers && matches.find(({ right }) => right === expected.length);
  if (goesOn) return goesOn;
  const isUncommon = best !== undefined && skipped === 0 && best.rarity >= UNCOMMON_RARITY;
  const limit = (best?.cost ?? Infinity) + (isUncommon ? BITS_AGAINST_UNCOMMON : 0);
  return matches
    .map((match) => ({ ...match, cost: match.cost + bitsOfStray(match, expected, passes) }))
    .filter(({ cost }) => cost < limit)
    .sort((left, right) => left.cost - right.cost)
    .at(0);
}
