import { choice, integer } from '../options';
import { PartitionScheme, describeChoice } from './partition';
import { type SizedForm, bitmapForm, eliasFanoForm } from './partition-forms';
import { optimalEnds } from './optimal-cuts';
import { uniformEnds } from './partitioned';
import { definePartitionedCodec } from './partitioned-codec';
import { STANDARD_SAMPLING, type Sampling, bitmapBits, eliasFanoBits } from './sampled-arrays';

/**
 * Partitioned Elias-Fano (Ottaviano and Venturini, 2014), as in Pibiri's lecture "List Compressors". Elias-Fano
 * wastes bits on dense values, so the list is cut as partitioned.ts lays out, and each partition takes a form:
 *
 *     as many values as the range has     no bits at all
 *     sparse                              0 [ Elias-Fano ]
 *     dense                               1 [ bitmap ]
 */
export function pefScheme(sampling: Sampling, order: 'increasing' | 'less-index'): PartitionScheme {
  const forms: SizedForm[] = [eliasFanoForm(sampling, order), bitmapForm(sampling)];
  return new PartitionScheme({
    forms,
    hasRuns: true,
    reason: (chosen, subset) =>
      describeChoice(chosen, new Map(forms.map((form) => [form, form.bits(subset)]))),
  });
}

const SCHEME = pefScheme(STANDARD_SAMPLING, 'increasing');

function partitionBits(count: number, universe: number): number {
  if (count === universe) return 0;
  const eliasFano = eliasFanoBits(count, universe, STANDARD_SAMPLING);
  if (eliasFano <= universe) return 1 + eliasFano;
  return 1 + Math.min(eliasFano, bitmapBits(count, universe, STANDARD_SAMPLING));
}

export const pef = definePartitionedCodec({
  id: 'pef',
  title: 'Partitioned Elias-Fano',
  summary: 'The list in partitions, each a run, a bitmap or Elias-Fano within its own bounds.',
  traits: { optionKinds: { partitions: 'compared' } },
  options: {
    partitions: choice(['optimal', 'uniform'], 'Cut where the list becomes smallest, or after every block.'),
    block: integer(128, 1, 65_536, 'Values in a partition, under partitions=uniform.'),
  },
  style: ({ partitions, block }) => ({
    scheme: SCHEME,
    sampling: STANDARD_SAMPLING,
    size: partitions === 'uniform' ? block : undefined,
  }),
  plan(values, { partitions, block }) {
    if (partitions === 'uniform') return { ends: uniformEnds(values.length, block) };
    return { ends: optimalEnds(values, values[0], values[values.length - 1] - values[0] + 1, partitionBits) };
  },
});
