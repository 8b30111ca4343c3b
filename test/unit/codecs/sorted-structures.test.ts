import assert from 'node:assert/strict';
import { memorySource } from '../../../src/core/bits/source';
import { decodeStream } from '../../../src/core/decode/stream';
import { explainWindow } from '../../../src/core/decode/window';
import { rawStream } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import {
  assertCovered,
  encode,
  fieldsOf,
  pagedSource,
  problemsOf,
  streamOfBytes,
  streamOfValues,
  valuesOf,
} from '../../support/codec-checks';
import { assertAnswersQueries, assertSeeksLikeReading } from '../../support/stream-checks';

/** Stretches of [count, largest gap], with gaps that vary within each. */
function listOf(stretches: [count: number, gap: number][]): number[] {
  const values: number[] = [];
  for (const [count, gap] of stretches) {
    for (let made = 0; made < count; made++)
      values.push((values.at(-1) ?? 0) + 1 + ((made * made * 7919) % gap));
  }
  return values;
}

/** Sparse, dense and full stretches: long enough for samples, bitmap containers and skip pointers. */
const MIXED = listOf([
  [700, 90],
  [9000, 3],
  [1500, 1],
  [600, 700],
  [50, 90_001],
  [2000, 9],
]);
const SPECS = [
  'bitvector',
  'elias-fano',
  'course-elias-fano',
  'pef',
  'pef:partitions=uniform,block=1024',
  'opt-vbyte',
  'hybrid',
  'roaring',
  'roaring:runs=on',
  'slicing',
  'bic',
  'bic-leftmost',
  'dac',
];
/** These have no samples, so a query reads on from the start of the list, or of a bitmap container. */
const UNINDEXED = ['bitvector', 'elias-fano', 'roaring', 'roaring:runs=on', 'bic', 'bic-leftmost', 'dac'];

function namesIn(spec: string, values: number[]): Set<string> {
  const bytes = encode(spec, values);
  const stream = streamOfBytes(spec, bytes, values.length);
  assert.deepEqual([valuesOf(stream), problemsOf(stream)], [values, []]);
  assertAnswersQueries(stream, values, true);
  const fields = fieldsOf(stream);
  assertCovered(fields, 0, bytes.length);
  return new Set(fields.map(({ name, meaning }) => (name === 'type' ? meaning : name)));
}

describe('long sorted lists', () => {
  for (const spec of SPECS) {
    it(`${spec} explains every bit, seeks and answers queries through its structure`, () => {
      const bytes = encode(spec, MIXED);
      const stream = rawStream(parseLayout(spec), pagedSource(bytes, 1000), { count: MIXED.length });
      assert.deepEqual([valuesOf(stream), problemsOf(stream)], [MIXED, []]);
      const fields = fieldsOf(assertSeeksLikeReading(stream, MIXED.length));
      assertCovered(fields, 0, bytes.length);
      assert.ok(fields.every(({ lane = '' }) => lane.length <= 10));
      const mostBits = assertAnswersQueries(stream, MIXED, true);
      if (!UNINDEXED.includes(spec)) assert.ok(mostBits < bytes.length * 4, `a query read ${mostBits} bits`);
    });
  }

  it('the course’s select index lists every position of a sparse group', () => {
    const values = Array.from({ length: 70_000 }, (_, index) =>
      index < 1500 ? index : index + 2 ** 32 - 70_000,
    );
    const stream = streamOfValues('course-elias-fano', values);
    assert.deepEqual([valuesOf(stream), problemsOf(stream)], [values, []]);
    assertAnswersQueries(stream, values, true);
    const overflowAt = (index: number): number =>
      fieldsOf([explainWindow(stream, index)]).filter(({ lane }) => lane === 'overflow').length;
    assert.deepEqual([0, 1024, 2048].map(overflowAt), [0, 256, 0]);
  });

  it('slicing has sparse, dense and full chunks', () => {
    const names = namesIn('slicing', [
      0,
      ...listOf([
        [2 ** 16 + 33_000, 1],
        [500, 200],
      ]),
    ]);
    assert.ok(['sparse', 'dense', 'full'].every((type) => names.has(type)));
  });

  it('Roaring turns to a bitmap at 4,097 values, and to runs only where they are smaller', () => {
    const sizeOf = (spec: string, values: number[]): number => encode(spec, values).length;
    const even = (count: number): number[] => Array.from({ length: count }, (_, index) => 2 * index);
    assert.ok(namesIn('roaring', even(4096)).has('low 16 bits'));
    assert.ok(!namesIn('roaring', even(4097)).has('low 16 bits'));
    assert.deepEqual(
      [sizeOf('roaring:runs=on', [1, 2, 5, 6]), sizeOf('roaring:runs=on', [1, 2, 3, 5, 6])],
      [16 + 8, 9 + 10],
    );
  });

  it('a run of four billion values is reached without decoding it', () => {
    // γ(1), base 0 in 32 bits, δ(1): one partition that is a run.
    const source = memorySource(Uint8Array.of(0x80, 0, 0, 0, 0x40));
    const stream = rawStream(parseLayout(`pef:universe=${2 ** 32}`), source, { count: 2 ** 32 });
    const { values, diagnostics } = decodeStream(stream, { from: 2 ** 32 - 2 });
    assert.deepEqual([[...values], diagnostics], [[2 ** 32 - 2, 2 ** 32 - 1], []]);
  });
});
