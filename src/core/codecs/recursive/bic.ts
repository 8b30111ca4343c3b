import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import { type Cursor, MAX_STEP_VALUES } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import type { Reader } from '../../decode/reader';
import { MAX_UINT32 } from '../../integers';
import { formatInt } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, choice } from '../options';
import { bulkTree } from './bic-bulk';
import { HEADERS } from './bic-header';
import { explainRun, explainValue, nameNode } from './bic-notes';
import { TREE_QUERIES } from './bic-seek';
import type { Node, Range, Tree, TreeDialect, TreeShape } from './bic-tree';
import { halfOf, leastOf, maxOffsetOf, passNode, passRun, split, treeOf } from './bic-tree';
import { OFFSET_CODES, codewordLength } from './offset-codes';

/**
 * Binary interpolative coding (Moffat and Stuiver, 1996), as in Pibiri's "On Implementing the Binary
 * Interpolative Coding Algorithm". The middle value of a range is written as an offset within the bounds that
 * its place leaves it, then the left half likewise, then the right. For 3 4 7 13 14 within 0..14:
 *
 *     7 in 2..12 ─┬─ 4 in 1..6 ──── 3 in 0..3
 *                 └─ 14 in 9..14 ── 13 in 8..13         written: 5 3 3 5 5
 *
 * This calls `visit` for each offset, in that order. A range that leaves no choice is a run, and has none.
 */
function visitOffsets(
  values: Float64Array,
  range: Range,
  leastGap: number,
  visit: (offset: number, max: number) => void,
): void {
  const visitRange = (first: number, count: number, low: number, high: number): void => {
    const max = high - low - leastGap * (count - 1);
    if (count === 0 || max === 0) return;
    const half = halfOf(count);
    const middle = values[first + half];
    visit(middle - (low + leastGap * half), max);
    visitRange(first, half, low, middle - leastGap);
    visitRange(first + half + 1, count - half - 1, middle + leastGap, high);
  };
  visitRange(range.first, range.count, range.low, range.high);
}

export function writeTree(out: BitWriter, values: Float64Array, range: Range, dialect: TreeDialect): void {
  visitOffsets(values, range, dialect.leastGap, (offset, max) => dialect.code.write(out, offset, max));
}

export function treeBits(values: Float64Array, range: Range, { code, leastGap }: TreeDialect): number {
  let bits = 0;
  visitOffsets(values, range, leastGap, (offset, max) => (bits += codewordLength(code, offset, max)));
  return bits;
}

function readNode(r: Reader, tree: Tree, range: Range, dialect: TreeDialect): void {
  const readOffset = (raw: BitReader): number => dialect.code.read(raw, maxOffsetOf(range, dialect));
  const offset = r.coded(readOffset, 'offset', (offset) => nameNode(r, offset, range, dialect));
  split(tree, range, leastOf(range, dialect) + offset, r.last, dialect);
}

function emitRun(r: Reader, tree: Tree, run: Range, dialect: TreeDialect): void {
  const count = Math.min(run.count, MAX_STEP_VALUES);
  if (r.explain) explainRun(r, run, count, dialect);
  r.emitRun(run.low, count, dialect.leastGap);
  passRun(tree, run, count, dialect);
}

function emitNode(r: Reader, tree: Tree, node: Node, dialect: TreeDialect): void {
  if (r.explain) explainValue(r, node, dialect);
  // The tree's bounds keep its own values in order, but may let one equal the last value.
  if (node.value < tree.previous + dialect.leastGap) {
    const sides = { expected: `more than ${formatInt(tree.previous)}`, found: node.value, span: node.span };
    r.report('unsorted', 'The last value repeats the one before it.', sides);
  }
  r.emit(node.value);
  passNode(tree, node);
}

/** Nodes are stored top down, and values come out left to right. A unit does one or the other. */
const TREE: Decoder<Tree, TreeShape> = {
  state: (_r, shape) => treeOf(shape),
  unit(r, tree, { dialect }) {
    const { range, waiting } = tree;
    if (range && maxOffsetOf(range, dialect) === 0) emitRun(r, tree, range, dialect);
    else if (range) readNode(r, tree, range, dialect);
    else if (waiting) emitNode(r, tree, waiting, dialect);
    if (r.left === 0) r.finish();
  },
  bulk: bulkTree,
  ...TREE_QUERIES,
};

export function openTree(reader: BitReader, shape: TreeShape): Cursor {
  const count = shape.range.first + shape.range.count + 1;
  return openDecoder(TREE, { reader: reader.fork(), count }, shape);
}

export const bic = defineCodec({
  id: 'bic',
  title: 'Binary interpolative',
  family: 'recursive',
  summary: 'The middle value within known bounds, then each half likewise. A run of values takes no bits.',
  traits: { acceptsAnyBytes: () => true, optionKinds: { code: 'compared' } },
  options: {
    code: choice(
      ['centered', 'leftmost', 'binary'],
      'How an offset is written: minimal with the short codewords in the middle or first, or plain binary.',
    ),
    layout: choice(
      ['pibiri', 'puglisi'],
      'The header: the last value and the count in binary, or the count, first and last in gamma (no 0 then).',
    ),
    ...BIT_STREAM_OPTIONS,
  },
  domain: ({ layout }) => ({ min: layout === 'puglisi' ? 1 : 0, max: MAX_UINT32, order: 'increasing' }),
  countSource: () => 'stored',
  packing: bitStreamPacking,
  encode(values, out, { code, layout }) {
    if (values.length === 0) return;
    const numbers = values.numbers();
    writeTree(out, numbers, HEADERS[layout].write(out, numbers), { code: OFFSET_CODES[code], leastGap: 1 });
  },
  header(r, _state, { code, layout }) {
    if (r.hasNoBits) return r.finishEmpty();
    r.explain?.unit('Header', { shape: 'word' });
    const stored = HEADERS[layout].read(r);
    if (!stored) return r.finishEmpty();
    const { first, range, last } = stored;
    r.count = range.first + range.count + 1;
    r.embedBody(openTree(r.raw, { first, range, last, dialect: { code: OFFSET_CODES[code], leastGap: 1 } }));
  },
});
