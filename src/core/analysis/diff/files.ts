import { isError } from '../../decode/diagnostic';
import { SHORT_LISTS_PER_YIELD } from '../../decode/stream';
import { type IndexFile, checkStructure } from '../../formats/format';
import { type Part, findPart } from '../../formats/parts';
import { type Work, within } from '../../work';
import type { FileDiagnostic } from '../check';
import { findAllLists } from '../portions';
import type { Side } from './hunks';
import { type Verdict, diffLists } from './lists';
import { ShortPairs } from './short-pairs';

const DEFAULT_CAP = 1000;
const NAMES_PER_YIELD = 4096;
const GRAVEST_FIRST: readonly Verdict[] = ['different-values', 'unknown', 'same-values'];

/** How one part compares in a pair of lists. */
export interface PartSummary {
  readonly part: Part;
  readonly verdict: Verdict;
  /** The index of the first value that differs. */
  readonly firstDifference?: number;
}

/** A pair of lists that are not identical, or a list that only one side has. */
export interface ListSummary {
  readonly left?: number;
  readonly right?: number;
  readonly name?: string;
  readonly outcome: PairOutcome;
  /** For a pair: each part that both files have. */
  readonly parts: readonly PartSummary[];
}

export type PairOutcome = Verdict | 'left-only' | 'right-only';

export interface FileDiff {
  readonly verdict: Verdict;
  readonly pairedBy: 'name' | 'number';
  readonly totals: Record<PairOutcome, number>;
  /** The lists whose values differ come first, then those that differ only in their bits. */
  readonly lists: ListSummary[];
  readonly isCapped: boolean;
  /** The parts that only one side has, which are not compared. */
  readonly loneParts: readonly { readonly part: Part; readonly side: Side }[];
  /** The first error met on each side. */
  readonly damage: Partial<Record<Side, FileDiagnostic>>;
}

type ListPair = Partial<Record<Side, number>>;
/** Not always an array, since a file may have millions of lists. */
type ListPairs = Pick<ListPair[], 'length' | 'at'>;

/** Compares two files list by list. Lists pair up by name where both files name them, else by number. */
export function* diffFiles(left: IndexFile, right: IndexFile, cap = DEFAULT_CAP): Work<FileDiff> {
  const most = Math.max(yield* findAllLists(left), yield* findAllLists(right));
  const isByName =
    most > 1 && [left, right].every((file) => file.listCount > 0 && file.nameOf(0) !== undefined);
  const pairs = isByName ? yield* pairsByName(left, right) : pairsByNumber(left, right);
  const damage: FileDiff['damage'] = { left: yield* damageOf(left), right: yield* damageOf(right) };
  const totals = {
    identical: 0,
    'same-values': 0,
    'different-values': 0,
    unknown: 0,
    'left-only': 0,
    'right-only': 0,
  };
  const differing: ListSummary[] = [];
  const recoded: ListSummary[] = [];

  const shortPairs = new ShortPairs(left, right);
  for (let done = 0; done < pairs.length; done++) {
    const pair = pairs.at(done) ?? {};
    if (done % SHORT_LISTS_PER_YIELD === 0) yield done / pairs.length;
    const outcome = shortPairs.verdictOn(pair.left, pair.right);
    if (outcome === 'identical' || (outcome && recoded.length >= cap)) {
      totals[outcome]++;
      continue;
    }
    const work = summarise(left, right, pair, damage);
    const summary = yield* within(work, done / pairs.length, (done + 1) / pairs.length);
    totals[summary.outcome]++;
    const kept = summary.outcome === 'same-values' ? recoded : differing;
    if (summary.outcome !== 'identical' && kept.length < cap) kept.push(summary);
  }

  const loneParts = [
    ...left.parts.filter(({ id }) => !findPart(right, id)).map((part) => ({ part, side: 'left' as const })),
    ...right.parts.filter(({ id }) => !findPart(left, id)).map((part) => ({ part, side: 'right' as const })),
  ];
  let verdict: Verdict = totals['same-values'] > 0 || loneParts.length > 0 ? 'same-values' : 'identical';
  if (totals.unknown > 0) verdict = 'unknown';
  if (totals.identical + totals['same-values'] + totals.unknown < pairs.length) verdict = 'different-values';
  return {
    verdict,
    pairedBy: isByName ? 'name' : 'number',
    totals,
    lists: [...differing, ...recoded].slice(0, cap),
    isCapped: pairs.length - totals.identical > cap,
    loneParts,
    damage,
  };
}

