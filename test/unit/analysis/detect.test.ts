import assert from 'node:assert/strict';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import * as cases from '../../../scripts/detection/cases';
import { judge, ratesOf } from '../../../scripts/detection/judge';
import { HELD_OUT_DISTRIBUTIONS, drawList } from '../../../scripts/detection/lists';
import { Random } from '../../../scripts/detection/random';
import { postingList } from '../../../scripts/samples/invented-lists';
import { type DetectOptions, type Detection, detect } from '../../../src/core/analysis/detect';
import { joinSources } from '../../../src/core/bits/pieces';
import { type ByteSource, memorySource } from '../../../src/core/bits/source';
import { IntList } from '../../../src/core/int-list';
import { encodeValues } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import { encode } from '../../support/codec-checks';
import { mutated } from '../../support/index-checks';
import { testDataOrSkip } from '../../support/testdata';

const GAPS = drawList('clustered', 600, new Random(3));
const IDS = GAPS.map((_, at) => GAPS.slice(0, at + 1).reduce((sum, gap) => sum + gap));

function detectBytes(bytes: Uint8Array, options?: DetectOptions): Detection {
  return detect(memorySource(bytes), options);
}

function evidenceOf({ candidates }: Detection, supports: boolean): string {
  return candidates[0].evidence.flatMap((item) => (item.supports === supports ? [item.text] : [])).join('\n');
}

describe('detection from content', () => {
  it('meets its targets on the vectors', function () {
    const vectors = cases.vectorCases(testDataOrSkip(this, 'vectors')).filter((_, at) => at % 4 === 0);
    const long = vectors.filter(({ values }) => values.length >= cases.LEAST_VALUES);
    const rates = ratesOf(long.map((vector) => judge(vector, 'content')));
    assert.ok(
      rates.first >= 0.97 && rates.convincingAndRight >= 0.9 && rates.convincingAndWrong === 0,
      JSON.stringify(rates),
    );
    assert.equal(ratesOf(vectors.map((vector) => judge(vector, 'expected'))).first, 1);
  });

  it('finds library layouts and common dialects on generated lists', () => {
    const random = new Random(4);
    const samples = [...cases.LIBRARY_SPECS, ...cases.DIALECT_SPECS].map((spec) =>
      cases.drawCase(parseLayout(spec), random, Object.keys(HELD_OUT_DISTRIBUTIONS)),
    );
    const rates = ratesOf(samples.map((sample) => judge(sample, 'content')));
    assert.ok(rates.first >= 0.9, JSON.stringify(rates));
  });

  it('gives its evidence in words', () => {
    const detection = detectBytes(encode('fastpfor-simple9', GAPS));
    assert.equal(detection.candidates[0].spec, 'fastpfor-simple9');
    const phrases = [/to the last byte/, /count, 600, agrees/, /padding is zero/, /canonical/, /Plausible/];
    for (const phrase of phrases) assert.match(evidenceOf(detection, true), phrase);
  });

  it('leaves the spare slots of a last word out of the count, in a long list too', () => {
    for (const length of [601, 20_001]) {
      const values = Array.from({ length }, (_, at) => GAPS[at % GAPS.length]);
      const [{ spec, count }] = detectBytes(encode('simple9:endian=big', values)).candidates;
      assert.deepEqual({ spec, count }, { spec: 'simple9:endian=big', count: length });
    }
  });

  it('keeps to the offset, length and count that it is given', () => {
    const bytes = encode('optpfor', GAPS);
    const framed = Buffer.concat([Buffer.from('header!'), bytes, Buffer.from('footer')]);
    const [best] = detectBytes(framed, { offset: 7, bitLength: bytes.length * 8, count: 600 }).candidates;
    assert.deepEqual([best.spec, best.offset, best.count], ['optpfor', 7, 600]);
  });

  it('puts a layout first despite a cut tail or a bad word, and names the fault', () => {
    const cut = detectBytes(encode('fastpfor-simple16', GAPS).subarray(0, -6));
    assert.deepEqual([cut.candidates[0].spec, cut.isConvincing], ['fastpfor-simple16', true]);
    assert.match(evidenceOf(cut, false), /The data ends/);

    const bytes = encode('simple9', GAPS);
    bytes[103] = 0xf0;
    const damaged = detectBytes(bytes);
    assert.deepEqual([damaged.candidates[0].spec, damaged.isConvincing], ['simple9', true]);
    assert.match(evidenceOf(damaged, false), /At byte 103 .* selector/);
  });

  it('is not convinced by noise, text, zeros, compressed files or nothing', () => {
    const random = new Random(5);
    const text = Buffer.from(IDS.map((id) => `document ${id} was found`).join('\n'));
    const noise = [32, 64, 200, 1000, 50_000].map((length) => random.bytes(length));
    const compressed = [gzipSync(text), deflateSync(text), brotliCompressSync(text)];
    for (const bytes of [...noise, text, ...compressed, new Uint8Array(5000), new Uint8Array(0)]) {
      const { isConvincing, candidates } = detectBytes(bytes);
      assert.ok(!isConvincing && candidates.every(({ score }) => score <= 0.5), `${bytes.length} bytes`);
    }
  });

  it('tells a count from the first values of a gigabyte of VByte', () => {
    const right = { bare: 0, counted: 0 };
    for (let seed = 101; seed <= 120; seed++) {
      const ids = postingList(4000, 12, seed);
      const { bytes } = encodeValues(parseLayout('vbyte:gaps=diff'), ids);
      const repeats = Math.ceil(1e9 / bytes.length);
      const bare: ByteSource = {
        length: repeats * bytes.length,
        page: (offset) => ({ start: offset - (offset % bytes.length), bytes }),
      };
      const count = memorySource(new Uint8Array(Uint32Array.of(repeats * ids.length).buffer));
      if (detect(bare).candidates[0].spec === 'leb128') right.bare++;
      if (detect(joinSources([count, bare])).candidates[0].spec === 'vbyte:header=u32') right.counted++;
    }
    assert.ok(right.bare >= 18 && right.counted >= 18, JSON.stringify(right));
  });

  it('reads only a sample of a huge file', () => {
    const bytes = encode('leb128', GAPS);
    const touched = new Set<number>();
    const source: ByteSource = {
      length: bytes.length * 2 ** 23,
      page(offset) {
        const start = offset - (offset % bytes.length);
        touched.add(start);
        return { start, bytes };
      },
    };
    assert.equal(detect(source).candidates[0].spec, 'leb128');
    assert.ok(touched.size * bytes.length < 200_000, `${touched.size} pages`);
  });

  it('never throws, whatever the damage', () => {
    const random = new Random(6);
    for (const spec of cases.LIBRARY_SPECS) {
      const bytes = mutated(encode(spec, IDS.slice(0, 150)), random);
      const scores = detectBytes(bytes).candidates.map(({ score }) => score);
      assert.deepEqual(
        scores,
        scores.toSorted((left, right) => right - left),
        spec,
      );
    }
  });
});

