import type { CursorInput } from '../../decode/cursor';
import { MAX_UINT32 } from '../../integers';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, choice } from '../options';
import { HeadedCursor } from '../shared/headed-cursor';
import { BitmapCursor, writeBitmap } from './bitmap';

/** The bits of the data, less the zeros at its end that may be padding. */
function lengthOf({ reader, maxPadding = 0 }: CursorInput): number {
  const tail = reader.fork(Math.max(reader.position, reader.end - maxPadding));
  let end = tail.position;
  while (tail.pass(1, 1) === 1) end = tail.position;
  return end - reader.position;
}

/**
 *     2 3 4 5 6 7 10 11 13, with first=1     0111111001101
 *
 * The vector ends with the bit of the last value.
 */
export const bitvector = defineCodec({
  id: 'bitvector',
  title: 'Bit vector',
  family: 'set',
  summary: 'One bit for every possible value, set where the value is present.',
  traits: { acceptsAnyBytes: () => true },
  options: { first: choice([0, 1], 'The value that the first bit stands for.'), ...BIT_STREAM_OPTIONS },
  domain: ({ first }) => ({ min: first, max: MAX_UINT32, order: 'increasing' }),
  countSource: () => 'implied',
  packing: bitStreamPacking,
  encode(values, out, { first }) {
    const numbers = values.numbers();
    if (numbers.length > 0) writeBitmap(out, numbers, first, numbers[numbers.length - 1] - first + 1);
  },
  open: (input, { first }) =>
    new HeadedCursor(input, (data) => {
      const shape = { start: data.reader.position, length: lengthOf(data), base: first, count: data.count };
      return { cursor: new BitmapCursor(data.reader, shape) };
    }),
});
