import assert from 'node:assert/strict';
import fc from 'fast-check';
import { InputError } from '../../../src/core/errors';
import { type ByteNotation, parseBytes } from '../../../src/core/text/bytes';
import { type ByteFormat, formatBytes } from '../../../src/core/text/format-bytes';

const hexOf = (text: string, notation?: ByteNotation): string =>
  Buffer.from(parseBytes(text, { notation }).bytes).toString('hex');

const SPELLINGS_OF_FOUR_BYTES: Record<ByteNotation, string[]> = {
  hex: [
    'ac0261ff',
    '\ufeffAC 02\r\n61 FF\r\n',
    'ac02 61ff # two words',
    '```\nac 02 61 ff\n```',
    'AC:02:61:FF',
    'AC-02-61-FF',
    'ac 2 61 ff',
    '0xAC0261FF',
    '0xac, 0x2, 0x61, 0xff,',
    '0xac0x020x610xff',
    '\\xac\\x02\\x61\\xff',
    '\\xac0261ff',
    '%AC%02%61%FF',
    'ACh 02h 61h FFh',
    '"ac0261ff"',
    "X'AC0261FF'",
    "bytes.fromhex('ac 02 61 ff')",
    "Buffer.from('ac0261ff', 'hex')",
    '<Buffer ac 02 61 ff>',
    '[ac, 02, 61, ff]',
    '`ac 02 61 ff`',
    '```ac0261ff```',
    '`ac` `02` `61` `ff`',
    'hex ac 02 61 ff',
    'Hex: `AC0261FF`',
    'the bytes (in hex) = [ac, 02, 61, ff]',
    'binary: ac 02 61 ff',
  ],
  bits: [
    '10101100 00000010 01100001 11111111',
    '1.0101100 0.0000010\n0110_0001|1111 1111',
    '[10101100, 00000010, 01100001, 11111111]',
    '(1010110, 000000010, 011, 0000111111111)',
  ],
  decimal: [
    '172 2 97 255',
    '<<172, 2, 97, 255>>',
    '-84, 2, 97, -1',
    '(byte) 0xAC, 2, 0x61, (byte) 0xFF',
    '0b10101100, 0b10, 0b1100001, 0b11111111',
  ],
  base64: [
    'rAJh/w==',
    'rAJh_w',
    'rAJh\n/w==\n',
    '"rAJh/w=="',
    "base64.b64decode(b'rAJh/w==')",
    'data:;base64,rAJh/w==',
  ],
  dump: [
    '00000000: ac02 61ff                                ..a.',
    '$ xxd -c2 -s16 a.bin\n00000010: ac02  ..\n00000012: 61ff  a.\n',
    '00000000: 10101100 00000010 01100001 11111111                    ..a.',
    '00000000  ac 02 61 ff                                       |..a.|\n00000004\n',
    '0000000 ac 02 61 ff\n0000004',
    '0000   ac 02 61 ff   ..a.',
    '0x7fffffffe010 <buffer>:\t0xac\t0x02\t0x61\t0xff',
  ],
  array: [
    '[172, 2, 97, 255]',
    '[172 2 97 255]',
    '`[172, 2, 97, 255]`',
    'Uint8Array(4) [ 172, 2, 97, 255 ]',
    'Buffer(4) [Uint8Array] [\n  172, 2,\n  97, 255\n]',
    'Uint8Array(4) [172, 2, 97, 255, buffer: ArrayBuffer(4), byteLength: 4, byteOffset: 0]',
    'unsigned char a_bin[] = {\n  0xac, 0x02, 0x61, 0xff // it\'s "all"\n};\nunsigned int a_bin_len = 4;',
    'byte[] a = new byte[] {-84, (byte) 0x02, 97, (byte) 255};',
    'let a: [u8; 4] = [0xac_u8, 0b10, 97, 255];',
    '[]byte{0xac, 0x2, 0x61, 0xff}',
    'bytes([172, 2, 97, 255])',
    'uint8_t a[2][2] = {{172, 2}, {97, 255}};',
    '{"type":"Buffer","data":[172,2,97,255]}',
  ],
  string: [
    "b'\\xac\\x02a\\xff'",
    'data = bytearray(b"\\xac\\x02"  # don\'t\n  b"a\\xff")',
    'char *a = "\\254\\2a\\377";',
    '\\xac\\x02a\\xff',
  ],
};

const REFUSALS: [text: string, line: number, column: number, reason: RegExp][] = [
  ['ac 02\n6g ff', 2, 1, /not hexadecimal/],
  ['ac0261fg', 1, 1, /not hexadecimal/],
  ['ac026', 1, 1, /odd number/],
  ['0x1234, 0x5678', 1, 1, /byte order/],
  ['hex: ac 0g', 1, 9, /not hexadecimal/],
  ['<<172, 300>>', 1, 8, /not a byte/],
  ['Uint8Array(102) [ 1, 2, ... 100 more items ]', 1, 25, /left out|not an integer/],
  ['[1, 256]', 1, 5, /not a byte/],
  ['a = [1]\nb = [2]', 1, 1, /several arrays/],
  ['rAJh/', 1, 5, /middle of a byte/],
  ["b'\\xa'", 1, 3, /not an escape/],
  ["b'é'", 1, 3, /not ASCII/],
  ["b'abc", 1, 2, /never closed/],
  ['00000000: ac02  ..\n00000010: 61ff  a.', 2, 1, /Is one missing/],
  ['00000000: ac02 6zff  ..a.', 1, 16, /not hexadecimal/],
  ['00000000: ff6102ac  ..a.', 1, 1, /shows words/],
  ['0000000 02ac ff61\n0000004', 1, 1, /shows words/],
  ['00000000  00 |.|\n*\nffffffff', 3, 1, /16 MiB/],
];

