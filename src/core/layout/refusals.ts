// Why a layout cannot hold a list.
import type { Domain } from '../codecs/codec';
import { toStored } from '../decode/transform';
import { EncodeError } from '../errors';
import type { IntList } from '../int-list';
import { type Int, MAX_UINT64, MIN_INT64, bitLength, maxOfWidth, rangeOf } from '../integers';
import { formatInt } from '../wording';
import type { Layout } from './spec';
import { domainOf, transformOf } from './transform-of';
import { type Refusal, wayOutOf } from './way-out';

/** Refuses the first value that would wrap into another. */
export function checkType(layout: Layout, values: IntList): void {
  refuse(layout, values, outsideType(layout, values));
}

/** Refuses the first value whose stored number the codec cannot hold. */
export function checkDomain(layout: Layout, values: IntList, stored: IntList): void {
  refuse(layout, values, outsideDomain(layout, values, stored));
}

function refuse(layout: Layout, values: IntList, refusal: Refusal | undefined): void {
  if (refusal) throw new EncodeError(refusal.index, refusal.reason, wayOutOf(refusal, layout, values, holds));
}

function holds(layout: Layout, values: IntList): boolean {
  return !(
    outsideType(layout, values) ?? outsideDomain(layout, values, toStored(values, transformOf(layout)))
  );
}

function outsideType(layout: Layout, values: IntList): Refusal | undefined {
  const transform = transformOf(layout);
  const { gaps, zigzag, signed, wrap, complement } = transform;
  if (!wrap) {
    if (zigzag !== 'on' || gaps === 'none' || !values.hasWideValues) return undefined;
    return outsideRange(values, values, { min: MIN_INT64, max: MAX_UINT64 }, 'a 64-bit integer');
  }
  const type = `${signed === 'on' ? 'a signed' : 'an unsigned'} ${wrap}-bit integer`;
  const refusal = outsideRange(values, values, rangeOf(wrap, signed === 'on'), type);
  if (refusal || !complement || wrap <= complement) return refusal;
  const numbers = toStored(values, { ...transform, complement: undefined, bias: 0 });
  return outsideRange(values, numbers, rangeOf(complement, true), `a signed ${complement}-bit integer`);
}

function outsideRange(
  values: IntList,
  numbers: IntList,
  { min, max }: Omit<Domain, 'order'>,
  type: string,
): Refusal | undefined {
  for (let index = firstDoubtful(numbers, { min, max, order: 'any' }); index < numbers.length; index++) {
    const [value, number] = [values.get(index), numbers.get(index)];
    if (number >= min && number <= max) continue;
    const reason = `${describeValue(value, number)}, and ${type} holds ${formatInt(min)} to ${formatInt(max)}`;
    return { index, reason, kind: number < min ? 'too small' : 'too large' };
  }
  return undefined;
}

function describeValue(value: Int, number: Int): string {
  return `is ${formatInt(value)}${number === value ? '' : `, stored as ${formatInt(number)}`}`;
}

function outsideDomain(layout: Layout, values: IntList, stored: IntList): Refusal | undefined {
  const domain = domainOf(layout);
  const { min, max, order } = domain;
  for (let index = firstDoubtful(stored, domain); index < stored.length; index++) {
    const number = stored.get(index);
    const isOutOfOrder =
      order !== 'any' &&
      index > 0 &&
      (order === 'increasing' ? number <= stored.get(index - 1) : number < stored.get(index - 1));
    if (number >= min && number <= max && !isOutOfOrder) continue;

    const { id } = layout.codec;
    const subject = describeValue(values.get(index), number);
    if (number < min)
      return {
        index,
        kind: 'too small',
        reason: `${subject}, and ${id} holds nothing below ${formatInt(min)}`,
      };
    if (number > max)
      return {
        index,
        kind: 'too large',
        reason: `${subject}, and ${id} holds nothing above ${describeLimit(max)}`,
      };
    const needed = order === 'increasing' ? 'strictly increasing' : 'sorted';
    const reason = `${subject}, after ${formatInt(stored.get(index - 1))}, and ${id} needs a ${needed} list`;
    return { index, kind: 'out of order', reason };
  }
  return undefined;
}

/** Passes the numbers that are plainly in the domain, in a loop that compares no bigint. */
function firstDoubtful({ data, length }: IntList, { min, max, order }: Domain): number {
  const lowest = typeof min === 'number' ? min : -Number.MAX_SAFE_INTEGER;
  const highest = typeof max === 'number' ? max : Number.MAX_SAFE_INTEGER;
  const leastStep = order === 'any' ? -Infinity : Number(order === 'increasing');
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
