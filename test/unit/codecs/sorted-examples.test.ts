import assert from 'node:assert/strict';
import { Sink } from '../../../src/core/decode/sink';
import { explainWindow } from '../../../src/core/decode/window';
import {
  bytesOfBits,
  encode,
  encodeBits,
  fieldsOf,
  streamOfBytes,
  streamOfValues,
  valuesOf,
} from '../../support/codec-checks';

const S = [3, 4, 7, 13, 14, 15, 21, 25, 36, 38, 54, 62];
const DAC_VALUES = [2, 7, 12, 5, 13, 142, 61, 129];

function assertBits(spec: string, values: number[], bits: string): void {
  assert.equal(encodeBits(spec, values), bits.replaceAll(' ', ''));
  assert.deepEqual(valuesOf(streamOfBytes(spec, bytesOfBits(bits), values.length)), values);
}

function laneOf(spec: string, values: number[], name: string): string {
  const fields = fieldsOf(streamOfValues(spec, values)).filter(({ lane }) => lane === name);
  return fields.map(({ bits }) => bits).join(' ');
}

function captionsOf(spec: string, values: number[], unit: RegExp): (string | undefined)[] {
  const { units } = explainWindow(streamOfValues(spec, values), 0);
  return units.filter(({ name }) => unit.test(name)).map(({ caption }) => caption);
}

function accessSteps(spec: string, values: number[], index: number): string[] {
  const cursor = streamOfValues(spec, values).open();
  const steps: string[] = [];
  cursor.step(new Sink());
  assert.equal(cursor.access(index, { step: (text) => steps.push(text) }), values[index]);
  return steps;
}

describe('worked examples of the codecs for sorted lists', () => {
  it('Elias-Fano with 2 low bits', () => {
    const bits = '10 110 0 0 10 0 110 110   01 00 11 10 00 10 10 11';
    assertBits('elias-fano:low=2,universe=32', [1, 4, 7, 18, 24, 26, 30, 31], bits);
  });

  it('Elias-Fano with 3 low bits, and its fourth value', () => {
    const spec = 'elias-fano:low=3,universe=64';
    const low = '011 100 111 101 110 111 101 001 100 110 110 110';
    assertBits(spec, S, `1110 1110 10 10 110 0 10 10 ${low}`);
    assert.equal(laneOf(spec, S, 'low'), low);
    assert.deepEqual(accessSteps(spec, S, 3), [
      'Read low part 3, at bit 3 × 3: 101 = 5.',
      'select₁(3) = 4, so the high part is 4 − 3 = 1.',
      'Join them: 001·101 = 13.',
    ]);
  });

  it('a bit vector over 1..13', () => {
    assertBits('bitvector:first=1', [2, 3, 4, 5, 6, 7, 10, 11, 13], '0111111001101');
  });

  const lengths = {
    binary: [6, 4, 3, 2, 3, 3, 6, 5, 4, 5, 5],
    leftmost: [5, 4, 3, 2, 3, 3, 5, 4, 3, 5, 4],
    centered: [6, 3, 2, 2, 3, 3, 5, 4, 3, 5, 4],
  };
  for (const [code, total] of [
    ['binary', 46],
    ['leftmost', 41],
    ['centered', 40],
  ] as const) {
    it(`Pibiri’s interpolative list takes ${total} bits in the ${code} code, and 20 more for its header`, () => {
      const nodes = fieldsOf(streamOfValues(`bic:code=${code}`, S)).filter(({ name }) => name === 'offset');
      assert.equal(nodes.map(({ label }) => label).join(' '), '10 5 3 3 5 5 18 8 5 16 1');
      assert.deepEqual(
        nodes.map(({ length }) => length),
        lengths[code],
      );
      assert.equal(encodeBits(`bic:code=${code}`, S).length, total + 20);
    });
  }

  it('Pibiri’s interpolative list, bit for bit', () => {
    const header = '00101 111110 00011 1100';
    assertBits('bic:code=binary', S, `${header} 001010 0101 011 11 101 101 010010 01000 0101 10000 00001`);
  });

  it('Puglisi’s interpolative list, where 32 takes no bits', () => {
    const spec = 'bic:code=binary,layout=puglisi';
    const values = [2, 9, 12, 14, 19, 21, 31, 32, 33];
    assertBits(spec, values, '1110001 100 111101111 01101 1000 0110 001 1010 0001');
    const free = fieldsOf(streamOfValues(spec, values)).filter(({ role }) => role === 'free');
    assert.deepEqual(
      free.map(({ value, length }) => [values[value!], length]),
      [[32, 0]],
    );
  });

  it('DAC with 3-bit chunks, and its fifth value', () => {
    const levels = {
      C1: '010 111 100 101 101 110 101 001',
      B1: '0 0 1 0 1 1 1 1',
      C2: '001 001 001 111 000',
      B2: '0 0 1 0 1',
      C3: '010 010',
      B3: '0 0',
    };
    assertBits('dac:chunk=3', DAC_VALUES, Object.values(levels).join(' '));
    for (const [lane, bits] of Object.entries(levels))
      assert.equal(laneOf('dac:chunk=3', DAC_VALUES, lane), bits);
    assert.deepEqual(accessSteps('dac:chunk=3', DAC_VALUES, 4), [
      'C1[4] = 101.',
      'B1[4] = 1, so go on: rank₁(B1, 4) = 1, the ones before it, is the place in level 2.',
      'C2[1] = 001.',
      'B2[1] = 0, so stop and join the chunks: 001·101 = 13.',
    ]);
  });
});

