import assert from 'node:assert/strict';
import { BitReader } from '../../../src/core/bits/reader';
import { memorySource } from '../../../src/core/bits/source';
import { writeUnary } from '../../../src/core/bits/unary';
import { BitWriter } from '../../../src/core/bits/writer';
import { type Codec, defineCodec } from '../../../src/core/codecs/codec';
import type { Reader } from '../../../src/core/decode/reader';
import { Sink } from '../../../src/core/decode/sink';
import { constant } from '../../../src/core/decode/state';
import { type Stream, decodeStream, decodeUntil } from '../../../src/core/decode/stream';
import { explainWindow, windowsOf } from '../../../src/core/decode/window';
import { InputError } from '../../../src/core/errors';
import { IntList } from '../../../src/core/int-list';
import { encodeValues, rawStream } from '../../../src/core/layout/layout';
import { layoutOf } from '../../../src/core/layout/spec';
import { assertCovered, bytesOfBits, fieldsOf, problemsOf, valuesOf } from '../../support/codec-checks';

function streamOf(codec: Codec, bytes: ArrayLike<number>, count?: number): Stream {
  return rawStream(layoutOf(codec), memorySource(Uint8Array.from(bytes)), { count });
}

function summaryOf(stream: Stream) {
  return fieldsOf(stream).map(({ name, role, bits, meaning, value }) => [name, role, bits, meaning, value]);
}

/** The values that two copies of a cursor, made after `index` values, each go on to. */
function resumeTwice(stream: Stream, index: number) {
  const cursor = stream.open();
  decodeUntil(cursor, new Sink(), index);
  return [cursor.fork(), cursor].map((resumed) => {
    const out = new Sink();
    decodeUntil(resumed, out, Infinity);
    return [...out.values];
  });
}

describe('the smallest codec', () => {
  const definition = {
    id: 'steps',
    state: { last: 0 },
    header(r: Reader) {
      r.setCount(r.bits(24, 'count'));
    },
    unit(r: Reader, state: { last: number }) {
      const width = [3, 6, 11, 20][r.bits(2, 'class', { role: 'selector' })];
      state.last += r.bits(width, 'gap');
      r.emit(state.last);
    },
  };
  const steps = defineCodec(definition);
  const bytes = bytesOfBits('00000000 00000000 00000011  00 101  01 101000  00 001');

  it('decodes, with a fresh state each time', () => {
    assert.deepEqual(valuesOf(streamOf(steps, bytes)), [5, 45, 46]);
    assert.deepEqual(valuesOf(streamOf(steps, bytes)), [5, 45, 46]);
    assert.deepEqual(problemsOf(streamOf(steps, bytes)), []);
  });

  it('explains every bit, with default roles, and gives each field to the next value', () => {
    assert.deepEqual(summaryOf(streamOf(steps, bytes)), [
      ['count', 'header', '000000000000000000000011', '3', undefined],
      ['class', 'selector', '00', '0', 0],
      ['gap', 'payload', '101', '5', 0],
      ['class', 'selector', '01', '1', 1],
      ['gap', 'payload', '101000', '40', 1],
      ['class', 'selector', '00', '0', 2],
      ['gap', 'payload', '001', '1', 2],
      ['padding', 'padding', '000000', '6 unused bits', undefined],
    ]);
    const names = explainWindow(streamOf(steps, bytes), 0).units.map(({ name }) => name);
    assert.deepEqual(names, ['Header', 'Codeword 0', 'Codeword 1', 'Codeword 2', 'Padding']);
  });

  it('reads from the bottom of each byte under order: lsb', () => {
    const out = new BitWriter('lsb');
    for (const [value, width] of [
      [2, 24],
      [0, 2],
      [6, 3],
      [1, 2],
      [40, 6],
    ])
      out.write(value, width);
    assert.deepEqual(
      valuesOf(streamOf(defineCodec({ ...definition, order: 'lsb' }), out.toBytes())),
      [6, 46],
    );
  });

  it('keeps the values before damage, and names the place', () => {
    const { values, diagnostics } = decodeStream(streamOf(steps, bytes.subarray(0, 4)));
    assert.deepEqual([...values], [5]);
    assert.deepEqual(
      diagnostics.map(({ kind, index, span }) => [kind, index, span.start]),
      [['truncated', 1, 31]],
    );
  });

  it('reports a stored count that differs from the given one', () => {
    assert.deepEqual(problemsOf(streamOf(steps, bytes, 4)), ['count']);
  });

  it('resumes from a checkpoint without disturbing the original', () => {
    assert.deepEqual(resumeTwice(streamOf(steps, bytes), 1), [
      [45, 46],
      [45, 46],
    ]);
  });

  it('refuses to encode', () => {
    assert.throws(() => encodeValues(layoutOf(steps), IntList.from([1])), /steps has no encoder/);
  });
});

