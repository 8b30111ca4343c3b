import { comparedLayouts } from '../../../src/core/analysis/compare';
import { memorySource } from '../../../src/core/bits/source';
import { Sink } from '../../../src/core/decode/sink';
import { decodeUntil } from '../../../src/core/decode/stream';
import { IntList } from '../../../src/core/int-list';
import { withDefaultGaps, withoutGaps } from '../../../src/core/layout/domain';
import { encodeValues, rawStream, storedNumbers } from '../../../src/core/layout/layout';
import type { Layout } from '../../../src/core/layout/spec';
import { type Contender, type EncodedList, checkedContender, gapsOnly } from './contender';

/** One array takes every list, as it does for the peers. */
const output = new IntList();

/** Each layout as a container stores it and, where that is as gaps, the same bytes with the gaps left unsummed. */
export function ownContenders(ids: Uint32Array[]): Contender[] {
  const lists = ids.map((list) => IntList.view(Float64Array.from(list)));
  return comparedLayouts().flatMap((compared) => {
    const encoded = lists.map((values) => {
      const layout = withDefaultGaps(compared, values);
      return { layout, values, ...encodeValues(layout, values) };
    });
    const whole = checkedContender(
      compared.spec,
      encoded.map(({ layout, bytes, values }) => listOf(layout, bytes, values.numbers())),
    );
    if (encoded[0].layout.options.gaps === 'none') return [whole];
    const unsummed = encoded.map(({ layout, bytes, values }) => {
      const plain = withoutGaps(layout);
      return listOf(plain, bytes, storedNumbers(layout, values).numbers());
    });
    return [whole, checkedContender(gapsOnly(compared.spec), unsummed)];
  });
}

function listOf(layout: Layout, bytes: Uint8Array, expected: Float64Array): EncodedList {
  const stream = rawStream(layout, memorySource(bytes), { count: expected.length });
  return {
    bits: bytes.length * 8,
    expected,
    decode() {
      output.truncate(0);
      decodeUntil(stream.open(), new Sink(undefined, output), Infinity);
      return output.numbers();
    },
  };
}
