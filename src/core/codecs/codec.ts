import type { BitOrder, Packing } from '../bits/span';
import type { BitWriter } from '../bits/writer';
import type { Cursor, CursorInput } from '../decode/cursor';
import type { Decoder } from '../decode/decoder';
import { openDecoder } from '../decode/decoder-cursor';
import { InputError } from '../errors';
import type { IntList } from '../int-list';
import { type Int, MAX_UINT64 } from '../integers';
import type { OptionValues, Options, ValuesOf } from './options';
import type { Traits } from './traits';

export type Family = 'bit' | 'byte' | 'word' | 'block' | 'set' | 'recursive' | 'library' | 'plugin';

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
  /** The name in words of what it is a dialect of, under which lists of codecs fold it. */
  readonly algorithm: string;
  readonly family: Family;
  /** One sentence for pickers and the reference page. */
  readonly summary: string;
  readonly traits?: Traits<Values>;
  /** The id of an earlier codec that gives every list with values the same size, under the defaults of both. */
  readonly sizedAs?: string;
  /** It has no encoder. */
  readonly isReadOnly?: boolean;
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

/** What a codec says of itself beside its decoder. Only the id is needed. */
interface Declaration<Declared extends Options> extends Partial<
  Omit<CodecOf<ValuesOf<NoInfer<Declared>>>, 'id' | 'open'>
> {
  readonly id: string;
  readonly options?: Declared;
  /** The end of a byte that is read first, for a codec whose options do not change it. */
  readonly order?: BitOrder;
}

/** Types a codec's functions by its options, then forgets that type so that one registry holds all. */
export function defineCodec<Declared extends Options, State = unknown>(
  definition: Declaration<Declared> & Decoder<State, ValuesOf<NoInfer<Declared>>>,
): Codec {
  const { id, order } = definition;
  const packing = order && { order, swap: 1 };
  const codec: CodecOf<ValuesOf<Declared>> & Pick<Codec, 'options'> = {
    title: id,
    algorithm: definition.title ?? id,
    family: 'library',
    summary: '',
    options: {},
    domain: () => ({ min: 0, max: MAX_UINT64, order: 'any' }),
    countSource: () => 'approximate',
    packing: packing && (() => packing),
    encode() {
      throw new InputError(`${id} has no encoder, so it can only be read.`);
    },
    isReadOnly: !definition.encode,
    ...definition,
    open: (input, options) => openDecoder(definition, input, options),
  };
  return codec;
}

/** A library's layout that is an existing codec with other defaults. */
export function definePreset(
  base: Codec,
  preset: Pick<Codec, 'id' | 'title' | 'summary' | 'sizedAs'> & { readonly defaults: OptionValues },
): Codec {
  return { ...base, ...preset, family: 'library', defaults: { ...base.defaults, ...preset.defaults } };
}