describe('the state of a codec', () => {
  it('is copied at any depth, and what it shares stays shared', () => {
    const total = { sum: 0 };
    const codec = defineCodec({
      id: 'deep',
      state: {
        a: [{ total }],
        b: new Map([['total', total]]),
        seen: new Set<number>(),
        recent: new Int32Array(1),
      },
      unit(r, { a, b, seen, recent }) {
        const byte = r.bits(8, 'byte');
        a[0].total.sum += byte;
        recent[0] += 1000;
        r.emit(b.get('total')!.sum + 100 * seen.add(byte).size + recent[0]);
      },
    });
    assert.deepEqual(resumeTwice(streamOf(codec, [1, 2, 3]), 1), [
      [2203, 3306],
      [2203, 3306],
    ]);
  });

  it('may hold a second reader, which a checkpoint copies too', () => {
    const codec = defineCodec({
      id: 'halves',
      state: (r) => ({ low: r.at(r.position + 24, { lane: 'low' }) }),
      unit: (r, { low }) => r.emit(r.bits(8, 'high') * 256 + low.bits(8, 'low')),
      end: (_r, { low }) => low.position,
    });
    const stream = streamOf(codec, [1, 2, 3, 10, 20, 30], 3);
    assert.deepEqual(resumeTwice(stream, 1), [
      [532, 798],
      [532, 798],
    ]);
    assertCovered(fieldsOf(stream), 0, 6);
    assert.deepEqual(
      fieldsOf(stream)
        .slice(2, 4)
        .map(({ lane, value }) => [lane, value]),
      [
        [undefined, 1],
        ['low', 1],
      ],
    );
  });

  class Counter {
    count = 0;
  }
  const uncopiable: [unknown, RegExp][] = [
    [() => 1, /state\.kept\[0\] is a function/],
    [new Counter(), /state\.kept\[0\] is an instance of Counter/],
    [
      {
        get now() {
          return 1;
        },
      },
      /state\.kept\[0\]\.now is a getter/,
    ],
  ];
  const keeping = (kept: unknown) =>
    defineCodec({
      id: 'keeping',
      state: { kept: [] as unknown[] },
      unit(r, state) {
        state.kept[0] = kept;
        r.emit(r.bits(8, 'byte'));
      },
    });

  it('is refused where it cannot be copied', () => {
    for (const [kept, message] of uncopiable) {
      const isRefusal = (error: unknown) => error instanceof InputError && message.test(error.message);
      assert.throws(() => resumeTwice(streamOf(keeping(kept), [1, 2]), 1), isRefusal);
    }
  });

  it('may hold anything that is declared constant', () => {
    const frozen = constant(Object.freeze(new Counter()));
    assert.deepEqual(resumeTwice(streamOf(keeping(frozen), [1, 2]), 1), [[2], [2]]);
    assert.deepEqual(resumeTwice(streamOf(keeping(constant(new Counter())), [1, 2]), 1), [[2], [2]]);
  });
});

describe('the reader', () => {
  it('makes no note unless someone listens', () => {
    let notes = 0;
    const note = () => ({ meaning: `note ${++notes}` });
    const codec = defineCodec({
      id: 'noted',
      unit(r) {
        r.explain?.unit(note().meaning);
        r.emit(
          r.bits(8, 'a', note) + r.word(8, 'big').take('msb', 8, 'b', note) + Number(r.varint('c', note)),
        );
      },
    });
    assert.deepEqual([valuesOf(streamOf(codec, [1, 2, 3])), notes], [[6], 0]);
    fieldsOf(streamOf(codec, [1, 2, 3]));
    assert.equal(notes, 4);
  });

  it('drops the values of a last block that lie beyond the count', () => {
    const codec = defineCodec({
      id: 'nibbles',
      unit(r) {
        const word = r.word(16, 'little');
        while (word.remaining > 0) r.emit(word.take('lsb', 4, 'nibble'));
      },
    });
    const stream = streamOf(codec, [0x21, 0x43, 0x05, 0], 5);
    assert.deepEqual([valuesOf(stream), problemsOf(stream)], [[1, 2, 3, 4, 5], []]);
    assert.deepEqual(summaryOf(stream).slice(4, 6), [
      ['nibble', 'payload', '0101', '5', 4],
      ['nibble', 'padding', '0000', '0, beyond the count', undefined],
    ]);
    assert.equal(fieldsOf(stream).filter(({ role }) => role === 'padding').length, 3);
  });

  it('reads 64 bits exactly, and refuses a width that a read cannot hold', () => {
    const bytes = Array<number>(8).fill(255);
    const wide = defineCodec({ id: 'wide', unit: (r) => r.emit(r.bits64(64, 'value')) });
    assert.deepEqual(valuesOf(streamOf(wide, bytes)), [2n ** 64n - 1n]);
    const read = (width: number) =>
      decodeStream(
        streamOf(defineCodec({ id: 'narrow', unit: (r) => r.emit(r.bits(width, 'value')) }), bytes),
      );
    for (const width of [1.5, NaN]) assert.throws(() => read(width), /The width of "value"/);
    for (const width of [64, -1]) assert.equal(read(width).diagnostics[0].expected, '0 to 53 bits');
  });
});

