import type { BitReader } from '../../bits/reader';
import { readBytes } from '../../bits/source';
import { Damage, mismatch } from '../../decode/diagnostic';
import { readLeb } from './numbers';

/** The ways in which a block stores the suffixes of its entries, by their number. Each gives `length` bytes. */
export const SUFFIX_METHODS: readonly ((raw: BitReader, length: number) => Uint8Array)[] = [
  readPlain,
  readSixBit,
  readLz4,
];

export function readPlain(raw: BitReader, length: number): Uint8Array {
  raw.require(length * 8, 'a block of terms');
  raw.skip(length * 8);
  return readBytes(raw.source, raw.position / 8 - length, length);
}

/** Lower-case text in six bits a byte. The last quarter lies in the two top bits of the other three. */
function readSixBit(raw: BitReader, length: number): Uint8Array {
  const quarter = length >>> 2;
  const stored = readPlain(raw, length - quarter);
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at++) {
    const spread = at - stored.length;
    const code =
      spread < 0
        ? stored[at] & 0x3f
        : ((stored[spread] >> 6) << 4) |
          ((stored[quarter + spread] >> 6) << 2) |
          (stored[2 * quarter + spread] >> 6);
    bytes[at] = code + (code < 32 ? 31 : 63);
  }
  for (let corrections = readLeb(raw), at = 0; corrections > 0; corrections--) {
    at += raw.read(8);
    if (at >= length) throw outside(raw, at, length);
    bytes[at] = raw.read(8);
  }
  return bytes;
}

/** An LZ4 block. Only reading it finds where it ends, and libraries need to be told that. */
function readLz4(raw: BitReader, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  const extended = (nibble: number): number => {
    let sum = nibble;
    for (let more = nibble === 15 ? 255 : 0; more === 255; sum += more) more = raw.read(8);
    return sum;
  };
  let filled = 0;
  do {
    const token = raw.read(8);
    const literalsEnd = filled + extended(token >> 4);
    if (literalsEnd > length) throw outside(raw, literalsEnd, length);
    while (filled < literalsEnd) bytes[filled++] = raw.read(8);
    if (filled === length) break;
    const distance = raw.word(2);
    const copyEnd = filled + extended(token & 15) + 4;
    if (distance === 0 || distance > filled) throw outside(raw, filled - distance, filled);
    if (copyEnd > length) throw outside(raw, copyEnd, length);
    for (; filled < copyEnd; filled++) bytes[filled] = bytes[filled - distance];
  } while (filled < length);
  return bytes;
}

function outside(raw: BitReader, found: number, length: number): Damage {
  const message = 'The compressed terms of a block point outside themselves.';
  return new Damage(mismatch('offset', message, { expected: `a byte below ${length}`, found }, raw.last));
}
