import type { Domain } from '../codecs/codec';
import type { IntList } from '../int-list';
import { type Int, MIN_INT64, subtract } from '../integers';
import { remembered } from '../remembered';
import { type Layout, withOptions } from './spec';
import { commonOf, domainOf, transformOf } from './transform-of';

export type Order = Domain['order'];

/** The strongest order that the values are in. */
export function orderOf(values: IntList): Order {
  const { data, length } = values;
  let order: Order = 'increasing';
  for (let index = 1; index < length; index++) {
    // Rounding never makes one value larger than another that it was not.
    if (data[index] > data[index - 1]) continue;
    const previous = values.get(index - 1);
    const value = values.get(index);
    if (value < previous) return 'any';
    if (value === previous) order = 'non-decreasing';
  }
  return order;
}

const variantsOf = remembered((): Layout[] => []);

/** Remembers the variants of a layout, since a collection asks for the same few for every list. */
function variantOf(layout: Layout, gaps: string, bias: Int): Layout {
  const known = variantsOf(layout);
  const wanted = Number(bias);
  for (const variant of known) {
    const common = commonOf(variant);
    if (common.gaps === gaps && common.bias === wanted) return variant;
  }
  known.push(withOptions(layout, { gaps, bias: wanted }));
  return known[known.length - 1];
}

/** Whether zigzagged gaps meet a fall of over 2^63 to a negative value, which only a signed type wraps to. */
function needsSignedType(layout: Layout, values: IntList): boolean {
  const { gaps, zigzag, wrap } = transformOf(layout);
  if (!values.hasWideValues || zigzag === 'off' || gaps !== 'diff' || wrap) return false;
  for (let index = 1; index < values.length; index++) {
    const value = values.get(index);
    if (value < 0 && subtract(value, values.get(index - 1)) < MIN_INT64) return true;
  }
  return false;
}

/**
 * The layout that a container uses: unless the spec chose, a sorted list under a gap codec stores gaps.
 * `knownOrder` is that of a whole list of which `values` are a part.
 */
export function withDefaultGaps(layout: Layout, values: IntList, knownOrder?: Order): Layout {
  const { min: least, order } = domainOf(layout);
  const { cheapestNumber: min = least < 0 ? 0 : least, takesGaps } = layout.codec.traits ?? {};
  if (layout.fixesGaps)
    return needsSignedType(layout, values) ? withOptions(layout, { signed: 'on' }) : layout;
  if (order !== 'any' || takesGaps || values.length === 0) return layout;
  const found = knownOrder ?? orderOf(values);
  const first = values.get(0);
  const { zigzag, signed } = transformOf(layout);
  if (found === 'any' || (first < 0 && zigzag === 'off' && signed === 'off')) return layout;
  const bias = Number(layout.options.bias);
  if (bias !== 0) return variantOf(layout, 'diff', bias);
  // A code that starts at 1 takes plain gaps, unless the list starts at 0 or repeats a value.
  if (found === 'increasing' && min === 1 && first >= 1) return variantOf(layout, 'diff', 0);
  return variantOf(layout, found === 'increasing' ? 'diff-1' : 'diff', min);
}

/** The layout for numbers in no order: as they are under a gap codec, and as running sums under one for sorted lists. */
export function forUnsorted(layout: Layout): Layout {
  const { order } = domainOf(layout);
  return variantOf(layout, order === 'any' ? 'none' : 'sum', 0);
}

/** The layout that reads the same bits, but leaves gaps unsummed and takes off no bias. */
export function withoutGaps(layout: Layout): Layout {
  return variantOf(layout, 'none', 0);
}
