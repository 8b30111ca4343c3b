import assert from 'node:assert/strict';
import type { Span } from '../../../src/core/bits/span';
import { type Cursor, MAX_STEP_VALUES, type Target } from '../../../src/core/decode/cursor';
import { Sink } from '../../../src/core/decode/sink';
import { decodeStream, decodeUntil } from '../../../src/core/decode/stream';
import type { QueryLog } from '../../../src/core/decode/trace';
import { streamOfValues } from '../../support/codec-checks';

/** More than two FastPFor pages, with exceptions of several widths. */
const VALUES = Array.from({ length: 140_005 }, (_, index) =>
  index % 61 === 0 ? index * 31 : (index * index) % 13,
);
const SORTED = VALUES.map((_, index) => 3 * index + (index % 3));

interface Sought {
  readonly cursor: Cursor;
  readonly steps: { text: string; spans: readonly Span[] }[];
}

function seekIn(spec: string, values: number[], target: Target): Sought {
  const cursor = streamOfValues(spec, values).open();
  const steps: Sought['steps'] = [];
  const log: QueryLog = { step: (text, spans) => steps.push({ text, spans }) };
  cursor.step(new Sink());
  cursor.seek(target, log);
  // A seek stops at the start of a page, whose header a step must read.
  if (target.kind === 'index' && target.index - cursor.index > MAX_STEP_VALUES) {
    cursor.step(new Sink());
    cursor.seek(target, log);
  }
  return { cursor, steps };
}

function assertResumes(cursor: Cursor, values: number[]): void {
  const expected = values.slice(cursor.index);
  const out = new Sink();
  decodeUntil(cursor, out, Infinity);
  assert.deepEqual([[...out.values], out.diagnostics], [expected, []]);
}

describe('seeking in the value codecs', () => {
  const specs = [
    'plain',
    'plain:width=auto',
    'varintgb',
    'streamvbyte',
    'qmx',
    'optpfor',
    'packed',
    'packed:lanes=4',
  ];
  const layouts = ['bp32', 'simdbp128', 'optpfor', 'fastpfor128'].map((name) => `fastpfor-${name}`);
  for (const spec of [...specs, ...layouts]) {
    it(`${spec} reaches the block of an index through its structure, and says how`, () => {
      const values = spec.startsWith('packed') ? SORTED : VALUES;
      for (const index of [1000, 65_536, 135_000]) {
        const { cursor, steps } = seekIn(spec, values, { kind: 'index', index });
        assert.ok(cursor.index <= index && cursor.index > index - 128, `stopped at ${cursor.index}`);
        assert.ok(steps.length > 0);
        assertResumes(cursor, values);
      }
    });
  }

  it('packed searches its upper bounds for a value, reading few of them', () => {
    const { cursor, steps } = seekIn('packed', SORTED, { kind: 'value', value: SORTED[100_000] - 1 });
    assert.equal(cursor.index, 100_000 - (100_000 % 128));
    assert.ok(steps.filter(({ text }) => text.startsWith('The bound')).length <= 11);
    assertResumes(cursor, SORTED);
  });

  it('a codec of unsorted numbers ignores a value target', () => {
    const { cursor, steps } = seekIn('optpfor', VALUES, { kind: 'value', value: 4_000_000 });
    assert.deepEqual([cursor.index, steps], [128, []]);
  });

  it('plain reads one value without its neighbours', () => {
    const { cursor } = seekIn('plain:width=23', VALUES, { kind: 'index', index: 0 });
    const read: Span[] = [];
    assert.equal(cursor.access?.(6100, { step: (_, spans) => read.push(...spans) }), VALUES[6100]);
    assert.deepEqual(
      read.map(({ start, length }) => [start, length]),
      [[6100 * 23, 23]],
    );
  });

  for (const spec of ['vbyte', 'simple8b', 'dint', 'fastpfor-fastpfor128']) {
    it(`${spec} gives a slice that spans several batches`, () => {
      const { values } = decodeStream(streamOfValues(spec, VALUES), { from: 50_001, limit: 40_003 });
      assert.deepEqual([...values], VALUES.slice(50_001, 90_004));
    });
  }

  it('gaps stay exact where their sums pass 2^53', () => {
    const small = Array.from({ length: 41 }, (_, index) => index * 2 ** 47 + index);
    const values = [...small, 2 ** 53 - 1, 2n ** 53n + 1n, 2n ** 53n + 2n, 2n ** 64n - 1n];
    for (const spec of ['vbyte:gaps=diff', 'plain:width=64,gaps=diff-1', 'delta:gaps=diff,bias=1']) {
      assert.deepEqual([...decodeStream(streamOfValues(spec, values)).values], values);
    }
  });
});
