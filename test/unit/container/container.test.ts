import fc from 'fast-check';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkFile } from '../../../src/core/analysis/check';
import { successor } from '../../../src/core/analysis/query';
import { type ByteSource, memorySource, readBytes } from '../../../src/core/bits/source';
import { MemorySpool } from '../../../src/core/bits/spool';
import { convertToContainer } from '../../../src/core/convert/convert';
import { reencodeInPlace } from '../../../src/core/convert/in-place';
import { SEGMENT_VALUES } from '../../../src/core/convert/segments';
import { decodeStream } from '../../../src/core/decode/stream';
import { explainWindow } from '../../../src/core/decode/window';
import { DamagedInputError } from '../../../src/core/errors';
import type { Container } from '../../../src/core/formats/container/read';
import { ContainerWriter } from '../../../src/core/formats/container/write';
import { VALUES_ONLY } from '../../../src/core/formats/parts';
import { encodeValues } from '../../../src/core/layout/layout';
import { openContainer } from '../../../src/core/formats/open';
import { type PlainList, valuesFile } from '../../../src/core/formats/values';
import { IntList } from '../../../src/core/int-list';
import { parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { assertCovered, fieldsOf, valuesOf } from '../../support/codec-checks';

const bytesOf = (source: ByteSource) => readBytes(source, 0, source.length).slice();
const open = (bytes: Uint8Array) =>
  openContainer({ source: memorySource(bytes), name: '', sibling: () => undefined }) as Container;
const write = (lists: PlainList[], spec: string) =>
  bytesOf(finish(convertToContainer(valuesFile(lists), {}, parseLayout(spec))));
const listOf = (...values: (number | bigint)[]) => IntList.from(values);
const ramp = (length: number, step: number) =>
  IntList.view(Float64Array.from({ length }, (_, at) => at * step + (at % 3)));

const LISTS: PlainList[] = [
  {
    name: 'water',
    values: ramp(300, 9),
    frequencies: IntList.from(Array.from({ length: 300 }, (_, at) => 1 + (at % 5))),
  },
  { values: listOf(), frequencies: listOf() },
  { name: '水\n"', values: listOf(0), frequencies: listOf(7) },
];

function inPlace(bytes: Uint8Array, spec: string, scope: object): Uint8Array {
  return bytesOf(
    finish(
      reencodeInPlace(open(bytes), { scope, part: 'values', layout: parseLayout(spec) }, new MemorySpool()),
    ),
  );
}

describe('the container', () => {
  it('explains its header to the bit where the layout table is not UTF-8', () => {
    const bytes = write(LISTS, 'vbyte');
    bytes[41] = 0xff;
    const header = open(bytes).header();
    assert.deepEqual(decodeStream(header).diagnostics, []);
    assertCovered(fieldsOf(header), 0, header.end / 8);
  });

  it('explains the fields of a segment header before a number that does not end', () => {
    const bytes = write(LISTS, 'vbyte');
    const { start } = open(bytes).entryOf(0, 'values');
    bytes.fill(0x80, start + 1, start + 12);
    const names = fieldsOf(open(bytes).streamOf(0, 'values')).map(({ name }) => name);
    assert.deepEqual(names, ['layout', 'unread']);
  });

  for (const spec of ['vbyte', 'simple9', 'gamma', 'elias-fano', 'gamma:order=lsb,word=32,endian=big']) {
    it(`keeps names, values and frequencies under ${spec}, and explains every bit of the file`, () => {
      const bytes = write(LISTS, spec);
      const file = open(bytes);
      const streams = LISTS.flatMap(({ name, values, frequencies }, list) => {
        assert.equal(file.nameOf(list), name);
        assert.deepEqual(valuesOf(file.streamOf(list, 'values')), [...values]);
        assert.deepEqual(valuesOf(file.streamOf(list, 'frequencies')), [...frequencies!]);
        return [file.streamOf(list, 'values'), file.streamOf(list, 'frequencies')];
      });
      assertCovered([file.header(), ...streams].flatMap(fieldsOf), 0, bytes.length);
    });
  }

  it('gives a sorted list the gap transform that its codec can hold, unless the spec names one', () => {
    const layoutOf = (spec: string, ...values: number[]) =>
      open(write([{ values: listOf(...values) }], spec)).streamOf(0, 'values').layout;
    assert.equal(layoutOf('simple9', 3, 7), 'simple9:gaps=diff-1');
    assert.equal(layoutOf('simple9', 3, 3), 'simple9:gaps=diff');
    assert.equal(layoutOf('simple9', 7, 3), 'simple9');
    assert.equal(layoutOf('simple9:gaps=none', 3, 7), 'simple9');
    assert.equal(layoutOf('gamma', 3, 7), 'gamma:gaps=diff');
    assert.equal(layoutOf('gamma', 0, 7), 'gamma:gaps=diff-1,bias=1');
  });

  it('holds signed and 64-bit values exactly', () => {
    for (const [spec, values] of [
      ['vbyte', listOf(0, 2n ** 53n + 1n, 2n ** 64n - 1n)],
      ['gamma:zigzag=on,bias=1', listOf(5, -(2n ** 62n), -1)],
    ] as const) {
      assert.deepEqual(valuesOf(open(write([{ values }], spec)).streamOf(0, 'values')), [...values]);
    }
  });

  it('reads what the Python on its doc page writes', () => {
    const file = open(readFileSync(join(__dirname, '../../fixtures/container-v1/from-python.idx')));
    const lists = [0, 1, 2].map((list) => [file.nameOf(list), valuesOf(file.streamOf(list, 'values'))]);
    assert.deepEqual(lists, [
      ['water', [3, 7, 11, 824]],
      ['none', []],
      ['eau', [214577]],
    ]);
    assert.deepEqual(finish(checkFile(file)).diagnostics, []);
  });

  it('refuses a later version by name', () => {
    const bytes = write(LISTS, 'vbyte');
    bytes[8] = 2;
    assert.throws(() => open(bytes), /version 2.*reads version 1/);
  });

  it('notices every flipped bit after the version', () => {
    const bytes = write([{ name: 'a', values: ramp(20, 50) }, { values: ramp(3, 4) }], 'simple9');
    for (let bit = 80; bit < bytes.length * 8; bit++) {
      const damaged = bytes.slice();
      damaged[bit >> 3] ^= 1 << (bit & 7);
      assert.ok(finish(checkFile(open(damaged))).totals.error > 0, `bit ${bit} went unnoticed`);
    }
  });

  it('gives a true prefix of the values when it is cut anywhere, and refuses to convert it', () => {
    const values = [...ramp(60, 50)];
    for (const spec of ['simple9', 'elias-fano']) {
      const bytes = write([{ name: 'a', values: IntList.from(values) }], spec);
      let readable = 0;
      for (let length = 4; length < bytes.length; length++) {
        const file = open(bytes.subarray(0, length));
        assert.equal(file.diagnostics[0].kind, 'truncated');
        assert.throws(() => finish(convertToContainer(file, {}, parseLayout('vbyte'))), DamagedInputError);
        const found = file.listCount === 0 ? [] : valuesOf(file.streamOf(0, 'values'));
        assert.deepEqual(found, values.slice(0, Math.max(readable, found.length)));
        readable = found.length;
      }
      assert.equal(readable, values.length);
    }
  });

  it('cuts a long list into segments whose base lets Simple-9 pass 2^28, and seeks across them', () => {
    const values = ramp(2 * SEGMENT_VALUES + 10, 300);
    const stream = open(write([{ values }], 'simple9')).streamOf(0, 'values');
    assert.equal(decodeStream(stream).values.firstDifference(values), -1);
    const index = 2 * SEGMENT_VALUES + 5;
    assert.equal(
      explainWindow(stream, index).values.find((value) => value.index === index)?.value,
      String(values.get(index)),
    );
    const { answer, bitsTouched } = finish(successor(stream, values.get(index)));
    assert.equal(answer?.index, index);
    assert.ok(bitsTouched < 2000);
  });
});

describe('re-encoding in place', () => {
  it('keeps every value and name through any series of ranges and codecs', () => {
    const edit = fc.record({
      spec: fc.constantFrom('gamma', 'elias-fano', 'simple16', 'bic', 'vbyte:gaps=none', 'roaring'),
      from: fc.nat(310),
      length: fc.nat(150),
    });
    const property = fc.property(fc.array(edit, { maxLength: 5 }), (edits) => {
      const bytes = edits.reduce(
        (before, { spec, from, length }) => inPlace(before, spec, { lists: [0], from, to: from + length }),
        write(LISTS, 'simple9') as Uint8Array,
      );
      const file = open(bytes);
      assert.equal(finish(checkFile(file)).totals.error, 0);
      LISTS.forEach(({ name, values, frequencies }, list) => {
        assert.deepEqual(
          [
            file.nameOf(list),
            valuesOf(file.streamOf(list, 'values')),
            valuesOf(file.streamOf(list, 'frequencies')),
          ],
          [name, [...values], [...frequencies!]],
        );
      });
    });
    fc.assert(property, { seed: 7, numRuns: 150 });
  });

  it('makes the range a segment of its own, and decodes the segments after a damaged one', () => {
    const bytes = inPlace(write([LISTS[0]], 'gamma'), 'simple9', { lists: [0], from: 100, to: 200 });
    const segments = [...open(bytes).segmentsOf(open(bytes).entryOf(0, 'values'))];
    assert.deepEqual(
      segments.map(({ count }) => count),
      [100, 100, 100],
    );
    bytes[segments[1].payloadStart / 8 + 3] = 0xf0;
    const stream = open(bytes).streamOf(0, 'values');
    const { values, diagnostics } = decodeStream(stream);
    assert.deepEqual(
      diagnostics.map(({ kind }) => kind),
      ['unused-selector', 'checksum'],
    );
    assert.deepEqual(
      [...values],
      [...LISTS[0].values].filter((_, at) => at < 100 || at >= 200),
    );
    assert.deepEqual(
      [...decodeStream(stream, { from: 150, limit: 52 }).values],
      [...LISTS[0].values.slice(200, 202)],
    );
    assert.throws(() => inPlace(bytes, 'vbyte', { lists: [0] }), DamagedInputError);
  });

  it('refuses a range that the codec cannot hold, by its index in the list', () => {
    const bytes = write([{ values: listOf(1, 2, 3, 9, 4, 10) }], 'vbyte');
    assert.throws(() => inPlace(bytes, 'elias-fano', { lists: [0], from: 2, to: 6 }), /index 4/);
  });

  it('refuses to convert a range that reaches a checksum which disagrees', () => {
    const bytes = write([{ values: listOf(3, 7, 20, 41) }], 'vbyte');
    // The last gap lies just before the four bytes of the checksum, and any value of it decodes.
    bytes[bytes.length - 5] ^= 1;
    for (const scope of [{}, { to: 4 }, { from: 2, to: 4 }]) {
      const work = convertToContainer(open(bytes), { lists: [0], ...scope }, parseLayout('gamma'));
      assert.throws(() => finish(work), DamagedInputError);
    }
  });
});

describe("the base of a container's segment", () => {
  it('is warned of unless it is 0 or the last value before it, since searches skip by it', () => {
    const layout = parseLayout('vbyte');
    const problemsWith = (bases: number[]) => {
      const writer = new ContainerWriter(new MemorySpool());
      for (const base of bases)
        writer.addSegment({ layout, count: 3, base, encoded: encodeValues(layout, listOf(10, 20, 30)) });
      writer.endStream();
      const source = writer.finish({ parts: VALUES_ONLY, names: memorySource(new Uint8Array(0)) });
      const { diagnostics } = finish(checkFile(open(bytesOf(source))));
      return diagnostics.map(({ severity, expected, found }) => `${severity} ${expected} ${found}`);
    };
    assert.deepEqual([[0, 30, 60], [0, 0], [0, 14], [100]].map(problemsWith), [
      [],
      [],
      ['warning 30 14'],
      ['warning 0 100'],
    ]);
  });
});
