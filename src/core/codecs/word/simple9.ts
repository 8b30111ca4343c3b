import { defineCodec } from '../codec';
import { fillSimple9 } from '../unrolled/simple9';
import { SimpleCursor } from './simple';
import { SIMPLE_OPTIONS, USUAL_DIALECT, simpleSchemes } from './simple-scheme';

/**
 *     0100 01100 10011 00000 01011 10011 000
 *     │    └ five slots of five bits     └ spare
 *     └ selector
 */
const schemeOf = simpleSchemes({
  title: 'Simple-9 selectors',
  wordBits: 32,
  selectors: [[[28, 1]], [[14, 2]], [[9, 3]], [[7, 4]], [[5, 5]], [[4, 7]], [[3, 9]], [[2, 14]], [[1, 28]]],
  fillUsual: fillSimple9,
});

export const SIMPLE9 = schemeOf(USUAL_DIALECT);

export const simple9 = defineCodec({
  id: 'simple9',
  title: 'Simple-9',
  family: 'word',
  summary: 'As many values of one width as fit in 28 bits, under a 4-bit selector.',
  options: SIMPLE_OPTIONS,
  domain: () => ({ min: 0, max: 2 ** 28 - 1, order: 'any' }),
  countSource: () => 'approximate',
  encode: (values, out, dialect) => schemeOf(dialect).write(out, values),
  open: (input, dialect) => new SimpleCursor(input, schemeOf(dialect)),
});
