import type { Domain } from '../codecs/codec';
import { GENERAL_CODEC } from '../codecs/registry';
import { EncodeError } from '../errors';
import type { IntList } from '../int-list';
import { type Int, bitLength, maxOfWidth, subtract } from '../integers';
import { formatInt } from '../wording';
import { type Layout, withOptions } from './spec';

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

const variants = new WeakMap<Layout, Map<string, Layout>>();

/** Remembers the variants of a layout, since a collection asks for the same few for every list. */
function variantOf(layout: Layout, gaps: string, bias: Int): Layout {
  const known = variants.get(layout) ?? new Map<string, Layout>();
  variants.set(layout, known);
  const key = `${gaps} ${bias}`;
  const variant = known.get(key) ?? withOptions(layout, { gaps, bias: Number(bias) });
  known.set(key, variant);
  return variant;
}

/** The layout that a container uses: unless the spec chose, a sorted list under a gap codec stores gaps. */
export function withDefaultGaps(layout: Layout, values: IntList): Layout {
  const { min: least, order } = layout.codec.domain(layout.options);
  const min = layout.codec.traits?.cheapestNumber ?? least;
  if (layout.fixesGaps || order !== 'any' || values.length === 0) return layout;
  const found = orderOf(values);
  const first = values.get(0);
  if (found === 'any' || (first < 0 && layout.options.zigzag === 'off')) return layout;
  const bias = Number(layout.options.bias);
  if (bias !== 0) return variantOf(layout, 'diff', bias);
  // A code that starts at 1 takes plain gaps, unless the list starts at 0 or repeats a value.
  if (found === 'increasing' && min === 1 && first >= 1) return variantOf(layout, 'diff', 0);
  return variantOf(layout, found === 'increasing' ? 'diff-1' : 'diff', min);
}

/** The layout for numbers in no order: as they are under a gap codec, and as running sums under one for sorted lists. */
export function forUnsorted(layout: Layout): Layout {
  const { order } = layout.codec.domain(layout.options);
  return variantOf(layout, order === 'any' ? 'none' : 'sum', 0);
}

/** The layout that reads the same bits, but leaves gaps unsummed and takes off no bias. */
export function withoutGaps(layout: Layout): Layout {
  return variantOf(layout, 'none', 0);
}

/** Refuses the first value that the codec cannot hold, and says what would. */
export function checkDomain(layout: Layout, values: IntList, stored: IntList): void {
  const { min, max, order } = layout.codec.domain(layout.options);
  const { id } = layout.codec;
  for (let index = firstDoubtful(stored, { min, max, order }); index < stored.length; index++) {
    const number = stored.get(index);
    const isOutOfOrder =
      order !== 'any' &&
      index > 0 &&
      (order === 'increasing' ? number <= stored.get(index - 1) : number < stored.get(index - 1));
    if (number >= min && number <= max && !isOutOfOrder) continue;

    const value = values.get(index);
    const subject = `is ${formatInt(value)}${number === value ? '' : `, stored as ${formatInt(number)}`}`;
    if (number < min) {
      throw new EncodeError(
        index,
        `${subject}, and ${id} holds nothing below ${min}`,
        wayUp(layout, values, index, subtract(min, number)),
      );
    }
    if (number > max) {
      throw new EncodeError(
        index,
        `${subject}, and ${id} holds nothing above ${describeLimit(max)}`,
        wayDown(layout, values, order),
      );
    }
    throw new EncodeError(
      index,
      `${subject}, after ${formatInt(stored.get(index - 1))}, and ${id} needs a ${order === 'increasing' ? 'strictly increasing' : 'sorted'} list`,
      `Sort the values${order === 'increasing' ? ' and drop repeats' : ''}, store running sums with gaps=sum, or use a codec such as ${GENERAL_CODEC.id}.`,
    );
  }
}

/** Passes the numbers that are plainly in the domain, in a loop that compares no bigint. */
function firstDoubtful({ data, length }: IntList, { min, max, order }: Domain): number {
  const lowest = Math.max(Number(min), -Number.MAX_SAFE_INTEGER);
  const highest = Math.min(Number(max), Number.MAX_SAFE_INTEGER);
  const leastStep = { any: -Infinity, 'non-decreasing': 0, increasing: 1 }[order];
  for (let index = 0; index < length; index++) {
    const number = data[index];
    if (number < lowest || number > highest || (index > 0 && number - data[index - 1] < leastStep))
      return index;
  }
  return length;
}

function describeLimit(max: Int): string {
  const width = bitLength(max);
  return max === maxOfWidth(width) ? `${formatInt(max)} (2^${width} − 1)` : formatInt(max);
}

function wayUp(layout: Layout, values: IntList, index: number, shortfall: Int): string {
  const { gaps, bias } = layout.options;
  if (gaps !== 'none' && gaps !== 'sum' && index > 0) {
    const step = subtract(values.get(index), values.get(index - 1));
    if (step < 0) return 'The list is not sorted there: use gaps=none, or add zigzag=on.';
    if (step === 0 && gaps === 'diff-1') return 'The value repeats: use gaps=diff.';
  }
  if (values.get(index) < 0) return 'Add zigzag=on for signed values.';
  return `Add bias=${Number(bias) + Number(shortfall)} to shift every number up, or use a codec such as ${GENERAL_CODEC.id}.`;
}

function wayDown(layout: Layout, values: IntList, order: Order): string {
  const gapsMayHelp = layout.options.gaps === 'none' && order === 'any' && orderOf(values) !== 'any';
  return `${gapsMayHelp ? 'Store gaps with gaps=diff, or use' : 'Use'} a codec with a wider range, such as ${GENERAL_CODEC.id}.`;
}
