import type { BitReader } from '../../bits/reader';
import type { Sink } from '../../decode/sink';
import { MAX_UINT32 } from '../../integers';
import { formatInt } from '../../wording';
import { type Codec, defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, type Options, type ValuesOf, bitStreamPacking, integerOrAuto } from '../options';
import { HeadedCursor } from '../shared/headed-cursor';
import { noteHeader, readDeltaNumber, writeDeltaNumber } from '../shared/header-codes';
import { type PartitionedList, type Partitioning, readPartitioned, writePartitioned } from './partitioned';

const SHARED_OPTIONS = {
  universe: integerOrAuto(
    1,
    MAX_UINT32 + 1,
    'All values lie below this; auto stores the last value plus one.',
  ),
  ...BIT_STREAM_OPTIONS,
};

interface PartitionedCodec<Declared extends Options> extends Pick<
  Codec,
  'id' | 'title' | 'summary' | 'traits'
> {
  readonly options: Declared;
  style(options: ValuesOf<Declared>): Partitioning;
  /** Where to cut, and which forms to choose from. */
  plan(values: Float64Array, options: ValuesOf<Declared>): Pick<PartitionedList, 'ends' | 'forms'>;
}

function readUniverse(reader: BitReader, out: Sink): number {
  const universe = readDeltaNumber(reader);
  noteHeader(reader, out, () => ({
    name: 'universe',
    label: `below ${formatInt(universe)}`,
    meaning: `δ(${formatInt(universe)}): every value lies below it`,
  }));
  return universe;
}

/**
 *     [ δ(universe), if universe=auto ] [ a partitioned list ]        an empty list has no bits
 */
export function definePartitionedCodec<Declared extends Options>(codec: PartitionedCodec<Declared>): Codec {
  const { id, title, summary } = codec;
  const own = (options: object): ValuesOf<Declared> => options as ValuesOf<Declared>;
  return defineCodec<typeof SHARED_OPTIONS>({
    id,
    title,
    summary,
    traits: { ...codec.traits, optionKinds: { ...codec.traits?.optionKinds, universe: 'universe' } },
    family: 'set',
    options: { ...codec.options, ...SHARED_OPTIONS },
    domain: ({ universe }) => ({
      min: 0,
      max: universe === 'auto' ? MAX_UINT32 : universe - 1,
      order: 'increasing',
    }),
    countSource: () => 'needed',
    packing: bitStreamPacking,
    encode(list, out, options) {
      if (list.length === 0) return;
      const values = list.numbers();
      const universe = options.universe === 'auto' ? values[values.length - 1] + 1 : options.universe;
      if (options.universe === 'auto') writeDeltaNumber(out, universe);
      writePartitioned(
        out,
        { values, universe, ...codec.plan(values, own(options)) },
        codec.style(own(options)),
      );
    },
    open: (input, options) =>
      new HeadedCursor(input, ({ reader, count }, out) => {
        if (!count) return undefined;
        out.trace?.unit('Header', { shape: 'block' });
        const universe = options.universe === 'auto' ? readUniverse(reader, out) : options.universe;
        return readPartitioned(reader, { count, universe }, codec.style(own(options)), out);
      }),
  });
}
