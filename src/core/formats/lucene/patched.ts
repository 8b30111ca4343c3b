import type { BitReader } from '../../bits/reader';
import { widthNote } from '../../codecs/block/blocks';
import { drawPatches, exceptionsNote, patchNote } from '../../codecs/block/patches';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { formatInt } from '../../wording';
import { readLeb } from './numbers';
import { blockNumbers, readPacked } from './packed';
import type { PostingsVersion } from './versions';

/**
 * Lucene's PFor block. With a width of 0, one LEB128 number stands for every slot.
 *
 *     [ 3 bits: exceptions ] [ 5 bits: width ] [ packed array ] [ u8 slot, u8 high bits ] …
 */
const CELLS = [8, 16] as const;
const EXCEPTION_BITS = 16;
const MAX_VALUE = 2 ** 31 - 1;

/** Reads a block into `blockNumbers`, and returns that. */
export function readPatched(r: Reader, version: PostingsVersion): Float64Array {
  const { blockValues } = version;
  const exceptions = r.bits(3, 'exceptions', exceptionsNote);
  const width = r.bits(5, 'width', (bits) => widthNote(bits, blockValues));
  const slots =
    width > 0 ? r.explain && peekSlots(r.raw.fork(r.position + width * blockValues), exceptions) : undefined;
  if (width > 0) {
    readPacked(r, version, width, CELLS, slots);
  } else {
    const shared = r.coded(readLeb, 'shared value', (value) => ({
      label: `all ${formatInt(value)}`,
      meaning: `${formatInt(value)}, in every slot`,
      governs: blockValues,
    }));
    blockNumbers.fill(shared, 0, blockValues);
  }
  for (let left = exceptions; left > 0; left--) readException(r, width, blockValues);
  if (slots) drawPatches(r, blockNumbers.subarray(0, blockValues), width, slots);
  return blockNumbers;
}

export function skipPatched(raw: BitReader, { blockValues }: PostingsVersion): void {
  const head = raw.read(8);
  const width = head & 31;
  if (width === 0) readLeb(raw);
  const bits = width * blockValues + (head >> 5) * EXCEPTION_BITS;
  raw.require(bits, 'a block');
  raw.skip(bits);
}

function peekSlots(raw: BitReader, exceptions: number): number[] {
  const whole = Math.min(exceptions, Math.floor(raw.remaining / EXCEPTION_BITS));
  return Array.from({ length: whole }, () => raw.read(EXCEPTION_BITS) >> 8);
}

function readException(r: Reader, width: number, count: number): void {
  const note = (slot: number, label: string, meaning: string): Note => ({
    ...patchNote(slot, count, label, meaning),
    lane: 'exceptions',
  });
  const slot = r.bits(8, 'exception', (place) => note(place, `@${place}`, `completes slot ${place}`));
  if (slot >= count) {
    const sides = { expected: `0 to ${count - 1}`, found: slot };
    r.report('exception-position', 'The position of an exception lies outside its block.', sides);
  }
  const high = r.bits(8, 'high bits', (bits) => note(slot, String(bits), `${bits}, above the slot's bits`));
  if (slot >= count) return;
  const low = blockNumbers[slot];
  if (high * 2 ** width > MAX_VALUE) {
    const sides = { expected: 'at most 31 bits', found: `${high} × 2^${width}` };
    r.report('overflow', 'The patch of an exception makes its value overflow.', sides);
    return;
  }
  const value = (blockNumbers[slot] = (high << width) | low);
  const joiner = value === high * 2 ** width + low ? '+' : 'or';
  r.explain?.derive(
    'patched',
    `${high} × 2^${width} ${joiner} ${formatInt(low)} = ${formatInt(value)}`,
    slot,
  );
}
