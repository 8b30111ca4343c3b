import fc from 'fast-check';
import assert from 'node:assert/strict';
import { memorySource } from '../../../src/core/bits/source';
import { CODECS } from '../../../src/core/codecs/registry';
import { MAX_STEP_VALUES } from '../../../src/core/decode/cursor';
import { isError } from '../../../src/core/decode/diagnostic';
import { Sink } from '../../../src/core/decode/sink';
import { decodeStream, decodeUntil } from '../../../src/core/decode/stream';
import { explainWindow, windowsOf } from '../../../src/core/decode/window';
import { EncodeError } from '../../../src/core/errors';
import { IntList } from '../../../src/core/int-list';
import { type Int, add } from '../../../src/core/integers';
import { countSourceOf, encodeValues, rawStream } from '../../../src/core/layout/layout';
import { layoutOf } from '../../../src/core/layout/spec';
import { type Case, forAnyList } from '../../support/any-list';
import { assertCovered, fieldsOf, pagedSource, problemsOf, valuesOf } from '../../support/codec-checks';
import { explainAll } from '../../support/stream-checks';

/** Damaged bytes can describe a run of billions of values. */
const MAX_DAMAGED_VALUES = 20_000;

function damaged({ bytes, pick }: Case): Uint8Array {
  const copy = bytes.slice();
  for (let flips = 0; flips <= pick % 3 && copy.length > 0; flips++) {
    // Headers matter most, so one case in three aims at the first bytes.
    const reach = pick % 9 < 3 ? Math.min(12, copy.length) : copy.length;
    copy[((pick >> 4) * (flips + 1)) % reach] ^= 1 << ((pick >> (flips + 8)) % 8);
  }
  return copy;
}

for (const codec of CODECS) {
  describe(`properties of ${codec.id}`, () => {
    it('decodes what it encodes, without complaint, however the bytes are paged', () => {
      forAnyList(codec, ({ layout, values, bytes, stream, pick }) => {
        assert.deepEqual(valuesOf(stream), values);
        assert.deepEqual(problemsOf(stream), []);
        const shifted = pagedSource(Uint8Array.of(0xa5, 0xff, 0x5a, ...bytes), 5 + (pick % 60));
        assert.deepEqual(valuesOf(rawStream(layout, shifted, { offset: 3, count: values.length })), values);
      });
    });

    it('needs no count where it says so', () => {
      forAnyList(codec, ({ layout, values, bytes, stream }) => {
        const source = countSourceOf(layout);
        const isExact =
          source === 'stored' || (source === 'implied' && layout.options.pad === layoutOf(codec).options.pad);
        assert.deepEqual(valuesOf(isExact ? rawStream(layout, memorySource(bytes)) : stream), values);
      });
    });

    it('explains every bit exactly once, and every value as it decodes it', () => {
      forAnyList(codec, ({ values, bytes, stream }) => {
        const windows = [...windowsOf(stream)];
        const fields = fieldsOf(windows);
        assertCovered(fields, 0, bytes.length);
        assert.ok(fields.every(({ role, name, meaning }) => role !== 'unread' && name && meaning));
        const explained = windows.flatMap((window) =>
          window.values.map(({ index, value }) => [index, value]),
        );
        assert.deepEqual(
          explained,
          values.map((value, index) => [index, String(value)]),
        );

        for (const window of windows) {
          const accounted = new Set<number>();
          for (const { value, governs } of fieldsOf([window])) {
            if (value !== undefined) accounted.add(value);
            if (governs)
              for (const { index } of window.values)
                if (index >= governs.first && index < governs.first + governs.count) accounted.add(index);
          }
          assert.deepEqual(
            window.values.filter(({ index }) => !accounted.has(index)),
            [],
            'no field accounts for a value',
          );
        }
      });
    });

    it('gives the same window and slice by seeking as by reading from the start', () => {
      forAnyList(codec, ({ values, stream, pick }) => {
        const index = pick % (values.length + 1);
        const out = new Sink();
        const unseeking = stream.open();
        const resume = (wanted: number) => {
          const cursor = unseeking.fork();
          cursor.seek = () => undefined;
          decodeUntil(cursor, out, wanted - MAX_STEP_VALUES);
          return cursor;
        };
        const window = explainWindow(stream, index);
        assert.ok(window.start <= index && (index < window.end || window.isLast));
        assert.deepEqual(window, explainWindow(stream, index, resume));
        const limit = pick % 300;
        assert.deepEqual(
          [...decodeStream(stream, { from: index, limit }).values],
          values.slice(index, index + limit),
        );
      });
    });

    it('resumes from a fork without disturbing the original', () => {
      forAnyList(codec, ({ values, stream, pick }) => {
        const cursor = stream.open();
        decodeUntil(cursor, new Sink(), pick % (values.length + 1));
        const rest = values.slice(cursor.index);
        for (const resumed of [cursor.fork(), cursor]) {
          const out = new Sink();
          decodeUntil(resumed, out, Infinity);
          assert.deepEqual([...out.values], rest);
        }
      });
    });

    it('reports bytes that are cut short', () => {
      forAnyList(codec, ({ layout, values, bytes, pick }) => {
        fc.pre(bytes.length > 0);
        const cut = rawStream(layout, memorySource(bytes.subarray(0, pick % bytes.length)), {
          count: values.length,
        });
        const { diagnostics } = decodeStream(cut, { limit: MAX_DAMAGED_VALUES });
        assert.ok(
          diagnostics.some(isError) || sameValues(valuesOf(cut), values),
          'values were lost in silence',
        );
        explainWindow(cut, pick % (values.length + 1));
      });
    });

    it('reads altered bytes alike with and without its tuned loop, and never throws', () => {
      forAnyList(codec, (sample) => {
        const { layout, values, pick } = sample;
        const count = pick % 2 === 0 || countSourceOf(layout) === 'needed' ? values.length : undefined;
        const stream = rawStream(layout, memorySource(damaged(sample)), { count });
        const stepped = explainAll(stream, MAX_DAMAGED_VALUES);
        explainWindow(stream, pick % (values.length + 1));
        if (stepped.values.length >= MAX_DAMAGED_VALUES) return;
        const decoded = decodeStream(stream);
        assert.deepEqual([...decoded.values], [...stepped.values]);
        assert.deepEqual(decoded.diagnostics, stepped.diagnostics);
      });
    });

    it('refuses a value outside its range, by index', () => {
      const layout = layoutOf(codec, { gaps: 'none', zigzag: 'off', bias: 0 });
      const { min, max, order } = codec.domain(layout.options);
      const refused = [
        [min, add(min, -1)],
        [min, add(max, 1)],
        ...(order === 'any' ? [] : [[add(min, 1), min]]),
      ];
      for (const values of refused) {
        const isRefusal = (error: unknown) =>
          error instanceof EncodeError && error.index === 1 && error.wayOut !== '';
        assert.throws(() => encodeValues(layout, IntList.from(values)), isRefusal);
      }
    });
  });
}

function sameValues(left: Int[], right: Int[]): boolean {
  return IntList.from(left).firstDifference(IntList.from(right)) === -1;
}
