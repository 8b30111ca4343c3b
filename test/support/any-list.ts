import fc from 'fast-check';
import type { Case } from '../../src/core/analysis/properties/properties';
import { memorySource } from '../../src/core/bits/source';
import type { Codec } from '../../src/core/codecs/codec';
import { InputError } from '../../src/core/errors';
import { IntList } from '../../src/core/int-list';
import { encodeValues, rawStream } from '../../src/core/layout/layout';
import { layoutOf } from '../../src/core/layout/spec';
import { anyLayoutOf, anyListIn } from './arbitraries';

const SEED = Number(process.env.BITSTREAM_SEED ?? 20_261_220);
const RUNS = Number(process.env.BITSTREAM_RUNS ?? 30);
/** Unary codes and bit vectors of large values are valid, and too slow to be checked bit by bit. */
const MAX_TEST_BYTES = 40_000;

/** Checks a property of random lists, each encoded in a random dialect of the codec. */
export function forAnyList(codec: Codec, check: (sample: Case) => void): void {
  const lists = anyLayoutOf(codec).chain((layout) =>
    fc.tuple(fc.constant(layout.options), anyListIn(codec.domain(layout.options)), fc.noBias(fc.nat())),
  );
  const property = fc.property(lists, ([options, values, pick]) => {
    const layout = layoutOf(codec, options);
    let bytes: Uint8Array;
    try {
      bytes = encodeValues(layout, IntList.from(values), MAX_TEST_BYTES).bytes;
    } catch (error) {
      // A refusal discards the case; too many of them fail the property.
      fc.pre(!(error instanceof InputError));
      throw error;
    }
    check({
      layout,
      values,
      bytes,
      pick,
      stream: rawStream(layout, memorySource(bytes), { count: values.length }),
    });
  });
  fc.assert(property, {
    seed: SEED,
    numRuns: RUNS,
    maxSkipsPerRun: 10,
    endOnFailure: !process.env.BITSTREAM_SHRINK,
  });
}
