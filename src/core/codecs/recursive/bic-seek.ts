import { MAX_STEP_VALUES, type Target, liesBefore } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { unlessDamaged } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { skipRange } from './bic-bulk';
import { describeMiddle, describeRange } from './bic-notes';
import {
  type Range,
  type Tree,
  type TreeDialect,
  type TreeShape,
  leastOf,
  maxOffsetOf,
  passNode,
  passRun,
  split,
} from './bic-tree';

/** A query walks down the tree. To turn right, it must read past the whole left half. */
export const TREE_QUERIES: Pick<Decoder<Tree, TreeShape>, 'seek' | 'access'> = {
  seek: (r, tree, { dialect }, target, log) => seek({ r, tree, dialect, log }, target),
  access(r, tree, { dialect }, index, log) {
    let known = tree.waiting;
    while (known && known.index < index) known = known.next;
    if (known?.index === index) {
      const { name, value, span } = known;
      log?.step(`Value ${formatInt(index)} is known from the ${name}: ${formatInt(value)}.`, [span]);
      return value;
    }
    const trial = { r: Reader.over(r.raw.fork()), tree: { ...tree }, dialect, log };
    walkTo(trial, { kind: 'index', index });
    const { range, waiting } = trial.tree;
    if (waiting?.index === index) return waiting.value;
    if (!range || maxOffsetOf(range, dialect) > 0 || index >= range.first + range.count) return undefined;
    const value = range.low + dialect.leastGap * (index - range.first);
    log?.step(
      `${describeRange(range)}: no choice is left, so value ${formatInt(index)} is ${formatInt(value)}.`,
      [],
    );
    return value;
  },
};

interface Walk {
  readonly r: Reader;
  readonly tree: Tree;
  readonly dialect: TreeDialect;
  readonly log: QueryLog | undefined;
}

function seek(walk: Walk, target: Target): void {
  walkTo(walk, target);
  const { range, waiting } = walk.tree;
  if (!range || !waiting || target.kind !== 'index') return;
  // A waiting value is known early, but comes out only after the range before it.
  const isWaitedFor = target.index === waiting.index || (!waiting.next && target.index > waiting.index);
  if (isWaitedFor) seek(walk, { kind: 'index', index: waiting.index - 1 });
}

/** Stops as soon as the target is known, even with unread values before it. */
function walkTo(walk: Walk, target: Target): void {
  const { r, tree, dialect } = walk;
  while (tree.waiting) {
    const { range, waiting } = tree;
    const isPassed = waiting.next !== undefined && liesBefore(target, waiting.index + 1, waiting.value);
    if (!range) {
      if (!isPassed) return;
      passNode(tree, waiting);
      r.skipTo(waiting.index + 1);
      continue;
    }
    if (target.kind === 'index' && target.index >= waiting.index && !isPassed) return;
    if (liesBefore(target, waiting.index, range.high) && readPast(walk, range)) continue;
    if (maxOffsetOf(range, dialect) === 0) return seekInRun(walk, range, target);
    if (!descend(walk, range, target)) return;
  }
}

function readPast({ r, tree, dialect, log }: Walk, range: Range): boolean {
  const length = skipRange(r.raw, range, dialect);
  if (length === undefined) return false;
  r.skip(length);
  r.skipTo(range.first + range.count);
  tree.range = undefined;
  const size = log && `${plural(range.count, 'value')}: ${plural(length, 'bit')}`;
  if (length > 0) log?.step(`Nothing says where the left subtree ends, so read past its ${size}.`, [r.last]);
  return true;
}

function seekInRun({ r, tree, dialect, log }: Walk, run: Range, target: Target): void {
  const distance = target.kind === 'index' ? target.index - run.first : target.value - run.low;
  const ahead = Math.min(distance, run.count - 1);
  const passed = target.kind === 'index' ? ahead - (ahead % MAX_STEP_VALUES) : ahead * dialect.leastGap;
  if (passed <= 0) return;
  log?.step(`${describeRange(run)}: a run, so pass ${formatInt(passed)} of them without reading.`, []);
  passRun(tree, run, passed, dialect);
  r.skipTo(run.first + passed);
}

function descend({ r, tree, dialect, log }: Walk, range: Range, target: Target): boolean {
  const ahead = r.raw.fork();
  const offset = unlessDamaged(() => dialect.code.read(ahead, maxOffsetOf(range, dialect)));
  if (offset === undefined) return false;
  r.skip(ahead.position - r.position);
  const { index, value, span } = split(tree, range, leastOf(range, dialect) + offset, r.last, dialect);
  const order = target.kind === 'index' ? target.index - index : target.value - value;
  const turn = order === 0 ? 'That is the one' : `Go ${order < 0 ? 'left' : 'right'}`;
  log?.step(
    `${describeRange(range)}: the middle one, value ${formatInt(index)}, is ${describeMiddle(value, range, dialect)}. ${turn}.`,
    [span],
  );
  return true;
}
