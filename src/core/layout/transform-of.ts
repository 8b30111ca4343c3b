import type { Domain } from '../codecs/codec';
import type { COMMON_OPTIONS } from '../codecs/common-options';
import type { ValuesOf } from '../codecs/options';
import type { Transform } from '../decode/transform';
import { bitLength, subtract } from '../integers';
import { remembered } from '../remembered';
import type { Layout } from './spec';

export function commonOf(layout: Layout): ValuesOf<typeof COMMON_OPTIONS> {
  return layout.options as ValuesOf<typeof COMMON_OPTIONS>;
}

export const domainOf = remembered(({ codec, options }: Layout): Domain => codec.domain(options));

/** The bits of the widest number that the codec stores. */
export function widthOfLayout(layout: Layout): number {
  const { min, max } = domainOf(layout);
  return bitLength(subtract(max, min));
}

/** What the common options do to a value, given the numbers that the codec holds. */
export const transformOf = remembered((layout: Layout): Transform => {
  const { gaps, zigzag, bias, signed, wrap } = commonOf(layout);
  const storesSigns = domainOf(layout).min < 0;
  const isSigned = storesSigns || signed === 'on';
  // Under a signed code, values that are stored as they are have the right type already.
  const width = isSigned && !(storesSigns && gaps === 'none') ? widthOfLayout(layout) : undefined;
  return {
    gaps,
    zigzag,
    bias,
    signed: isSigned ? 'on' : 'off',
    wrap: wrap === 'auto' ? width : wrap,
    complement: storesSigns || zigzag === 'on' ? undefined : width,
  };
});
