import { type BitOrder, byteSpan } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { Target } from '../../decode/cursor';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { MAX_UINT32 } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { type ValuesOf, choice } from '../options';
import { BINARY_PACKING, BLOCK_OPTIONS, beginBlock, readCheckedWidth } from './blocks';
import { type BlockShape, PackedBlock, blockBits, widthOf, writeBlock } from './packed-block';

/**
 * Binary packing of a sorted list, as in Pibiri's lecture "List Compressors".
 * The last value of each block is its upper bound; the others are gaps.
 *
 *     1 3 13 14 15 | 16 20 22 23 34 | …
 *
 *     upper bounds, u32    15 34 …
 *     widths, u8           4  3  …
 *     gaps                 0001 0010 1010 0001 | 001 100 010 001 0000 | …     each block padded to a byte
 */
const OPTIONS = {
  ...BLOCK_OPTIONS,
  lanes: choice([1, 4], 'Gaps follow each other, or are dealt to four SIMD lanes, lowest bit first.'),
};
type PackedOptions = ValuesOf<typeof OPTIONS>;

const UPPER_BITS = 32;
/** What a block has in the two tables. */
const TABLE_BITS = UPPER_BITS + 8;

function orderOf({ lanes, order }: PackedOptions): BitOrder {
  return lanes === 4 ? 'lsb' : order;
}

function shapeOf(width: number, { lanes, order }: PackedOptions): BlockShape {
  return lanes === 4 ? { width, lanes } : { width, lanes, order, align: 8 };
}

function writePacked(out: BitWriter, numbers: Float64Array, options: PackedOptions): void {
  const gaps = new Float64Array(numbers.length);
  for (let index = 0; index < numbers.length; index++)
    gaps[index] = numbers[index] - (index > 0 ? numbers[index - 1] : 0);
  const blocks: { readonly first: number; readonly last: number; readonly width: number }[] = [];
  for (let first = 0; first < numbers.length; first += options.block) {
    const last = Math.min(first + options.block, numbers.length) - 1;
    blocks.push({ first, last, width: widthOf(gaps, first, last) });
  }
  for (const { last } of blocks) out.word(numbers[last], 4, options.endian);
  for (const { width } of blocks) out.word(width, 1);
  for (const { first, last, width } of blocks)
    writeBlock(out, gaps.subarray(first, last), shapeOf(width, options));
}

interface PackedState {
  /** Reads the two tables, while the decoder's own reader goes through the gaps. */
  readonly tables: Reader;
  readonly blocks: number;
  /** Values in a full block. */
  readonly size: number;
  /** The upper bound of the block before the next. */
  previous: number;
}

function readUpper({ tables, size }: PackedState, block: number, { endian }: PackedOptions): number {
  tables.position = tables.start + block * UPPER_BITS;
  return tables.uint(UPPER_BITS, endian, 'upper bound', (upper) => ({
    role: 'pointer',
    label: formatInt(upper),
    meaning: `${formatInt(upper)}, the last value of the block, which needs no gap`,
    owner: Math.min(size, tables.left) - 1,
    lane: 'upper',
  }));
}

function readWidth({ tables, blocks, size }: PackedState, block: number): number {
  tables.position = tables.start + blocks * UPPER_BITS + block * 8;
  return readCheckedWidth(tables, Math.min(size, tables.left) - 1, 'width');
}

function readBlock(r: Reader, state: PackedState, options: PackedOptions): void {
  const gapCount = beginBlock(r, state.size) - 1;
  const upper = readUpper(state, r.index / state.size, options);
  const span = state.tables.last;
  const width = readWidth(state, r.index / state.size);
  const numbers = new PackedBlock(r, shapeOf(width, options), gapCount).read('gaps');
  const { explain } = r;
  let sum = state.previous;
  for (let slot = 0; slot < gapCount; slot++) {
    const gap = numbers[slot];
    explain?.gap(gap, slot);
    explain?.derive('value', `${formatInt(sum)} + ${formatInt(gap)} = ${formatInt(sum + gap)}`, slot);
    numbers[slot] = sum += gap;
  }
  if (sum > upper) {
    const sides = { expected: `at least ${formatInt(sum)}`, found: upper, span };
    if (upper < state.previous) r.report('unsorted', 'An upper bound is below the one before it.', sides);
    else r.report('block-maximum', 'The gaps of a block pass its upper bound.', sides);
  }
  r.emitAll(numbers, gapCount);
  r.emit(upper);
  state.previous = upper;
}

/** Binary search for the first block from `from` on whose bound is not below `value`; else the last block. */
function search(
  state: PackedState,
  options: PackedOptions,
  from: number,
  value: number,
  log?: QueryLog,
): number {
  let low = from;
  let high = state.blocks - 1;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const upper = readUpper(state, middle, options);
    if (upper < value) low = middle + 1;
    else high = middle;
    const comparison = `${formatInt(upper)} ${upper < value ? '<' : '≥'} ${formatInt(value)}`;
    const rest = low === high ? `block ${formatInt(low)}` : `blocks ${formatInt(low)} to ${formatInt(high)}`;
    log?.step(`The bound of block ${formatInt(middle)} is ${comparison}, which leaves ${rest}.`, [
      state.tables.last,
    ]);
  }
  return low;
}

function seek(r: Reader, state: PackedState, options: PackedOptions, target: Target, log?: QueryLog): void {
  const { tables, blocks, size } = state;
  if (r.left <= size) return;
  const from = r.index / size;
  const wanted =
    target.kind === 'index'
      ? Math.floor(target.index / size)
      : search(state, options, from, target.value, log);
  const to = Math.min(wanted, blocks - 1);
  if (to <= from) return;
  if (target.kind === 'index') {
    const index = formatInt(target.index);
    log?.step(`Value ${index} is in block ⌊${index} / ${size}⌋ = ${formatInt(wanted)}.`, []);
  }

  let bits = 0;
  for (let block = from; block < to; block++)
    bits += blockBits(shapeOf(readWidth(state, block), options), size - 1);
  log?.step(
    `The widths of the ${plural(to - from, 'block')} before it give ${plural(bits / 8, 'byte')} to skip.`,
    [byteSpan((tables.start + blocks * UPPER_BITS) / 8 + from, to - from)],
  );
  r.skip(bits);
  r.skipTo(to * size);
  state.previous = readUpper(state, to - 1, options);
  log?.step(
    `The gaps of block ${formatInt(to)} start from the bound before it, ${formatInt(state.previous)}.`,
    [tables.last],
  );
}

export const packed = defineCodec({
  id: 'packed',
  title: 'Packed blocks',
  algorithm: BINARY_PACKING,
  family: 'block',
  summary: 'A sorted list as blocks of bit-packed gaps, each with an upper bound to search and a width.',
  options: OPTIONS,
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'non-decreasing' }),
  countSource: () => 'needed',
  packing: (options) => ({ order: orderOf(options), swap: 1 }),
  encode: (values, out, options) => writePacked(out, values.numbers(), options),
  start(r, { block: size }): PackedState {
    const tables = r.at(r.position);
    const blocks = Math.ceil((r.count ?? 0) / size);
    r.need(blocks * TABLE_BITS, 'the upper bounds and widths');
    r.skip(blocks * TABLE_BITS);
    return { tables, blocks, size, previous: 0 };
  },
  unit: readBlock,
  seek,
  progress: (r, { blocks, size }) => r.position - (blocks - Math.ceil(r.index / size)) * TABLE_BITS,
});
