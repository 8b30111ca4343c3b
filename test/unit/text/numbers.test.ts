import assert from 'node:assert/strict';
import fc from 'fast-check';
import { InputError } from '../../../src/core/errors';
import { type Int, normalize } from '../../../src/core/integers';
import { AmbiguousColumnsError, parseNumbers, TextInputError } from '../../../src/core/text/numbers';

const read = (text: string, column?: string): Int[] => [...parseNumbers(text, { column })];

function choicesOf(text: string): AmbiguousColumnsError['columns'] {
  try {
    read(text);
  } catch (error) {
    if (error instanceof AmbiguousColumnsError) return error.columns;
    throw error;
  }
  return assert.fail('The text was read without a question.');
}

const SPELLINGS_OF_ONE_LIST = [
  '3\n17\n300\n4096\n',
  '\ufeff3\r\n17\r\n\r\n300\r4096',
  '  3  \n\t17\n300\u00a0\n4096\u200b\n',
  '3,17,300,4096',
  '3;17;300;4096;',
  '3\t17\t\t300\t4096',
  '3, 17;300\t4096',
  '3 17 300\n4096',
  '3,17,300\n4096',
  '3,\n17,\n300,\n4096',
  '    3, 17,\n    300, 4096,\n',
  '3,\t17,\n300,\t4096',
  'ids: 3 17 300 4096',
  '0b11 0x11 0o454 4_096',
  '+3 17.0 3e2 4.096000000000000000e+03',
  '# ids\n3 # first\n17 // second, 18\n/* 1\n2 */ 300\n% note\n4096',
  '- 3\n- 17\n- 300\n- 4096',
  '[3,17,300,4096]',
  '[\n  3,\n  17,\n  300,\n  4096\n]\n',
  '["3", "17", "300", "4096"]',
  '[[3], [17], [300], [4096]]',
  '(3, 17, 300, 4096)',
  '{"term": "x [1]", "count": 4, "ids": [3, 17, 300, 4096]}',
  '[{"id": 3, "t": "a"}, {"id": 17}, {"id": 300}, {"id": 4096}]',
  '{"id": 3}\n{"id": 17}\n{"id": 300}\n{"id": 4096}\n',
  "#include <stdint.h>\nstatic const uint32_t a[4] = {3u, 17UL,\n 300ull, 4'096}; // 4",
  'alignas(16) uint32_t a[2 * 2] __attribute__((aligned(16))) =\n{ (uint32_t)3, UINT32_C(17), 300, 4096 };',
  'std::array<std::uint32_t, 4> a{{3, 17, 300, 4096}};',
  'int a[4]{3, 17, 300, 4096};\nint n = 4;',
  'let a: [u32; 4] = [3u32, 17_u32, 300 as u32, 4_096];',
  "const A: &'static [u32] = &[3, 17, 300, 4096];",
  'let a: Vec<u32> = vec![3, 17, 300, 4096];',
  '[3, 17, 300, 4096].to_vec()',
  'a := []uint32{3, 17,\n\t300, 4096,\n}',
  'var a = [4]uint32{3, 17, 300, 4096}',
  '[...]uint32{3, 17, 300, 4096}',
  'long[] a = new long[] {3L, 17L, 300L, 4096L};',
  'List<Integer> a = List.of(3, 17, 300, 4096);',
  'new BigUint64Array([3n, 17n, 300n, 4096n])',
  'array([   3,   17,\n        300, 4096], dtype=uint32)',
  "Out[7]: array([3., 17., 300., 4096.], shape=(4,), dtype='<f8')",
  "array('I', [3, 17, 300, 4096])",
  '[   3   17\n  300 4096]',
  '[np.int64(3), np.int64(17), np.int64(300), np.int64(4096)]',
  '```json\n[3, 17, 300, 4096]\n```\n',
  'the ids [3, 17, 300, 4096] were read',
  ' id\n----\n 3\n 17\n 300\n 4096\n(4 rows)',
  'list 7: [3, 17, 300, 4096]',
  'doc id\n3\n17\n300\n4096',
  'Postings, May 2024 (draft)\n\ndoc_id\n3\n17\n300\n4096',
  '2024 postings\nid [u32]\n3\n17\n300\n4096',
  '4 values:\n3\n17\n300\n4096',
  'id\n3\n17\nid\n300\n4096',
  '"id"\n"3"\n"17"\n"300"\n"4096"',
  'term,id\nC#,3\n"a, ""b""\nc",17\nhttp://x,300\n1984,4096\n,\n',
  'id,term\n3,a (1)\n17,b\n300,c\n4096,d (2)',
  'Export;;\n;;\nday;id;\n01.02.2024;3;\n2024-02-02;17,00;\n2/3/2024;300;\n04.02.2024;4 096;',
  'sep=;\nterm;id\na,b;3\nc,d;17\ne,f;="300"\ng,h;\'4096',
  ',,\n,id,\n,3,\n,17,\n,300,\n,4096,',
  '| term | id |\n| --- | ---: |\n| a | 3 |\n| b | 17 |\n| c | 300 |\n| d | 4096 |',
  'new york\t3\nparis\t17\nrome\t300\noslo\t4096',
];

