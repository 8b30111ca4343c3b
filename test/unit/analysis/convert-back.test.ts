import assert from 'node:assert/strict';
import { diffFiles } from '../../../src/core/analysis/diff';
import { CODECS } from '../../../src/core/codecs/registry';
import { convertToContainer } from '../../../src/core/convert/convert';
import { parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { containerIn, containerOf, ids, scattered } from './files';

describe('a collection converted to a codec and back', () => {
  const lists = [1, 1, 2, 3, 9, 40, 128, 700].map((count, list) => ({
    name: `térm ${list}`,
    values: ids(count, Math.ceil(5000 / count), list + 1).map((id) => id - 1),
    frequencies: scattered(count, 4, list + 1).map((frequency) => frequency + 1),
  }));
  const original = containerOf('vbyte', lists);

  for (const { id } of CODECS) {
    it(`has the same values, frequencies and names after ${id}`, () => {
      const there = containerIn(finish(convertToContainer(original, {}, parseLayout(id))));
      const back = containerIn(finish(convertToContainer(there, {}, parseLayout('vbyte'))));
      const { verdict, pairedBy } = finish(diffFiles(original, back));
      assert.deepEqual([verdict, pairedBy], ['identical', 'name']);
    });
  }
});
