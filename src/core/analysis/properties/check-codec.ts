import { memorySource } from '../../bits/source';
import type { Codec } from '../../codecs/codec';
import type { OptionValue } from '../../codecs/options';
import type { CodecExample, CodecFailure, CodecReport, CheckOptions } from './report';
import { describeProblem } from '../../decode/diagnostic';
import { decodeStream } from '../../decode/stream';
import { EncodeError, InputError, messageOf } from '../../errors';
import { IntList } from '../../int-list';
import { type Int, bitLength } from '../../integers';
import { encodeValues, rawStream } from '../../layout/layout';
import { type Layout, layoutOf } from '../../layout/spec';
import { EDGE_LENGTHS, type Recipe, listFrom, nextRandom } from './lists';
import { PROPERTIES } from './properties';

const DEFAULT_RUNS = 50;
/** Each example is tried with this many choices of an index, a cut and flipped bits. */
const PICKS_PER_EXAMPLE = 5;
/** Unary codes of large values are valid, and too slow to be checked bit by bit. */
const MAX_BYTES = 40_000;
const ENCODES = 'encodes what its domain allows, and reads it back';

/** A whole number from 0 up to `below`. */
type Random = (below: number) => number;

/** Tries each property on the examples and, given an encoder, on random lists. `codecOf` makes the codec anew. */
export function checkProperties(codecOf: () => Codec, options: CheckOptions): CodecReport {
  const { examples = [], runs = DEFAULT_RUNS, seed = 1 } = options;
  const codec = codecOf();
  let state = BigInt(seed);
  const random: Random = (below) => Number((state = nextRandom(state)) >> 32n) % below;
  const failures = new Map<string, CodecFailure>();
  let cases = 0;

  function check({ bytes, values, options: given }: CodecExample): void {
    cases++;
    for (const [property, holds] of Object.entries(PROPERTIES)) {
      // A plugin that one property has halted would fail all the others.
      const layout = layoutOf(codecOf(), given);
      const stream = rawStream(layout, memorySource(bytes), { count: values.length });
      try {
        holds({ layout, values, bytes, stream, pick: random(2 ** 31) });
      } catch (error) {
        const cause = decodeStream(stream).diagnostics.find(({ kind }) => kind === 'plugin');
        fail(property, cause ? describeProblem(cause) : messageOf(error), layout, values, bytes);
      }
    }
  }

  function fail(
    property: string,
    message: string,
    { spec }: Layout,
    values: readonly Int[],
    bytes?: Uint8Array,
  ): void {
    const isShorter = values.length < (failures.get(property)?.values.length ?? Infinity);
    if (isShorter) failures.set(property, { property, message, spec, values, bytes });
  }

  for (const example of examples) for (let pick = 0; pick < PICKS_PER_EXAMPLE; pick++) check(example);
  for (let run = 0; run < runs && !codec.isReadOnly; run++) {
    const given = run % 2 === 0 ? {} : anyOptions(codec, random);
    const layout = layoutOf(codecOf(), given);
    const domain = codec.domain(layout.options);
    const values = listFrom(anyRecipe(run, bitLength(domain.max), random), domain);
    let bytes: Uint8Array | undefined;
    try {
      ({ bytes } = encodeValues(layout, IntList.from(values), MAX_BYTES));
    } catch (error) {
      const isRefusal =
        error instanceof EncodeError || messageOf(error).startsWith('The encoded list would pass');
      if (!isRefusal) fail(ENCODES, messageOf(error), layout, values);
    }
    if (bytes) check({ bytes, values, options: given });
  }
  if (cases === 0 && failures.size === 0) {
    const why = codec.isReadOnly ? 'has no encoder' : 'encoded none of the random lists';
    throw new InputError(`${codec.id} ${why}, so there is nothing to check it on. Give examples.`);
  }
  return { ok: failures.size === 0, cases, failures: [...failures.values()] };
}

function anyOptions({ options }: Codec, random: Random): Record<string, OptionValue> {
  const entries = Object.entries(options).map(([name, { choices, range }]): [string, OptionValue] => {
    const isChoice = !range || (choices.length > 0 && random(2) === 0);
    return [name, isChoice ? choices[random(choices.length)] : range.min + random(range.max - range.min + 1)];
  });
  return Object.fromEntries(entries);
}

function anyRecipe(run: number, maxWidth: number, random: Random): Recipe {
  const stretches = Array.from({ length: 1 + random(8) }, () => ({
    length: 1 + random(random(2) === 0 ? 6 : 300),
    width: random(random(6) === 0 ? maxWidth + 1 : 10),
    isRun: random(2) === 0,
    seed: nextRandom(BigInt(random(2 ** 32))),
  }));
  return { length: EDGE_LENGTHS[run] ?? random(700), stretches, endsAtMax: random(5) === 0 };
}
