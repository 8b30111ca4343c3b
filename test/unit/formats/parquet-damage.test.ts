import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { Random } from '../../../scripts/detection/random';
import { checkFile } from '../../../src/core/analysis/check';
import { collectValues } from '../../../src/core/convert/convert';
import { describeProblem } from '../../../src/core/decode/diagnostic';
import { decodeStream } from '../../../src/core/decode/stream';
import { explainWindow } from '../../../src/core/decode/window';
import { recognise } from '../../../src/core/formats/open';
import { finish } from '../../../src/core/work';
import { assertSurvives, inputOf, mutated } from '../../support/index-checks';
import {
  type CraftedPage,
  FIXTURE_VALUES,
  craftParquet,
  fixtureBytes,
  openParquet,
  words,
} from '../../support/parquet';

const problemsOf = (bytes: Uint8Array) =>
  finish(checkFile(openParquet(bytes))).diagnostics.map(
    (found) => `${found.severity}: ${describeProblem(found)}`,
  );
const valuesOf = (bytes: Uint8Array) => [...decodeStream(openParquet(bytes).streamOf(0, 'values')).values];
const plain = (...values: number[]): CraftedPage => ({ body: words(...values), entries: values.length });

function assertOnly(bytes: Uint8Array, pattern: RegExp) {
  const problems = problemsOf(bytes);
  assert.equal(problems.length, 1, problems.join('\n'));
  assert.match(problems[0], pattern);
}

function flippedIn(name: string, region: string, fromEnd: number) {
  const bytes = fixtureBytes(name);
  bytes[
    openParquet(bytes)
      .regions()
      .find((other) => other.name === region)!.to - fromEnd
  ] ^= 1;
  return bytes;
}

