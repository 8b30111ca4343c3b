// The codes of the Rust crate dsi-bitstream, which all start at zero, as its writer of 64-bit words saves them.
import { type Transform, TransformCursor, toStored } from '../../../decode/transform';
import { delta } from '../../bit/delta';
import { expGolomb } from '../../bit/exp-golomb';
import { TEXTBOOK_ELIAS } from '../../bit/gamma';
import { zeta } from '../../bit/zeta';
import { type Codec, definePreset } from '../../codec';
import type { OptionValues } from '../../options';

const PLUS_ONE: Transform = { gaps: 'none', bias: 1 };

const gammaFromZero: Codec = { ...expGolomb, domain: zeta.domain };

const deltaFromZero: Codec = {
  ...gammaFromZero,
  algorithm: delta.algorithm,
  encode: (values, out) => delta.encode(toStored(values, PLUS_ONE), out, TEXTBOOK_ELIAS),
  open: (input) => new TransformCursor(delta.open(input, TEXTBOOK_ELIAS), PLUS_ONE),
};

const CODES = { gamma: gammaFromZero, delta: deltaFromZero, zeta3: zeta };

const STREAMS: Record<string, [words: string, defaults: OptionValues]> = {
  be: ['big-endian', { order: 'msb', word: 64, endian: 'big' }],
  le: ['little-endian', { order: 'lsb', word: 64, endian: 'little' }],
};

export const DSI_LAYOUTS: readonly Codec[] = Object.entries(CODES).flatMap(([code, base]) =>
  Object.entries(STREAMS).map(([stream, [words, defaults]]) =>
    definePreset(base, {
      id: `dsi-${code}-${stream}`,
      title: `dsi-bitstream ${code}, ${words}`,
      summary: `The write_${code} of dsi-bitstream: the code of the value plus one, in ${words} 64-bit words.`,
      sizedAs: stream === 'le' ? `dsi-${code}-be` : undefined,
      defaults,
    }),
  ),
);
