import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as cases from '../../../scripts/detection/cases';
import { judge, ratesOf } from '../../../scripts/detection/judge';
import { HELD_OUT_DISTRIBUTIONS, drawList } from '../../../scripts/detection/lists';
import { Random } from '../../../scripts/detection/random';
import { postingList } from '../../../scripts/samples/invented-lists';
import { detect, reconsider } from '../../../src/core/analysis/detect';
import { compete } from '../../../src/core/analysis/detect/contest';
import { Subject } from '../../../src/core/analysis/detect/subject';
import { memorySource } from '../../../src/core/bits/source';
import { decodeStream } from '../../../src/core/decode/stream';
import { loneInput } from '../../../src/core/formats/open';
import { rawStream } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { Reading } from '../../../src/document/reading';
import { encode } from '../../support/codec-checks';
import { testDataOrSkip } from '../../support/testdata';

const detectBytes = (bytes: Uint8Array) => detect(memorySource(bytes));
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

/** One-byte numbers, which say nothing of the order of groups, with a few longer ones from `at` on. */
function mostlySmall(length: number, at: number): number[] {
  const random = new Random(7);
  const small = () => 1 + Math.floor(-8 * Math.log(1 - 0.999 * random.fraction()));
  return Array.from({ length }, (_, index) =>
    index >= at && index < at + 60 ? 128 + random.below(300) : small(),
  );
}

describe('small gaps that come in bursts', () => {
  it('are convincing as variable bytes, though few take a second byte', () => {
    for (const typicalGap of [6, 12, 24]) {
      const { candidates, isConvincing } = detectBytes(
        encode('vbyte:gaps=diff', [...postingList(9000, typicalGap, 1)]),
      );
      assert.deepEqual([typicalGap, candidates[0].spec, isConvincing], [typicalGap, 'leb128', true]);
    }
  });
});

describe('data too large to read to its end', () => {
  const gaps = drawList('lognormal', 600_000, new Random(3));
  const contendersFor = (bytes: Uint8Array) =>
    compete(new Subject(memorySource(bytes), 0, 8 * bytes.length), {}).map(({ trial }) => trial.layout.spec);

  it('keeps a layout whose count suits the size, and drops those under which the same count does not', () => {
    const specs = contendersFor(encode('vbyte:header=u32', gaps));
    assert.ok(specs.includes('vbyte:header=u32'), specs.join(' '));
    assert.ok(!specs.includes('fastpfor-simple16'), specs.join(' '));
  });
});

describe('what detection will not say', () => {
  it('is right or silent on the output of other libraries', function () {
    this.timeout(180_000);
    const long = ['producers', 'columns/vectors']
      .flatMap((folder) => cases.vectorCases(testDataOrSkip(this, folder)))
      .filter(({ name, values }) => values.length >= cases.LEAST_VALUES && !name.startsWith('numpy'));
    const verdicts = long.map((sample) => judge(sample, 'content'));
    const named = ratesOf(verdicts.filter((_, at) => long[at].layout));
    assert.ok(named.convincingAndRight >= 0.9, JSON.stringify(named));
    assert.ok(ratesOf(verdicts).convincingAndWrong <= 0.02, JSON.stringify(ratesOf(verdicts)));
  });

  it('is not convinced by random, compressed or floating-point bytes', () => {
    const noise = cases.drawNoise(6, new Random(8), Object.keys(HELD_OUT_DISTRIBUTIONS));
    assert.deepEqual(
      noise.filter(({ bytes }) => detectBytes(bytes).isConvincing).map(({ name }) => name),
      [],
    );
  });

  it('is not convinced by another layout once the right one is left out', () => {
    const random = new Random(9);
    for (const spec of ['fastpfor-simdbp128', 'parquet-delta', 'bic-binary', 'streamvbyte', 'nibble']) {
      const sample = cases.drawCase(parseLayout(spec), random, ['lognormal'], [600, 900]);
      const { place, isConvincing } = judge(sample, 'left out');
      assert.deepEqual([spec, place, isConvincing], [spec, Infinity, false]);
    }
  });

  it('shows rivals side by side where nothing tells them apart', () => {
    // Numbers of one byte each, which Java's library writes backwards within each word.
    const { isConvincing, candidates, sideBySide } = detectBytes(
      encode('vbyte:stop=1', mostlySmall(1200, 1200)),
    );
    const shown = candidates.slice(0, sideBySide).map(({ spec }) => spec);
    assert.deepEqual([isConvincing, shown.sort()], [false, ['javafastpfor-variablebyte', 'vbyte:stop=1']]);
  });

  it('does not take 64-bit words for pairs of narrower ones, nor doubt the even numbers of zigzag', () => {
    const gaps = drawList('lognormal', 200, new Random(2));
    for (const [spec, found] of [
      ['plain:width=64', 'plain:width=64'],
      ['leb128:zigzag=on', 'leb128'],
    ]) {
      const { candidates, isConvincing } = detectBytes(encode(spec, gaps));
      assert.deepEqual([candidates[0].spec, isConvincing], [found, true]);
    }
  });

  it('names a layout that reads the same bits with a bias', () => {
    const [best] = detectBytes(encode('sdsl-gamma', drawList('clustered', 600, new Random(3)))).candidates;
    assert.deepEqual(best.caveats, ['dsi-gamma-le fits as well, and gives numbers that differ by one.']);
  });
});

