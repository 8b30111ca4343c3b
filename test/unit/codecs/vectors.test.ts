import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CODECS } from '../../../src/core/codecs/registry';
import { type Int, normalize } from '../../../src/core/integers';
import { countSourceOf } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import {
  assertCovered,
  encode,
  fieldsOf,
  problemsOf,
  streamOfBytes,
  streamOfValues,
  valuesOf,
} from '../../support/codec-checks';
import { testData, testDataOrSkip } from '../../support/testdata';

/** Each folder of a set is a layout; in it, `<case>.bin` is what the library wrote for `<case>.txt`. */
const SETS = { vectors: [22, 213], producers: [24, 153], 'columns/vectors': [4, 33] };

/** Pages whose bytes depend on more than their values, or on a rule of the writer's that is not published. */
const ONLY_SAME_VALUES = /reused-encoder|^orc-|duckdb-33-bit|^parquet-rle\/(?!pyarrow|java)/;

function specOf(folder: string): string {
  return folder.replace(/^protobuf-packed-/, 'protobuf-packed:type=');
}

/** The spec with the choices of the writer that a case is named after. */
function writerOf(id: string, name: string): string {
  if (id.startsWith('roaring')) return `${id}:runs=${/-opt$|^go-/.test(name) ? 'on' : 'off'}`;
  if (!id.startsWith('parquet')) return id;
  const [, writer, block, miniblocks] = /^(\w+)(?:-(\d+)x(\d+))?/.exec(name)!;
  return `${id}:writer=${writer}${block ? `,block=${block},miniblocks=${miniblocks}` : ''}`;
}

function foldersIn(root: string): string[] {
  return readdirSync(root, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? [entry.name] : [],
  );
}

function layoutsIn(root: string): string[] {
  return foldersIn(root).filter((name) => CODECS.some(({ id }) => id === specOf(name).split(':')[0]));
}

function casesIn(folder: string): string[] {
  const files = readdirSync(folder).filter((file) => file.endsWith('.bin'));
  return files.map((file) => basename(file, '.bin'));
}

function readValues(path: string): Int[] {
  const lines = readFileSync(path, 'utf8').match(/-?\d+/g) ?? [];
  return lines.map((line) => normalize(BigInt(line)));
}

function readCase(path: string): [Uint8Array, Int[]] {
  return [new Uint8Array(readFileSync(`${path}.bin`)), readValues(`${path}.txt`)];
}

function checkReading(id: string, bytes: Uint8Array, values: Int[], problems: string[] = []): void {
  const isCountKnown = ['stored', 'implied'].includes(countSourceOf(parseLayout(id)));
  for (const count of isCountKnown ? [values.length, undefined] : [values.length]) {
    const stream = streamOfBytes(id, bytes, count);
    assert.deepEqual(valuesOf(stream), values);
    assert.deepEqual([...new Set(problemsOf(stream))], problems);
  }
  assertCovered(fieldsOf(streamOfBytes(id, bytes, values.length)), 0, bytes.length);
}

function checkVector(id: string, name: string, bytes: Uint8Array, values: Int[]): void {
  checkReading(id, bytes, values, name === 'duckdb-33-bit' ? ['overflow'] : []);
  if (ONLY_SAME_VALUES.test(`${id}/${name}`)) assert.deepEqual(valuesOf(streamOfValues(id, values)), values);
  else assert.deepEqual(encode(writerOf(id, name), values), bytes);
}

for (const [set, counts] of Object.entries(SETS)) {
  describe(`what other libraries wrote, in ${set}`, () => {
    it('has a layout', function () {
      const root = testDataOrSkip(this, set);
      const layouts = layoutsIn(root);
      assert.deepEqual([layouts.length, layouts.flatMap((id) => casesIn(join(root, id))).length], counts);
    });

    const root = testData(set);
    if (!root) return;
    for (const id of layoutsIn(root)) {
      for (const name of casesIn(join(root, id))) {
        it(`${id}/${name} decodes, is explained and re-encodes`, () => {
          const [bytes, values] = readCase(join(root, id, name));
          checkVector(specOf(id), name, bytes, values);
          if (!id.startsWith('java')) return;
          checkVector(`${id}:endian=little`, name, new Uint8Array(Buffer.from(bytes).swap32()), values);
        });
      }
    }
  });
}

// A contributor's files, as docs/testing.md describes them. A misnamed folder fails, so that none is passed over unseen.
describe('what other libraries wrote, in own', () => {
  const root = testData('own');
  if (!root) return;
  for (const folder of foldersIn(root)) {
    const spec = folder.replace('@', ':');
    for (const name of casesIn(join(root, folder))) {
      it(`${folder}/${name} agrees with our codec`, () => {
        const [bytes, values] = readCase(join(root, folder, name));
        checkReading(spec, bytes, values);
        if (!name.endsWith('-decode-only')) assert.deepEqual(encode(spec, values), bytes);
      });
    }
  }
});
