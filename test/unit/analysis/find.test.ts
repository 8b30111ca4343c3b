import assert from 'node:assert/strict';
import { countMatches, findNext, findPrevious, parseFindQuery } from '../../../src/core/analysis/find';
import type { Stream } from '../../../src/core/decode/stream';
import { finish } from '../../../src/core/work';
import { encode, fieldsOf, streamOfBytes, streamOfValues } from '../../support/codec-checks';
import { ids, scattered } from './files';

/** Steps through every match forward and backward, and counts them. */
function assertMatches(stream: Stream, text: string, expected: number[]): void {
  const query = parseFindQuery(text);
  assert.ok(expected.length > 0);
  assert.deepEqual(finish(countMatches(stream, query)), { count: expected.length, isCapped: false });
  expected.forEach((index, position) => {
    const [before = -1, after = Infinity] = [expected[position - 1], expected[position + 1]];
    assert.equal(finish(findNext(stream, query, before + 1))?.index, index);
    assert.equal(finish(findPrevious(stream, query, after - 1))?.index, index);
  });
  assert.equal(finish(findNext(stream, query, expected.at(-1)! + 1)), undefined);
  assert.equal(finish(findPrevious(stream, query, expected[0] - 1)), undefined);
}

function indexesWhere(values: number[], test: (value: number, gap: number) => boolean): number[] {
  return [...values.keys()].filter((index) => test(values[index], values[index] - (values[index - 1] ?? 0)));
}

describe('find queries', () => {
  const READINGS = {
    '9071': { kind: 'value', min: '9071', max: '9071' },
    ' 9,071 ': { kind: 'value', min: '9071', max: '9071' },
    '100..200': { kind: 'value', min: '100', max: '200' },
    '..0xff': { kind: 'value', max: '255' },
    '<-5': { kind: 'value', max: '-6' },
    '>=18446744073709551615': { kind: 'value', min: '18446744073709551615' },
    'gap 15': { kind: 'gap', min: '15', max: '15' },
    'Gaps >1000': { kind: 'gap', min: '1001' },
    exceptions: { kind: 'field', role: 'exception' },
    'selector 8': { kind: 'field', role: 'selector', tag: 8 },
  };
  for (const [text, query] of Object.entries(READINGS)) {
    it(`reads "${text}"`, () => assert.deepEqual(parseFindQuery(text), query));
  }

  const REFUSALS = {
    '': /Say what to find/,
    gap: /Say which gap/,
    '200..100': /lower end first: 100\.\.200/,
    '100-200': /two dots/,
    '1.5': /"1.5" is not a whole number/,
    '1,23': /not a whole number/,
    water: /"water" is not value, gap or a kind of field/,
    'selector x': /"x" is not a whole number/,
  };
  for (const [text, message] of Object.entries(REFUSALS)) {
    it(`refuses "${text}"`, () => assert.throws(() => parseFindQuery(text), message));
  }
});

describe('finding', () => {
  const values = ids(30_000, 3000);

  for (const spec of ['vbyte:gaps=diff', 'elias-fano', 'optpfor:gaps=diff-1']) {
    it(`finds values, ranges and gaps in ${spec}`, () => {
      const stream = streamOfValues(spec, values);
      assertMatches(stream, String(values[20_000]), [20_000]);
      assertMatches(stream, `${values[254]}..${values[257]}`, [254, 255, 256, 257]);
      assertMatches(
        stream,
        'gap 15',
        indexesWhere(values, (_, gap) => gap === 15),
      );
    });
  }

  it('takes the first value as the first gap, and needs no count', () => {
    assertMatches(streamOfBytes('vbyte', encode('vbyte', [7, 8, 15, 3])), 'gap 7', [0, 2]);
  });

  it('tells 64-bit neighbours apart', () => {
    assertMatches(streamOfValues('vbyte', [2n ** 63n, 2n ** 63n + 1n]), String(2n ** 63n + 1n), [1]);
  });

  const outliers = scattered(5000, 8).map((value, index) => (index % 701 === 5 ? 2 ** 20 : value));

  it('finds every word with one selector', () => {
    const stream = streamOfValues('simple9', outliers);
    const words = fieldsOf(stream).filter(({ role, tag }) => role === 'selector' && tag === 8);
    assertMatches(
      stream,
      'selector 8',
      words.map(({ governs }) => governs!.first),
    );
    assert.deepEqual(finish(findNext(stream, parseFindQuery('selector 8'), 0))?.spans, words[0].spans);
  });

  it('finds every exception', () => {
    assertMatches(
      streamOfValues('optpfor', outliers.slice(0, 4096)),
      'exception',
      [5, 706, 1407, 2108, 2809, 3510],
    );
  });

  it('stops counting at the cap', () => {
    const count = finish(countMatches(streamOfValues('vbyte', values), parseFindQuery('>0'), 100));
    assert.deepEqual(count, { count: 100, isCapped: true });
  });
});
