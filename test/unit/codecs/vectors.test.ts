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
const SETS = { vectors: [22, 213], producers: [24, 153], 'columns/vectors': [4, 33], own: undefined };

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

function layoutsIn(root: string): string[] {
  const folders = readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders
    .map(({ name }) => name)
    .filter((name) => CODECS.some(({ id }) => id === specOf(name).split(':')[0]));
}

function casesIn(folder: string): string[] {
  const files = readdirSync(folder).filter((file) => file.endsWith('.bin'));
  return files.map((file) => basename(file, '.bin'));
}

function readValues(path: string): Int[] {
  const lines = readFileSync(path, 'utf8').match(/-?\d+/g) ?? [];
  return lines.map((line) => normalize(BigInt(line)));
}

function checkVector(id: string, name: string, bytes: Uint8Array, values: Int[]): void {
  const problems = name === 'duckdb-33-bit' ? ['overflow'] : [];
  const isCountKnown = ['stored', 'implied'].includes(countSourceOf(parseLayout(id)));
  for (const count of isCountKnown ? [values.length, undefined] : [values.length]) {
    const stream = streamOfBytes(id, bytes, count);
    assert.deepEqual(valuesOf(stream), values);
    assert.deepEqual([...new Set(problemsOf(stream))], problems);
  }
  assertCovered(fieldsOf(streamOfBytes(id, bytes, values.length)), 0, bytes.length);

  if (ONLY_SAME_VALUES.test(`${id}/${name}`)) assert.deepEqual(valuesOf(streamOfValues(id, values)), values);
  else assert.deepEqual(encode(writerOf(id, name), values), bytes);
}

for (const [set, counts] of Object.entries(SETS)) {
  describe(`what other libraries wrote, in ${set}`, () => {
    // A contributor's own set may be of any size.
    if (counts)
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
          const path = join(root, id, name);
          const [bytes, values] = [new Uint8Array(readFileSync(`${path}.bin`)), readValues(`${path}.txt`)];
          checkVector(specOf(id), name, bytes, values);
          if (!id.startsWith('java')) return;
          checkVector(`${id}:endian=little`, name, new Uint8Array(Buffer.from(bytes).swap32()), values);
        });
      }
    }
  });
}
