import fc from 'fast-check';
import { EDGE_LENGTHS, listFrom } from '../../src/core/analysis/properties/lists';
import type { Codec, Domain } from '../../src/core/codecs/codec';
import type { Option, OptionValue } from '../../src/core/codecs/options';
import { type Int, bitLength } from '../../src/core/integers';
import { type Layout, layoutOf, optionsOf } from '../../src/core/layout/spec';

/** The transform has properties of its own; here a codec stores values as they are. */
const TRANSFORM_OPTIONS = ['gaps', 'zigzag', 'signed', 'wrap', 'bias'];

function anyValueOf({ choices, range }: Option): fc.Arbitrary<OptionValue> {
  const sources: fc.Arbitrary<OptionValue>[] = choices.length > 0 ? [fc.constantFrom(...choices)] : [];
  if (range)
    sources.push(fc.integer(range), fc.integer({ min: range.min, max: Math.min(range.max, range.min + 12) }));
  return fc.oneof(...sources);
}

/** The codec with its defaults, or with any of its options changed. */
export function anyLayoutOf(codec: Codec): fc.Arbitrary<Layout> {
  const declared = Object.entries(optionsOf(codec)).filter(
    ([name]) => !TRANSFORM_OPTIONS.includes(name) || name in (codec.defaults ?? {}),
  );
  const model = Object.fromEntries(declared.map(([name, option]) => [name, anyValueOf(option)]));
  const changed = fc.record(model, { requiredKeys: [] });
  return fc.oneof(fc.constant({}), changed).map((options) => layoutOf(codec, options));
}

/** Lists within a domain, made of stretches: runs, numbers of one width, outliers, and the domain's limits. */
export function anyListIn(domain: Domain): fc.Arbitrary<Int[]> {
  const stretch = fc.record({
    length: fc.oneof(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 300 })),
    width: fc.oneof(
      { weight: 5, arbitrary: fc.integer({ min: 0, max: 9 }) },
      { weight: 1, arbitrary: fc.integer({ min: 0, max: bitLength(domain.max) + (domain.min < 0 ? 1 : 0) }) },
    ),
    isRun: fc.boolean(),
    seed: fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }),
  });
  return fc
    .record({
      length: fc.oneof(fc.constantFrom(...EDGE_LENGTHS), fc.integer({ min: 0, max: 700 })),
      stretches: fc.array(stretch, { minLength: 1, maxLength: 8 }),
      endsAtMax: fc.nat(4).map((draw) => draw === 4),
    })
    .map((recipe) => listFrom(recipe, domain));
}
