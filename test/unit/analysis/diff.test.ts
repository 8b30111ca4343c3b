import fc from 'fast-check';
import assert from 'node:assert/strict';
import {
  type Hunk,
  diffFiles,
  diffLists,
  mapIndex,
  nextHunk,
  previousHunk,
} from '../../../src/core/analysis/diff';
import { memorySource } from '../../../src/core/bits/source';
import type { IndexFile } from '../../../src/core/formats/format';
import { rawFile } from '../../../src/core/formats/raw';
import { finish } from '../../../src/core/work';
import { encode } from '../../support/codec-checks';
import { containerBytes, containerIn, containerOf, fileOfLists, ids, rawOf, scattered } from './files';

function diffOf(left: IndexFile, right: IndexFile, maxHunks?: number) {
  return finish(diffLists({ file: left }, { file: right }, maxHunks));
}

/** The hunks, after checking that they turn the left list into the right one. */
function hunksOf(left: number[], right: number[], maxHunks?: number): Hunk[] {
  const { hunks } = diffOf(fileOfLists([{ values: left }]), fileOfLists([{ values: right }]), maxHunks);
  const pieces = hunks.flatMap((hunk, at) => [
    left.slice(hunks[at - 1]?.left.to ?? 0, hunk.left.from),
    right.slice(hunk.right.from, hunk.right.to),
  ]);
  assert.deepEqual([...pieces.flat(), ...left.slice(hunks.at(-1)?.left.to ?? 0)], right);
  return hunks;
}

function inBrief(hunks: Hunk[]): string[] {
  return hunks.map(({ kind, left, right }) => `${kind} ${left.from}-${left.to} ${right.from}-${right.to}`);
}

describe('aligning two lists', () => {
  it('gives hunks that turn any list into any other, also when capped', () => {
    const anyList = fc.array(fc.nat(6), { maxLength: 60 });
    const property = fc.property(anyList, anyList, fc.boolean(), fc.nat(30), (left, right, sorts, cap) => {
      if (sorts) for (const list of [left, right]) list.sort();
      assert.ok(hunksOf(left, right, cap).length <= cap + 1);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('tells insertions, deletions and changes apart', () => {
    assert.deepEqual(inBrief(hunksOf([1, 3, 5, 7, 9, 11], [1, 2, 3, 5, 9, 12])), [
      'inserted 1-1 1-2',
      'deleted 3-4 4-4',
      'changed 5-6 5-6',
    ]);
  });

  it('sees one change in a run of equal values as a change', () => {
    assert.deepEqual(inBrief(hunksOf([1, 1, 1, 1, 1], [1, 2, 1, 1, 1])), ['changed 1-2 1-2']);
  });

  it('gets back in step after a long deletion, sorted or not', () => {
    for (const list of [ids(120_000), scattered(120_000, 5), scattered(120_000, 1e6)]) {
      const hunks = hunksOf(list, list.toSpliced(100_000, 1).toSpliced(30_000, 5000));
      assert.deepEqual(
        hunks.map(({ kind, left }) => [kind, left.to - left.from]),
        [
          ['deleted', 5000],
          ['deleted', 1],
        ],
      );
    }
  });

  it('gives up on long lists that have nothing in common', () => {
    const [left, right] = [1, 2].map((seed) => fileOfLists([{ values: scattered(100_000, 1e8, seed) }]));
    const { hunks, isCapped } = diffOf(left, right);
    assert.deepEqual([inBrief(hunks), isCapped], [['changed 0-100000 0-100000'], true]);
  });

  it('maps indexes across, and steps through the differences', () => {
    const hunks = hunksOf([1, 3, 5, 7, 9, 11], [1, 2, 3, 5, 9, 12]);
    assert.deepEqual(
      [0, 1, 2, 3, 4, 5].map((index) => mapIndex(hunks, 'left', index)),
      [0, 2, 3, 4, 4, 5],
    );
    assert.deepEqual(
      [0, 1, 2, 3, 4, 5].map((index) => mapIndex(hunks, 'right', index)),
      [0, 1, 1, 2, 4, 5],
    );
    assert.deepEqual(
      [-1, 1, 3, 5].map((index) => nextHunk(hunks, 'left', index)),
      [...hunks, undefined],
    );
    assert.deepEqual(
      [1, 3, 5, 6].map((index) => previousHunk(hunks, 'left', index)),
      [undefined, ...hunks],
    );
  });
});

describe('the verdict on two lists', () => {
  const values = ids(300);

  it('is identical for the same payload, in a container or raw', () => {
    assert.equal(
      diffOf(containerOf('gamma:gaps=diff', [{ values }]), rawOf('gamma:gaps=diff', values)).verdict,
      'identical',
    );
  });

  it('is the same values across codecs, with where the bits part', () => {
    const { verdict, firstBitDifference, bitHunks } = diffOf(
      rawOf('vbyte', [1, 200]),
      rawOf('vbyte:groups=high-first', [1, 200]),
    );
    assert.deepEqual([verdict, firstBitDifference?.left.start, bitHunks], ['same-values', 9, []]);
  });

  it('has hunks of bits under one layout', () => {
    const spare = encode('simple9', Array<number>(27).fill(7));
    spare[0] |= 1;
    spare[8] |= 1;
    const changed = rawFile(memorySource(spare), { spec: 'simple9', count: 27 });
    const { verdict, bitHunks } = diffOf(rawOf('simple9', Array<number>(27).fill(7)), changed);
    assert.equal(verdict, 'same-values');
    assert.deepEqual(
      bitHunks.map(({ right }) => [right.start, right.length]),
      [
        [7, 1],
        [71, 1],
      ],
    );
  });

  it('reports damage beside the difference', () => {
    const cut = containerIn(memorySource(containerBytes('vbyte', [{ values }]).subarray(0, -20)));
    const { verdict, right } = diffOf(rawOf('vbyte', values), cut);
    assert.deepEqual([verdict, right.count, right.damage?.kind], ['different-values', 284, 'truncated']);
  });
});

describe('comparing two files', () => {
  const list = (name: string, values: number[], frequencies = values.map(() => 1)) => ({
    name,
    values,
    frequencies,
  });

  it('pairs lists by name, and looks at frequencies too', () => {
    const left = containerOf('vbyte', [
      list('a', [1]),
      list('b', [1, 2]),
      list('c', [3, 4]),
      list('d', [5, 6]),
    ]);
    const right = containerOf('vbyte', [
      list('b', [1, 2]),
      list('c', [3, 4], [1, 9]),
      list('d', [6]),
      list('e', [1]),
    ]);
    const { verdict, totals, lists } = finish(diffFiles(left, right));
    assert.deepEqual([verdict, totals.identical], ['different-values', 1]);
    assert.deepEqual(
      lists.map(({ name, outcome, parts: [values, frequencies] }) => [
        name,
        outcome,
        values?.firstDifference,
        frequencies?.firstDifference,
      ]),
      [
        ['a', 'left-only', undefined, undefined],
        ['c', 'different-values', undefined, 1],
        ['d', 'different-values', 0, 1],
        ['e', 'right-only', undefined, undefined],
      ],
    );
  });

  it('finds the same values under another codec, and caps the lists it names', () => {
    const lists = [1, 2, 3].map((seed) => ({ values: ids(20, 40, seed) }));
    const diff = finish(diffFiles(containerOf('gamma', lists), containerOf('elias-fano', lists), 2));
    assert.deepEqual(
      [diff.verdict, diff.pairedBy, diff.totals['same-values'], diff.lists.length, diff.isCapped],
      ['same-values', 'number', 3, 2, true],
    );
  });
});
