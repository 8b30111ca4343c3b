export type { BitHunk } from './bits';
export { type FileDiff, type ListSummary, type PairOutcome, diffFiles } from './files';
export { type Hunk, type IndexRange, type Side, mapIndex, nextHunk, previousHunk } from './hunks';
export { type DiffSide, type ListDiff, VERDICT_TEXT, type Verdict, diffLists } from './lists';
