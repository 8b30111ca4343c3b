import assert from 'node:assert/strict';
import {
  countIn,
  integerIn,
  integerWidth,
  namesIn,
  operandOf,
  pathOf,
} from '../../../src/extension/debug/value-text';

describe("a debugger's text", () => {
  it('gives integers exactly, in every notation', () => {
    const integers = {
      '-72': -72n,
      '0xb8': 184n,
      '184 = 0xb8': 184n,
      "184 '\\270'": 184n,
      "'\\xb8'": 184n,
      "'\\270'": 184n,
      "'\\0'": 0n,
      "'\\n'": 10n,
      "'\\e'": 27n,
      "'\\''": 39n,
      "'\\\\'": 92n,
      "'7'": 55n,
      '9007199254740993': 2n ** 53n + 1n,
      '18446744073709551615n': 2n ** 64n - 1n,
    };
    for (const [text, value] of Object.entries(integers)) assert.equal(integerIn(text), value, text);
  });

  it('gives no integer where there is doubt', () => {
    for (const text of [
      '',
      '1.5',
      '1e+21',
      '0270',
      'true',
      "'ab'",
      "'é'",
      '12 items',
      '1,000',
      '<error>',
      'Byte@12',
    ])
      assert.equal(integerIn(text), undefined, text);
  });

  it('gives the count that a container states, and none that its content only resembles', () => {
    const counts: [string, string, number | undefined][] = [
      ['size=3', 'std::vector<int>', 3],
      ['0x00007ffe size=3', 'std::vector<int> &', 3],
      ['std::vector of length 4, capacity 8', 'std::vector<int>', 4],
      ['[]uint8 len: 0, cap: 8, []', '[]uint8', 0],
      ['byte[5000]@61', 'byte[]', 5000],
      ['(3) [184, 6, 5]', 'Array', 3],
      ['"abc"', 'uint8_t[6]', 6],
      ['0x7ffe', 'uint8_t (*)[6]', 6],
      ['0x5555 "size=3"', 'char *', undefined],
      ['"(3) x"', 'std::string', undefined],
      ['{...}', 'std::unique_ptr<int[4]>', undefined],
    ];
    for (const [value, type, count] of counts) assert.equal(countIn(value, type), count, value);
  });

  it('gives a width only for a type that has the same one everywhere', () => {
    const widths = {
      'const std::byte': 1,
      'short unsigned int': 2,
      'unsigned int': 4,
      u64: 8,
      'long long': 8,
    };
    for (const [type, width] of Object.entries(widths)) assert.equal(integerWidth(type), width, type);
    for (const type of ['int', 'long', 'char', 'float', 'uint8_t *'])
      assert.equal(integerWidth(type), undefined, type);
  });

  it('splits expressions', () => {
    assert.deepEqual(pathOf('a.b[2]->c'), ['a', 'b', '[2]', 'c']);
    assert.equal(pathOf('a[i]'), undefined);
    assert.deepEqual(['a[1][b[2]]', '*a[1]', '[2]', 'a'].map(operandOf), [
      'a[1]',
      'a[1]',
      undefined,
      undefined,
    ]);
    assert.deepEqual(namesIn('out->rows[i].data + 0x10'), ['out', 'i']);
  });
});