describe('parseBytes', () => {
  for (const [notation, texts] of Object.entries(SPELLINGS_OF_FOUR_BYTES)) {
    for (const text of texts) {
      it(`reads ${JSON.stringify(text)} as ${notation}`, () => {
        assert.deepEqual(parseBytes(text), {
          bytes: Uint8Array.of(172, 2, 97, 255),
          bitLength: 32,
          notation,
        });
      });
    }
  }

  for (const [text, line, column, message] of REFUSALS) {
    it(`refuses ${JSON.stringify(text)}`, () =>
      assert.throws(() => parseBytes(text), { line, column, message }));
  }

  it('packs a bit string of any length from the most significant bit', () => {
    assert.deepEqual(parseBytes('1 010 00101.11'), {
      bytes: Uint8Array.of(0xa2, 0xe0),
      bitLength: 11,
      notation: 'bits',
    });
  });

  it('does not take the characters of a dump for bytes', () => {
    assert.equal(hexOf('00000000: 6162 6364                                abcd'), '61626364');
  });

  it('expands the repeated lines of hexdump -C', () => {
    const line = '00000000  01 01 01 01 01 01 01 01  01 01 01 01 01 01 01 01  |................|';
    assert.equal(hexOf(`${line}\n*\n00000030  7c  |||\n00000031`), `${'01'.repeat(48)}7c`);
  });

  it('keeps what looks like a comment inside base64 and strings', () => {
    assert.equal(hexOf('//8='), 'ffff');
    assert.equal(hexOf("b'#//\\n\\''"), '232f2f0a27');
  });

  it('asks where two notations are plausible, and takes the answer', () => {
    const cases: [string, Partial<Record<ByteNotation, string>>][] = [
      ['01 10 11', { bits: '6c', hex: '011011' }],
      ['10 20 30', { hex: '102030', decimal: '0a141e' }],
      ['1, 0, 1', { bits: 'a0', decimal: '010001' }],
      ['AAAA', { hex: 'aaaa', base64: '000000' }],
    ];
    for (const [text, readings] of cases) {
      const notations = Object.keys(readings) as ByteNotation[];
      assert.throws(() => parseBytes(text), { name: 'AmbiguousNotationError', notations });
      for (const notation of notations) assert.equal(hexOf(text, notation), readings[notation]);
    }
  });

  it('lets a word in front settle the notation', () => {
    const texts = ['hex 10 20', 'decimal 10 20', 'hex [10, 20]', 'hex: 01 10', 'bits: 01 10', 'base64 AAAA'];
    assert.deepEqual(
      texts.map((text) => hexOf(text)),
      ['1020', '0a14', '1020', '0110', '60', '000000'],
    );
  });

  it('takes small numbers of 0 and 1 in brackets for bytes, and a backtick in a string for one', () => {
    const texts = ['[1, 10, 100]', '<<1, 0>>', '[01, 10]', "b'`'", "`b'`'`"];
    assert.deepEqual(
      texts.map((text) => hexOf(text)),
      ['010a64', '0100', '0110', '60', '60'],
    );
  });

  it('answers any text with bytes or an InputError', () => {
    const pieces = fc.constantFrom(
      ...'0 1 ac 0000 00000010: 0x \\x - * , = [ ] ( ) " \' b # // A ` << >> hex'.split(' '),
      ' ',
      '  ',
      '\n',
    );
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 12 }), (parts) => {
        try {
          const { bytes, bitLength } = parseBytes(parts.join(''));
          return bytes.length === Math.ceil(bitLength / 8);
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { seed: 1, numRuns: 5000 },
    );
  });
});

describe('formatBytes', () => {
  const notationOf: Record<ByteFormat, ByteNotation> = {
    hex: 'hex',
    base64: 'base64',
    bits: 'bits',
    c: 'array',
    rust: 'array',
    python: 'string',
  };

  for (const [format, notation] of Object.entries(notationOf) as [ByteFormat, ByteNotation][]) {
    it(`writes ${format} that reads back`, () => {
      fc.assert(
        fc.property(fc.uint8Array({ maxLength: 80, size: 'max' }), (bytes) => {
          assert.deepEqual(parseBytes(formatBytes(bytes, format), { notation }).bytes, bytes);
        }),
        { seed: 1 },
      );
    });

    it(`writes ${format} that is recognised`, () => {
      const bytes = Uint8Array.from({ length: 256 }, (_, index) => index);
      assert.deepEqual(parseBytes(formatBytes(bytes, format)), { bytes, bitLength: 2048, notation });
    });
  }

  it('stops at the bit length', () => {
    assert.equal(formatBytes(Uint8Array.of(0xa2, 0xe0, 0xff), 'bits', 11), '10100010 111');
  });
});
