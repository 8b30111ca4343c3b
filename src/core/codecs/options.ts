import { type BitOrder, type ByteOrder, type Packing } from '../bits/span';

export type OptionValue = string | number;
export type OptionValues = Readonly<Record<string, OptionValue>>;

/** One way in which real encoders differ. It takes one of `choices`, or an integer in `range`. */
export interface Option<Value extends OptionValue = OptionValue> {
  readonly summary: string;
  readonly default: Value;
  readonly choices: readonly OptionValue[];
  readonly range?: { readonly min: number; readonly max: number };
}

export type Options = Readonly<Record<string, Option>>;
export type ValuesOf<Declared extends Options> = {
  readonly [Name in keyof Declared]: Declared[Name]['default'];
};

/** The first choice is the default. */
export function choice<const Value extends OptionValue>(
  choices: readonly Value[],
  summary: string,
): Option<Value> {
  return { summary, default: choices[0], choices };
}

export function integer(initial: number, min: number, max: number, summary: string): Option<number> {
  return { summary, default: initial, choices: [], range: { min, max } };
}

/** A parameter that the encoder chooses and stores, unless the spec fixes it. */
export function integerOrAuto(min: number, max: number, summary: string): Option<number | 'auto'> {
  return { summary, default: 'auto', choices: ['auto'], range: { min, max } };
}

export const ENDIAN = choice<ByteOrder>(['little', 'big'], 'Byte order of a word.');

/** The options of every codec that writes a stream of bits. Pair them with `packing: bitStreamPacking`. */
export const BIT_STREAM_OPTIONS = {
  order: choice<BitOrder>(['msb', 'lsb'], 'Whether bits fill a word from its top or from its bottom.'),
  word: choice([8, 16, 32, 64], 'Size in bits of the words that the bits fill.'),
  endian: ENDIAN,
};

export function bitStreamPacking({ order, word, endian }: ValuesOf<typeof BIT_STREAM_OPTIONS>): Packing {
  const bytesFollowBits = (order === 'msb') === (endian === 'big');
  return { order, swap: bytesFollowBits ? 1 : word / 8 };
}
