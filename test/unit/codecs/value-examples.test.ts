import assert from 'node:assert/strict';
import type { Role } from '../../../src/core/decode/trace';
import { explainWindow } from '../../../src/core/decode/window';
import { IntList } from '../../../src/core/int-list';
import { toStored } from '../../../src/core/decode/transform';
import { encode, encodeBits, fieldsOf, streamOfValues, valuesOf } from '../../support/codec-checks';

const SIMPLE9_INPUT = [4, 6, 1, 1, 3, 5, 1, 7, 1, 13, 20, 1, 12, 20];

/** Asserts the encoded bits, given with spaces anywhere, and that they decode to the values. */
function assertBits(spec: string, values: number[], bits: string): void {
  assert.equal(encodeBits(spec, values), bits.replaceAll(' ', ''));
  assert.deepEqual(valuesOf(streamOfValues(spec, values)), values);
}

/** The bits of each field that the view shows, or of those with one of `roles`. */
function shownBits(spec: string, values: number[], ...roles: Role[]): string {
  const fields = fieldsOf(streamOfValues(spec, values));
  return fields
    .filter(({ role }) => roles.length === 0 || roles.includes(role))
    .map(({ bits }) => bits)
    .join(' ');
}

describe('worked examples of the value codecs', () => {
  it('gaps', () => {
    const gaps = toStored(IntList.from([3, 7, 11, 23, 29, 37, 41]), { gaps: 'diff' });
    assert.deepEqual([...gaps], [3, 4, 4, 12, 6, 8, 4]);
  });

  it('gamma, zeros first', () => {
    assertBits('gamma', [8, 6, 3, 59, 7], '0001000 00110 011 00000111011 00111');
  });

  it('gamma, ones first', () => {
    assertBits('gamma:unary=ones', [9, 2, 31, 33], '1110001 100 111101111 11111000001');
  });

  it('Golomb', () => {
    const sizes = [3, 4, 5, 6].map((b) => encodeBits(`golomb:b=${b}`, SIMPLE9_INPUT).length);
    assert.deepEqual(sizes, [58, 58, 58, 57]);
  });

  it('VByte, low group first', () => {
    assertBits('vbyte', [824, 5, 214577], '10111000 00000110  00000101  10110001 10001100 00001101');
    assertBits('vbyte', [29, 117, 767], '00011101  01110101  11111111 00000101');
  });

  it('VByte, high group first', () => {
    assertBits('vbyte:groups=high-first', [16385], '10000001 10000000 00000001');
  });

  it('Simple-9, storing x − 1', () => {
    const fields = '0010 011 101 000 000 010 100 000 110 000 0 0100 01100 10011 00000 01011 10011 000';
    assertBits('simple9:bias=-1,endian=big', SIMPLE9_INPUT, fields);
    assert.equal(shownBits('simple9:bias=-1', SIMPLE9_INPUT), fields);
  });

  it('blocks of 5', () => {
    const values = [1, 3, 13, 14, 15, 16, 20, 22, 23, 34, 35, 36, 40, 48, 51, 52, 53, 54];
    const bytes = encode('packed:block=5', values);
    assert.deepEqual([...new Uint32Array(bytes.slice(0, 16).buffer)], [15, 34, 51, 54]);
    assert.deepEqual([...bytes.subarray(16, 20)], [4, 3, 4, 1]);
    const gaps = '0001 0010 1010 0001 001 100 010 001 0001 0001 0100 1000 1 1';
    assert.equal(shownBits('packed:block=5', values, 'payload'), gaps);
    assert.deepEqual(valuesOf(streamOfValues('packed:block=5', values)), values);
  });

  it('PFor, base 2, 4 bits', () => {
    const values = [3, 4, 7, 21, 9, 12, 5, 17, 6, 2, 34];
    const slots = '0001 0010 0101 1111 0111 1010 0011 1111 0100 0000 1111';
    const exceptions = [21, 17, 34].map((value) => value.toString(2).padStart(32, '0')).join(' ');
    assertBits('pfor:base=2,width=4,endian=big', values, `${slots} 0000 ${exceptions}`);
    const fields = fieldsOf(streamOfValues('pfor:base=2,width=4', values));
    for (const role of ['exception', 'patch']) {
      assert.deepEqual(
        fields.filter((field) => field.role === role).map(({ value }) => value),
        [3, 7, 10],
      );
    }
  });
});

