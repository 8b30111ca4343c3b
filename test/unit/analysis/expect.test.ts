import assert from 'node:assert/strict';
import { type CauseKind, type ExpectReport, checkExpected } from '../../../src/core/analysis/expect';
import { memorySource } from '../../../src/core/bits/source';
import { CODECS } from '../../../src/core/codecs/registry';
import { SEGMENT_VALUES } from '../../../src/core/convert/segments';
import type { IndexFile } from '../../../src/core/formats/format';
import { rawFile } from '../../../src/core/formats/raw';
import { IntList } from '../../../src/core/int-list';
import type { Int } from '../../../src/core/integers';
import { finish } from '../../../src/core/work';
import { bytesOfBits, encode, encodeBits, valuesOf } from '../../support/codec-checks';
import { containerOf, fileOfLists, ids, rawOf, scattered } from './files';

const IDS = ids(200, 300);
const GAPS = IDS.map((id, index) => id - (IDS[index - 1] ?? 0));

function reportOn(file: IndexFile, expected: readonly Int[]): ExpectReport {
  return finish(checkExpected({ file }, IntList.from(expected)));
}

/** Reads the bytes under `spec`, and checks the cause, and that a fix gives the expected values. */
function assertCause(
  kind: CauseKind,
  bytes: Uint8Array,
  spec: string,
  expected: readonly Int[],
  count?: number,
) {
  const source = memorySource(bytes);
  const report = reportOn(rawFile(source, { spec, count }), expected);
  assert.equal(report.cause?.kind, kind, report.cause?.text);
  assert.equal(typeof JSON.stringify(report), 'string');
  const { fix } = report.cause;
  if (fix) assert.deepEqual(valuesOf(rawFile(source, fix).streamOf(0, 'values')), expected);
  return report.cause;
}

