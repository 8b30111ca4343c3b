import type { COMMON_OPTIONS } from '../codecs/common-options';
import type { ValuesOf } from '../codecs/options';
import type { Transform } from '../decode/transform';
import { bitLength, subtract } from '../integers';
import type { Layout } from './spec';

export function commonOf(layout: Layout): ValuesOf<typeof COMMON_OPTIONS> {
  return layout.options as ValuesOf<typeof COMMON_OPTIONS>;
}

/** The bits of the widest number that the codec stores. */
export function widthOfLayout({ codec, options }: Layout): number {
  const { min, max } = codec.domain(options);
  return bitLength(subtract(max, min));
}

/** A collection opens the same few layouts for every list. */
const transforms = new WeakMap<Layout, Transform>();

/** What the common options do to a value, given the numbers that the codec holds. */
export function transformOf(layout: Layout): Transform {
  let transform = transforms.get(layout);
  if (!transform) transforms.set(layout, (transform = workOutTransform(layout)));
  return transform;
}

function workOutTransform(layout: Layout): Transform {
  const { gaps, zigzag, bias, signed, wrap } = commonOf(layout);
  const storesSigns = layout.codec.domain(layout.options).min < 0;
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
}
