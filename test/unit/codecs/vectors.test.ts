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
  valuesOf,
} from '../../support/codec-checks';
import { testData, testDataOrSkip } from '../../support/testdata';

/** Each folder of `vectors/` is a layout; in it, `<case>.bin` is what the library wrote for `<case>.txt`. */
function layoutsIn(root: string): string[] {
  const folders = readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.map(({ name }) => name).filter((name) => CODECS.some(({ id }) => id === name));
}

function casesIn(folder: string): string[] {
  const files = readdirSync(folder).filter((file) => file.endsWith('.bin'));
  return files.map((file) => basename(file, '.bin'));
}

function readValues(path: string): Int[] {
  const lines = readFileSync(path, 'utf8').match(/\d+/g) ?? [];
  return lines.map((line) => normalize(BigInt(line)));
}

function checkVector(id: string, name: string, bytes: Uint8Array, values: Int[]): void {
  const stream = streamOfBytes(id, bytes, values.length);
  assert.deepEqual(valuesOf(stream), values);
  assert.deepEqual(problemsOf(stream), []);
  assertCovered(fieldsOf(stream), 0, bytes.length);

  if (['stored', 'implied'].includes(countSourceOf(parseLayout(id)))) {
    const uncounted = streamOfBytes(id, bytes);
    assert.deepEqual(valuesOf(uncounted), values);
    assert.deepEqual(problemsOf(uncounted), []);
  }

  // Roaring's vectors come in two kinds, with and without its run optimisation.
  const spec = id === 'roaring' ? `roaring:runs=${name.endsWith('-opt') ? 'on' : 'off'}` : id;
  assert.deepEqual(encode(spec, values), bytes);
}

describe('vectors written by other libraries', () => {
  it('all have a layout', function () {
    const root = testDataOrSkip(this, 'vectors');
    const layouts = layoutsIn(root);
    assert.equal(layouts.length, 22);
    assert.equal(layouts.flatMap((id) => casesIn(join(root, id))).length, 213);
  });

  const root = testData('vectors');
  if (!root) return;
  for (const id of layoutsIn(root)) {
    for (const name of casesIn(join(root, id))) {
      it(`${id}/${name} decodes, is explained and re-encodes to the same bytes`, () => {
        const path = join(root, id, name);
        checkVector(id, name, new Uint8Array(readFileSync(`${path}.bin`)), readValues(`${path}.txt`));
      });
    }
  }
});