function* damageOf(file: IndexFile): Work<FileDiagnostic | undefined> {
  return (yield* within(checkStructure(file), 0, 0)).find(isError);
}

function pairsByNumber(left: IndexFile, right: IndexFile): ListPairs {
  return {
    length: Math.max(left.listCount, right.listCount),
    at: (list) => ({
      left: list < left.listCount ? list : undefined,
      right: list < right.listCount ? list : undefined,
    }),
  };
}

type Naming = (file: IndexFile, list: number) => string | undefined;

/** A file that an earlier release converted has the names of that release, so those are taken where more lists pair up. */
function* pairsByName(left: IndexFile, right: IndexFile): Work<ListPairs> {
  const pairs = yield* pairsUnder((file, list) => file.nameOf(list), left, right);
  const areAllPaired = pairs.length === Math.max(left.listCount, right.listCount);
  if (areAllPaired || [left, right].every((file) => file.formerNameOf === undefined)) return pairs;
  const former = yield* pairsUnder(
    (file, list) => file.formerNameOf?.(list) ?? file.nameOf(list),
    left,
    right,
  );
  return former.length < pairs.length ? former : pairs;
}

function* haveSameNames(nameOf: Naming, left: IndexFile, right: IndexFile): Work<boolean> {
  if (left.listCount !== right.listCount) return false;
  for (let list = 0; list < left.listCount; list++) {
    if (nameOf(left, list) !== nameOf(right, list)) return false;
    if (list % NAMES_PER_YIELD === 0) yield 0;
  }
  return true;
}

function* pairsUnder(nameOf: Naming, left: IndexFile, right: IndexFile): Work<ListPairs> {
  if (yield* haveSameNames(nameOf, left, right)) return pairsByNumber(left, right);
  // Names may repeat. The lists of a name are kept last first, so that `pop` pairs them up in order.
  const unpaired = new Map<string | undefined, number[]>();
  for (let list = right.listCount - 1; list >= 0; list--) {
    const name = nameOf(right, list);
    if (!unpaired.get(name)?.push(list)) unpaired.set(name, [list]);
    if (list % NAMES_PER_YIELD === 0) yield 0;
  }
  const pairs: ListPair[] = [];
  for (let list = 0; list < left.listCount; list++) {
    pairs.push({ left: list, right: unpaired.get(nameOf(left, list))?.pop() });
    if (list % NAMES_PER_YIELD === 0) yield 0;
  }
  const rest = [...unpaired.values()].flat().sort((first, second) => first - second);
  return pairs.concat(rest.map((list) => ({ right: list })));
}

function* summarise(
  left: IndexFile,
  right: IndexFile,
  pair: ListPair,
  damage: FileDiff['damage'],
): Work<ListSummary> {
  if (pair.left === undefined)
    return { ...pair, name: right.nameOf(pair.right ?? 0), outcome: 'right-only', parts: [] };
  const name = left.nameOf(pair.left);
  if (pair.right === undefined) return { ...pair, name, outcome: 'left-only', parts: [] };

  const parts: PartSummary[] = [];
  for (const part of left.parts.filter(({ id, isOfEncoding }) => !isOfEncoding && findPart(right, id))) {
    const diff = yield* diffLists(
      { file: left, list: pair.left, part: part.id },
      { file: right, list: pair.right, part: part.id },
      0,
    );
    for (const side of ['left', 'right'] as const) {
      const found = diff[side].damage;
      if (found) damage[side] ??= { ...found, list: pair[side], part: part.id };
    }
    const firstDifference = diff.verdict === 'unknown' ? undefined : diff.hunks.at(0)?.left.from;
    parts.push({ part, verdict: diff.verdict, firstDifference });
  }
  const gravest = GRAVEST_FIRST.find((verdict) => parts.some((summary) => summary.verdict === verdict));
  return { ...pair, name, outcome: gravest ?? 'identical', parts };
}
