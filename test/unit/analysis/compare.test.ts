import assert from 'node:assert/strict';
import {
  type CompareOptions,
  type Comparison,
  EFFORTS,
  type ComparisonRow,
  type SizedRow,
  compareCodecs,
  isSized,
} from '../../../src/core/analysis/compare';
import type { Effort } from '../../../src/core/analysis/compare/effort';
import { compareProgressively } from '../../../src/core/analysis/compare/progressive';
import { log2Binomial } from '../../../src/core/analysis/compare/statistics';
import { memorySource } from '../../../src/core/bits/source';
import { CODECS } from '../../../src/core/codecs/registry';
import { DamagedInputError } from '../../../src/core/errors';
import { type IndexFile } from '../../../src/core/formats/format';
import { rawFile } from '../../../src/core/formats/raw';
import { finish } from '../../../src/core/work';
import { encode } from '../../support/codec-checks';
import { type TestList, containerOf, fileOfLists, ids, scattered } from './files';

function compared(lists: TestList[], options: CompareOptions = {}) {
  return finish(compareCodecs(fileOfLists(lists), options));
}

function rowOf(spec: string, values: number[], options: CompareOptions = {}): SizedRow {
  const [row] = compared([{ values }], { ...options, specs: [spec] }).rows;
  assert.ok(isSized(row));
  return row;
}

function payloadBits(file: IndexFile): number {
  return Array.from({ length: file.listCount }, (_, list) => file.streamOf(list, 'values').bitLength).reduce(
    (sum, bits) => sum + bits,
  );
}

function assertNear(found: number | undefined, expected: number, tolerance: number): void {
  assert.ok(Math.abs((found ?? NaN) / expected - 1) <= tolerance, `${found} is not near ${expected}`);
}

