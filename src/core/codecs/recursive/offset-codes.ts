import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import { Damage, mismatch } from '../../decode/diagnostic';
import { bitLength, powerOfTwo } from '../../integers';
import { formatInt, plural } from '../../wording';

/**
 * A code for an offset in 0..max, where 0 < max < 2^32. Unless max + 1 is a power of two,
 * a minimal code gives some offsets a codeword that is one bit shorter. For max = 5:
 *
 *     offset       0    1    2    3    4    5
 *     binary      000  001  010  011  100  101
 *     left-most   00   01   100  101  110  111
 *     centred     000  010  10   11   001  011
 */
export interface OffsetCode {
  readonly title: string;
  /** The first offset with a short codeword, for a code that has `shortCount(max)` of them. */
  firstShort?(max: number): number;
  write(out: BitWriter, offset: number, max: number): void;
  read(reader: BitReader, max: number): number;
}

/** The length of a short codeword. */
function shortWidth(max: number): number {
  return 31 - Math.clz32(max);
}

function shortCount(max: number): number {
  return powerOfTwo(bitLength(max)) - max - 1;
}

const binary: OffsetCode = {
  title: 'plain binary',
  write: (out, offset, max) => out.write(offset, bitLength(max)),
  read(reader, max) {
    const offset = reader.read(shortWidth(max) + 1);
    if (offset <= max) return offset;
    const sides = { expected: `at most ${formatInt(max)}`, found: offset };
    throw new Damage(mismatch('overflow', 'A node puts its value outside its bounds.', sides, reader.last));
  },
};

function writeLeftmost(out: BitWriter, offset: number, max: number, width: number): void {
  const short = powerOfTwo(width + 1) - max - 1;
  out.write(offset < short ? offset : Math.floor((offset + short) / 2), width);
  if (offset >= short) out.write((offset + short) % 2, 1);
}

function readLeftmost(reader: BitReader, max: number, width: number): number {
  const short = powerOfTwo(width + 1) - max - 1;
  const start = reader.read(width);
  return start < short ? start : 2 * start + reader.read(1) - short;
}

const leftmost: OffsetCode = {
  title: 'left-most minimal',
  firstShort: () => 0,
  write: (out, offset, max) => writeLeftmost(out, offset, max, shortWidth(max)),
  read: (reader, max) => readLeftmost(reader, max, shortWidth(max)),
};

const centered: OffsetCode = {
  title: 'centred minimal',
  firstShort: (max) => max - powerOfTwo(shortWidth(max)) + 1,
  write(out, offset, max) {
    const width = shortWidth(max);
    const half = powerOfTwo(width);
    const start = offset < half ? offset : offset - half;
    out.write(start, width);
    if (start <= max - half) out.write(offset < half ? 0 : 1, 1);
  },
  read(reader, max) {
    const width = shortWidth(max);
    const half = powerOfTwo(width);
    const start = reader.read(width);
    return start > max - half ? start : start + reader.read(1) * half;
  },
};

export const OFFSET_CODES = { centered, leftmost, binary };

/** Left-most as PISA writes it: where no codeword is short, a codeword is one field and not two. */
export const WHOLE_LEFTMOST: OffsetCode = {
  ...leftmost,
  write: (out, offset, max) => writeLeftmost(out, offset, max, bitLength(max + 1) - 1),
  read: (reader, max) => readLeftmost(reader, max, bitLength(max + 1) - 1),
};

export function codewordLength(code: OffsetCode, offset: number, max: number): number {
  const fromFirstShort = code.firstShort ? offset - code.firstShort(max) : -1;
  return bitLength(max) - (fromFirstShort >= 0 && fromFirstShort < shortCount(max) ? 1 : 0);
}

/** "centred minimal: 2–3 take 2 bits, the others 3". */
export function describeCode(code: OffsetCode, max: number): string {
  const width = bitLength(max);
  const count = shortCount(max);
  if (!code.firstShort || count === 0) return `${code.title}: each takes ${plural(width, 'bit')}`;
  const first = code.firstShort(max);
  const short =
    count === 1 ? `${formatInt(first)} takes` : `${formatInt(first)}–${formatInt(first + count - 1)} take`;
  return `${code.title}: ${short} ${plural(width - 1, 'bit')}, the others ${width}`;
}
