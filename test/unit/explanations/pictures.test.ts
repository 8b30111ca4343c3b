import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pictureOf } from '../../../src/core/analysis/picture-of';
import type { Joining, Narrowing, Widths } from '../../../src/core/decode/picture';
import { decodeStream } from '../../../src/core/decode/stream';
import { bitLength } from '../../../src/core/integers';
import { numberLinesOf } from '../../../webview/pictures/number-line';
import { streamOfValues } from '../../support/codec-checks';
import { LUCENE_FIXTURES, filesOfIndex, openCommit } from '../../support/lucene';
import { series } from './codec-examples';

const LECTURE = [3, 4, 7, 13, 14, 15, 21, 25, 36, 38, 54, 62];
const RISING = series(3000, (index) => 5 * index + ((index * index) % 5) + (index > 2000 ? 90_000 : 0));
const OUTLIERS = series(512, (index) => (index % 50 === 7 ? 40_000 + index : (index * 5) % 7));
const PLACES = [0, 1, 255, 256, 777, 1499, 2001, 2998];

function joined({ arrays }: Joining): number {
  return arrays.reduce((sum, { piece, shift }) => sum + parseInt(piece, 2) * 2 ** shift, 0);
}

describe('the picture of a value', () => {
  it('closes in on an interpolative value', () => {
    assert.deepEqual(pictureOf(streamOfValues('bic', LECTURE), 3), {
      shape: 'narrowing',
      caption: '13 lies in 8–13: 6 candidates, 3 bits.',
      steps: [
        { low: 0, high: 62, count: 11, point: 15 },
        { low: 0, high: 14, count: 5, point: 7 },
        { low: 8, high: 14, count: 2, point: 14 },
        { low: 8, high: 13, count: 1, point: 13 },
      ],
    });
  });

  for (const [name, values] of Object.entries({
    'a long list': RISING,
    runs: series(3000, (at) => at + (at >> 10) * 9),
  })) {
    it(`reaches from the root to the value in ${name}, and stays on its line`, () => {
      const stream = streamOfValues('bic', values);
      for (const index of PLACES) {
        const { steps } = pictureOf(stream, index) as Narrowing;
        assert.deepEqual([steps[0].count, steps.at(-1)!.point], [2999, values[index]]);
        for (const { low, high, count, point } of steps) {
          assert.equal(values.slice(0, -1).filter((value) => value >= low && value <= high).length, count);
          assert.ok(values.includes(point) && low <= point && point <= high);
        }
        for (const { range, point } of numberLinesOf(steps))
          assert.ok(
            0 <= range[0] &&
              range[0] < point &&
              point < range[1] &&
              range[1] <= 1 &&
              range[1] - range[0] > 0.15,
          );
      }
    });
  }

  it('draws the side that is not taken, and magnifies a range that is too thin', () => {
    const step = (low: number, high: number, point: number) => ({ low, high, point, count: 1 });
    const [, left, thin] = numberLinesOf([step(0, 99, 50), step(0, 49, 44), step(45, 49, 47)]);
    assert.deepEqual(
      [left.range, left.otherSide],
      [
        [0, 0.5],
        [0.51, 1],
      ],
    );
    assert.deepEqual([thin.range, thin.magnifies, thin.point], [[0, 1], [0.45, 0.5], 0.5]);
  });

  it("joins Elias-Fano's bucket and low bits", () => {
    const picture = pictureOf(streamOfValues('elias-fano:low=3', LECTURE), 3) as Joining;
    assert.deepEqual(
      picture.arrays.map(
        ({ before, own, after, piece }) => `${before.join(' ')} [${own}] ${after.join(' ')} ${piece}`,
      ),
      ['1 1 1 0 [1] 1 1 0 1 0 1 0 … 001', '011 100 111 [101] 110 111 101 … 101'],
    );
    assert.equal(picture.result, '= 13');
  });

  it("goes down DAC's levels", () => {
    const { arrays, result } = pictureOf(streamOfValues('dac:chunk=3', [2, 7, 12, 5, 13, 142]), 5) as Joining;
    assert.deepEqual(
      arrays.map(({ own, remark }) => `${own} ${remark}`),
      ['110↓ C1[5] of 6', '001↓ C2[2] of 3', '010■ C3[0] of 1'],
    );
    assert.equal(result, '= 142');
  });

  for (const spec of [
    'elias-fano',
    'elias-fano:order=lsb,first=low',
    'elias-fano:low=0',
    'course-elias-fano',
    'dac',
    'dac:order=lsb,chunk=2',
  ]) {
    it(`has pieces that spell the value under ${spec}`, () => {
      const stream = streamOfValues(spec, RISING);
      for (const index of PLACES) {
        const picture = pictureOf(stream, index) as Joining;
        assert.equal(joined(picture), RISING[index]);
        for (const { role, own, piece } of picture.arrays)
          assert.ok(own.startsWith(role === 'high' ? '1' : piece));
      }
    });
  }

  for (const spec of ['pfor', 'optpfor', 'fastpfor-fastpfor128', 'javafastpfor-newpfd', 'orc-rlev2']) {
    it(`has exactly the exceptions above the line under ${spec}`, () => {
      const stream = streamOfValues(spec, OUTLIERS);
      for (const index of [0, 7, 256, 257, 507, 511]) {
        const { needed, chosen, exceptions, own } = pictureOf(stream, index) as Widths;
        assert.deepEqual(
          exceptions,
          [...needed.keys()].filter((slot) => needed[slot] > chosen),
        );
        assert.equal(exceptions.includes(own), index % 50 === 7);
        assert.equal(needed[own], bitLength(OUTLIERS[index] + (spec === 'pfor' ? 1 : 0)));
      }
    });
  }

  it("draws a block of Lucene's frequencies, and not for the ids beside them", () => {
    const file = openCommit(filesOfIndex(join(LUCENE_FIXTURES, '10.6.0')));
    const lists = series(file.listCount, (list) => list).filter(
      (list) => file.streamOf(list, 'values').count! >= 256,
    );
    const drawn = lists.filter((list) => pictureOf(file.streamOf(list, 'frequencies'), 100));
    assert.ok(drawn.length > 0);
    for (const list of drawn) {
      const stream = file.streamOf(list, 'frequencies');
      assert.deepEqual(
        (pictureOf(stream, 100) as Widths).needed,
        [...decodeStream(stream, { limit: 256 }).values].map(bitLength),
      );
      assert.equal(pictureOf(file.streamOf(list, 'values'), 100), undefined);
    }
  });

  it('is absent for a codec that draws none, and past the end', () => {
    assert.equal(pictureOf(streamOfValues('vbyte', LECTURE), 3), undefined);
    assert.equal(pictureOf(streamOfValues('elias-fano', LECTURE), 12), undefined);
  });
});
