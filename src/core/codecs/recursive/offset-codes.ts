import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import { Damage } from '../../decode/diagnostic';
import { bitLength, powerOfTwo } from '../../integers';
import { formatInt, plural } from '../../wording';
import { mismatch } from '../shared/mismatch';

/**
 * A code for an offset in 0..slack, where 0 < slack < 2^32. Unless slack + 1 is a power of two,
 * a minimal code gives some offsets a codeword that is one bit shorter. For slack = 5:
 *
 *     offset       0    1    2    3    4    5
 *     binary      000  001  010  011  100  101
 *     left-most   00   01   100  101  110  111
 *     centred     000  010  10   11   001  011
 */
export interface OffsetCode {
  readonly title: string;
  /** The first offset with a short codeword, for a code that has `shortCount(slack)` of them. */
  firstShort?(slack: number): number;
  write(out: BitWriter, offset: number, slack: number): void;
  read(reader: BitReader, slack: number): number;
}

/** The length of a short codeword. */
function shortWidth(slack: number): number {
  return 31 - Math.clz32(slack);
}

function shortCount(slack: number): number {
  return powerOfTwo(bitLength(slack)) - slack - 1;
}

const binary: OffsetCode = {
  title: 'plain binary',
  write: (out, offset, slack) => out.write(offset, bitLength(slack)),
  read(reader, slack) {
    const offset = reader.read(shortWidth(slack) + 1);
    if (offset <= slack) return offset;
    const sides = { expected: `at most ${formatInt(slack)}`, found: offset };
    throw new Damage(mismatch('overflow', 'A node puts its value outside its bounds.', sides, reader.last));
  },
};

function writeLeftmost(out: BitWriter, offset: number, slack: number, width: number): void {
  const short = powerOfTwo(width + 1) - slack - 1;
  out.write(offset < short ? offset : Math.floor((offset + short) / 2), width);
  if (offset >= short) out.write((offset + short) % 2, 1);
}

function readLeftmost(reader: BitReader, slack: number, width: number): number {
  const short = powerOfTwo(width + 1) - slack - 1;
  const start = reader.read(width);
  return start < short ? start : 2 * start + reader.read(1) - short;
}

const leftmost: OffsetCode = {
  title: 'left-most minimal',
  firstShort: () => 0,
  write: (out, offset, slack) => writeLeftmost(out, offset, slack, shortWidth(slack)),
  read: (reader, slack) => readLeftmost(reader, slack, shortWidth(slack)),
};

const centered: OffsetCode = {
  title: 'centred minimal',
  firstShort: (slack) => slack - powerOfTwo(shortWidth(slack)) + 1,
  write(out, offset, slack) {
    const width = shortWidth(slack);
    const half = powerOfTwo(width);
    const start = offset < half ? offset : offset - half;
    out.write(start, width);
    if (start <= slack - half) out.write(offset < half ? 0 : 1, 1);
  },
  read(reader, slack) {
    const width = shortWidth(slack);
    const half = powerOfTwo(width);
    const start = reader.read(width);
    return start > slack - half ? start : start + reader.read(1) * half;
  },
};

export const OFFSET_CODES = { centered, leftmost, binary };

/** Left-most as PISA writes it: where no codeword is short, a codeword is one field and not two. */
export const WHOLE_LEFTMOST: OffsetCode = {
  ...leftmost,
  write: (out, offset, slack) => writeLeftmost(out, offset, slack, bitLength(slack + 1) - 1),
  read: (reader, slack) => readLeftmost(reader, slack, bitLength(slack + 1) - 1),
};

export function codewordLength(code: OffsetCode, offset: number, slack: number): number {
  const fromFirstShort = code.firstShort ? offset - code.firstShort(slack) : -1;
  return bitLength(slack) - (fromFirstShort >= 0 && fromFirstShort < shortCount(slack) ? 1 : 0);
}

/** "centred minimal: 2–3 take 2 bits, the others 3". */
export function describeCode(code: OffsetCode, slack: number): string {
  const width = bitLength(slack);
  const count = shortCount(slack);
  if (!code.firstShort || count === 0) return `${code.title}: each takes ${plural(width, 'bit')}`;
  const first = code.firstShort(slack);
  const short =
    count === 1 ? `${formatInt(first)} takes` : `${formatInt(first)}–${formatInt(first + count - 1)} take`;
  return `${code.title}: ${short} ${plural(width - 1, 'bit')}, the others ${width}`;
}
