import assert from 'node:assert/strict';
import { EncodeError, codecs, encode } from '../../../src/core';
import type { Int } from '../../../src/core/integers';
import { parseLayout, withOptions } from '../../../src/core/layout/spec';

const [LEAST, GREATEST, UNSIGNED] = [-(2n ** 63n), 2n ** 63n - 1n, 2n ** 64n - 1n];

function wayOut(spec: string, values: Int[]): string {
  try {
    encode(values, spec);
    return '';
  } catch (error) {
    if (error instanceof EncodeError) return error.wayOut;
    throw error;
  }
}

describe('the way out of a refusal', () => {
  const cases: [spec: string, values: Int[], advice: string][] = [
    ['parquet-delta', [0, UNSIGNED], 'Set signed=off for unsigned values.'],
    ['protobuf-packed', [0, UNSIGNED], 'Set type=uint64.'],
    ['protobuf-packed:type=uint32', [-5], 'Set type=int64.'],
    ['sleb128:width=32', [-(2 ** 40)], 'Set width=64.'],
    [
      'roaring64',
      [-5, -3, 7],
      'Add bias=5 to shift every number up, or use a codec such as vbyte:zigzag=on.',
    ],
    ['gamma', [1, 0], 'Add bias=1 to shift every number up, or use a codec such as vbyte.'],
    ['vbyte:gaps=diff', [LEAST, GREATEST, LEAST], 'Add signed=on for two’s complement.'],
    ['simple9', [1, 2 ** 40], 'Use a codec with a wider range, such as vbyte.'],
    ['zeta:zigzag=on', [LEAST], 'Use a codec with a wider range, such as vbyte:zigzag=on.'],
    ['elias-fano:gaps=diff', [5, 6], 'Use gaps=none.'],
    [
      'vbyte',
      [-1, UNSIGNED],
      'The list has values that no one 64-bit type, signed or unsigned, holds together.',
    ],
  ];
  for (const [spec, values, advice] of cases) {
    it(`of ${values.join(' ')} by ${spec} is: ${advice}`, () => assert.equal(wayOut(spec, values), advice));
  }

  it('names only options and codecs that hold the list', () => {
    const lists = [
      [-5, -3, 7],
      [3, 0, 0],
      [0, UNSIGNED],
      [GREATEST, LEAST],
      [9, -(2 ** 40)],
    ];
    let tried = 0;
    // Advice is tried against a codec's range, and bip158 also limits each gap.
    const ranged = codecs().filter(({ id }) => id !== 'bip158');
    for (const spec of ranged.flatMap(({ id }) => [id, `${id}:gaps=diff`])) {
      for (const values of lists) {
        const advice = wayOut(spec, values);
        const [own, other] = advice.replace(/\.$/, '').split('such as ');
        const changed = [...own.matchAll(/(?<!Leave out )\b(\w+)=([\w-]+)/g)].map(
          ([, name, value]) => withOptions(parseLayout(spec), { [name]: value }).spec,
        );
        for (const offered of other ? [...changed, other] : changed) {
          assert.equal(wayOut(offered, values), '', `${spec} on ${values.join(' ')}: ${advice}`);
          tried++;
        }
      }
    }
    assert.ok(tried > 500);
  });
});
