import assert from 'node:assert/strict';
import { type Span, addressOf } from '../../src/core/bits/span';
import type { Stream } from '../../src/core/decode/stream';
import { type Window, explainWindow, windowsOf } from '../../src/core/decode/window';
import { access, successor } from '../../src/core/analysis/query';
import { finish } from '../../src/core/work';

const PROBES = 12;

/** Indexes all over a list: both ends, and some that are no multiple of anything. */
export function probesOf(count: number): number[] {
  const inside = Array.from({ length: PROBES }, (_, probe) =>
    Math.floor(count * (((probe + 1) * 0.618) % 1)),
  );
  return [0, ...inside, count - 1];
}

/** Asserts that windows found by seeking equal those read in order, which it returns. */
export function assertSeeksLikeReading(stream: Stream, count: number): Window[] {
  const windows = [...windowsOf(stream)];
  for (const index of probesOf(count)) {
    assert.deepEqual(
      explainWindow(stream, index),
      windows.find(({ end }) => index < end),
    );
  }
  return windows;
}

/** Asserts that Access, and in an increasing list Succ, answer as the array does. Returns the most bits read. */
export function assertAnswersQueries(
  stream: Stream,
  values: readonly number[],
  isIncreasing: boolean,
): number {
  let mostBits = 0;
  for (const index of probesOf(values.length)) {
    const bounds = isIncreasing ? [values[index], index === 0 ? 0 : values[index - 1] + 1] : [];
    const results = [
      finish(access(stream, index)),
      ...bounds.map((bound) => finish(successor(stream, bound))),
    ];
    for (const { answer, damage, bitsTouched } of results) {
      assert.deepEqual([answer, damage], [{ index, value: String(values[index]) }, undefined]);
      mostBits = Math.max(mostBits, bitsTouched);
    }
  }
  return mostBits;
}

/** Asserts that the spans cover the bits `[start, end)`, counted from the lowest of each byte, exactly once. */
export function assertTiles(spans: readonly Span[], start: number, end: number): void {
  const claims = new Uint8Array(end - start);
  for (const span of spans) {
    for (let offset = 0; offset < span.length; offset++) {
      const { byte, bit } = addressOf(span, offset);
      assert.ok(byte * 8 + bit >= start && byte * 8 + bit < end, `bit ${bit} of byte ${byte} lies outside`);
      claims[byte * 8 + bit - start]++;
    }
  }
  assert.equal(
    claims.findIndex((count) => count !== 1),
    -1,
  );
}

export { explainAll } from '../../src/core/analysis/properties/properties';
