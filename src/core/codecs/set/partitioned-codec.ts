import type { Note } from '../../decode/explainer';
import { MAX_UINT32 } from '../../integers';
import { formatInt } from '../../wording';
import { type Codec, defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, type Options, type ValuesOf, bitStreamPacking, integerOrAuto } from '../options';
import { readDeltaNumber, writeDeltaNumber } from '../shared/header-codes';
import { type Stated, checkLastValue } from '../shared/stated';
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

function universeNote(universe: number): Note {
  return {
    label: `below ${formatInt(universe)}`,
    meaning: `δ(${formatInt(universe)}): every value lies below it`,
  };
}

/**
 *     [ δ(universe), if universe=auto ] [ a partitioned list ]        an empty list has no bits
 */
export function definePartitionedCodec<Declared extends Options>(codec: PartitionedCodec<Declared>): Codec {
  const own = (options: object): ValuesOf<Declared> => options as ValuesOf<Declared>;
  return defineCodec<typeof SHARED_OPTIONS, { last?: Stated }>({
    id: codec.id,
    title: codec.title,
    summary: codec.summary,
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
      const plan = codec.plan(values, own(options));
      writePartitioned(out, { values, universe, ...plan }, codec.style(own(options)));
    },
    start(r, options) {
      if (!r.count) return r.finishEmpty();
      const style = codec.style(own(options));
      const scheme = style.scheme.startingAt(r.position);
      r.explain?.unit('Header', { shape: 'block' });
      const universe =
        options.universe === 'auto' ? r.coded(readDeltaNumber, 'universe', universeNote) : options.universe;
      const { cursor, last } = readPartitioned(r, { count: r.count, universe }, { ...style, scheme });
      r.embedBody(cursor);
      return { last };
    },
    afterEmbedded: (r, { last }, _options, body) => last && checkLastValue(r, last, body.last),
  });
}
