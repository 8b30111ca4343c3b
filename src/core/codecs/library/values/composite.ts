import { LSB_FIRST } from '../../../bits/span';
import type { BitWriter } from '../../../bits/writer';
import type { Cursor, CursorInput } from '../../../decode/cursor';
import type { Reader } from '../../../decode/reader';
import { type Transform, TransformCursor, toStored } from '../../../decode/transform';
import { type Int, MAX_UINT32 } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { BLOCK_VALUES } from '../../block/blocks';
import { type VByteDialect, vbyte, writeVByte } from '../../byte/vbyte';
import { type Codec, defineCodec } from '../../codec';
import { countNote } from '../../shared/header-codes';

/**
 * The frame of FastPFor and JavaFastPFOR for a codec that takes only whole blocks:
 *
 *     [ u32: a count ] [ blocks ] [ the values that fill no block, in VByte ] [ zeros, to a word ]
 */
export interface Composite extends Pick<Codec, 'id' | 'title' | 'algorithm' | 'summary'> {
  /** What the header counts: the values in blocks, the blocks, or all values. */
  readonly counts: 'values' | 'blocks' | 'all';
  /** 128 unless stated. */
  readonly blockValues?: number;
  /** Set where the blocks take a sorted list and store its gaps, which then run on into the tail. */
  readonly isIntegrated?: boolean;
  /** Set where an empty list has not even a header. */
  readonly skipsEmpty?: boolean;
  /** Writes whole blocks, lowest bit first. */
  writeBlocks(out: BitWriter, numbers: Float64Array): void;
  openBlocks(input: CursorInput): Cursor;
}

export const TAIL: VByteDialect = { groups: 'low-first', stop: 1, width: 32 };
const TAIL_GAPS: Transform = { gaps: 'diff', wrap: 32 };

interface CompositeState {
  isInTail: boolean;
  /** Where the header tells it. */
  tailCount: number | undefined;
  /** The value before the tail. */
  previous: Int;
}

function valuesInBlocks(count: number, { blockValues = BLOCK_VALUES }: Composite): number {
  return count - (count % blockValues);
}

/** Returns the number of values in blocks. */
function readBlockedCount(r: Reader, composite: Composite): number {
  const { counts, blockValues = BLOCK_VALUES } = composite;
  const scale = counts === 'blocks' ? blockValues : 1;
  const describe = (stored: number): string => `${plural(stored * scale, 'value')} in blocks`;
  const stored = r.uint(32, 'little', counts === 'blocks' ? 'blocks' : 'values in blocks', (stored) => ({
    label: counts === 'blocks' ? plural(stored, 'block') : `${formatInt(stored)} in blocks`,
    meaning: `${describe(stored)} of ${blockValues} come first; any others follow in VByte`,
  }));
  const count = stored * scale;
  if (count % blockValues !== 0) {
    const sides = { expected: `a multiple of ${blockValues}`, found: describe(stored) };
    throw r.damage('header', 'The header counts values that do not fill whole blocks.', sides);
  }
  if (r.count !== undefined && count !== valuesInBlocks(r.count, composite)) {
    const sides = { expected: valuesInBlocks(r.count, composite), found: describe(stored) };
    r.report('count', 'The stored count disagrees with the count that was given.', sides);
  }
  return count;
}

/** Returns the number of values in blocks. */
function readWholeCount(r: Reader, state: CompositeState, composite: Composite): number {
  const count = r.uint(32, 'little', 'count', countNote);
  r.setCount(count);
  const blocked = valuesInBlocks(count, composite);
  state.tailCount = count - blocked;
  if (blocked === 0) {
    r.explain?.unit('No blocks', { shape: 'block' });
    r.padding(32, 'word in place of blocks');
  }
  return blocked;
}

export function defineComposite(composite: Composite): Codec {
  const {
    id,
    title,
    algorithm,
    summary,
    counts,
    blockValues = BLOCK_VALUES,
    isIntegrated,
    skipsEmpty,
  } = composite;
  return defineCodec({
    id,
    title,
    algorithm,
    summary,
    traits: { isSelfChecking: true },
    defaults: { pad: 4 },
    domain: () => ({ min: 0, max: MAX_UINT32, order: isIntegrated ? 'non-decreasing' : 'any' }),
    countSource: () => (counts === 'all' ? 'stored' : 'implied'),
    packing: () => LSB_FIRST,
    encode(values, out) {
      const { length } = values;
      if (length === 0 && skipsEmpty) return;
      const blocked = valuesInBlocks(length, composite);
      out.word({ values: blocked, blocks: blocked / blockValues, all: length }[counts], 4);
      if (blocked > 0) composite.writeBlocks(out, values.numbers().subarray(0, blocked));
      else if (counts === 'all') out.word(0, 4);
      const tail = values.slice(blocked);
      const previous = blocked > 0 ? values.get(blocked - 1) : 0;
      for (const number of isIntegrated ? toStored(tail, TAIL_GAPS, previous) : tail)
        writeVByte(out, number, TAIL);
    },
    joinsSteps: true,
    endsItself: true,
    start(r): CompositeState | undefined {
      if (skipsEmpty && r.hasNoBits) return r.finishEmpty();
      r.need(32, 'a 32-bit word');
      r.explain?.unit('Header', { shape: 'word' });
      const state: CompositeState = { isInTail: false, tailCount: undefined, previous: 0 };
      const count = counts === 'all' ? readWholeCount(r, state, composite) : readBlockedCount(r, composite);
      r.embed(composite.openBlocks({ reader: r.raw.fork(), count }));
      return state;
    },
    unit(r, state) {
      state.isInTail = true;
      // Unless its count is stored, the tail runs to the end of the data, so that a wrong given count shows.
      const tail = vbyte.open(
        { reader: r.raw.fork(), count: state.tailCount, maxPadding: r.maxPadding },
        TAIL,
      );
      r.embed(isIntegrated ? new TransformCursor(tail, TAIL_GAPS, state.previous) : tail);
    },
    afterEmbedded(r, state, _options, { last }) {
      state.previous = last ?? 0;
      if (state.isInTail) r.finish();
    },
  });
}
