import assert from 'node:assert/strict';
import { decode, encode } from '../../../src/core';
import { addressOf } from '../../../src/core/bits/span';
import { fieldsOf, streamOfBytes } from '../../support/codec-checks';
import { series } from './codec-examples';

/** Every combination of some options, as specs. */
function dialects(id: string, options: Record<string, string[]>): string[] {
  return Object.entries(options)
    .reduce(
      (specs, [name, choices]) =>
        specs.flatMap((spec) => choices.map((choice) => `${spec}${name}=${choice},`)),
      [`${id}:`],
    )
    .map((spec) => spec.slice(0, -1));
}

const WORD = { endian: ['little', 'big'], order: ['msb', 'lsb'] };
const SIMPLE = { ...WORD, selector: ['high', 'low'] };
const SPECS = [
  ...dialects('simple9', SIMPLE),
  ...dialects('simple8b', { ...SIMPLE, runs: ['zeros', 'ones'] }),
  ...dialects('relative10', WORD),
  ...dialects('carryover12', WORD),
  ...dialects('packed', { ...WORD, block: ['10'] }),
  ...dialects('pfor', { ...WORD, block: ['10'] }),
  'qmx',
];
/** Stretches of each width that leaves bits over, long enough that a tuned loop reads most of them. */
const VALUES = [3, 5, 7, 8, 9, 4, 14, 20].flatMap((width) =>
  series(150, (index) => 2 ** width - 1 - (index % 3)),
);
const PLACES_PER_SPEC = 24;

describe('a spare bit that is set, anywhere in a long list', () => {
  for (const spec of SPECS) {
    it(`is a warning at its field and changes no value, in ${spec}`, () => {
      const values = spec.startsWith('packed') ? [...VALUES].sort((left, right) => left - right) : VALUES;
      const count = values.length;
      const bytes = encode(values, spec);
      const spares = fieldsOf(streamOfBytes(spec, bytes, count)).filter(({ role }) => role === 'padding');
      assert.ok(spares.length >= 5, 'the list leaves too few bits spare');

      const stride = Math.ceil(spares.length / PLACES_PER_SPEC);
      for (const {
        spans: [span],
      } of spares.filter((_, at) => at % stride === 0)) {
        for (const offset of [0, span.length - 1]) {
          const { byte, bit } = addressOf(span, offset);
          const altered = bytes.slice();
          altered[byte] |= 1 << bit;
          const decoded = decode(altered, { codec: spec, count });
          assert.deepEqual(decoded.values, values);
          assert.deepEqual(
            decoded.problems.map(({ severity, kind, bitOffset }) => [severity, kind, bitOffset >> 3]),
            [['warning', 'padding', addressOf(span).byte]],
          );
        }
      }
    });
  }
});