describe('a start that is not like the rest', () => {
  const SPEC = 'vbyte:groups=high-first';

  it('is judged where the rivals disagree', () => {
    const { candidates, isConvincing } = detectBytes(encode(SPEC, mostlySmall(20_000, 13_000)));
    assert.deepEqual([candidates[0].spec, isConvincing], [SPEC, true]);
  });

  it('is sampled across a real index, whose other bytes then bear the guess out', function () {
    const source = memorySource(readFileSync(join(testDataOrSkip(this, 'home-made'), 'dense-start.idx')));
    const detection = detect(source);
    assert.deepEqual(
      [detection.candidates[0].spec, detection.isConvincing],
      ['vbyte:groups=high-first,stop=1', true],
    );
    assert.equal(finish(reconsider(source, detection, {})), undefined);
  });

  it('has its guess withdrawn by bytes that no sample met, and only by those', () => {
    const values = mostlySmall(200_000, 111_111);
    const source = memorySource(encode(SPEC, values));
    const first = new Reading(loneInput(source), {});
    assert.deepEqual([first.raw?.choice.spec, first.raw?.isSampled], ['leb128', true]);
    assert.equal(finish(first.reconsider()), true);
    const { choice, withdrawn, isSampled } = new Reading(loneInput(source), {}).raw!;
    assert.deepEqual([choice.spec, withdrawn, isSampled], [SPEC, 'leb128', false]);

    const sound = memorySource(encode('leb128', values));
    assert.equal(finish(reconsider(sound, detect(sound), {})), undefined);
  });
});

describe('the readings of a few bytes', () => {
  it('come most common first, and none is convincing', () => {
    const { candidates, isConvincing, sideBySide } = detectBytes(hex('ac 02 96 01 07'));
    assert.deepEqual([isConvincing, sideBySide], [false, candidates.length]);
    assert.deepEqual(
      candidates.slice(0, 3).map(({ spec, preview }) => [spec, preview?.values.join(), preview?.ending]),
      [
        ['leb128', '300,150,7', 'ends exactly'],
        ['leb128:zigzag=on', '150,75,-4', 'ends exactly'],
        ['vbyte:groups=high-first', '5634,2817,7', 'ends exactly'],
      ],
    );
  });

  it('start with a layout that the bytes speak for', () => {
    const [{ spec, preview }] = detectBytes(hex('80 01 04 06 14 06 00 00 00 00')).candidates;
    assert.deepEqual([spec, preview?.values.join()], ['parquet-delta32', '10,13,16,19,22,25']);
    assert.equal(detectBytes(hex('05 e4 00 14 ff 00 09')).candidates[0].spec, 'sleb128');
  });

  it('include two’s complement where it makes a difference', () => {
    const { candidates } = detectBytes(hex('07 f7 ff ff ff ff ff ff ff ff 01'));
    assert.deepEqual([candidates[1].spec, candidates[1].preview?.values], ['leb128:signed=on', ['7', '-9']]);
  });

  it('say where the most common layout is cut off', () => {
    const cut = detectBytes(hex('ac 02 96')).candidates.find(({ spec }) => spec === 'leb128');
    assert.deepEqual([cut?.preview?.values, cut?.preview?.ending], [['300'], 'cut off']);
  });
});

describe('padding that could be values', () => {
  const warningsOf = (spec: string, bytes: string, count?: number) =>
    decodeStream(rawStream(parseLayout(spec), memorySource(hex(bytes)), { count })).diagnostics.map(
      ({ severity, found }) => `${severity}: ${found}`,
    );

  it('gets a warning unless the count is known', () => {
    assert.deepEqual(warningsOf('gamma:unary=ones', 'c8'), ['warning: 3 zero bits']);
    assert.deepEqual(warningsOf('plain:width=3', 'e0'), ['warning: 5 zero bits']);
    assert.deepEqual(warningsOf('gamma:unary=ones', 'c8', 3), []);
  });

  it('gets none where the zeros make no value', () => {
    assert.deepEqual([...warningsOf('gamma', '28'), ...warningsOf('plain:width=5', 'e0')], []);
  });
});
