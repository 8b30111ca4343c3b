import fc from 'fast-check';
import assert from 'node:assert/strict';
import { type QueryResult, access, combine, successor } from '../../../src/core/analysis/query';
import { bitsOf } from '../../../src/core/bits/reader';
import { MemorySpool } from '../../../src/core/bits/spool';
import type { Codec } from '../../../src/core/codecs/codec';
import { CODECS } from '../../../src/core/codecs/registry';
import { reencodeInPlace } from '../../../src/core/convert/in-place';
import type { Stream } from '../../../src/core/decode/stream';
import { InputError } from '../../../src/core/errors';
import type { Container } from '../../../src/core/formats/container/read';
import { IntList } from '../../../src/core/int-list';
import { type Int, add } from '../../../src/core/integers';
import { encodeValues, encodedStream } from '../../../src/core/layout/layout';
import { layoutOf, parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { anyLayoutOf, anyListIn } from '../../support/arbitraries';
import { encode, streamOfBytes, streamOfValues } from '../../support/codec-checks';
import { containerIn, containerOf, ids } from './files';

const SEED = Number(process.env.BITSTREAM_SEED ?? 6);
const RUNS = Number(process.env.BITSTREAM_RUNS ?? 12);
const MAX_TEST_BYTES = 40_000;

function answerAt(values: readonly Int[], index: number): QueryResult['answer'] {
  return index >= 0 && index < values.length ? { index, value: String(values[index]) } : undefined;
}

function assertAnswers(stream: Stream, values: readonly Int[], pick: number): void {
  for (const index of [0, pick % (values.length + 1), Math.max(0, values.length - 1), values.length]) {
    const results = [finish(access(stream, index))];
    assert.deepEqual(results[0].answer, answerAt(values, index), `Access(${index})`);
    for (const bound of [-1, 0, 1].map((shift) => add(values.at(index) ?? 0, shift))) {
      results.push(finish(successor(stream, bound)));
      const expected = answerAt(
        values,
        values.findIndex((value) => value >= bound),
      );
      assert.deepEqual(results.at(-1)!.answer, expected, `Succ(${bound})`);
    }
    for (const { steps, bitsTouched, damage } of results) {
      assert.equal(damage, undefined);
      assert.ok(steps.length > 0 && steps.length <= 64);
      assert.ok(bitsTouched <= stream.end - stream.start);
    }
  }
}

function combined(operator: 'and' | 'or', streams: Stream[]) {
  const operands = streams.map((stream, number) => ({ stream, subject: `List ${number}` }));
  return finish(combine(operator, operands, { cap: Infinity }));
}

function assertCombinations(streams: Stream[], lists: number[][]): void {
  const sets = lists.map((list) => new Set(list));
  const union = [...new Set(lists.flat())].sort((left, right) => left - right);
  assert.deepEqual(combined('or', streams).values, union.map(String));
  assert.deepEqual(
    combined('and', streams).values,
    union.filter((value) => sets.every((set) => set.has(value))).map(String),
  );
}

function holdForAnyList(codec: Codec): void {
  const cases = anyLayoutOf(codec).chain(({ options }) =>
    fc.tuple(fc.constant(options), anyListIn(codec.domain(options)), fc.boolean(), fc.noBias(fc.nat())),
  );
  const property = fc.property(cases, ([options, list, sorts, pick]) => {
    const values = sorts ? list.toSorted((left, right) => (left < right ? -1 : Number(left > right))) : list;
    const layout = layoutOf(codec, options);
    let stream: Stream;
    try {
      stream = encodedStream(
        layout,
        encodeValues(layout, IntList.from(values), MAX_TEST_BYTES),
        values.length,
      );
    } catch (error) {
      fc.pre(!(error instanceof InputError));
      throw error;
    }
    assertAnswers(stream, values, pick);
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS, maxSkipsPerRun: 10, endOnFailure: true });
}

for (const codec of CODECS) {
  describe(`queries on ${codec.id}`, () => {
    it('answer Access and Succ as an array does, in any dialect', () => holdForAnyList(codec));

    it('answer all four as arrays do, in a container', () => {
      const lists = [ids(1500, 6), ids(25, 400, 2), ids(900, 9, 3), []];
      const file = containerOf(
        codec.id,
        lists.map((values) => ({ values })),
      );
      const streams = lists.map((_, list) => file.streamOf(list, 'values'));
      assertAnswers(streams[0], lists[0], 777);
      for (const count of [2, 3, 4]) assertCombinations(streams.slice(0, count), lists.slice(0, count));
    });
  });
}

describe('query traces', () => {
  const bitsRead = (stream: Stream, { steps }: QueryResult): string[] =>
    steps.map(({ spans }) => spans.map((span) => bitsOf(stream.source, span)).join(' '));

  it('lists the values of a short word, and gives the ends of a long one', () => {
    const textsOf = (values: number[]) =>
      finish(access(streamOfValues('simple9', values), 1)).steps.map(({ text }) => text);
    assert.deepEqual(textsOf([3, 4, 13, 100]), ['Word 0: values 0 to 3 are 3 4 13 100.', 'Value 1 is 4.']);
    assert.deepEqual(textsOf([1, 2, 2, 3, 3, 4, 5, 6, 7]), [
      'Word 0: values 0 to 8 run from 1 to 7.',
      'Value 1 is 2.',
    ]);
  });

  it('follow the worked example of Elias-Fano’s fourth value', () => {
    const stream = streamOfValues(
      'elias-fano:low=3,universe=64',
      [3, 4, 7, 13, 14, 15, 21, 25, 36, 38, 54, 62],
    );
    const result = finish(access(stream, 3));
    assert.deepEqual(bitsRead(stream, result), ['101', '11101', '1 101']);
    assert.deepEqual(
      result.steps.map(({ bitsTouched }) => bitsTouched),
      [3, 8, 8],
    );
    assert.match(result.steps[1].text, /select₁\(3\) = 4.*4 − 3 = 1/);
    assert.match(result.steps[2].text, /001·101 = 13/);
  });

  it('follow the worked example of DAC’s fifth value', () => {
    const stream = streamOfValues('dac:chunk=3', [2, 7, 12, 5, 13, 142, 61, 129]);
    const result = finish(access(stream, 4));
    const expected = [
      /C1\[4\] = 101/,
      /B1\[4\] = 1.*rank₁\(B1, 4\) = 1/,
      /C2\[1\] = 001/,
      /B2\[1\] = 0.*001·101 = 13/,
    ];
    assert.equal(result.steps.length, expected.length);
    expected.forEach((text, step) => assert.match(result.steps[step].text, text));
    assert.deepEqual(
      result.steps.map(({ bitsTouched }) => bitsTouched),
      [3, 8, 11, 12],
    );
  });

  const long = ids(100_000);

  it('stay short for a long scan, and count every bit of it', () => {
    const stream = streamOfValues('vbyte:gaps=diff', long);
    for (const work of [access(stream, 90_000), successor(stream, long[90_000])]) {
      const { answer, steps, bitsTouched } = finish(work);
      assert.deepEqual([answer, steps.length, bitsTouched], [answerAt(long, 90_000), 64, 8 * 90_001]);
    }
  });

  it('search by Access where that is all there is', () => {
    const { answer, steps } = finish(successor(streamOfValues('dac', long), long[70_000]));
    assert.deepEqual(answer, answerAt(long, 70_000));
    assert.ok([16, 17].includes(steps.filter(({ text }) => text.startsWith('Binary search')).length));
  });

  it('cross segments of different layouts', () => {
    const values = ids(3000);
    const file = containerOf('elias-fano', [{ values }]) as Container;
    const request = {
      scope: { from: 1000, to: 2000 },
      part: 'values',
      layout: parseLayout('dac:gaps=none'),
    };
    const stream = containerIn(finish(reencodeInPlace(file, request, new MemorySpool()))).streamOf(
      0,
      'values',
    );
    for (const pick of [999, 1000, 1500, 1999, 2000, 2500]) assertAnswers(stream, values, pick);
  });

  it('say where damage stops them', () => {
    const { answer, damage } = finish(access(streamOfBytes('vbyte', [1, 2, 0x80]), 2));
    assert.deepEqual([answer, damage?.kind], [undefined, 'dangling-continuation']);
  });
});

describe('AND and OR', () => {
  it('skip the blocks that hold nothing of the shorter list', () => {
    const long = ids(128 * 100);
    const lists = [[long[300], long[9000]], long];
    const { values, costs } = combined(
      'and',
      lists.map((list) => streamOfValues('packed', list)),
    );
    assert.deepEqual(values, lists[0].map(String));
    const { size, decoded, skipped } = costs[1].blocks!;
    assert.deepEqual([size, decoded + skipped, costs[1].skippedValues], [128, 100, skipped * 128]);
    assert.ok(decoded <= 3);
  });

  it('give a repeated value once', () => {
    const lists = [
      [1, 1, 2, 5, 5],
      [0, 1, 1, 5],
    ];
    assertCombinations(
      lists.map((list) => streamOfValues('elias-fano', list)),
      lists,
    );
  });

  it('refuse a list that is unsorted or damaged', () => {
    const sound = streamOfValues('vbyte', [1, 9]);
    assert.throws(
      () => combined('or', [sound, streamOfValues('vbyte', [5, 3])]),
      /List 1 is not: 3 follows 5/,
    );
    const cut = streamOfBytes('vbyte', encode('vbyte', [2, 300]).subarray(0, 2));
    assert.throws(() => combined('and', [sound, cut]), /List 1 is damaged/);
  });
});
