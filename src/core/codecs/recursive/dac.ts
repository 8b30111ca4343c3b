import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import type { Sink } from '../../decode/sink';
import { IntList } from '../../int-list';
import { MAX_UINT64, bitLength, lowBits, shiftRight } from '../../integers';
import { plural } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, integerOrAuto } from '../options';
import { HeadedCursor } from '../shared/headed-cursor';
import { noteHeader } from '../shared/header-codes';
import { DacCursor } from './dac-cursor';
import { MAX_VALUE_BITS } from './dac-levels';

/** A stored chunk width, less one, takes this many bits. */
const WIDTH_BITS = 6;

/** The width at which chunks and control bits together take the least room. */
function chooseWidth(values: IntList): number {
  const counts: number[] = [];
  for (let index = 0; index < values.length; index++) {
    const length = Math.max(1, bitLength(values.get(index)));
    while (counts.length <= length) counts.push(0);
    counts[length]++;
  }
  let best = { width: 1, bits: Infinity };
  for (let width = 1; width < counts.length; width++) {
    let chunks = 0;
    for (let length = 1; length < counts.length; length++)
      chunks += counts[length] * Math.ceil(length / width);
    if (chunks * (width + 1) < best.bits) best = { width, bits: chunks * (width + 1) };
  }
  return best.width;
}

/** Writes one level, and returns what is left of the values that go on. */
function writeLevel(out: BitWriter, values: IntList, width: number): IntList {
  const rests = new IntList(0);
  for (let index = 0; index < values.length; index++) out.write(lowBits(values.get(index), width), width);
  for (let index = 0; index < values.length; index++) {
    const rest = shiftRight(values.get(index), width);
    out.write(rest > 0 ? 1 : 0, 1);
    if (rest > 0) rests.push(rest);
  }
  return rests;
}

function readWidth(reader: BitReader, out: Sink): number {
  out.trace?.unit('Header', { shape: 'block' });
  reader.require(WIDTH_BITS, 'the header');
  const width = reader.read(WIDTH_BITS) + 1;
  noteHeader(reader, out, () => ({
    name: 'chunk width',
    label: `b ${width}`,
    meaning: `${width - 1} + 1: chunks of ${plural(width, 'bit')}, the width that makes this list smallest`,
    tag: width,
  }));
  return width;
}

/**
 *     values   2   7   12  5   13  142        [ width − 1: 6 bits, if chunk=auto ] C1 B1 C2 B2 …
 *     C1       010 111 100 101 101 110        the lowest chunk of every value
 *     B1       0   0   1   0   1   1          whether the value goes on
 *     C2               001     001 001
 *     B2               0       0   1
 *     C3                           010
 *     B3                           0
 */
export const dac = defineCodec({
  id: 'dac',
  title: 'Directly addressable codes',
  family: 'recursive',
  summary: 'Values cut into chunks and stored level by level, so that rank reaches any one of them.',
  options: {
    chunk: integerOrAuto(1, MAX_VALUE_BITS, 'Bits of a chunk; auto stores the width that takes least room.'),
    ...BIT_STREAM_OPTIONS,
  },
  domain: () => ({ min: 0, max: MAX_UINT64, order: 'any' }),
  countSource: () => 'needed',
  packing: bitStreamPacking,
  encode(values, out, { chunk }) {
    if (values.length === 0) return;
    const width = chunk === 'auto' ? chooseWidth(values) : chunk;
    if (chunk === 'auto') out.write(width - 1, WIDTH_BITS);
    for (let rests = values; rests.length > 0;) rests = writeLevel(out, rests, width);
  },
  open: (input, { chunk }) =>
    new HeadedCursor(input, ({ reader, count }, out) => {
      if (!count) return undefined;
      const width = chunk === 'auto' ? readWidth(reader, out) : chunk;
      return { cursor: new DacCursor(reader, count, width) };
    }),
});
