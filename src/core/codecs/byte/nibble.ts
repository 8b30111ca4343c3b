import { maxOfWidth } from '../../integers';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, integer } from '../options';
import { VBYTE_OPTIONS, readVByte, writeVByte } from './vbyte';
import { bulkVByte } from './vbyte-bulk';

/**
 * Variable byte with units of any size, as in Puglisi's lecture "Integer Codes II".
 *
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
    ...VBYTE_OPTIONS,
    ...BIT_STREAM_OPTIONS,
  },
  domain: ({ width }) => ({ min: 0, max: maxOfWidth(width), order: 'any' }),
  // With stop=0 a unit of zeros is a value, so padding that has room for one reads as values.
  countSource: ({ t, stop, word }) => (stop === 1 || t >= word ? 'implied' : 'approximate'),
  packing: bitStreamPacking,
  encode(values, out, dialect) {
    for (let index = 0; index < values.length; index++) writeVByte(out, values.get(index), dialect);
  },
  unit: (r, _state, dialect) => r.emit(readVByte(r, dialect)),
  bulk: bulkVByte,
});
