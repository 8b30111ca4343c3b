import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { memorySource } from '../../../src/core/bits/source';
import { type IndexFile, countLists } from '../../../src/core/formats/format';
import { recognise } from '../../../src/core/formats/open';
import { rawFile } from '../../../src/core/formats/raw';
import { UNCLAIMED } from '../../../src/core/formats/regions';
import { SAMPLE } from '../../support/ciff-writer';
import { assertTiled, inputOf, openIndex } from '../../support/index-checks';
import { registerTrio, trioFiles } from '../../support/three-part-format';
import { FORMAT_EXAMPLES } from '../explanations/format-examples';

const ROOT = join(__dirname, '../../..');

/** No byte is in two regions, in none or unclaimed, and every stream lies in a region that declares its part. */
function assertCoversOnce(file: IndexFile, name: string, files: Record<string, Uint8Array>): string[] {
  const regions = file.regions();
  assertTiled(regions);
  assert.ok(regions.every((region) => region.name !== UNCLAIMED));
  const paths = new Set(regions.map(({ path = name }) => path));
  for (const wanted of new Set([name, ...paths])) {
    const own = regions.filter(({ path = name, isDecompressed }) => path === wanted && !isDecompressed);
    assert.equal(
      own.reduce((sum, { from, to }) => sum + to - from, 0),
      files[wanted].length,
    );
  }
  for (let list = 0; list < countLists(file); list++) {
    for (const { id } of file.parts) {
      const { source, start, end, sizeRemark } = file.streamOf(list, id);
      // A column is spread over its row groups, so it has many regions.
      const own = regions.filter((region) => region.from * 8 >= start && region.to * 8 <= end);
      if (sizeRemark)
        assert.ok(
          own.some(({ parts }) => parts.includes(id)),
          `${name}, ${list}, ${id}`,
        );
      const home = regions.find((region) => region.source === source && start < region.to * 8);
      if (start < end && !sizeRemark)
        assert.ok(home?.parts.includes(id) && end <= home.to * 8, `${name}, ${list}, ${id}`);
    }
  }
  return [...paths];
}

describe('regions', () => {
  it('cover each sample, and the files beside it, exactly once', () => {
    const formats = new Set<string>();
    const covered = new Set<string>();
    const companions: string[] = [];
    for (const folder of ['samples', 'test/fixtures/tantivy', 'test/fixtures/container-v1']) {
      const paths = readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
        .map((path) => join(ROOT, folder, path))
        .filter((path) => basename(path).includes('.') && !path.includes('faulty'));
      companions.push(...paths.filter((path) => /\.(terms?|freqs|pos|del)$/.test(path)));
      for (const path of paths.filter((path) => !companions.includes(path))) {
        const beside = paths.filter((other) => dirname(other) === dirname(path));
        const files = Object.fromEntries(beside.map((other) => [basename(other), readFileSync(other)]));
        const found = recognise(inputOf(basename(path), files));
        if (found.kind !== 'index') continue;
        formats.add(found.file.format);
        for (const name of assertCoversOnce(found.file, basename(path), files))
          covered.add(join(dirname(path), name));
      }
    }
    assert.ok(['container', 'lucene', 'pisa', 'tantivy'].every((format) => formats.has(format)));
    assert.deepEqual(
      companions.filter((path) => !covered.has(path)),
      [],
    );
  });

  for (const example of FORMAT_EXAMPLES) {
    it(`cover the example ${example.name}`, () => {
      const files = example.files();
      const [name] = Object.keys(files);
      assertCoversOnce(openIndex(name, files), name, files);
    });
  }

  it('cover both the stored and the decompressed bytes', () => {
    const unregister = registerTrio();
    const files = {
      'a.ciff.gz': gzipSync(SAMPLE),
      ...trioFiles('a', [{ values: [1], frequencies: [2], positions: [3, 4] }]),
    };
    const opened = ['a.ciff.gz', 'a.trio'].map((name) => [name, openIndex(name, files)] as const);
    unregister();
    for (const [name, file] of opened) assertCoversOnce(file, name, files);
    assert.deepEqual(
      opened[0][1].regions().map(({ name, isDecompressed = false }) => [name, isDecompressed]),
      [
        ['gzip', false],
        ['header', true],
        ['lists', true],
        ['document records', true],
      ],
    );
  });

  it('leave the bytes around a raw stream unclaimed', () => {
    const file = rawFile(memorySource(new Uint8Array(9)), { spec: 'vbyte', offset: 2, bitLength: 24 });
    assert.deepEqual(
      file.regions().map(({ name, from, to }) => `${name} ${from}-${to}`),
      ['unclaimed 0-2', 'list 2-5', 'unclaimed 5-9'],
    );
  });
});
