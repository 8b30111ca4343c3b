import assert from 'node:assert/strict';
import { numbersOf, openCollection } from '../../support/collections';
import { encode } from '../../support/codec-checks';
import { testDataOrSkip } from '../../support/testdata';

/** Bits per value that the native libraries reach. */
const NATIVE = {
  'bic:code=binary': 3.74,
  'bic:code=leftmost': 3.48,
  'bic:code=centered': 3.41,
  'elias-fano': 5.07,
};

describe('sizes of the codecs for sorted lists, on the long lists of gcide', () => {
  const lists: number[][] = [];

  before(function () {
    const gcide = openCollection(`${testDataOrSkip(this, 'corpus')}/gcide`);
    for (let list = 0; list < gcide.listCount; list++) {
      if (gcide.streamOf(list, 'values').count! >= 4096) lists.push(numbersOf(gcide, list, 'values'));
    }
    assert.equal(lists.length, 87);
  });

  function sizeUnder(spec: string): number {
    const total = (sizes: number[]): number => sizes.reduce((sum, size) => sum + size);
    return (
      total(lists.map((list) => 8 * encode(spec, list).length)) / total(lists.map(({ length }) => length))
    );
  }

  for (const [spec, native] of Object.entries(NATIVE)) {
    it(`${spec} takes at most 3% more than ${native} bits a value`, () => {
      assert.ok(sizeUnder(spec) <= 1.03 * native);
    });
  }

  it('optimal partitions beat uniform ones, which beat plain Elias-Fano', () => {
    const [optimal, uniform, plain] = ['pef', 'pef:partitions=uniform', 'elias-fano'].map(sizeUnder);
    assert.ok(optimal < uniform && uniform < plain, `${optimal}, ${uniform}, ${plain}`);
  });
});
