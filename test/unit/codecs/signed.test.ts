import fc from 'fast-check';
import assert from 'node:assert/strict';
import { decode, encode } from '../../../src/core';
import { checkExpected } from '../../../src/core/analysis/expect';
import { countMatches, parseFindQuery } from '../../../src/core/analysis/find';
import { access, combine, successor } from '../../../src/core/analysis/query';
import { windowsOf } from '../../../src/core/decode/window';
import { IntList } from '../../../src/core/int-list';
import { type Int, normalize } from '../../../src/core/integers';
import { finish } from '../../../src/core/work';
import { streamOfValues, valuesOf } from '../../support/codec-checks';
import { containerOf } from '../analysis/files';
import { equationsIn } from '../explanations/arithmetic';

const [LEAST, GREATEST] = [-(2n ** 63n), 2n ** 63n - 1n];
const EXTREMES = [LEAST, GREATEST, LEAST, 0, -1, GREATEST];

describe('signed values', () => {
  const examples: [spec: string, values: Int[], hex: string][] = [
    ['plain:width=16,signed=on', [-1, -32_768, 32_767], 'ffff0080ff7f'],
    ['plain:width=4,signed=on', [-1, -8, 7, 0], 'f870'],
    ['leb128:signed=on', [-1], 'ffffffffffffffffff01'],
    ['vbyte:width=32,signed=on', [-1], 'ffffffff0f'],
    ['plain:width=8,signed=on,gaps=diff', [127, -128, 127], '7f01ff'],
    ['plain:width=8,signed=on,gaps=diff,wrap=32', [100, 200, 300, 299], '646464ff'],
    ['plain:width=8,gaps=diff,wrap=8', [250, 4, 3], 'fa0aff'],
    ['vbyte:gaps=diff2', [3, 7, 11, 23], '03040008'],
    ['vbyte:gaps=diff,zigzag=on', [LEAST, GREATEST], 'ffffffffffffffffff0101'],
    ['vbyte:gaps=diff,zigzag=on', [GREATEST, 2n ** 63n], 'feffffffffffffffff0102'],
    ['vbyte:gaps=diff,zigzag=on,signed=on', [GREATEST, LEAST], 'feffffffffffffffff0102'],
  ];
  for (const [codec, values, hex] of examples) {
    it(`${codec} stores ${values.join(' ')} as ${hex}`, () => {
      assert.equal(Buffer.from(encode(values, codec)).toString('hex'), hex);
      const decoded = decode(Buffer.from(hex, 'hex'), { codec, count: values.length });
      assert.deepEqual(decoded, { values, problems: [] });
    });
  }

  const types: [spec: string, bits: number, isSigned: boolean][] = [
    ['vbyte:signed=on', 64, true],
    ['vbyte:signed=on,zigzag=on', 64, true],
    ['vbyte:wrap=64', 64, false],
    ['vbyte:zigzag=on,wrap=32', 32, false],
    ['sleb128:signed=on', 64, true],
    ['sleb128:width=32', 32, true],
    ['simple9:signed=on', 28, true],
    ['streamvbyte:signed=on,wrap=16', 16, true],
  ];
  for (const [spec, bits, isSigned] of types) {
    it(`${spec} gives back any list of its type under every gap transform, with true sums on its cards`, () => {
      const wrapped = (value: bigint) => normalize((isSigned ? BigInt.asIntN : BigInt.asUintN)(bits, value));
      const edges = [0n, 2n ** BigInt(bits - 2), 2n ** BigInt(bits - 1), 2n ** 53n];
      const nearEdge = fc.tuple(fc.constantFrom(...edges), fc.bigInt(-3n, 3n)).map(([edge, by]) => edge + by);
      const lists = fc.array(fc.oneof(nearEdge, fc.bigInt(LEAST, GREATEST)).map(wrapped), { maxLength: 40 });
      const gapKinds = fc.constantFrom('none', 'diff', 'diff-1', 'diff2', 'sum');
      const property = fc.property(lists, gapKinds, (values, gaps) => {
        const stream = streamOfValues(`${spec},gaps=${gaps}`, values);
        assert.deepEqual(valuesOf(stream), values);
        const cards = [...windowsOf(stream)].flatMap((window) => window.values);
        assert.deepEqual(
          cards.map(({ value }) => value),
          values.map(String),
        );
        for (const { text } of cards.flatMap(({ arithmetic }) => arithmetic))
          assert.ok(
            equationsIn(text).every(({ holds }) => holds),
            text,
          );
      });
      fc.assert(property, { seed: 14, numRuns: 150 });
    });
  }

  const refusals: [spec: string, values: Int[], message: RegExp][] = [
    ['plain:width=8,signed=on', [1, 128], /index 1 is 128, and a signed 8-bit integer holds -128 to 127/],
    ['plain:width=8,signed=on,gaps=diff,wrap=32', [1, 201], /stored as 200, and a signed 8-bit/],
    ['vbyte:wrap=32', [-1], /Add signed=on/],
    ['vbyte:gaps=diff,zigzag=on', [GREATEST, LEAST], /Let it wrap: add signed=on/],
    ['vbyte:zigzag=on', [2n ** 63n], /Leave out zigzag=on/],
    ['vbyte:gaps=diff2', [5, 9, 10], /add zigzag=on/],
    ['vbyte', [2n ** 64n], /No codec holds more than 64 bits/],
  ];
  for (const [spec, values, message] of refusals) {
    it(`${spec} refuses ${values.join(' ')}, and names a way out`, () => {
      assert.throws(() => encode(values, spec), message);
    });
  }

  for (const spec of ['sleb128', 'vbyte:gaps=diff,zigzag=on', 'plain:width=64,signed=on']) {
    it(`are kept, found, queried and checked in a container under ${spec}`, () => {
      const sorted = [LEAST, -300, -1, 5, GREATEST];
      const file = containerOf(spec, [{ values: EXTREMES }, { values: sorted }, { values: [-300, 0, 5] }]);
      const [extremes, first, second] = [0, 1, 2].map((list) => file.streamOf(list, 'values'));
      assert.deepEqual([valuesOf(extremes), valuesOf(first)], [EXTREMES, sorted]);
      assert.equal(finish(countMatches(extremes, parseFindQuery(`${LEAST}..-1`))).count, 3);
      assert.equal(finish(access(extremes, 2)).answer?.value, String(LEAST));
      assert.deepEqual(finish(successor(first, -299)).answer, { index: 2, value: '-1' });
      const operands = [first, second].map((stream) => ({ stream, subject: 'A list' }));
      assert.deepEqual(finish(combine('and', operands)).values, ['-300', '5']);
      assert.equal(finish(checkExpected({ file }, IntList.from(EXTREMES.with(4, 1)))).difference?.index, 4);
    });
  }
});
