import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { IntList } from '../../../src/core/int-list';
import { withDefaultGaps } from '../../../src/core/layout/domain';
import { encodeValues } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import { testDataOrSkip } from '../../support/testdata';

/** Bits per value that the native libraries reach on the long lists of gcide. */
const NATIVE = { simple9: 4.72, simple16: 4.34, simple8b: 4.59, optpfor: 4.42 };
const TOLERANCE = 1.03;

function longListsOf(path: string): IntList[] {
  const words = new Uint32Array(new Uint8Array(readFileSync(path)).buffer);
  const lists: IntList[] = [];
  for (let at = 2; at < words.length; at += 1 + words[at]) {
    if (words[at] >= 4096) lists.push(IntList.from(words.subarray(at + 1, at + 1 + words[at])));
  }
  return lists;
}

function bitsPerValue(id: string, lists: IntList[]): number {
  const layout = parseLayout(id);
  const bits = lists.reduce(
    (sum, list) => sum + encodeValues(withDefaultGaps(layout, list), list).bitLength,
    0,
  );
  return bits / lists.reduce((sum, list) => sum + list.length, 0);
}

describe('sizes of the value codecs', () => {
  for (const [id, native] of Object.entries(NATIVE)) {
    it(`${id} is within 3% of ${native} bits a value on the long lists of gcide, or better`, function () {
      const lists = longListsOf(testDataOrSkip(this, 'corpus/gcide.docs'));
      assert.equal(lists.length, 87);
      const size = bitsPerValue(id, lists);
      assert.ok(size <= native * TOLERANCE, `${size} bits a value`);
    });
  }

  it('a dense list is not stored as zeros where a zero wraps from 2^64', () => {
    const dense = IntList.from(Array(640).keys());
    assert.equal(bitsPerValue('sdsl-gamma', [dense]), 1);
  });
});