describe('the bits of the other value codecs', () => {
  it('unary, delta, Golomb, Rice and nibble follow their definitions', () => {
    assertBits('unary', [5, 1], '00001 1');
    assertBits('unary:unary=ones', [5, 1], '11110 0');
    assertBits('delta', [59, 1, 2], '001 10 11011  1  01 0 0');
    assertBits('golomb:b=5', [14, 1, 3, 5], '001 110  1 00  1 10  1 111');
    assertBits('rice:k=2', [14, 1], '0001 01  1 00');
    assertBits('nibble', [29, 5], '1101 0011  0101');
    assertBits('nibble:t=3,groups=high-first', [29], '101 111 001');
  });

  it('a parameter left to the encoder is stored, and the view says how it was chosen', () => {
    assert.equal(encodeBits('golomb', SIMPLE9_INPUT), `00000101${encodeBits('golomb:b=5', SIMPLE9_INPUT)}`);
    assert.match(
      fieldsOf(streamOfValues('golomb', SIMPLE9_INPUT))[0].meaning,
      /b = 5, chosen as 0\.69 × the mean/,
    );
    for (const values of [SIMPLE9_INPUT, [1, 1, 1], [1, 1, 1, 1, 1, 1, 1, 90_000], [4096, 4097]]) {
      const sizes = Array.from({ length: 20 }, (_, k) => encodeBits(`rice:k=${k}`, values).length);
      assert.equal(encodeBits('rice', values).length, 8 + Math.min(...sizes));
    }
  });

  it('plain reads arrays of words in either byte order', () => {
    assert.deepEqual([...encode('plain:width=16', [0x1234])], [0x34, 0x12]);
    assert.deepEqual([...encode('plain:endian=big', [0x1234_5678])], [0x12, 0x34, 0x56, 0x78]);
    assert.deepEqual([...encode('plain:width=64', [2n ** 63n + 1n])], [1, 0, 0, 0, 0, 0, 0, 0x80]);
    assert.equal(shownBits('plain:width=16', [0x1234]), '0001001000110100');
    assertBits('plain:width=auto', [12, 19], '00000101 01100 10011');
  });

  it('Simple-8b runs are zeros or ones', () => {
    const ones = Array<number>(240).fill(1);
    assert.deepEqual(encode('simple8b:runs=ones', ones), new Uint8Array(8));
    assert.deepEqual(
      encode(
        'simple8b',
        ones.map(() => 0),
      ),
      new Uint8Array(8),
    );
    assert.equal(encode('simple8b', ones).length, 32);
  });

  it('a run selector does not swallow one different value', () => {
    const values = [...Array<number>(239).fill(1), 0];
    assert.deepEqual(valuesOf(streamOfValues('simple8b:runs=ones', values)), values);
  });

  it('Relative-10 moves a row at a time', () => {
    const stream = streamOfValues('relative10', SIMPLE9_INPUT);
    const selectors = fieldsOf(stream).filter(({ role }) => role === 'selector');
    const moves = selectors.map(({ bits, choice }) => [bits, choice?.previous, choice?.row]);
    assert.deepEqual(moves, [
      ['00', 9, 6],
      ['00', 6, 5],
      ['00', 5, 4],
    ]);
    const next = explainWindow(stream, 0).tables[0].rows.map((row) => row[2].replaceAll(' ', ''));
    assert.equal(next.join(' '), 'abcj abcj bcdj cdej defj efgj fghj ghij ghij ghij');
  });

  it('Carryover-12 has the published tables, and ties a carried selector to the next word', () => {
    const stream = streamOfValues('carryover12', SIMPLE9_INPUT);
    const { rows } = explainWindow(stream, 0).tables[0];
    const column = (number: number): string => rows.map((row) => row[number].replaceAll(' ', '')).join(' ');
    assert.equal(column(1), '30×1 15×2 10×3 7×4* 6×5 5×6 4×7* 3×9* 3×10 2×14* 2×15 1×28*');
    assert.equal(column(2), '32×1 16×2 10×3* 8×4 6×5* 5×6* 4×7* 4×8 3×10* 2×15* 2×16 1×28*');
    assert.equal(column(3), 'abcl abcl bcdl cdel defl efgl fghl ghil hijl ijkl ijkl fikl');
    const carried = fieldsOf(stream).find(({ name }) => name === 'carried selector');
    assert.deepEqual([carried?.spans[0].start, carried?.governs], [0, { first: 1, count: 5 }]);
  });

  it('DINT stores a repeated pattern once, and shows it at every use', () => {
    const values = [
      ...Array<number[]>(8).fill([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9, 3]).flat(),
      ...Array<number>(32).fill(0),
      70_000,
    ];
    const fields = fieldsOf(streamOfValues('dint', values));
    const labels = fields.filter(({ name }) => name === 'codeword').map(({ label }) => label);
    assert.deepEqual(labels, [...Array<string>(8).fill('#0'), 'run 32', 'literal']);
    const echoes = fields.filter(({ name }) => name === 'entry length').map(({ echo }) => echo);
    assert.deepEqual(echoes, [false, ...Array<boolean>(7).fill(true)]);
  });
});
