import { lastPassing } from '../../codecs/shared/directory-cursor';
import { type Heading, type IndexFile, pathOf } from '../../formats/format';
import type { Work } from '../../work';
import type { ListTotals, SortKey, TreeRow } from './report';
import { Sorter, eachBelow } from './sort';
import { type Survey, leastOfClass } from './survey';

/** With no more lists than this, every heading starts open. */
const FEW_LISTS = 100;

export interface TreeOrder {
  readonly sort: SortKey;
  readonly isDescending: boolean;
  /** Keeps only the lists of one class of lengths, given by its `min`. */
  readonly length?: number;
}

/** A heading, or the whole file. */
interface Branch extends ListTotals {
  readonly number: number;
  readonly name: string;
  readonly parent: Branch | undefined;
  /** Its first list in the file. */
  readonly first: number;
  children: Branch[];
  /** The stretch of the sorted lists that stand directly under it. */
  from: number;
  ownLists: number;
  /** How many of its parent's own lists come before it. */
  after: number;
}

/** Rows that follow each other: one heading, or some of the lists directly under one. */
interface Stretch {
  readonly length: number;
  rowAt(offset: number): TreeRow;
}

const KEYS: Record<SortKey, (count: number, bits: number, first: number) => number> = {
  file: (_count, _bits, first) => first,
  count: (count) => count,
  size: (_count, bits) => bits,
  'bits-per-value': (count, bits) => (count === 0 ? 0 : bits / count),
};

/** The lists that a survey has measured so far, under their headings and in one order. Rows are made on demand. */
export class ListTree {
  private constructor(
    private readonly survey: Survey,
    private readonly root: Branch,
    private readonly sorted: Uint32Array,
    readonly measuredLists: number,
  ) {}

  static *of(survey: Survey, { sort, isDescending, length }: TreeOrder): Work<ListTree> {
    const { counts, bits, measuredLists } = survey;
    const { branches, branchOf } = branchesOf(survey.headings);
    const kept = new Uint32Array(measuredLists);
    let found = 0;
    yield* eachBelow(measuredLists, (list) => {
      if (length !== undefined && leastOfClass(counts[list]) !== length) return;
      kept[found++] = list;
      const branch = branchOf(list);
      branch.ownLists++;
      branch.count += counts[list];
      branch.bits += bits[list];
    });

    const keyOf = KEYS[sort];
    const sorter = new Sorter(kept.subarray(0, found));
    yield* sorter.byKey((list) => keyOf(counts[list], bits[list], list), isDescending);
    if (branches.length > 1) yield* sorter.byBucket(branches.length, (list) => branchOf(list).number);

    const sign = isDescending ? -1 : 1;
    const rankOf = (branch: Branch): number => sign * keyOf(branch.count, branch.bits, branch.first);
    const rankOfList = (list: number): number => sign * keyOf(counts[list], bits[list], list);
    // A branch comes after its parent, so going backwards finishes each before it is added to its parent.
    for (const branch of branches.toReversed()) {
      const { parent } = branch;
      branch.from = found -= branch.ownLists;
      branch.lists += branch.ownLists;
      branch.children = branch.children.filter(({ lists }) => lists > 0);
      branch.children.sort((left, right) => rankOf(left) - rankOf(right));
      for (const child of branch.children) {
        const precede = (lists: number): boolean =>
          lists === 0 || rankOfList(sorter.items[branch.from + lists - 1]) < rankOf(child);
        child.after = lastPassing(0, branch.ownLists, precede);
      }
      if (!parent) continue;
      parent.lists += branch.lists;
      parent.count += branch.count;
      parent.bits += branch.bits;
    }
    return new ListTree(survey, branches[0], sorter.items, measuredLists);
  }

  /**
   * Some of the rows that show, and the number of all. A heading starts open where that hides no other, and
   * `toggled` has those that are the other way.
   */
  page(toggled: readonly number[], from: number, count: number): { total: number; rows: TreeRow[] } {
    const others = new Set(toggled);
    const isOpen = ({ number, parent }: Branch): boolean =>
      (this.survey.file.listCount <= FEW_LISTS ||
        (parent?.children.length === 1 && parent.ownLists === 0)) !== others.has(number);
    const rows: TreeRow[] = [];
    let total = 0;
    for (const { length, rowAt } of this.stretchesUnder(this.root, 0, isOpen)) {
      for (let offset = Math.max(0, from - total); offset < length && rows.length < count; offset++)
        rows.push(rowAt(offset));
      total += length;
    }
    return { total, rows };
  }

  /** Every heading, each with at most `limit` of its lists. */
  *firstRows(limit: number): Generator<TreeRow> {
    for (const { length, rowAt } of this.stretchesUnder(this.root, 0, () => true, limit))
      for (let offset = 0; offset < length; offset++) yield rowAt(offset);
  }

  private *stretchesUnder(
    { children, from, ownLists }: Branch,
    depth: number,
    opens: (branch: Branch) => boolean,
    limit = Infinity,
  ): Generator<Stretch> {
    const { survey, sorted } = this;
    const siblings = children.length + ownLists;
    const listsBetween = (start: number, end: number, headingsBefore: number): Stretch => ({
      length: Math.max(0, Math.min(end, limit) - start),
      rowAt(offset) {
        const list = sorted[from + start + offset];
        const [name, place] = [ownNameOf(survey.file, list, depth), headingsBefore + start + offset];
        return {
          name,
          depth,
          list,
          place,
          siblings,
          lists: 1,
          count: survey.counts[list],
          bits: survey.bits[list],
        };
      },
    });
    let passed = 0;
    for (const [at, child] of children.entries()) {
      const { name, number: heading, lists, count, bits, after } = child;
      if (after > passed) yield listsBetween(passed, after, at);
      passed = after;
      const isOpen = opens(child);
      const rowAt = (): TreeRow => {
        const list = this.leaderOf(child);
        return { name, depth, list, heading, isOpen, place: at + after, siblings, lists, count, bits };
      };
      yield { length: 1, rowAt };
      if (isOpen) yield* this.stretchesUnder(child, depth + 1, opens, limit);
    }
    yield listsBetween(passed, ownLists, children.length);
  }

  private leaderOf({ children, from }: Branch): number {
    return children.at(0)?.after === 0 ? this.leaderOf(children[0]) : this.sorted[from];
  }
}

/** The end of a list's path, after its `depth` headings. */
function ownNameOf(file: IndexFile, list: number, depth: number): string {
  return pathOf(file, list).at(depth) ?? `list ${list}`;
}

/** The first branch is the whole file. */
function branchesOf(headings: readonly Heading[]): { branches: Branch[]; branchOf(list: number): Branch } {
  const branches: Branch[] = [];
  const byPath = new Map<string, Branch>();
  const add = (name: string, first: number, parent?: Branch): Branch => {
    const totals = { lists: 0, count: 0, bits: 0, from: 0, ownLists: 0, after: 0 };
    const branch = { number: branches.length, name, parent, first, children: [], ...totals };
    branches.push(branch);
    parent?.children.push(branch);
    if (parent) byPath.set(`${parent.number} ${name}`, branch);
    return branch;
  };
  const root = add('', 0);
  const runs = [{ path: [], first: 0 }, ...headings].map(({ path, first }: Heading) => ({
    first,
    branch: path.reduce(
      (parent, name) => byPath.get(`${parent.number} ${name}`) ?? add(name, first, parent),
      root,
    ),
  }));
  const branchOf = (list: number): Branch =>
    runs[lastPassing(0, runs.length - 1, (run) => runs[run].first <= list)].branch;
  return { branches, branchOf };
}
