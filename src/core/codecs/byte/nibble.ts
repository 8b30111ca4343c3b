import { maxOfWidth } from '../../integers';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, integer } from '../options';
import { CONTINUATION_OPTIONS, ContinuationCursor, codeOf, writeAllContinued } from './continuation';

/**
 *     t = 4, 29 = 011 101    1 101   0 011
 *                            │ └ low │ └ next 3
 *                            goes on └ ends
 */
export const nibble = defineCodec({
  id: 'nibble',
  title: 'Variable nibble',
  family: 'byte',
  summary:
    'Variable byte with units of t bits: t − 1 bits of a value under one that says whether more follow.',
  traits: { acceptsAnyBytes: () => true, optionKinds: { width: 'encoder-only' } },
  options: {
    t: integer(4, 2, 32, 'Bits of a unit, its continuation bit included.'),
    ...CONTINUATION_OPTIONS,
    ...BIT_STREAM_OPTIONS,
  },
  domain: ({ width }) => ({ min: 0, max: maxOfWidth(width), order: 'any' }),
  // With stop=0 a unit of zeros is a value, so padding that has room for one reads as values.
  countSource: ({ t, stop, word }) => (stop === 1 || t >= word ? 'implied' : 'approximate'),
  packing: bitStreamPacking,
  encode: (values, out, options) => writeAllContinued(out, values, codeOf(options, options.t)),
  open: (input, options) => new ContinuationCursor(input, codeOf(options, options.t)),
});
