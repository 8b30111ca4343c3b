import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import { Damage, mismatch } from '../../decode/diagnostic';
import type { Note } from '../../decode/explainer';
import { bitLength, powerOfTwo, roundUp } from '../../integers';
import { formatInt, plural } from '../../wording';
import { writeGamma } from '../bit/gamma';
import { type Polarity, readUnary } from '../../bits/unary';

/** A number in a header must be exact as a plain number. */
const MAX_WIDTH = 52;

/** ⌈log2 count⌉: the bits that tell `count` things apart. */
export function bitsToTell(count: number): number {
  return count <= 1 ? 0 : bitLength(count - 1);
}

export function bitsToByte({ position }: { readonly position: number }): number {
  return roundUp(position, 8) - position;
}

export function countNote(count: number): Note {
  return { label: `n ${formatInt(count)}`, meaning: `the list holds ${plural(count, 'value')}` };
}

/** A gamma-coded number in a header. `reader.last` then covers the whole codeword. */
export function readGammaNumber(reader: BitReader, polarity: Polarity = 'zeros'): number {
  const start = reader.position;
  return readRemainder(reader, start, readUnary(reader, polarity, MAX_WIDTH));
}

/** A delta-coded number in a header. `reader.last` then covers the whole codeword. */
export function readDeltaNumber(reader: BitReader): number {
  const start = reader.position;
  const width = readGammaNumber(reader) - 1;
  if (width <= MAX_WIDTH) return readRemainder(reader, start, width);
  const sides = { expected: `at most ${MAX_WIDTH} bits`, found: width };
  throw new Damage(mismatch('overflow', 'A number in a header is too wide.', sides, reader.last));
}

export function writeDeltaNumber(out: BitWriter, number: number): void {
  const width = bitLength(number) - 1;
  writeGamma(out, width + 1);
  out.write(number - powerOfTwo(width), width);
}

function readRemainder(reader: BitReader, start: number, width: number): number {
  reader.require(width, 'a header');
  const number = powerOfTwo(width) + reader.read(width);
  reader.joinReads(start);
  return number;
}
