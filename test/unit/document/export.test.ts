import assert from 'node:assert/strict';
import { readBytes } from '../../../src/core/bits/source';
import { MemorySpool } from '../../../src/core/bits/spool';
import type { Scope } from '../../../src/core/convert/scope';
import type { ListFormat } from '../../../src/core/text/format-values';
import { finish } from '../../../src/core/work';
import { OpenDocument } from '../../../src/document/open-document';
import { OUTPUT_METHODS } from '../../../src/document/output-methods';
import { pagedSource } from '../../support/codec-checks';

/** The export of a million ones, not yet started. */
function exporting(scope: Scope, format: ListFormat) {
  const platform = { createSpool: () => new MemorySpool(), defer: setImmediate };
  const [input, output] = ['a.bin', 'a.txt'].map((name) => new OpenDocument(name, platform));
  const bytes = pagedSource(new Uint8Array(1_000_000).fill(1), 4096);
  let furthest = 0;
  const page = (offset: number) => bytes.page((furthest = offset));
  input.adopt({ length: bytes.length, page }, { choice: { spec: 'vbyte' }, anyway: true });
  const call = { document: output, other: () => input, report: () => undefined };
  const work = OUTPUT_METHODS.fillWithValues({ source: 0, scope, part: 'values', format }, call);
  return { work, output, furthest: () => furthest };
}

describe('exporting values from the editor', () => {
  for (const format of ['text', 'csv', 'json'] as const) {
    it(`pauses while it reads a list for ${format}`, () => {
      const { work, furthest } = exporting({}, format);
      for (let pauses = 0; pauses < 3; pauses++) work.next();
      assert.ok(furthest() > 0 && furthest() < 200_000, `it has read up to byte ${furthest()}`);
    });
  }

  it('gives the rows of a range their indexes in the list', () => {
    const { work, output } = exporting({ from: 7, to: 9 }, 'csv');
    finish(work);
    const text = new TextDecoder().decode(readBytes(output.source, 0, output.source.length));
    assert.equal(text, 'list,name,index,value,frequency\n0,,7,1,\n0,,8,1,\n');
  });
});
