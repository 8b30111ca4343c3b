import { delta } from '../../bit/delta';
import { gamma } from '../../bit/gamma';
import { definePreset } from '../../codec';

/**
 * Fields are lowest bit first, the reverse of the textbook's order, in 64-bit words:
 *
 *     gamma(6)    0 0 1   0 1        6 = 2^2 + 2
 */
const SDSL = { order: 'lsb', word: 64, zero: 'wraps' };

export const sdslGamma = definePreset(gamma, {
  id: 'sdsl-gamma',
  title: 'SDSL gamma',
  summary: 'The elias_gamma coder of sdsl-lite: lowest bit first in 64-bit words, with zero written as 2^64.',
  defaults: SDSL,
});

export const sdslDelta = definePreset(delta, {
  id: 'sdsl-delta',
  title: 'SDSL delta',
  summary: 'The elias_delta coder of sdsl-lite: lowest bit first in 64-bit words, with zero written as 2^64.',
  defaults: SDSL,
});
