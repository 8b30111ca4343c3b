import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ByteSource, memorySource } from '../../../src/core/bits/source';
import { recogniseByShape, recogniseBySignature } from '../../../src/core/formats/foreign';
import { looksLikeText } from '../../../src/core/text/decode-text';
import { FOREIGN_FILES, bigEndian, gitVersion1, latin1 } from '../../support/foreign-files';
import { testDataOrSkip } from '../../support/testdata';

function idOf(bytes: Uint8Array): string | undefined {
  const source = memorySource(bytes);
  return (recogniseBySignature(source) ?? recogniseByShape(source))?.id;
}

describe('foreign files', () => {
  for (const [name, bytes, id] of FOREIGN_FILES) {
    it(`takes ${name} for ${id ?? 'nothing foreign'}`, () => assert.equal(idOf(bytes), id));
  }

  it('leaves files without a signature until our formats have been tried', () => {
    assert.equal(recogniseBySignature(memorySource(gitVersion1(20))), undefined);
  });

  it('survives every truncation', () => {
    for (const [, bytes] of FOREIGN_FILES) {
      for (let length = 0; length < 40; length++) assert.doesNotThrow(() => idOf(bytes.subarray(0, length)));
    }
  });

  it('reads only the start of a huge file', () => {
    const page = Buffer.alloc(65_536);
    page.set(Buffer.concat([latin1('\0\0\x08\x02'), bigEndian(2 ** 20, 2 ** 13)]));
    const source: ByteSource = {
      length: 12 + 2 ** 33,
      page: (offset) => (offset < page.length ? { start: 0, bytes: page } : assert.fail('read too far')),
    };
    assert.equal(recogniseBySignature(source), undefined);
    assert.equal(recogniseByShape(source)?.id, 'mnist');
  });

  it('names each sample', function () {
    const folder = testDataOrSkip(this, 'indexes/foreign');
    for (const name of readdirSync(folder)) {
      assert.equal(idOf(readFileSync(join(folder, name))), name.replace(/^mxnet-|\.idx$/g, ''));
    }
  });

  it('claims no output of a real encoder', function () {
    const folder = testDataOrSkip(this, 'vectors');
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('.bin'),
    );
    assert.ok(names.length > 0);
    for (const name of names) {
      const bytes = readFileSync(join(folder, name));
      assert.deepEqual([name, idOf(bytes), looksLikeText(bytes)], [name, undefined, false]);
    }
  });
});