const REFUSALS: [text: string, line: number, column: number, reason: RegExp][] = [
  ['1\n2\nx3\n4', 3, 1, /"x3" is not an integer/],
  ['1O\n2\n3', 1, 1, /not an integer/],
  ['1 2 abc 4', 1, 5, /not an integer/],
  ['only words', 1, 1, /not an integer/],
  ['1\n2.5', 2, 1, /not a whole number/],
  ['7\n1.000', 2, 1, /thousands or a fraction/],
  ['id\n"1,234"\n7', 2, 1, /thousands or a fraction/],
  ['1,234', 1, 1, /one number or several/],
  ['999\n1,234\n12,345', 2, 1, /one number or several/],
  ['id\n999\n1 234\n12 345\n7\n8', 3, 1, /one number or several/],
  ['1,234, 5,678', 1, 1, /one number or several/],
  ['2\n1,5\n3,25', 2, 1, /one number or several/],
  ['1,5;2;3', 1, 1, /fraction or two values/],
  ['term,id\na,1\nb,1,234\nc,5', 3, 1, /3 cells/],
  ['5\n010', 2, 1, /8 in octal and 10 in decimal/],
  ['1.23457E+11', 1, 1, /rounded/],
  ['1\n18446744073709551616', 2, 1, /64-bit range/],
  ['-9223372036854775809', 1, 1, /64-bit range/],
  ['array([  0,   1, ..., 998, 999], shape=(1000,))', 1, 18, /left out/],
  ['[0 1 ... 998 999]', 1, 6, /left out/],
  ['[1, 2,\n 3', 1, 1, /never closed/],
  ['[1, null, 3]', 1, 5, /not an integer/],
  ['[1,, 3]', 1, 4, /missing/],
  ['[1 000, 2 000]', 1, 4, /no comma/],
  ['{1 << 3, 2}', 1, 4, /Expressions/],
  ['[1, 2] * 3', 1, 8, /Expressions/],
  ['[1, 2]\n3', 2, 1, /outside the brackets/],
  ['vec![0; 5]', 1, 5, /repeat/],
  ['range(10)', 1, 1, /a call/],
  ['[]int{3: 7}', 1, 8, /index/],
  ['1,,3', 1, 3, /missing/],
  ['id\n1\n#N/A\n3', 3, 1, /not an integer/],
  ['NaN\n1\n2', 1, 1, /not an integer/],
  ['term,id\na,\nb,2\nc,3', 2, 3, /no value/],
  ['term,id\na,x\nb,2\nc,3', 2, 3, /not an integer/],
  ['term,id\na,1\nb,2\nTotal,3', 4, 1, /sum/],
];

