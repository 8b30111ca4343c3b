import assert from 'node:assert/strict';
import { checkFile } from '../../../src/core/analysis/check';
import { memorySource } from '../../../src/core/bits/source';
import { rawFile } from '../../../src/core/formats/raw';
import { finish } from '../../../src/core/work';
import { containerBytes, containerIn, containerOf, fileOfLists, ids, rawOf } from './files';

const LISTS = [
  { name: 'a', values: ids(50), frequencies: ids(50, 3) },
  { name: 'b', values: ids(70), frequencies: ids(70, 3) },
];

describe('checking a file', () => {
  it('finds nothing in a sound one', () => {
    assert.deepEqual(finish(checkFile(containerOf('simple9', LISTS))), {
      lists: 2,
      values: 120,
      diagnostics: [],
      totals: { error: 0, warning: 0, note: 0 },
      isCapped: false,
    });
  });

  it('names the list and part of a flipped bit, and tells damage to the tables apart', () => {
    const bytes = containerBytes('vbyte', LISTS);
    bytes[bytes.length - 8] ^= 1;
    bytes[containerIn(memorySource(bytes)).streamOf(0, 'values').start / 8 - 1] ^= 1;
    const { diagnostics } = finish(checkFile(containerIn(memorySource(bytes))));
    assert.deepEqual(
      diagnostics.map(({ kind, list, part }) => [kind, list, part]),
      [
        ['checksum', undefined, undefined],
        ['checksum', 1, 'frequencies'],
      ],
    );
  });

  it('reports each part that a cut has taken, as the first release did', () => {
    const bytes = containerBytes('vbyte', LISTS);
    const cut = bytes.subarray(0, containerIn(memorySource(bytes)).streamOf(1, 'values').start / 8);
    const { diagnostics } = finish(checkFile(containerIn(memorySource(cut))));
    assert.deepEqual(
      diagnostics.filter(({ list }) => list === 1).map(({ kind, part }) => `${kind} ${part}`),
      ['truncated values', 'truncated frequencies'],
    );
  });

  it('reports a list with fewer frequencies than values', () => {
    const { diagnostics } = finish(checkFile(fileOfLists([{ values: [1, 2, 3], frequencies: [1, 1] }])));
    assert.deepEqual(
      diagnostics.map(({ kind, expected, found }) => [kind, expected, found]),
      [['count', '3 frequencies', '2 frequencies']],
    );
  });

  it('counts every problem beyond the cap', () => {
    const overlong = Uint8Array.from({ length: 6000 }, (_, at) => (at % 2 === 0 ? 0x81 : 0));
    const report = finish(checkFile(rawFile(memorySource(overlong), { spec: 'vbyte' }), { cap: 5 }));
    assert.deepEqual([report.totals.error, report.diagnostics.length, report.isCapped], [3000, 5, true]);
  });

  it('keeps an error that comes after a flood of warnings', () => {
    const bytes = new Uint8Array(4 * 50 + 1);
    const view = new DataView(bytes.buffer);
    // Selector 2 leaves one spare bit, which is set here.
    for (let word = 0; word < 50; word++) view.setUint32(word * 4, 0x2fff_ffff, true);
    bytes[200] = 1;
    const { diagnostics, totals } = finish(
      checkFile(rawFile(memorySource(bytes), { spec: 'simple9' }), { cap: 3 }),
    );
    assert.deepEqual(totals, { error: 1, warning: 50, note: 0 });
    assert.deepEqual(
      diagnostics.map(({ severity }) => severity),
      ['warning', 'warning', 'error'],
    );
  });

  it('pauses often in a long list, with growing progress', () => {
    const progress = [...checkFile(rawOf('vbyte', ids(200_000)))];
    assert.ok(progress.length > 12);
    assert.deepEqual(
      progress,
      progress.toSorted((left, right) => left - right),
    );
    assert.equal(progress.at(-1), 1);
  });
});
