import type { Packing } from '../bits/span';
import type { BitWriter } from '../bits/writer';
import type { Cursor, CursorInput } from '../decode/cursor';
import type { IntList } from '../int-list';
import type { Int } from '../integers';
import type { OptionValues, Options, ValuesOf } from './options';
import type { Traits } from './traits';

export type Family = 'bit' | 'byte' | 'word' | 'block' | 'set' | 'recursive' | 'library';

/** What a codec can hold. The layout refuses anything else before `encode` runs. */
export interface Domain {
  readonly min: Int;
  readonly max: Int;
  /** `any` suits a gap transform. The others store a sorted list as it is. */
  readonly order: 'any' | 'non-decreasing' | 'increasing';
}

/**
 * Where a raw stream's number of values comes from: `stored` in the bytes, `implied` by where they end,
 * `approximate` when they decode without it but padding may read as values, or `needed` from outside.
 */
export type CountSource = 'stored' | 'implied' | 'approximate' | 'needed';

interface CodecOf<Values> {
  readonly id: string;
  readonly title: string;
  readonly family: Family;
  /** One sentence for pickers and the reference page. */
  readonly summary: string;
  readonly traits?: Traits<Values>;
  /** Other defaults for any options, the common ones included. */
  readonly defaults?: OptionValues;
  domain(options: Values): Domain;
  countSource(options: Values): CountSource;
  /** How `encode`'s writer and `open`'s reader lay bits into bytes. Top bit first unless stated. */
  packing?(options: Values): Packing;
  /** `values` lie in the domain. A refusal that the domain cannot express is an `EncodeError`. */
  encode(values: IntList, out: BitWriter, options: Values): void;
  open(input: CursorInput, options: Values): Cursor;
}

export interface Codec extends CodecOf<OptionValues> {
  readonly options: Options;
}

/** Types a codec's functions by its options, then forgets that type so that one registry holds all. */
export function defineCodec<Declared extends Options>(
  codec: CodecOf<ValuesOf<NoInfer<Declared>>> & { readonly options: Declared },
): Codec {
  return codec;
}

/** A library's layout that is an existing codec with other defaults. */
export function definePreset(
  base: Codec,
  preset: Pick<Codec, 'id' | 'title' | 'summary'> & { readonly defaults: OptionValues },
): Codec {
  return { ...base, ...preset, family: 'library', defaults: { ...base.defaults, ...preset.defaults } };
}