describe('parseNumbers', () => {
  for (const text of SPELLINGS_OF_ONE_LIST) {
    it(`reads ${JSON.stringify(text)}`, () => assert.deepEqual(read(text), [3, 17, 300, 4096]));
  }

  for (const [text, line, column, message] of REFUSALS) {
    it(`refuses ${JSON.stringify(text)}`, () => {
      assert.throws(() => read(text), { name: TextInputError.name, line, column, message });
    });
  }

  it('reads nothing from blank text and empty arrays', () => {
    for (const text of ['', ' \n', '# none', '[]', 'int a[] = {};', 'array([], dtype=int64)']) {
      assert.deepEqual(read(text), []);
    }
  });

  it('reads digits as written where only one reading exists', () => {
    assert.deepEqual(read('100,200,300'), [100, 200, 300]);
    assert.deepEqual(read('007 09 -0 −5'), [7, 9, 0, -5]);
    assert.deepEqual(read('id\n"1,234,567"\n1\u202f234'), [1234567, 1234]);
  });

  it('passes over a line that holds only an empty formula cell', () => {
    assert.deepEqual(read('=""\n0'), [0]);
  });

  it('is exact over the whole 64-bit range', () => {
    const anyValue = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 64n - 1n });
    fc.assert(
      fc.property(fc.array(anyValue, { minLength: 1 }), (values) => {
        const texts = [
          values.join('\n'),
          values.join(', '),
          `[${values.join()}]`,
          `id\n${values.join('\n')}`,
        ];
        for (const text of texts) assert.deepEqual(read(text), values.map(normalize));
      }),
      { seed: 1 },
    );
  });

  it('reads two million lines', () => {
    const values = parseNumbers(Array.from({ length: 2e6 }, (_, index) => index * 7).join('\n'));
    assert.deepEqual([values.length, values.get(values.length - 1)], [2e6, 13_999_993]);
  });

  it('answers any text with values or an InputError', () => {
    const pieces = fc.constantFrom(
      ...'0 1 25 0x - . ... , , ; : = [ ] { } ( ) " \' # | a id'.split(' '),
      ' ',
      '\n',
      '\t',
    );
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 14 }), (parts) => {
        try {
          return read(parts.join('')).every(
            (value) => typeof value === 'bigint' || Number.isSafeInteger(value),
          );
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { seed: 1, numRuns: 5000 },
    );
  });

  describe('with several columns', () => {
    const table = 'Postings\nterm,Doc,freq\na,3,1\nb,17,2\nc,300,';

    it('asks which, by name', () => {
      assert.deepEqual(choicesOf(table), [
        { id: '1', label: 'Doc', preview: '3, 17, 300' },
        { id: '2', label: 'freq', preview: '1, 2' },
      ]);
    });

    it('takes a name or an index', () => {
      assert.deepEqual(read(table, 'doc'), [3, 17, 300]);
      assert.deepEqual(read(table, '2'), [1, 2]);
      assert.deepEqual(read('doc id\n3\n17', 'doc id'), [3, 17]);
      assert.throws(() => read(table, 'tf'), /no column of numbers "tf".*1 for "Doc"/);
    });

    it('offers all values where full rows may be a wrapped list', () => {
      for (const text of ['1 2\n3 4', '1,2,\n3,4,', '[[1, 2], [3, 4]]']) {
        assert.deepEqual(
          choicesOf(text).map(({ id }) => read(text, id)),
          [
            [1, 3],
            [2, 4],
            [1, 2, 3, 4],
          ],
        );
      }
    });

    it('asks between named arrays and between the fields of records', () => {
      const texts = [
        'int ids[2] = {3, 17};\nint freqs[2] = {1, 2};',
        '{"ids": [3, 17], "freqs": [1, 2]}',
        '[{"ids": 3, "freqs": 1}, {"ids": 17, "freqs": 2}]',
      ];
      for (const text of texts) {
        assert.deepEqual(
          choicesOf(text).map(({ label }) => label),
          ['ids', 'freqs'],
        );
        assert.deepEqual(read(text, 'freqs'), [1, 2]);
      }
    });
  });
});
