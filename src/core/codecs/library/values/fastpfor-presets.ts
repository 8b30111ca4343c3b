import { MAX_UINT32 } from '../../../integers';
import { varintgb } from '../../byte/varintgb';
import { vbyte } from '../../byte/vbyte';
import { type Codec, definePreset } from '../../codec';
import { simple16 } from '../../word/simple16';
import { simple8b } from '../../word/simple8b';
import { simple9 } from '../../word/simple9';

/**
 * FastPFor's layouts that are one codec in a frame:
 *
 *     [ count: u32, but not for VByte ] [ the codec's bytes ] [ zeros, to a word ]
 */
export const fastpforSimple9 = definePreset(simple9, {
  id: 'fastpfor-simple9',
  title: 'FastPFor Simple-9',
  summary: 'FastPFor’s simple9: a 32-bit count, then Simple-9 words.',
  defaults: { header: 'u32' },
});

export const fastpforSimple16 = definePreset(simple16, {
  id: 'fastpfor-simple16',
  title: 'FastPFor Simple-16',
  summary: 'FastPFor’s simple16: a 32-bit count, then Simple-16 words.',
  defaults: { header: 'u32' },
});

export const fastpforSimple8b: Codec = {
  ...definePreset(simple8b, {
    id: 'fastpfor-simple8b',
    title: 'FastPFor Simple-8b',
    summary:
      'FastPFor’s simple8b: a 32-bit count, then Simple-8b words of 32-bit values, with runs of zeros.',
    defaults: { header: 'u32' },
  }),
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
};

export const fastpforVarintGb: Codec = {
  ...definePreset(varintgb, {
    id: 'fastpfor-varintgb',
    title: 'FastPFor group varint',
    summary: 'FastPFor’s varintgb: a 32-bit count, then groups of four, padded to a word.',
    defaults: { header: 'u32', pad: 4 },
  }),
  // With the header taken away, the padding reads as values.
  countSource: () => 'approximate',
};

export const fastpforVByte: Codec = {
  ...definePreset(vbyte, {
    id: 'fastpfor-vbyte',
    title: 'FastPFor VByte',
    summary: 'FastPFor’s varint: the top bit is set on the last byte of a value, and zeros pad to a word.',
    defaults: { stop: 1, width: 32, pad: 4 },
  }),
  // Zero bytes finish no value only while a set bit is what ends one.
  countSource: ({ stop }) => (stop === 1 ? 'implied' : 'approximate'),
};
