import type { BitReader } from './reader';
import type { BitWriter } from './writer';
import { Damage } from './damage';
import { type Int, add, bitLength, bitsAt, shiftLeft } from '../integers';

const MAX_VARINT_BYTES = 10;

/** The top bit of a varint's last byte: 0 in LEB128, 1 in a stop-bit code. */
export type StopBit = 0 | 1;

/** A number in a header: seven bits a byte, lowest first. `reader.last` then covers all its bytes. */
export function readVarintInt(reader: BitReader, stop: StopBit = 0): Int {
  const start = reader.position;
  let value: Int = 0;
  for (let group = 0; group < MAX_VARINT_BYTES; group++) {
    reader.require(8, 'a variable-length number');
    const byte = reader.read(8);
    value = group === 0 ? byte & 0x7f : add(value, shiftLeft(byte & 0x7f, group * 7));
    if (byte >>> 7 === stop) {
      reader.joinReads(start);
      return value;
    }
  }
  throw new Damage({
    kind: 'overflow',
    message: 'A variable-length number does not end.',
    expected: `at most ${MAX_VARINT_BYTES} bytes`,
    found: 'more',
    span: reader.span(start),
  });
}

/** Like `readVarintInt`, for a count or a length: rounded above 2^53. */
export function readVarint(reader: BitReader, stop: StopBit = 0): number {
  return Number(readVarintInt(reader, stop));
}

export function writeVarint(out: BitWriter, value: Int, stop: StopBit = 0): void {
  let shift = 0;
  for (const last = bitLength(value) - 7; shift < last; shift += 7)
    out.write(bitsAt(value, shift, 7) | ((1 - stop) << 7), 8);
  out.write(bitsAt(value, shift, 7) | (stop << 7), 8);
}