describe('a Parquet file that is damaged or cannot be read', () => {
  it('reports a wrong CRC once, in any column, and also to a slice inside the page', () => {
    const bytes = flippedIn('delta-none', 'id: data pages', 1);
    assertOnly(bytes, /^error: .* Row group 0, page 3: The body does not match the CRC-32/);
    assertOnly(
      flippedIn('delta-none', 'word: data pages', 1),
      /Column "word", row group 0, page 3: .*CRC-32/,
    );
    const stream = openParquet(bytes).streamOf(0, 'values');
    assert.throws(() => finish(collectValues(stream, { from: 390, to: 395 })), /CRC-32/);
    const dictionary = openParquet(flippedIn('dictionary-snappy', 'id: dictionary', 1)).streamOf(0, 'values');
    assert.throws(
      () => finish(collectValues(dictionary, { from: 390, to: 395 })),
      /dictionary page: .*CRC-32/,
    );
  });

  it('goes on after a page or a header that cannot be read, at the right index', () => {
    const zipped = (value: number) => ({ body: gzipSync(words(value)), entries: 1, size: 4 });
    const bytes = craftParquet([[zipped(1), { ...zipped(2), size: 5 }, zipped(3)]], { metadata: { 4: 2 } });
    assertOnly(bytes, /page 1: The body cannot be decompressed with GZIP. Expected 5 bytes, found 4 bytes/);
    const headless = craftParquet([[plain(1, 2)], [plain(3)]]).fill(0xff, 4, 5);
    assertOnly(headless, /Row group 0: The page header/);
    for (const damaged of [bytes, headless]) {
      const last = explainWindow(openParquet(damaged).streamOf(0, 'values'), 2).values.at(-1);
      assert.deepEqual([last?.index, last?.value], [2, '3']);
    }
  });

  it('notices a body that decompresses to another size, under each compressor', () => {
    const zstd = [0x28, 0xb5, 0x2f, 0xfd, 0, 0xf8, 0x21, 0, 0];
    for (const [codec, head] of Object.entries({ 1: [4, 0x0c], 6: zstd, 7: [0x40] })) {
      const sized = (size: number) =>
        craftParquet([[{ body: [...head, ...words(9)], entries: 1, size }]], {
          metadata: { 4: Number(codec) },
        });
      assert.deepEqual([valuesOf(sized(4)), problemsOf(sized(4))], [[9], []]);
      for (const size of [3, 8]) assertOnly(sized(size), /cannot be decompressed/);
      assertOnly(sized(2 ** 31 - 1), /larger than the limit .* Expected at most 128.0 MB/);
    }
  });

  it('refuses a zstd block whose Huffman weights would never end', () => {
    const block = [0x42, 0x80, 0x01, 4, 0xf0, 0x03, 0xff, 0xff, 1, 0];
    const body = [0x28, 0xb5, 0x2f, 0xfd, 0, 0, 8 * block.length + 5, 0, 0, ...block];
    assertOnly(
      craftParquet([[{ body, entries: 1, size: 4 }]], { metadata: { 4: 6 } }),
      /tree without an end/,
    );
  });

  it('places a fault in decompressed bytes there, and says so', () => {
    const body = Buffer.from([...words(2), 2, 1, ...words(5), 7]);
    const bytes = craftParquet([[{ body: gzipSync(body), entries: 1, size: 11 }]], {
      element: { 3: 1 },
      metadata: { 4: 2 },
    });
    assertOnly(
      bytes,
      /^warning: At byte 10 \(bit offset 80\) of the decompressed page: Row group 0, page 0: Bytes follow/,
    );
  });

  it('points at an index that names no entry', () => {
    const bytes = fixtureBytes('dictionary-none');
    const { to } = openParquet(bytes)
      .regions()
      .find(({ name }) => name === 'word: data pages')!;
    bytes[to - 3] |= 0b111_000;
    assertOnly(
      bytes,
      new RegExp(`bit offset ${(8 * to - 21).toLocaleString('en')}.*names no entry.*less than 5, found 7`),
    );
  });

  it('goes by the levels where statistics give another number of nulls', () => {
    const page = { body: [...words(2), 3, 0b101, ...words(7, 8)], entries: 3 };
    const bytes = craftParquet([[page]], { element: { 3: 1 }, metadata: { 12: { 3: 0 } } });
    assert.deepEqual([valuesOf(bytes), openParquet(bytes).streamOf(0, 'values').count], [[7, 8], 2]);
    assert.match(
      problemsOf(bytes).join('\n'),
      /^warning: .*statistics give another number of nulls.*Expected 1, found 0/,
    );
  });

  it('names encryption, other compressors and a missing footer', () => {
    const sound = craftParquet([[plain(1)]]);
    assert.throws(() => openParquet(fixtureBytes('brotli')), /compressed with BROTLI/);
    assert.throws(
      () => openParquet(craftParquet([[plain(1)]], { metadata: { 4: 3 } })),
      /compressed with LZO/,
    );
    assert.throws(
      () => openParquet(craftParquet([[plain(1)]], { chunk: { 8: {} } })),
      /the first is encrypted/,
    );
    assert.throws(
      () => openParquet(craftParquet([[plain(1)]], { chunk: { 1: 'b.pq' } })),
      /another file, "b.pq"/,
    );
    assert.throws(
      () => openParquet(Buffer.from(sound.toString('latin1').replaceAll('PAR1', 'PARE'), 'latin1')),
      /encrypted/,
    );
    assert.throws(() => openParquet(sound.subarray(0, -1)), /footer.* is missing/);
    assert.deepEqual(valuesOf(fixtureBytes('partly-brotli')), FIXTURE_VALUES.id.slice(0, 8));
    assertOnly(fixtureBytes('partly-brotli'), /compressed with BROTLI, and is not read/);
  });

  it('leaves alone a text that only starts like one', () => {
    for (const text of ['PAR1 is a gene\n', 'PARENT\n'])
      assert.equal(recognise(inputOf('a.txt', { 'a.txt': Buffer.from(text) })).kind, 'foreign');
  });

  it('survives random damage', () => {
    const random = new Random(17);
    for (const name of ['dictionary-snappy', 'delta-v2-zstd', 'split-lz4-indexed', 'dictionary-none']) {
      for (let run = 0; run < 6; run++)
        assertSurvives(inputOf('a.parquet', { 'a.parquet': mutated(fixtureBytes(name), random) }), random);
    }
  });
});
