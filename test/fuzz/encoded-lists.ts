import fc from 'fast-check';
import type { Random } from '../../scripts/detection/random';
import { COMMON_OPTIONS } from '../../src/core/codecs/common-options';
import type { Codec } from '../../src/core/codecs/codec';
import { encodeVerified } from '../../src/core/convert/segments';
import { InputError } from '../../src/core/errors';
import { IntList } from '../../src/core/int-list';
import type { Encoded } from '../../src/core/layout/frame';
import { encodeValues } from '../../src/core/layout/layout';
import { type Layout, withOptions } from '../../src/core/layout/spec';
import { anyLayoutOf, anyListIn } from '../support/arbitraries';

const MAX_BYTES = 20_000;

export interface EncodedList {
  readonly layout: Layout;
  readonly count: number;
  readonly encoded: Encoded;
}

function draw<Value>(arbitrary: fc.Arbitrary<Value>, random: Random): Value {
  return fc.sample(fc.noBias(arbitrary), { seed: random.below(2 ** 31), numRuns: 1 })[0];
}

/** A list that the codec holds, under random options. It is decoded again, which tests the encoder too. */
export function anyEncodedList(codec: Codec, random: Random): EncodedList {
  for (;;) {
    const layout = draw(anyLayoutOf(codec), random);
    const values = IntList.from(draw(anyListIn(codec.domain(layout.options)), random));
    try {
      encodeValues(layout, values, MAX_BYTES);
      return { layout, count: values.length, encoded: encodeVerified(layout, values) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

/** Any stored numbers can be read under any transform. */
export function withAnyTransform(layout: Layout, random: Random): Layout {
  if (random.below(2) === 0) return layout;
  return withOptions(layout, {
    gaps: random.pick(COMMON_OPTIONS.gaps.choices),
    zigzag: random.pick(['off', 'off', 'on']),
    signed: random.pick(['off', 'off', 'on']),
    wrap: random.pick(['auto', 'auto', 8, 32, 64]),
    bias: random.pick([0, 0, 1, -1, 2 ** 32, -(2 ** 32)]),
  });
}
