import assert from 'node:assert/strict';
import { decodeStream } from '../../../src/core/decode/stream';
import { countLists } from '../../../src/core/formats/format';
import { assertCovered, fieldsOf, problemsOf, valuesOf } from '../../support/codec-checks';
import { openIndex } from '../../support/index-checks';

const words = (...numbers: number[]) => new Uint8Array(Uint32Array.from(numbers).buffer);
const DOCS = words(1, 100, 3, 4, 8, 15, 0, 2, 16, 23);

describe('the binary collection', () => {
  it('reads ids, frequencies and names, and explains every bit', () => {
    const file = openIndex('a.docs', {
      'a.docs': DOCS,
      'a.freqs': words(3, 9, 1, 2, 0, 2, 5, 5),
      'a.terms': Buffer.from('one\nnone\nthree\n'),
    });
    assert.equal(countLists(file), 3);
    assert.deepEqual(
      [file.nameOf(2), valuesOf(file.streamOf(2, 'values')), valuesOf(file.streamOf(0, 'frequencies'))],
      ['three', [16, 23], [9, 1, 2]],
    );
    assertCovered(
      [file.header!(), ...[0, 1, 2].map((list) => file.streamOf(list, 'values'))].flatMap(fieldsOf),
      0,
      DOCS.length,
    );
  });

  it('reads names as other systems save them', () => {
    const text = '\ufeffone\r\nnone\r\nthrée';
    for (const terms of [
      Buffer.from(text),
      Buffer.from(text.replaceAll('\n', '')),
      Buffer.from(text, 'utf16le'),
      Buffer.from(text, 'utf16le').swap16(),
    ]) {
      const file = openIndex('a.docs', { 'a.docs': DOCS, 'a.terms': terms });
      assert.deepEqual(
        [0, 1, 2, 3].map((list) => file.nameOf(list)),
        ['one', 'none', 'thrée', undefined],
      );
    }
  });

  it('is known by its content under another name', () => {
    assert.equal(openIndex('postings', { postings: DOCS }).format, 'collection');
  });

  it('reports ids that do not increase or name no document', () => {
    assert.deepEqual(
      problemsOf(openIndex('a.docs', { 'a.docs': words(1, 100, 3, 8, 8, 100) }).streamOf(0, 'values')),
      ['unsorted', 'overflow'],
    );
  });

  it('shows what is left of a cut list, and allocates nothing from its count', () => {
    const file = openIndex('a.docs', { 'a.docs': words(1, 100, 0xffffffff, 4, 8) });
    const { values, diagnostics } = decodeStream(file.streamOf(0, 'values'));
    assert.deepEqual(
      [[...values], diagnostics[0].kind, file.diagnostics[0].kind],
      [[4, 8], 'truncated', 'truncated'],
    );
  });
});