describe('detection with expected values', () => {
  const expected = IntList.from(IDS);

  it('compares all of a list that is longer than what the search compares', () => {
    const values = Array.from({ length: 2 ** 20 + 500 }, (_, at) => GAPS[at % GAPS.length]);
    const bytes = encode('leb128', values);
    const against = (list: number[]) => detectBytes(bytes, { expected: IntList.from(list) });
    assert.match(evidenceOf(against(values), true), /Gives all 1,049,076 expected values/);
    const late = against(values.with(2 ** 20 + 100, 77_777));
    assert.deepEqual([late.isConvincing, late.candidates[0].spec], [false, 'leb128']);
    assert.match(evidenceOf(late, false), /only up to index 1,048,675/);
  });

  for (const spec of [
    'vbyte:groups=high-first,stop=1,gaps=diff-1',
    'simple9:endian=big,gaps=diff,header=u32be',
    'gamma:unary=ones,order=lsb,gaps=diff,zigzag=on,bias=1',
    'rice:k=5,gaps=diff',
    'golomb:b=37,gaps=diff',
    'plain:width=23,bias=-1',
    `elias-fano:low=12,universe=${IDS[599] + 1},first=low`,
    'varintgb:gaps=diff,pad=16',
  ]) {
    it(`finds a layout that reads ${spec}`, () => {
      const sample = { name: spec, layout: parseLayout(spec), bytes: encode(spec, IDS), values: expected };
      const { place, candidates } = judge(sample, 'expected');
      assert.deepEqual([place, candidates[0].score], [0, 1]);
    });
  }

  it('steps over a header, and gives the count where the bytes need one', () => {
    const bytes = Buffer.concat([Buffer.from('MAGIC!'), encode('optpfor:gaps=diff', IDS)]);
    const [{ spec, offset, count }] = detectBytes(bytes, { expected }).candidates;
    assert.deepEqual({ spec, offset, count }, { spec: 'optpfor:gaps=diff', offset: 6, count: 600 });
    assert.equal(detectBytes(encode('leb128', IDS), { expected }).candidates[0].count, undefined);
  });

  it('offers the layout that is right for longest when none is right throughout', () => {
    const detection = detectBytes(encode('simple16:gaps=diff', IDS.toSpliced(400, 1)), { expected });
    assert.deepEqual([detection.candidates[0].spec, detection.isConvincing], ['simple16:gaps=diff', false]);
    assert.match(evidenceOf(detection, false), /only up to index 399/);
  });
});
