// Why a layout cannot hold a list, and what would.
import type { Domain } from '../codecs/codec';
import { GENERAL_CODEC } from '../codecs/registry';
import { toStored } from '../decode/transform';
import { EncodeError } from '../errors';
import type { IntList } from '../int-list';
import { type Int, MAX_UINT64, MIN_INT64, bitLength, maxOfWidth, rangeOf, subtract } from '../integers';
import { formatInt } from '../wording';
import { orderOf } from './domain';
import type { Layout } from './spec';
import { transformOf } from './transform-of';

const NONE_WIDER = 'No codec holds more than 64 bits.';

/** Refuses the first value that would wrap into another. */
export function checkType(layout: Layout, values: IntList): void {
  const transform = transformOf(layout);
  const { gaps, zigzag, signed, wrap, complement } = transform;
  const isSigned = signed === 'on';
  if (wrap) {
    const what = `${isSigned ? 'a signed' : 'an unsigned'} ${wrap}-bit integer`;
    checkRange(values, values, rangeOf(wrap, isSigned), what, (value) => {
      if (value < 0 && !isSigned) return 'Add signed=on.';
      if (wrap === 64)
        return value < 0 ? NONE_WIDER : `Use unsigned values, as ${GENERAL_CODEC.id} holds them.`;
      return `Use a wider layout, such as ${GENERAL_CODEC.id}${isSigned ? ':zigzag=on' : ''}.`;
    });
  } else if (zigzag === 'on' && gaps !== 'none' && values.hasWideValues) {
    checkRange(values, values, { min: MIN_INT64, max: MAX_UINT64 }, 'a 64-bit integer', () => NONE_WIDER);
  }
  if (!wrap || !complement || wrap <= complement) return;
  const numbers = toStored(values, { ...transform, complement: undefined, bias: 0 });
  const wayOut = (): string => `Use a wider layout, such as ${GENERAL_CODEC.id}:signed=on.`;
  checkRange(values, numbers, rangeOf(complement, true), `a signed ${complement}-bit integer`, wayOut);
}

function checkRange(
  values: IntList,
  numbers: IntList,
  { min, max }: Omit<Domain, 'order'>,
  what: string,
  wayOut: (value: Int) => string,
): void {
  for (let index = firstDoubtful(numbers, { min, max, order: 'any' }); index < numbers.length; index++) {
    const [value, number] = [values.get(index), numbers.get(index)];
    if (number >= min && number <= max) continue;
    const reason = `${describeValue(value, number)}, and ${what} holds ${formatInt(min)} to ${formatInt(max)}`;
    throw new EncodeError(index, reason, wayOut(value));
  }
}

function describeValue(value: Int, number: Int): string {
  return `is ${formatInt(value)}${number === value ? '' : `, stored as ${formatInt(number)}`}`;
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

    const subject = describeValue(values.get(index), number);
    if (number < min) {
      throw new EncodeError(
        index,
        `${subject}, and ${id} holds nothing below ${formatInt(min)}`,
        wayUp(layout, values, index, subtract(min, number)),
      );
    }
    if (number > max) {
      throw new EncodeError(
        index,
        `${subject}, and ${id} holds nothing above ${describeLimit(max)}`,
        number > MAX_UINT64 ? wayInto64Bits(layout) : wayDown(layout, values, order),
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
  const { gaps, bias, signed, zigzag } = transformOf(layout);
  const value = values.get(index);
  if (value < MIN_INT64) return NONE_WIDER;
  if (layout.codec.domain(layout.options).min < 0)
    return `Use a wider layout, such as ${GENERAL_CODEC.id}:zigzag=on.`;
  const shiftUp = `Add bias=${Number(bias) + Number(shortfall)} to shift every number up, or use a codec such as ${GENERAL_CODEC.id}.`;
  if (signed === 'on' || zigzag === 'on') return shiftUp;
  if (gaps === 'diff2') return 'Second differences can be negative: add zigzag=on.';
  if (gaps !== 'none' && gaps !== 'sum' && index > 0) {
    const step = subtract(value, values.get(index - 1));
    if (step < 0) return 'The list is not sorted there: use gaps=none, or add zigzag=on.';
    if (step === 0 && gaps === 'diff-1') return 'The value repeats: use gaps=diff.';
  }
  return value < 0 ? 'Add zigzag=on for signed values. Two’s complement is signed=on.' : shiftUp;
}

/** For a stored number that no codec holds. */
function wayInto64Bits(layout: Layout): string {
  const { gaps, zigzag, wrap, bias = 0 } = transformOf(layout);
  if (gaps !== 'none' && !wrap)
    return 'Let it wrap: add signed=on for signed values, or wrap=64 for unsigned ones.';
  if (zigzag === 'on' && bias <= 0) return 'Leave out zigzag=on, under which values end at 2^63 − 1.';
  return bias > 0
    ? `Leave out the bias, under a codec that holds 0, such as ${GENERAL_CODEC.id}.`
    : NONE_WIDER;
}

function wayDown(layout: Layout, values: IntList, order: Domain['order']): string {
  const gapsMayHelp = layout.options.gaps === 'none' && order === 'any' && orderOf(values) !== 'any';
  return `${gapsMayHelp ? 'Store gaps with gaps=diff, or use' : 'Use'} a codec with a wider range, such as ${GENERAL_CODEC.id}.`;
}
