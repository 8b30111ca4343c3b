import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { checkFile } from '../../../src/core/analysis/check';
import { compareCodecs } from '../../../src/core/analysis/compare';
import { diffFiles } from '../../../src/core/analysis/diff';
import { access } from '../../../src/core/analysis/query';
import { isDecompressed } from '../../../src/core/bits/decompressed';
import { type ByteSource, readBytes } from '../../../src/core/bits/source';
import { convertToContainer, leftOutOfContainer } from '../../../src/core/convert/convert';
import { type Stream, decodeStream } from '../../../src/core/decode/stream';
import { explainWindow, windowsOf } from '../../../src/core/decode/window';
import type { IndexFile } from '../../../src/core/formats/format';
import { loneInput } from '../../../src/core/formats/open';
import { PARQUET_FORMAT } from '../../../src/core/formats/parquet';
import { UNCLAIMED } from '../../../src/core/formats/regions';
import { parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { StreamIndex } from '../../../src/document/stream-index';
import { documentsOver } from '../../support/documents';
import { assertTiled, openIndex } from '../../support/index-checks';
import {
  FIXTURE_VALUES,
  WORDS,
  columnOf,
  craftParquet,
  fixtureBytes,
  openParquet,
  overRows,
  words,
} from '../../support/parquet';
import { assertSeeksLikeReading, assertTiles, probesOf } from '../../support/stream-checks';
import { testDataOrSkip } from '../../support/testdata';

const PYARROW = ['dictionary-snappy', 'delta-v2-zstd', 'delta-none', 'plain-gzip-bare', 'split-lz4-indexed'];
const open = (name: string) => openParquet(fixtureBytes(name));
const textOf = (stream: Stream) => [...decodeStream(stream).values].map(String);
const problemsOf = (file: IndexFile) => finish(checkFile(file)).diagnostics.map(({ message }) => message);

function assertHolds(stream: Stream, truth: readonly unknown[], label = '') {
  assert.deepEqual(textOf(stream), truth.map(String), label);
  assert.equal(stream.count, truth.length, label);
  for (const from of truth.length > 0 ? probesOf(truth.length) : [])
    assert.equal(String(decodeStream(stream, { from, limit: 1 }).values.get(0)), String(truth[from]), label);
}

function assertAllClaimed(file: IndexFile, label: string) {
  assertTiled(file.regions());
  assert.deepEqual(
    file
      .regions()
      .filter(({ name }) => name === UNCLAIMED)
      .map(({ from, to }) => [from, to]),
    [],
    label,
  );
}

describe('Parquet', () => {
  for (const name of [...PYARROW, 'duckdb', 'polars', 'fastparquet']) {
    it(`reads the rows that were given to the writer of ${name}`, () => {
      const file = open(name);
      assert.equal(file.listCount, name === 'fastparquet' ? 3 : 8);
      for (let list = 0; list < file.listCount; list++) {
        const [stream, truth] = [file.streamOf(list, 'values'), FIXTURE_VALUES[file.nameOf(list)!]];
        assertHolds(stream, truth, file.nameOf(list));
        if (list === 7) assertSeeksLikeReading(stream, truth.length);
      }
      assert.deepEqual(problemsOf(file), []);
      assertAllClaimed(file, name);
      if (name === 'fastparquet') return;
      const items = (part: string) => columnOf(file, 'items.list.element', part);
      assertHolds(
        items('definition'),
        overRows((row) => [[0], [1], [3], [3, 2, 3]][row % 4]),
      );
      assertHolds(
        items('repetition'),
        overRows((row) => (row % 4 === 3 ? [0, 1, 1] : 0)),
      );
      assert.deepEqual(file.pathOf!(7), ['items', 'list', 'element']);
    });
  }

  it('shows the lengths of delta-coded strings, and the entry that an index names', () => {
    const strings = overRows((row) => (row % 13 === 0 ? [] : WORDS[row % 5]));
    const lengths = strings.map((word) => Buffer.byteLength(word));
    assertHolds(columnOf(open('delta-none'), 'word', 'lengths'), lengths);
    const [prefixes, rests] = ['prefixes', 'lengths'].map((part) =>
      textOf(columnOf(open('delta-v2-zstd'), 'word', part)),
    );
    assert.deepEqual(prefixes.slice(0, 5), ['0', '2', '0', '0', '0']);
    assert.deepEqual(
      prefixes.map((shared, at) => Number(shared) + Number(rests[at])),
      lengths,
    );

    const file = open('dictionary-snappy');
    const explained = [...windowsOf(columnOf(file, 'word', 'indices'))].flatMap(({ values }) => values);
    assert.deepEqual(
      explained.map(({ arithmetic }) => arithmetic[0].text),
      strings.map((word, at) => `entry ${explained[at].value} is "${word}"`),
    );
    assert.deepEqual(textOf(columnOf(file, 'sparse', 'dictionary')), ['-249', '-499']);
  });

  it('explains every bit of a column that is not compressed, and of the footer, once', () => {
    const file = open('delta-none');
    const spansOf = (stream: Stream) =>
      [...windowsOf(stream)]
        .flatMap(({ units }) => units.flatMap(({ fields }) => fields))
        .flatMap(({ spans, echo }) => (echo ? [] : spans));
    const streams = [0, 1, 2, 3, 4, 5, 7].map((list) => file.streamOf(list, 'values'));
    const spans = [...streams, columnOf(file, 'word', 'lengths'), file.header!()].flatMap(spansOf);
    assertTiles(spans, 0, fixtureBytes('delta-none').length * 8);
  });

  it('opens a file without rows', () => {
    const file = open('no-rows');
    assert.deepEqual([file.listCount, textOf(file.streamOf(0, 'values')), problemsOf(file)], [8, [], []]);
  });

  it('is compared and converted', () => {
    const file = open('dictionary-snappy');
    const lists = [0, 1, 4, 5, 6, 7];
    const source = finish(convertToContainer(file, { lists }, parseLayout('sleb128')));
    const container = openIndex('a.idx', { 'a.idx': readBytes(source, 0, source.length) });
    lists.forEach((list, at) =>
      assertHolds(container.streamOf(at, 'values'), FIXTURE_VALUES[file.nameOf(list)!]),
    );
    assert.match(leftOutOfContainer(file)!, /definition levels, repetition levels, dictionary indices/);
    const { rows } = finish(compareCodecs(file, { scope: { lists: [0] }, sizesOnly: true }));
    assert.ok(rows.length > 20);
    assert.equal(finish(diffFiles(file, open('dictionary-snappy'))).verdict, 'identical');
    // The column of strings is not decoded.
    for (const other of [file, open('delta-none')]) {
      const { verdict, totals } = finish(diffFiles(other, open('delta-v2-zstd')));
      assert.deepEqual([verdict, totals['same-values'], totals.unknown], ['unknown', 7, 1]);
    }
  });

  it('copies decompressed bytes, and goes to the page that holds a byte of the file', () => {
    const { call, document } = documentsOver({ 'a.parquet': fixtureBytes('plain-gzip-bare') })('a.parquet');
    const ref = { list: 0, part: 'values' };
    assert.equal(call('copy', { ref, range: { from: 1, to: 2 }, kind: 'hex' }).trim(), 'ec 03 00 00');
    const { to } = document.reading.file!.regions().findLast(({ name }) => name === 'unsigned: data pages')!;
    const found = call('locate', { ref, query: `@${to - 1}` });
    assert.deepEqual([found.ref.list, found.bit?.byte], [2, to - 1]);
  });

  it('reads what only older writers wrote: BIT_PACKED levels, gzip members and Hadoop’s LZ4', () => {
    const packed = { body: [0b1010_0000, ...words(7, -8)], entries: 3, header: { 3: 4 } };
    const levels = openParquet(craftParquet([[packed]], { element: { 3: 1 } }));
    assertHolds(levels.streamOf(0, 'definition'), [1, 0, 1]);
    const block = (value: number) => [0, 0, 0, 4, 0, 0, 0, 5, 0x40, ...words(value)];
    const bodies = {
      2: Buffer.concat([gzipSync(words(7)), gzipSync(words(-8))]),
      5: [...block(7), ...block(-8)],
    };
    const compressed = Object.entries(bodies).map(([codec, body]) =>
      openParquet(craftParquet([[{ body, entries: 2, size: 8 }]], { metadata: { 4: Number(codec) } })),
    );
    for (const file of [levels, ...compressed]) {
      assertHolds(file.streamOf(0, 'values'), [7, -8]);
      assert.deepEqual(problemsOf(file), []);
    }
  });

  it('opens by its footer alone, and reaches a far value through one page', () => {
    // Every other entry is null, so only the statistics tell where a page's values start.
    const pageOf = (number: number) => {
      const values = Array.from({ length: 252 }, (_, at) => number * 252 + at);
      const body = Buffer.concat([words(64), Buffer.of(127), Buffer.alloc(63, 0x55), words(...values)]);
      return {
        body: gzipSync(body, { level: 0 }),
        size: body.length,
        entries: 504,
        header: { 5: { 3: 252 } },
      };
    };
    const groups = Array.from({ length: 12 }, (_, group) =>
      Array.from({ length: 100 }, (_, page) => pageOf(group * 100 + page)),
    );
    const bytes = craftParquet(groups, { element: { 3: 1 }, metadata: { 4: 2, 12: { 3: 25_200 } } });
    const read = new Set<number>();
    const source: ByteSource = {
      length: bytes.length,
      page(offset) {
        const start = offset - (offset % 16);
        read.add(start);
        return { start, bytes: bytes.subarray(start, start + 16) };
      },
    };
    const stream = PARQUET_FORMAT.open(loneInput(source))!.streamOf(0, 'values');
    assert.equal(stream.count, 302_400);
    assert.ok(read.size * 16 < 1000, `opening read ${read.size * 16} bytes`);
    const window = finish(new StreamIndex(stream).windowAt(300_000));
    assert.equal(window.values.find(({ index }) => index === 300_000)?.value, '300000');
    assert.equal(finish(access(stream, 299_000)).answer?.value, '299000');
    assert.ok(read.size * 16 < 20_000, `a jump read ${read.size * 16} bytes`);
    assert.ok(Object.keys(explainWindow(stream, 0).bytes).some((byte) => isDecompressed(Number(byte))));
  });

  it('equals the truth of every shared sample', function () {
    const folder = testDataOrSkip(this, 'columns/parquet');
    const parts: Record<string, string> = {
      def: 'definition',
      rep: 'repetition',
      lengths: 'lengths',
      bool: 'values',
    };
    let lists = 0;
    for (const name of readdirSync(folder).filter((other) => other.endsWith('.parquet'))) {
      const file = openParquet(readFileSync(join(folder, name)));
      for (const truths of ['expected', 'extra']
        .map((kind) => join(folder, `${name}.${kind}`))
        .filter(existsSync)) {
        for (const truth of readdirSync(truths)) {
          const [, column, kind] = (truths.endsWith('extra') ? /(.*)\.(\w+)\.txt/ : /(.*)\.txt/).exec(truth)!;
          const stream = columnOf(file, column, parts[kind]);
          const bits = !kind && /^INT(\d+) \(UINT/.exec(stream.layout)?.[1];
          const lines = readFileSync(join(truths, truth), 'utf8').split('\n').filter(Boolean).map(BigInt);
          assertHolds(
            stream,
            lines.map((value) => (bits ? BigInt.asUintN(Number(bits), value) : value)),
            `${name} ${truth}`,
          );
          lists++;
        }
      }
      const problems = problemsOf(file);
      if (name.includes('33-bit'))
        assert.match(problems[0], /^Row group 0, page 0: .*wider than its 32-bit column/);
      else assert.deepEqual(problems, [], name);
      assertAllClaimed(file, name);
    }
    assert.equal(lists, 195 + 90);
  });
});