describe('comparing codecs', () => {
  it('gives every codec the size that a container gives it, best first, a row at a time', () => {
    const lists = [{ values: ids(400) }, { values: [] }, { values: [0, 7] }];
    const announced: ComparisonRow[] = [];
    const { rows, sampleNote } = compared(lists, { onRow: (row) => announced.push(row) });
    const specs = rows.map(({ spec }) => spec);
    assert.deepEqual(announced.map(({ spec }) => spec).sort(), specs.toSorted());
    for (const spec of [
      ...CODECS.map(({ id }) => id),
      'bic:code=binary',
      'bic:code=leftmost',
      'pef:partitions=uniform',
    ]) {
      assert.ok(specs.includes(spec), spec);
    }
    assert.equal(sampleNote, undefined);
    rows
      .filter(isSized)
      .forEach(({ spec, bits, bitsPerValue, breakdown, decodeNsPerValue }, position, sized) => {
        assert.equal(bits, payloadBits(containerOf(spec, lists)), spec);
        assert.equal(bitsPerValue, bits / 402);
        assert.equal(
          Object.values(breakdown!.shares).reduce((sum, share) => sum + share),
          bits,
          spec,
        );
        assert.ok(decodeNsPerValue! > 0 && bits >= (sized[position - 1]?.bits ?? 0));
      });
  });

  it('gives a layout that it sizes by another the size that it has itself', () => {
    const twins = CODECS.filter(({ sizedAs }) => sizedAs).map(({ id }) => id);
    const lists = [{ values: ids(20_000) }, { values: ids(130) }, { values: [7] }];
    const bitsOf = (options: CompareOptions) =>
      compared(lists, { ...options, sizesOnly: true })
        .rows.filter(isSized)
        .flatMap(({ spec, bits }) => (twins.includes(spec) ? `${spec} ${bits}` : []));
    assert.equal(twins.length, 8);
    assert.deepEqual(bitsOf({}), bitsOf({ specs: twins }));
  });

  it('zigzags negative values for the codecs that need it', () => {
    const lists = [{ values: [5, -3, 0, -200, 77] }];
    const sized = compared(lists, { sizesOnly: true }).rows.filter(isSized);
    for (const spec of ['sleb128', 'parquet-delta', 'simple9:zigzag=on', 'gamma:zigzag=on,bias=1'])
      assert.equal(sized.find((row) => row.spec === spec)?.bits, payloadBits(containerOf(spec, lists)), spec);
  });

  it('tells where the bits of the worked Simple-9 example go', () => {
    const { breakdown } = rowOf('simple9:gaps=none,bias=-1', [4, 6, 1, 1, 3, 5, 1, 7, 1, 13, 20, 1, 12, 20]);
    assert.deepEqual(breakdown, {
      shares: { payload: 52, selectors: 8, exceptions: 0, padding: 4, headers: 0 },
      histogramOf: 'selector',
      histogram: [
        { tag: 2, label: '9×3', count: 1 },
        { tag: 4, label: '5×5', count: 1 },
      ],
      isEstimate: false,
    });
  });

  it('estimates the breakdown of a long list', () => {
    const { breakdown, bits } = rowOf('simple9', ids(30_000));
    assert.ok(breakdown!.isEstimate);
    assertNear(breakdown!.shares.selectors, bits / 8, 0.01);
    assertNear(
      breakdown!.histogram.reduce((sum, { count }) => sum + count, 0),
      bits / 32,
      0.05,
    );
  });

  it('counts a header once in an estimate', () => {
    const { breakdown } = rowOf('gamma:header=u64', ids(30_000));
    assert.ok(breakdown!.isEstimate);
    assertNear(breakdown!.shares.headers, 64, 0.1);
  });

  it('reports rows from a sample first, and ends with exact ones', () => {
    const lists = [{ values: ids(100_000) }];
    const reported: SizedRow[] = [];
    const onRow = (row: ComparisonRow) => isSized(row) && reported.push(row);
    const notes: (string | undefined)[] = [];
    const { rows, sampleNote } = finish(
      compareProgressively(fileOfLists(lists), {
        specs: ['gamma'],
        onSummary: (summary) => notes.push(summary.sampleNote),
        onRow,
        onDetails: onRow,
      }),
    );
    assert.match(notes.join(), /^Estimated from a sample/);
    assert.equal(sampleNote, undefined);
    assert.deepEqual(reported.at(-1), rows[0]);
    assert.equal(reported.at(-1)!.bits, payloadBits(containerOf('gamma', lists)));
    assert.notEqual(reported[0].bits, reported.at(-1)!.bits);
    assert.ok(
      reported.slice(1).every(({ breakdown }) => breakdown),
      'a row must not lose its details again',
    );
  });

  it('says why a codec cannot hold the data, and puts it last', () => {
    const { rows } = compared([{ values: [1] }, { name: 'b', values: [5, 3] }], {
      specs: ['elias-fano', 'vbyte'],
    });
    assert.match(
      isSized(rows[1]) ? '' : rows[1].refusal,
      /^List 1 \("b"\): The value at index 1 is 3, after 5/,
    );
  });

  it('counts a huge encoding without writing it', () => {
    const { bits, warning, decodeNsPerValue } = rowOf('bitvector', [5, 4_000_000_000]);
    assert.deepEqual([bits, decodeNsPerValue], [4_000_000_001, undefined]);
    assert.match(warning!, /500\.0 MB/);
    assert.equal(
      rowOf('unary', [1000, 1_000_000]).bits,
      payloadBits(containerOf('unary', [{ values: [1000, 1_000_000] }])),
    );
  });

  it('leaves out time and breakdown for sizes only, and keeps to a range', () => {
    const row = rowOf('vbyte', ids(100), { sizesOnly: true, scope: { from: 10, to: 20 } });
    assert.deepEqual(
      [row.bits, row.storedAs, row.breakdown, row.decodeNsPerValue],
      [88, 'vbyte:gaps=diff-1', undefined, undefined],
    );
  });

  it('samples a large scope closely, and says so', () => {
    const short = scattered(3000, 30).map((count, seed) => ({ values: ids(count + 1, 20_000, seed + 1) }));
    const lists = [...short, { values: ids(150_000, 4) }, { values: ids(20_000, 50) }];
    const options = { specs: ['gamma', 'simple9', 'elias-fano'], sizesOnly: true };
    const [sampled, exact] = [EFFORTS.quick, EFFORTS.exact].map((effort) =>
      compared(lists, { ...options, effort }),
    );
    assert.match(sampled.sampleNote!, /sample of [\d,]+ values out of/);
    assert.equal(exact.sampleNote, undefined);
    for (const { spec, bits } of exact.rows.filter(isSized)) {
      assertNear(sampled.rows.filter(isSized).find((row) => row.spec === spec)?.bits, bits, 0.03);
    }
    assertNear(sampled.boundBitsPerValue, exact.boundBitsPerValue!, 0.03);
  });

  describe('from a thinned sample', () => {
    const effort = { ...EFFORTS.thorough, sampledValues: 2 ** 18 };
    const lengths = scattered(20_000, 2 ** 20).map((draw) => Math.ceil(2 ** 20 / (draw + 200)));
    const lists = lengths.map((count, at) => ({ values: ids(count, 3 + ((at * 7919) % 3000), at + 1) }));
    const errorsOf = (lists: TestList[], specs: string[], sampled: Effort) => {
      const [exact, estimate] = [EFFORTS.exact, sampled].map((effort) =>
        compared(lists, { specs, sizesOnly: true, effort }),
      );
      const bitsOf = ({ rows }: Comparison, spec: string) =>
        (rows.find((row) => row.spec === spec) as SizedRow).bits;
      return specs.map((spec) => Math.abs(bitsOf(estimate, spec) / bitsOf(exact, spec) - 1));
    };

    it('is closer than a plain sample of the same size', () => {
      const specs = ['gamma', 'vbyte', 'simple9', 'packed', 'bic'];
      const thinned = errorsOf(lists, specs, effort);
      const plain = errorsOf(lists, specs, { ...effort, thinning: 1, sampledValues: 2 ** 15 + 2 ** 13 });
      assert.ok(Math.max(...thinned) < 0.005, thinned.join());
      assert.ok(Math.max(...thinned) < Math.max(...plain), plain.join());
    });

    it('finds the one list in thousands that a codec cannot hold', () => {
      const odd = lists.with(12_345, { values: [2 ** 30] }).with(777, { values: [9, 4] });
      const { rows } = compared(odd, { specs: ['simple9', 'elias-fano'], sizesOnly: true, effort });
      assert.deepEqual(
        rows.map((row) => !isSized(row) && row.refusal.split(':')[0]),
        ['List 12,345', 'List 777'],
      );
    });

    it('takes no gaps in a list that falls now and then, since a container would not', () => {
      for (const period of [150_000, 2 ** 17]) {
        const saw = [{ values: Array.from({ length: 600_000 }, (_, at) => (at % period) * 3 + 1) }];
        const errors = errorsOf(saw, ['gamma', 'vbyte'], effort);
        assert.ok(Math.max(...errors) < 0.05, errors.join());
        assert.ok(!isSized(compared(saw, { specs: ['elias-fano'], effort }).rows[0]));
      }
    });

    it('is not needed for the sake of empty lists', () => {
      const sparse = [...Array.from({ length: 10_000 }, () => ({ values: [] })), { values: ids(12_000) }];
      assert.deepEqual(errorsOf(sparse, ['rice'], effort), [0]);
    });

    it('sees that a dense list fills the bitmaps of Roaring, and warns of long lists', () => {
      const dense = [{ values: ids(1_000_000, 3) }];
      const [error] = errorsOf(dense, ['roaring'], { ...effort, sampledValues: 2 ** 19 });
      assert.ok(error < 0.3, String(error));
      assert.match(compared(dense, { specs: [], effort }).sampleNote!, /Long lists are cut up/);
    });
  });

  it('counts a raw stream that states no count, and refuses a damaged one', () => {
    const bytes = encode('vbyte', [1, 2, 300]);
    const compare = (source: Uint8Array) =>
      finish(compareCodecs(rawFile(memorySource(source), { spec: 'vbyte' }), { specs: [] }));
    assert.equal(compare(bytes).values, 3);
    assert.throws(() => compare(bytes.subarray(0, 3)), DamagedInputError);
  });

  it('gives the bound, the entropy and a histogram of the gaps', () => {
    const { boundBitsPerValue, entropyBitsPerValue, gaps } = compared([{ values: [1, 2, 4, 9] }], {
      specs: [],
    });
    assertNear(boundBitsPerValue, Math.log2(210) / 4, 1e-12);
    assert.equal(entropyBitsPerValue, 1.5);
    assert.deepEqual(
      gaps.map(({ label, count }) => `${label}: ${count}`),
      ['1: 2', '2–3: 1', '4–7: 1'],
    );
    assert.equal(compared([{ values: [3, 1] }], { specs: [] }).boundBitsPerValue, undefined);
  });

  it('counts multisets in the bound of a list with repeats', () => {
    // There are C(10 + 4 − 1, 4) = 715 sorted lists of four values below 10.
    const { boundBitsPerValue } = compared([{ values: [1, 4, 4, 9] }], { specs: [] });
    assertNear(boundBitsPerValue, Math.log2(715) / 4, 1e-12);
  });

  it('computes log2 C(U, n) closely for any universe', () => {
    for (const [total, chosen] of [
      [100, 50],
      [126_240, 2689],
      [2 ** 64, 40],
      [70, 69],
    ]) {
      let sum = 0;
      for (let taken = 0; taken < chosen; taken++) sum += Math.log2((total - taken) / (taken + 1));
      assertNear(log2Binomial(total, chosen), sum, 1e-9);
    }
  });
});
