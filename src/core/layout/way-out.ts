// What to tell someone whose list a layout refuses. Each piece of advice is tried on the list before it is given.
import type { OptionValues } from '../codecs/options';
import { GENERAL_CODEC } from '../codecs/registry';
import { toStored } from '../decode/transform';
import type { IntList } from '../int-list';
import { type Int, MAX_UINT64, MIN_INT64, subtract } from '../integers';
import { orderOf } from './domain';
import { type Layout, layoutOf, optionsOf, withOptions } from './spec';
import { domainOf, transformOf } from './transform-of';

export interface Refusal {
  readonly index: number;
  readonly reason: string;
  readonly kind: 'too small' | 'too large' | 'out of order';
}

/** A sentence, and each change of options that it offers. */
type Advice = readonly [text: string, ...changes: OptionValues[]];

/** Advice is tried only this far past the refused value, since a comparison meets many refusals of a long list. */
const LOOKAHEAD = 1024;

export function wayOutOf(
  refusal: Refusal,
  layout: Layout,
  list: IntList,
  holds: (layout: Layout, values: IntList) => boolean,
): string {
  const values = list.slice(0, refusal.index + LOOKAHEAD);
  const value = values.get(refusal.index);
  if (value < MIN_INT64 || value > MAX_UINT64) return 'No codec holds more than 64 bits.';
  const general = [layoutOf(GENERAL_CODEC), layoutOf(GENERAL_CODEC, { zigzag: 'on' })].find((other) =>
    holds(other, values),
  );
  if (!general) return 'The list has values that no one 64-bit type, signed or unsigned, holds together.';
  const works = ([, ...changes]: Advice): boolean =>
    changes.every((change) => holds(withOptions(layout, change), values));
  const advice = ADVICE[refusal.kind](layout, values, refusal.index, general.spec).find(works);
  return advice?.[0] ?? `Use a codec with a wider range, such as ${general.spec}.`;
}

/** The first advice that works is given. `general` is a spec that holds the values. */
type Adviser = (layout: Layout, values: IntList, index: number, general: string) => Advice[];

const ADVICE: Record<Refusal['kind'], Adviser> = {
  'too small': (layout, values, index, general) => [
    ...(values.get(index) < 0 ? otherRanges(layout) : []),
    ...forNegativeGap(layout, values, index),
    ...(values.get(index) < 0 ? FOR_NEGATIVE_VALUE : []),
    ...shiftUp(layout, values, general),
  ],
  'too large': (layout, values, _index, general) => [
    ...otherRanges(layout),
    ['Set signed=off for unsigned values.', { signed: 'off' }],
    ['Leave out the bias.', { bias: 0 }],
    ['Leave out zigzag=on, which doubles each number.', { zigzag: 'off' }],
    ...(layout.options.gaps === 'none' ? storeGaps(values, general) : LET_IT_WRAP),
  ],
  'out of order': (layout, _values, _index, general) => {
    if (layout.options.gaps !== 'none')
      return [
        ['Use gaps=none.', { gaps: 'none' }],
        [`Use a codec that takes any order, such as ${general}.`],
      ];
    const { order } = domainOf(layout);
    const sort = `Sort the values${order === 'increasing' ? ' and drop repeats' : ''}`;
    return [
      [`${sort}, store running sums with gaps=sum, or use a codec such as ${general}.`, { gaps: 'sum' }],
      [`${sort}, or use a codec such as ${general}.`],
    ];
  },
};

const FOR_NEGATIVE_VALUE: Advice[] = [
  ['Add zigzag=on for signed values. Two’s complement is signed=on.', { zigzag: 'on' }, { signed: 'on' }],
  ['Add signed=on for two’s complement.', { signed: 'on' }],
  ['Add zigzag=on for signed values.', { zigzag: 'on' }],
];

const LET_IT_WRAP: Advice[] = [
  ['Let it wrap: add signed=on.', { signed: 'on' }],
  ['Let it wrap: add wrap=64.', { wrap: 64 }],
];

function storeGaps(values: IntList, general: string): Advice[] {
  const text = `Store gaps with gaps=diff, or use a codec with a wider range, such as ${general}.`;
  return orderOf(values) === 'any' ? [] : [[text, { gaps: 'diff' }]];
}

/** The choices among the codec's own options that give it another range, such as a type or a width. */
function otherRanges({ codec, options }: Layout): Advice[] {
  const { min, max } = codec.domain(options);
  return Object.keys(codec.options ?? {}).flatMap((name) =>
    optionsOf(codec)[name].choices.flatMap((choice): Advice[] => {
      const other = codec.domain({ ...options, [name]: choice });
      return other.min < min || other.max > max ? [[`Set ${name}=${choice}.`, { [name]: choice }]] : [];
    }),
  );
}

function forNegativeGap(layout: Layout, values: IntList, index: number): Advice[] {
  const { gaps } = transformOf(layout);
  if (gaps === 'none' || gaps === 'sum' || index === 0) return [];
  if (gaps === 'diff2') return [['Second differences can be negative: add zigzag=on.', { zigzag: 'on' }]];
  const step = subtract(values.get(index), values.get(index - 1));
  if (step === 0) return [['The value repeats: use gaps=diff.', { gaps: 'diff' }]];
  if (step > 0) return [];
  return [
    ['The list is not sorted there: use gaps=none, or add zigzag=on.', { gaps: 'none' }, { zigzag: 'on' }],
    ['The list is not sorted there: use gaps=none.', { gaps: 'none' }],
    ['The list is not sorted there: add zigzag=on.', { zigzag: 'on' }],
  ];
}

function shiftUp(layout: Layout, values: IntList, general: string): Advice[] {
  const numbers = [...toStored(values, { ...transformOf(layout), bias: 0 })];
  const least = numbers.reduce<Int>((least, number) => (number < least ? number : least), MAX_UINT64);
  const bias = Number(subtract(domainOf(layout).min, least));
  const { range } = optionsOf(layout.codec).bias;
  if (!range || bias < range.min || bias > range.max) return [];
  return [[`Add bias=${bias} to shift every number up, or use a codec such as ${general}.`, { bias }]];
}
