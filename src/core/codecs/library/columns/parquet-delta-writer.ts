import { writeVarint } from '../../../bits/varint';
import type { BitWriter } from '../../../bits/writer';
import { toStored } from '../../../decode/transform';
import { EncodeError, InputError } from '../../../errors';
import type { IntList } from '../../../int-list';
import {
  type Int,
  MAX_UINT32,
  bitLength,
  lowBits,
  subtract,
  wrapSigned,
  wrapUnsigned,
  zigzagEncode,
} from '../../../integers';
import { type ValuesOf, choice } from '../../options';

export const BLOCK_MULTIPLE = 128;
export const MINIBLOCK_MULTIPLE = 32;

/** The shape of each writer's blocks. Their other habits are noted where they apply. */
const SHAPES = {
  pyarrow: { 32: 128, 64: 256, miniblocks: 4 },
  java: { 32: 128, 64: 128, miniblocks: 4 },
  duckdb: { 32: 2048, 64: 2048, miniblocks: 8 },
  go: { 32: 128, 64: 128, miniblocks: 4 },
};

export const DELTA_OPTIONS = {
  writer: choice(
    Object.keys(SHAPES) as (keyof typeof SHAPES)[],
    'Whose bytes to write: they differ in the size of a block and in a last block that is not full. Any are read.',
  ),
  block: choice(
    ['auto', 128, 256, 512, 1024, 2048],
    'The differences to write in a block; auto is the writer’s.',
  ),
  miniblocks: choice(['auto', 1, 2, 4, 8], 'The miniblocks to write in a block; auto is the writer’s.'),
};
type DeltaOptions = ValuesOf<typeof DELTA_OPTIONS>;

/** DuckDB subtracts 32-bit values in 64 bits. Refuses a block for which it would then break the format. */
function checkUnwrapped(values: IntList, first: number, end: number): void {
  let [least, greatest] = [Infinity, -Infinity];
  for (let index = first; index < end; index++) {
    const step = values.data[index] - values.data[index - 1];
    [least, greatest] = [Math.min(least, step), Math.max(greatest, step)];
    if (wrapSigned(step, 32) === step && greatest - least <= MAX_UINT32) continue;
    const reason = 'is so far from the one before that DuckDB would not keep to 32 bits, as Parquet requires';
    throw new EncodeError(index, reason, 'Use writer=pyarrow, which wraps its differences.');
  }
}

/** `out` must be lowest bit first. */
export function writeParquetDelta(
  out: BitWriter,
  values: IntList,
  bits: 32 | 64,
  options: DeltaOptions,
): void {
  const { writer } = options;
  const blockValues = options.block === 'auto' ? SHAPES[writer][bits] : options.block;
  const miniblocks = options.miniblocks === 'auto' ? SHAPES[writer].miniblocks : options.miniblocks;
  const miniblockValues = blockValues / miniblocks;
  if (miniblockValues % MINIBLOCK_MULTIPLE !== 0) {
    throw new InputError(
      `A miniblock must hold a multiple of ${MINIBLOCK_MULTIPLE} values, and ${miniblocks} in a block of ${blockValues} would hold ${miniblockValues}.`,
    );
  }
  const { length } = values;
  const steps = toStored(values, { gaps: 'diff', signed: 'on', wrap: bits });
  for (const number of [blockValues, miniblocks, length, length > 0 ? zigzagEncode(steps.get(0)) : 0])
    writeVarint(out, number);

  const slots = Array<Int>(blockValues).fill(0);
  const widths = Array<number>(miniblocks).fill(0);
  for (let first = 1; first < length; first += blockValues) {
    const count = Math.min(blockValues, length - first);
    if (writer === 'duckdb' && bits === 32) checkUnwrapped(values, first, first + count);
    let min = steps.get(first);
    for (let slot = 1; slot < count; slot++) if (steps.get(first + slot) < min) min = steps.get(first + slot);
    if (writer === 'go') {
      // It takes the least step of a last block as if the values went on with zeros.
      const further = [wrapSigned(subtract(0, values.get(length - 1)), bits), 0];
      for (const step of further.slice(0, blockValues - count)) if (step < min) min = step;
    }
    // parquet-java leaves the slots and widths of the block before in whatever a last block does not use.
    if (writer !== 'java') {
      slots.fill(0, count);
      widths.fill(0);
    }
    const used = Math.ceil(count / miniblockValues);
    widths.fill(0, 0, used);
    for (let slot = 0; slot < count; slot++) {
      const place = Math.floor(slot / miniblockValues);
      slots[slot] = wrapUnsigned(subtract(steps.get(first + slot), min), bits);
      widths[place] = Math.max(widths[place], bitLength(slots[slot]));
    }
    writeVarint(out, zigzagEncode(min));
    for (const width of widths) out.write(width, 8);
    for (let slot = 0; slot < used * miniblockValues; slot++) {
      const width = widths[Math.floor(slot / miniblockValues)];
      out.write(slot < count ? slots[slot] : lowBits(slots[slot], width), width);
    }
  }
}