describe('what the view is told about sorted lists', () => {
  it('the tree of an interpolative list, with the bounds of each node', () => {
    const nodes = explainWindow(streamOfValues('bic', S), 0).units.filter(({ name }) =>
      name.startsWith('Node'),
    );
    assert.deepEqual(
      nodes.slice(0, 4).map(({ depth, caption }) => [depth, caption]),
      [
        [0, '11 values in 0–62, middle 15'],
        [1, '5 values in 0–14, middle 7'],
        [2, '2 values in 0–6, middle 4'],
        [3, '1 value in 0–3, middle 3'],
      ],
    );
  });

  it('the bits of a node again, where its value comes out in a later window', () => {
    const stream = streamOfValues(
      'bic',
      Array.from({ length: 1001 }, (_, index) => index * index),
    );
    const [first, later] = [0, 500].map((index) =>
      fieldsOf([explainWindow(stream, index)]).find(({ value }) => value === 500)!,
    );
    assert.deepEqual([first.echo, later.echo, later.spans], [undefined, true, first.spans]);
  });

  it('Access in a tree reads only the root for the middle value', () => {
    assert.deepEqual(accessSteps('bic', S, 5), [
      '11 values in 0–62: the middle one, value 5, is low 0 + 5 to its left + offset 10 = 15. That is the one.',
    ]);
  });

  it('the form that each partition took, and why', () => {
    const values = [10, 11, 12, 13, 15, 16, 18, 19, 100, 200, 300, 400];
    assert.deepEqual(captionsOf('pef:partitions=uniform,block=4', values, /^Partition/), [
      '4 values in 10–13: a run, because they fill their range, so no bits',
      '4 values in 14–19: bitmap, 6 bits, where Elias-Fano takes 12',
      '4 values in 20–400: Elias-Fano, 35 bits, where bitmap takes 381',
    ]);
    assert.equal(
      captionsOf('hybrid:block=4', values, /^Partition/)[2],
      '4 values in 20–400: interpolative, 22 bits, where VByte takes 32, Elias-Fano 35, gamma 52, bitmap 381',
    );
  });

  it('Opt-VByte cuts where a list turns from dense to sparse', () => {
    const values = Array.from({ length: 200 }, (_, index) => (index < 100 ? 2 * index : 100 * index));
    const [dense, sparse, ...others] = captionsOf('opt-vbyte', values, /^Partition/);
    assert.match(dense!, /^100 values in 0–198: bitmap/);
    assert.match(sparse!, /^100 values in 199–19,900: VByte/);
    assert.deepEqual(others, []);
  });

  it('a tie between runs and an array, as CRoaring 4.1.1 and 5.2.2 settle it', () => {
    const written = (spec: string, values: number[]) => Buffer.from(encode(spec, values)).toString('hex');
    const [older, newer] = ['roaring:runs=on', 'roaring:runs=on,ties=array'];
    assert.equal(written(older, [1, 2, 3]), '3b3000000100000200010001000200');
    assert.equal(written(newer, [1, 2, 3]), '3a300000010000000000020010000000010002000300');
    assert.equal(written(older, [1, 2, 3, 7, 8]), '3b300000010000040002000100020007000100');
    assert.equal(written(newer, [1, 2, 3, 7, 8]), '3a30000001000000000004001000000001000200030007000800');
    assert.equal(written(newer, [1, 2, 3, 4]), '3b3000000100000300010001000300');
  });

  it('the type of each Roaring container', () => {
    assert.deepEqual(captionsOf('roaring:runs=on', [5, 9, 70_000, 70_001, 70_002], /^Container/), [
      '2 values in 0–65,535: an array, because they are at most 4,096',
      '3 values in 65,536–131,071: runs, 6 bytes, where an array takes 6',
    ]);
  });
});
