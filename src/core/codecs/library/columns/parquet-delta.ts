import { LSB_FIRST, type Span } from '../../../bits/span';
import { type Cursor, type CursorInput, MAX_STEP_VALUES } from '../../../decode/cursor';
import type { Reader } from '../../../decode/reader';
import { sumText } from '../../../decode/transform';
import { type Int, add, rangeOf, wrapSigned } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { widthNote } from '../../block/blocks';
import { type Codec, defineCodec } from '../../codec';
import { countNote } from '../../shared/header-codes';
import { skipLeftover } from '../../shared/leftover';
import { type ColumnType, columnTypeOf, readSignedVarint, readSlots, wrapInto } from './numbers';
import { BLOCK_MULTIPLE, DELTA_OPTIONS, MINIBLOCK_MULTIPLE, writeParquetDelta } from './parquet-delta-writer';

/**
 * Parquet's DELTA_BINARY_PACKED. Each value after the first is the one before, plus `min`, plus its slot.
 *
 *     [ block size ] [ miniblocks in a block ] [ count ] [ first value ]          varints; first and min are zigzagged
 *     for each block:  [ min ] [ a width byte for each miniblock ] [ miniblocks of packed slots ]
 */
interface DeltaState {
  readonly type: ColumnType;
  readonly miniblocks: number;
  readonly miniblockValues: number;
  previous: Int;
  min: Int;
  /** The slot width of each miniblock of the current block, without the unused ones at the end of the list. */
  widths: { readonly width: number; readonly span: Span }[];
}

const MAX_SLOT_BITS = 64;
/** All the widths of a block are read and explained at once, so their number is limited. Real writers have 4 or 8. */
const MAX_MINIBLOCKS = 1024;
const MAX_BLOCK_VALUES = 2 ** 32;

function readSize(r: Reader, name: string, describe: (size: string) => string): { size: number; span: Span } {
  const size = r.varint(name, (size) => ({
    label: `${name} ${formatInt(size)}`,
    meaning: describe(formatInt(size)),
  }));
  return { size: Number(size), span: r.last };
}

function readShape(r: Reader): Pick<DeltaState, 'miniblocks' | 'miniblockValues'> {
  const block = readSize(r, 'block size', (size) => `a full block holds ${size} differences`);
  const blockSides = { expected: `a multiple of ${BLOCK_MULTIPLE}`, found: block.size, span: block.span };
  if (block.size === 0 || block.size > MAX_BLOCK_VALUES || block.size % 8 !== 0)
    throw r.damage('header', 'No block can have this size.', blockSides);
  if (block.size % BLOCK_MULTIPLE !== 0)
    r.report('header', 'Parquet allows no block of this size.', blockSides);

  const { size: miniblocks } = readSize(r, 'miniblocks', (size) => `a block is divided into ${size}`);
  const miniblockValues = block.size / miniblocks;
  const sides = {
    expected: `parts of a multiple of ${MINIBLOCK_MULTIPLE} values`,
    found: plural(miniblocks, 'part'),
  };
  if (miniblockValues % 8 !== 0) throw r.damage('header', 'The miniblocks do not divide the block.', sides);
  if (miniblocks > MAX_MINIBLOCKS) {
    const expected = `at most ${formatInt(MAX_MINIBLOCKS)}`;
    throw r.damage('header', 'A block has more miniblocks than can be read here.', {
      expected,
      found: miniblocks,
    });
  }
  if (block.size % BLOCK_MULTIPLE === 0 && miniblockValues % MINIBLOCK_MULTIPLE !== 0)
    r.report('header', 'Parquet allows no miniblock of this size.', sides);
  return { miniblocks, miniblockValues };
}

/** Reports a number of a header that the column's type does not hold. One bit more still wraps to the right one. */
function checkFits(r: Reader, name: string, number: Int, { bits }: ColumnType, span: Span): void {
  if (wrapSigned(number, bits) === number) return;
  const severity = wrapSigned(number, bits + 1) === number ? 'warning' : 'error';
  const sides = { expected: `a signed ${bits}-bit number`, found: number, span, severity } as const;
  r.report('overflow', `The ${name} does not fit the ${bits} bits of the column.`, sides);
}

function readHeader(r: Reader, type: ColumnType): DeltaState {
  const shape = readShape(r);
  r.setCount(Number(r.varint('count', (count) => countNote(Number(count)))));
  const isEmpty = r.left === 0;
  const first = isEmpty
    ? readSignedVarint(
        r,
        'first value',
        { role: 'padding', label: '' },
        ', which means nothing without values',
      )
    : readSignedVarint(r, 'first value', { role: 'payload', owner: 0 });
  if (!isEmpty) checkFits(r, 'first value', first, type, r.last);
  const previous = wrapInto(type, first);
  if (previous !== first) r.explain?.derive('value', `${formatInt(first)} wraps to ${formatInt(previous)}`);
  r.emit(previous);
  return { type, ...shape, previous, min: 0, widths: [] };
}