describe('a unit of more values than a step holds', () => {
  const LENGTHS = [3, 700, 256, 1, 257, 513];
  const values = LENGTHS.flatMap((length) => Array.from({ length }, (_, at) => (at * 7 + length) % 251));
  const out = new BitWriter();
  let next = 0;
  for (const length of LENGTHS) {
    out.write(length, 16);
    for (const value of values.slice(next, (next += length))) out.write(value, 8);
    writeUnary(out, 7, 'zeros');
  }
  const bytes = out.toBytes();
  const codec = defineCodec({
    id: 'long',
    unit(r) {
      for (let left = r.bits(16, 'length', { role: 'header' }); left > 0; left--) {
        const byte = r.bits(8, 'byte');
        if (byte === 255) r.report('overflow', 'Too large.', { expected: 250, found: byte });
        r.emit(byte);
      }
      r.unary('zeros', 7, 'end', { role: 'checksum' });
    },
  });

  it('is explained a window at a time, each value with its own bits', () => {
    const stream = streamOf(codec, bytes);
    const windows = [...windowsOf(stream)];
    assertCovered(fieldsOf(windows), 0, bytes.length);
    assert.deepEqual(
      windows.flatMap((window) => window.values.map(({ value }) => Number(value))),
      values,
    );
    for (const window of windows) {
      assert.ok(window.end - window.start < 512);
      const owned = fieldsOf([window]).filter(({ name }) => name === 'byte');
      assert.deepEqual(
        owned.map(({ value, meaning }) => [value, meaning]),
        window.values.map(({ index, value }) => [index, value]),
      );
      if (window.end > window.start) assert.deepEqual(explainWindow(stream, window.start), window);
    }
  });

  it('can be resumed in its middle', () => {
    assert.deepEqual(resumeTwice(streamOf(codec, bytes), 200), [values.slice(259), values.slice(259)]);
  });

  it('reports each problem in the window of its value, and damage after the last value', () => {
    const damaged = bytes.slice(0, 8 + 650);
    damaged[8 + 400] = 255;
    const stream = streamOf(codec, damaged);
    const found = [...windowsOf(stream)].map(({ diagnostics }) =>
      diagnostics.map(({ kind, index }) => `${kind} ${index}`),
    );
    assert.deepEqual(found, [[], ['overflow 403'], ['truncated 653']]);
    assert.equal(valuesOf(stream).length, 653);
    assert.deepEqual(problemsOf(stream), ['overflow', 'truncated']);
  });
});

describe('a stored count and a run', () => {
  const run = defineCodec({
    id: 'run',
    start(r) {
      const count = r.bits(8, 'count');
      r.checkCount(count);
      r.count ??= count;
      return count === 0 ? r.finishEmpty() : { count };
    },
    unit(r, { count }) {
      r.emitRun(10, count, 2);
      r.finish();
    },
  });
  const kindsOf = (stream: Stream) => decodeStream(stream).diagnostics.map(({ kind }) => kind);

  it('emits the run, as far as a given count allows', () => {
    assert.deepEqual(valuesOf(streamOf(run, [3])), [10, 12, 14]);
    assert.deepEqual(kindsOf(streamOf(run, [3], 3)), []);
    assert.deepEqual(valuesOf(streamOf(run, [3], 2)), [10, 12]);
    assert.deepEqual(kindsOf(streamOf(run, [3], 2)), ['count']);
  });

  it('ends an empty list with a count of 0, whatever count was given', () => {
    const cursor = run.open({ reader: new BitReader(memorySource(Uint8Array.of(0))), count: 5 }, {});
    cursor.step(new Sink());
    assert.deepEqual([cursor.done, cursor.count], [true, 0]);
  });
});

describe('a decoder with a mistake', () => {
  const run = (unit: (r: Reader) => void) =>
    decodeStream(streamOf(defineCodec({ id: 'x', unit }), [72, 1, 2]));

  it('is stopped when it reads bytes off a byte boundary', () => {
    assert.throws(
      () => run((r) => r.emit(r.bits(4, 'a') + r.uint(8, 'little', 'b'))),
      /"b" is not whole bytes/,
    );
  });

  it('is stopped when it emits a fraction, or does nothing', () => {
    assert.throws(() => run((r) => r.emit(r.bits(8, 'a') / 5)), /emitted 14.4/);
    assert.throws(() => run(() => undefined), /would never end/);
  });

  it('reports a width that the data made too large as damage', () => {
    const { diagnostics } = run((r) => r.emit(r.bits(r.bits(8, 'width'), 'slot')));
    assert.deepEqual(
      diagnostics.map(({ kind, found, span }) => [kind, found, span.start]),
      [['overflow', '72 bits', 0]],
    );
  });
});