describe('checking against expected values', () => {
  it('words a cause with the right numbers, and the right way round', () => {
    const expected = [10, 25, 31, 47, 80, 99, 140, 141];
    const cases: [found: number[], text: string][] = [
      [expected.map((value) => value + 7), 'Every value is 7 too large.'],
      [expected.map((value) => value - 7), 'Every value is 7 too small.'],
      [expected.with(2, 33), 'Only the value at index 2 is wrong: 33 in place of 31.'],
      [expected.toSpliced(2, 1), 'The value 31 at index 2 is missing. The rest is as expected.'],
      [expected.toSpliced(2, 0, 25), 'The value 25 at index 2 is written twice. The rest is as expected.'],
      [expected.toSpliced(2, 0, 27), 'The value at index 2, 27, is one too many. The rest is as expected.'],
      [expected.slice(0, -1), 'The last value, 141, is missing. The rest is as expected.'],
      [expected.slice(0, -3), 'The values are right as far as they go, and the last 3 are missing.'],
      [[...expected, 150, 160], 'Every expected value is there, followed by 2 more values.'],
    ];
    for (const [values, text] of cases)
      assert.equal(reportOn(fileOfLists([{ values }]), expected).cause?.text, text);
  });

  it('finds no difference where there is none', () => {
    assert.equal(reportOn(rawOf('gamma', GAPS), GAPS).difference, undefined);
  });

  it('shows the bits found above the bits of a correct encoder', () => {
    const { difference, cause } = reportOn(
      rawOf('simple9:endian=big', [100, 101, 99, 103]),
      [100, 101, 102, 103],
    );
    const { index, expected, found, bitOffset, foundBits, expectedBits } = difference!;
    assert.deepEqual([index, expected, found, bitOffset], [2, '102', '99', 18]);
    assert.deepEqual(
      foundBits.map(({ bits }) => bits),
      ['0101', '1100100', '1100101', '1100011', '1100111'],
    );
    assert.deepEqual(
      expectedBits.filter(({ isOfValue }) => isOfValue).map(({ role, bits, label }) => [role, bits, label]),
      [
        ['selector', '0101', '4×7'],
        ['payload', '1100110', '102'],
      ],
    );
    assert.equal(cause?.kind, 'one-value');
  });

  it('says why there are no bits to show for values that the layout cannot hold', () => {
    assert.match(
      reportOn(rawOf('simple9', [1]), [2 ** 30]).difference!.whyNoExpectedBits!,
      /holds nothing above/,
    );
  });

  it('names no cause where no single change explains the data', () => {
    const { difference, cause } = reportOn(rawOf('vbyte', GAPS.with(10, 999).with(90, 998)), GAPS);
    assert.deepEqual([difference?.index, cause], [10, undefined]);
    assert.equal(reportOn(rawOf('vbyte', scattered(200, 300, 7)), GAPS).cause, undefined);
  });

  describe('a wrong layout', () => {
    const MISREADINGS: [CauseKind, written: string, read: string][] = [
      ['byte-order', 'simple9:endian=big', 'simple9'],
      ['byte-order', 'vbyte:groups=high-first', 'vbyte'],
      ['byte-order', 'gamma:word=32', 'gamma'],
      ['bit-order', 'simple9:order=lsb', 'simple9'],
      ['bit-order', 'gamma:order=lsb', 'gamma'],
      ['stop-bit', 'vbyte:stop=1', 'vbyte'],
      ['gap-minus-one', 'vbyte:gaps=diff-1', 'vbyte:gaps=diff'],
      ['gap-minus-one', 'simple9:gaps=diff,bias=-1', 'simple9:gaps=diff'],
      ['gaps-not-summed', 'gamma:gaps=diff', 'gamma'],
      ['not-gaps', 'vbyte', 'vbyte:gaps=diff'],
      ['zigzag', 'vbyte:gaps=diff,zigzag=on', 'vbyte:gaps=diff'],
      ['bias', 'vbyte:bias=-1', 'vbyte'],
      ['header', 'simple9:header=u32', 'simple9'],
      ['option', 'gamma:unary=ones', 'gamma'],
    ];
    for (const [kind, written, read] of MISREADINGS) {
      it(`finds ${kind} in ${written} read as ${read}`, () => {
        for (const count of [undefined, IDS.length]) {
          assert.equal(assertCause(kind, encode(written, IDS), read, IDS, count).fix?.spec, written);
        }
      });
    }

    it('is found when decoding fails at once', () => {
      const values = [0xff, 0x4000, 0x40f0];
      const bytes = encode('simple9:endian=big', values);
      const { difference, damage } = reportOn(rawFile(memorySource(bytes), { spec: 'simple9' }), values);
      assert.deepEqual(
        [difference?.index, difference?.found, damage?.kind],
        [0, undefined, 'unused-selector'],
      );
      assertCause('byte-order', bytes, 'simple9', values);
    });

    it('finds a header of k bytes', () => {
      const bytes = Uint8Array.of(0xff, 0xee, 0xdd, 0xcc, 0xbb, 0xfa, ...encode('simple9', GAPS));
      assert.equal(assertCause('header', bytes, 'simple9', GAPS).fix?.offset, 6);
    });

    it('finds spare slots that were counted as values', () => {
      assert.equal(
        assertCause('spare-slots', encode('simple9', [1, 2, 3]), 'simple9', [1, 2, 3]).fix?.count,
        3,
      );
    });

    it('finds an order of bits that no option describes', () => {
      const mirrored = [...encodeBits('vbyte', GAPS).matchAll(/.{8}/g)].map(([byte]) =>
        [...byte].reverse().join(''),
      );
      assert.equal(assertCause('bit-order', bytesOfBits(mirrored.join('')), 'vbyte', GAPS).fix, undefined);
    });
  });

  describe('a wrong encoder', () => {
    for (const spec of ['vbyte', 'simple9', 'gamma']) {
      for (const count of [undefined, GAPS.length]) {
        it(`drops or repeats a value or a gap in ${spec}, read with count ${count}`, () => {
          const dropped = encode(spec, GAPS.toSpliced(50, 1));
          const repeated = encode(spec, GAPS.toSpliced(50, 0, GAPS[50]));
          assert.match(
            assertCause('dropped-value', dropped, spec, GAPS, count).text,
            /value \d+ at index 50/,
          );
          assert.match(assertCause('dropped-value', dropped, `${spec}:gaps=diff`, IDS, count).text, /gap/);
          assertCause('repeated-value', repeated, spec, GAPS, count);
          assertCause('repeated-value', repeated, `${spec}:gaps=diff`, IDS, count);
        });
      }
    }

    it('swallows one different value into a run', () => {
      const run = Array<number>(240).fill(0);
      assertCause('one-value', encode('simple8b', run), 'simple8b', run.with(100, 1), 240);
    });

    it('puts one more real value into the last word', () => {
      assertCause('goes-on', encode('simple9', [1, 2, 3, 1]), 'simple9', [1, 2, 3], 4);
    });

    it('slips by k bits', () => {
      const bits = encodeBits('gamma', GAPS);
      const added = bytesOfBits(`${bits.slice(0, 500)}000${bits.slice(500)}`);
      const lost = bytesOfBits(bits.slice(0, 500) + bits.slice(505));
      assert.match(assertCause('bit-slip', added, 'gamma', GAPS, GAPS.length).text, /3 bits too many/);
      assert.match(assertCause('bit-slip', lost, 'gamma', GAPS).text, /5 bits too few/);
    });

    it('cuts values to 32 bits', () => {
      const wide = [5, 2 ** 32 + 7, 2n ** 63n + 9n];
      assertCause('truncated-to-32-bits', encode('vbyte', [5, 7, 9]), 'vbyte', wide);
      assert.equal(
        assertCause('truncated-to-32-bits', encode('vbyte', wide), 'vbyte:width=32', wide).fix?.spec,
        'vbyte',
      );
    });

    it('loses its last values, adds one, or goes on', () => {
      assertCause('ends-early', encode('vbyte', GAPS.slice(0, 192)), 'vbyte', GAPS);
      assertCause('dropped-value', encode('vbyte', GAPS.slice(0, -1)), 'vbyte', GAPS);
      assertCause('extra-value', encode('vbyte', GAPS.toSpliced(9, 0, 7777)), 'vbyte', GAPS);
      assertCause('goes-on', encode('vbyte', [...GAPS, 1, 2]), 'vbyte', GAPS);
    });
  });

  describe('in a container or an index', () => {
    for (const { id } of CODECS) {
      it(`finds a dropped value under ${id}`, () => {
        const { difference, cause } = reportOn(containerOf(id, [{ values: IDS.toSpliced(130, 1) }]), IDS);
        assert.deepEqual(
          [difference?.index, difference?.found, cause?.kind],
          [130, String(IDS[131]), 'dropped-value'],
        );
        for (const fields of [difference!.foundBits, difference!.expectedBits]) {
          assert.ok(fields.some(({ isOfValue }) => isOfValue));
        }
      });
    }

    it('shows the bits of a later segment', () => {
      const values = ids(SEGMENT_VALUES + 10, 5).map((id) => id * 2);
      const at = SEGMENT_VALUES + 4;
      const { difference } = reportOn(containerOf('vbyte', [{ values }]), values.with(at, values[at] + 1));
      const [found, expected] = [difference!.foundBits, difference!.expectedBits].map((fields) =>
        parseInt(fields[1].bits, 2),
      );
      assert.deepEqual([difference?.index, expected], [at, found + 1]);
    });

    it('finds causes from the values alone where there is no layout to change', () => {
      const causeIn = (values: Int[]) => reportOn(fileOfLists([{ values }]), IDS).cause?.kind;
      assert.equal(causeIn(GAPS), 'gaps-not-summed');
      assert.equal(causeIn(IDS.map((id, index) => id - index)), 'gap-minus-one');
      assert.equal(causeIn(IDS.map((id) => id * 2)), 'zigzag');
      assert.equal(causeIn(IDS.map((id) => id + 1)), 'bias');
    });
  });
});