function readBlockHeader(r: Reader, state: DeltaState): void {
  const { type, miniblocks, miniblockValues } = state;
  const blockValues = miniblocks * miniblockValues;
  r.explain?.unit(`Block ${formatInt((r.index - 1) / blockValues)}`, { shape: 'block' });
  const minNote = { role: 'header', governs: Math.min(blockValues, r.left) } as const;
  state.min = readSignedVarint(r, 'min', minNote, ', which is added to every slot of the block');
  const minSpan = r.last;
  r.need(8 * miniblocks, 'the widths of a block');
  state.widths = [];
  for (let owner = 0; owner < Math.min(blockValues, r.left); owner += miniblockValues) {
    const count = Math.min(miniblockValues, r.left - owner);
    const width = r.bits(8, 'width', (width) => ({ ...widthNote(width, count), owner }));
    state.widths.push({ width, span: r.last });
  }
  skipLeftover(r, 8 * (miniblocks - state.widths.length), 'widths of no miniblock');
  // A writer that does not wrap makes both the min and a width too large. `checkWidth` reports that, once.
  if (state.widths.every(({ width }) => width <= type.bits))
    checkFits(r, 'min of a block', state.min, type, minSpan);
}

function checkWidth(r: Reader, { width, span }: DeltaState['widths'][number], { bits }: ColumnType): void {
  if (width <= bits) return;
  const cause =
    width === bits + 1 && bits === 32
      ? ' DuckDB writes such widths, because it does not wrap its differences.'
      : '';
  const message = `Parquet allows no miniblock to be wider than its ${bits}-bit column.${cause}`;
  const sides = { expected: `at most ${bits} bits`, found: `${width} bits`, span };
  if (width > MAX_SLOT_BITS) throw r.damage('overflow', message, sides);
  r.report('overflow', message, sides);
}

/** Reads a miniblock, or the next `MAX_STEP_VALUES` values of a longer one. */
function readMiniblock(r: Reader, state: DeltaState): void {
  const { type, miniblocks, miniblockValues } = state;
  const number = Math.floor((r.index - 1) / miniblockValues);
  const passed = (r.index - 1) % miniblockValues;
  if (passed === 0 && number % miniblocks === 0) readBlockHeader(r, state);
  const stated = state.widths[number % miniblocks];
  if (passed === 0) checkWidth(r, stated, type);

  const { explain } = r;
  const { min } = state;
  const count = Math.min(miniblockValues - passed, r.left, MAX_STEP_VALUES);
  explain?.unit(`Miniblock ${formatInt(number)}${passed > 0 ? ', continued' : ''}`, { shape: 'block' });
  const slots = readSlots(r, stated.width, count);
  for (let slot = 0; slot < count; slot++) {
    const { previous } = state;
    const gap = wrapSigned(add(min, slots[slot]), type.bits);
    state.previous = wrapInto(type, add(previous, gap));
    if (explain) {
      explain.gap(gap);
      explain.derive('gap', sumText(min, slots[slot], gap));
      explain.derive('value', sumText(previous, gap, state.previous));
    }
    r.emit(state.previous);
  }
  if (r.left === 0) skipLeftover(r, (miniblockValues - passed - count) * stated.width, 'unused slots');
}

function defineParquetDelta(id: string, bits: 32 | 64): Codec {
  return defineCodec({
    id,
    title: `Parquet delta, INT${bits}`,
    algorithm: 'Parquet delta packing',
    summary: `Parquet’s DELTA_BINARY_PACKED for INT${bits}: differences above the least of their block, packed in miniblocks.`,
    traits: {
      isSelfChecking: true,
      takesGaps: true,
      optionKinds: { writer: 'encoder-only', block: 'encoder-only', miniblocks: 'encoder-only' },
    },
    options: DELTA_OPTIONS,
    defaults: { signed: 'on' },
    domain: (options) => ({ ...rangeOf(bits, columnTypeOf(bits, options).isSigned), order: 'any' }),
    countSource: () => 'stored',
    order: 'lsb',
    encode: (values, out, options) => writeParquetDelta(out, values, bits, options),
    start: (r, options) => readHeader(r, columnTypeOf(bits, options)),
    unit: readMiniblock,
  });
}

export const parquetDelta = defineParquetDelta('parquet-delta', 64);
export const parquetDelta32 = defineParquetDelta('parquet-delta32', 32);

/** One stream from any byte, whatever follows it. A count in `input` is checked against the stored one. */
export function openParquetDelta(input: CursorInput, { bits, isSigned }: ColumnType): Cursor {
  const codec = bits === 32 ? parquetDelta32 : parquetDelta;
  return codec.open(
    { ...input, reader: input.reader.repacked(LSB_FIRST) },
    { signed: isSigned ? 'on' : 'off' },
  );
}
