// The ids of a full block: gaps in a packed or patched array, or a bit set.
import type { BitReader } from '../../bits/reader';
import { LSB_FIRST } from '../../bits/span';
import { widthNote } from '../../codecs/block/blocks';
import { STRETCH_BITS } from '../../codecs/set/bit-array';
import { checkOnes, readStretch } from '../../codecs/set/bitvector';
import { Damage, mismatch } from '../../decode/diagnostic';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import { blockNumbers, readPacked } from './packed';
import { readPatched, skipPatched } from './patched';
import type { PostingsVersion } from './versions';

/** The first byte is a width, or from here on the negated number of 64-bit words of a bit set. */
const FIRST_BIT_SET = 128;
const MAX_WIDTH = 31;

/** Emits the ids of a block that follows the id `previous`, and returns the last. */
export function readBlockIds(r: Reader, version: PostingsVersion, previous: number): number {
  const { blockValues } = version;
  if (version.gaps === 'patched') {
    readPatched(r, version);
  } else {
    const head = r.bits(8, 'width', (byte) => headNote(byte, blockValues));
    const bits = bitsUnder(head, r.raw, version);
    if (head >= FIRST_BIT_SET) return readBitSet(r, bits, blockValues, previous);
    if (head === 0) blockNumbers.fill(1, 0, blockValues);
    else readPacked(r, version, head, version.gapCells);
  }
  let id = previous;
  for (let slot = 0; slot < blockValues; slot++) id = emitAfter(r, id, blockNumbers[slot]);
  return id;
}

export function skipBlockIds(raw: BitReader, version: PostingsVersion): void {
  if (version.gaps === 'patched') skipPatched(raw, version);
  else raw.skip(bitsUnder(raw.read(8), raw, version));
}

/** Emits the id that lies `gap` after `previous`, and returns it. */
export function emitAfter(r: Reader, previous: number, gap: number): number {
  const id = previous + gap;
  if (gap === 0 || r.explain) noteGap(r, previous, gap);
  r.emit(id);
  return id;
}

function noteGap(r: Reader, previous: number, gap: number): void {
  r.explain?.gap(gap);
  r.explain?.derive('value', `${formatInt(previous)} + ${formatInt(gap)} = ${formatInt(previous + gap)}`);
  // Where gaps count from 0, the first id may be 0.
  if (gap > 0 || (r.index === 0 && previous === 0)) return;
  const sides = { expected: 'a gap of 1 or more', found: 0, span: r.span(r.position, 0) };
  r.report('unsorted', 'An id is not above the one before.', sides);
}

function headNote(head: number, count: number): Note {
  if (head > 0 && head < FIRST_BIT_SET) return widthNote(head, count);
  const [label, meaning] =
    head === 0
      ? ['all 1', 'every gap is 1, and takes no bits']
      : ['bit set', `a bit set of 256 − ${head} = ${plural(256 - head, 'word')} of 64 bits follows`];
  return { role: 'selector', name: 'form', label, meaning, governs: count };
}

/** The size of what follows the first byte, which `raw` has just read. */
function bitsUnder(head: number, raw: BitReader, { gaps, blockValues }: PostingsVersion): number {
  const isBitSet = head >= FIRST_BIT_SET && gaps === 'packed or bit set';
  if (!isBitSet && head > MAX_WIDTH) {
    const sides = { expected: `at most ${MAX_WIDTH} bits`, found: `${head} bits` };
    throw new Damage(mismatch('header', 'A stored width is more than any gap needs.', sides, raw.last));
  }
  const bits = isBitSet ? (256 - head) * 64 : head * blockValues;
  raw.require(bits, 'the ids of a block');
  return bits;
}

function readBitSet(r: Reader, length: number, count: number, previous: number): number {
  const bitmap = { start: r.position, length, base: previous + 1 };
  const end = bitmap.start + length;
  const bits = r.at(bitmap.start, { end, packing: LSB_FIRST });
  const first = r.index;
  while (bits.remaining > 0)
    readStretch(bits, bitmap, Math.min(STRETCH_BITS, bits.remaining), first + count - r.index);
  r.position = end;
  checkOnes(bits, bitmap, count, r.index - first);

  let lastByte = 0;
  for (bits.position = end + 8; lastByte === 0; lastByte = bits.raw.read(8)) bits.position -= 16;
  return previous + (bits.position - 8 - bitmap.start) + (32 - Math.clz32(lastByte));
}
