import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../../scripts/detection/random';
import { COMMON_SPECS, drawShortList, verdictOn } from '../../../scripts/detection/short-lists';
import { choiceOf, closestLayout } from '../../../src/core/analysis/detect';
import { checkExpected } from '../../../src/core/analysis/expect';
import { checkUnderAnyLayout } from '../../../src/core/analysis/expect/other-layout';
import { memorySource } from '../../../src/core/bits/source';
import { rawFile } from '../../../src/core/formats/raw';
import { IntList } from '../../../src/core/int-list';
import { parseNumbers } from '../../../src/core/text/numbers';
import { finish } from '../../../src/core/work';
import { testDataOrSkip } from '../../support/testdata';
import { encode } from '../../support/codec-checks';
import { Sandbox } from '../cli/program';
import { scattered } from './files';

describe('a verdict without a codec', () => {
  const on = (hex: string, values: number[]) => verdictOn(Buffer.from(hex, 'hex'), IntList.from(values));

  it('prefers a common layout with a wrong value to a rare one that fits', () => {
    assert.deepEqual(on('ac03', [300]), { isPass: false, index: 0, spec: 'leb128' });
    assert.deepEqual(on('ac029701', [300, 150]), { isPass: false, index: 1, spec: 'leb128' });
  });

  it('skips bytes only where the data pays for that', () => {
    assert.equal(on('04feffffff0f09', [9]).isPass, false);
    assert.deepEqual(on('089601', [150]), { isPass: true, index: undefined, spec: 'leb128' });
  });

  const NUMBERS = scattered(200, 500, 3).map((number) => number + 1);
  const onList = (spec: string, written: number[]) => verdictOn(encode(spec, written), IntList.from(NUMBERS));

  it('does not pass a value too many as a header or as a rare layout', () => {
    const stopped = { isPass: false, index: 0, spec: 'leb128' };
    assert.deepEqual(on('010203', [2, 3]), stopped);
    assert.deepEqual(on('0506', [6]), stopped);
    assert.deepEqual(onList('leb128', [NUMBERS[0], ...NUMBERS]), { ...stopped, index: 1 });
  });

  it('passes a count or a length in front of a few values', () => {
    for (const hex of ['02ac029601', '04ac029601', '0a04ac029601'])
      assert.ok(on(hex, [300, 150]).isPass, hex);
  });

  it('finds the one value that a short list lacks', () => {
    assert.deepEqual(on('ac02', [300, 5]), { isPass: false, index: 1, spec: 'leb128' });
    assert.deepEqual(on('ac0207', [300, 150, 7]), { isPass: false, index: 1, spec: 'leb128' });
  });

  it('reads values after the expected ones as values, not as damage', () => {
    for (const spec of ['gamma', 'plain:width=16'])
      assert.deepEqual(onList(spec, [...NUMBERS, 9, 70, 3]), { isPass: false, index: 200, spec });
  });

  it('calls an array of an odd width plain', () => {
    for (const spec of ['plain:width=10', 'plain:width=24']) assert.equal(onList(spec, NUMBERS).spec, spec);
  });

  it('says in words that a pass needs a bias', () => {
    const box = new Sandbox();
    box.write('more.bin', encode('leb128:bias=7', NUMBERS));
    assert.match(
      box.run('check more.bin --expect -', NUMBERS.join(' ')).stdout,
      /with 7 added to each stored number/,
    );
  });

  it('shows where a correct encoder ends when the list goes on', () => {
    const box = new Sandbox();
    box.write('long.bin', Uint8Array.of(0xac, 0x02, 0x07));
    assert.match(box.run('check long.bin --expect -', '300').stdout, /A correct encoder ends with:/);
  });

  it('says that no layout comes near the values', () => {
    const box = new Sandbox();
    box.write('other.bin', Uint8Array.of(0xac, 0x02));
    const { status, stderr } = box.run('check other.bin --expect -', '71234 9 55123 800 12');
    assert.equal(status, 2);
    assert.match(stderr, /no layout comes near the expected values/);
  });

  it('passes most short lists, and stops most that have a changed value', () => {
    const random = new Random(5);
    const lists = COMMON_SPECS.map((spec, at) => drawShortList(spec, 1 + (at % 6), random));
    const passed = lists.filter(({ sound, values }) => verdictOn(sound, values).isPass);
    const stopped = lists.filter(({ changed, values, index }) => verdictOn(changed, values).index === index);
    assert.ok(
      passed.length >= 20 && stopped.length >= 19,
      `${passed.length} passed, ${stopped.length} stopped`,
    );
  });

  it('says on the command line that the layout is a guess', () => {
    const box = new Sandbox();
    box.write('few.bin', Uint8Array.of(0xac, 0x02, 0x96, 0x01));
    assert.match(
      box.run('check few.bin --expect -', '300 150').stdout,
      /These bytes hold the values if they are leb128, which is a guess/,
    );
    const { status, stdout } = box.run('check few.bin --expect - --json', '300 151');
    const { layout, pattern } = JSON.parse(stdout);
    assert.deepEqual(
      [status, layout, Object.keys(pattern), pattern.differing],
      [1, { spec: 'leb128', isGuess: true }, ['text', 'differing'], 1],
    );
    assert.equal(JSON.parse(box.output('check few.bin --codec vbyte --json')).layout.isGuess, false);
  });
});

describe('the inputs that are modelled on public bug reports', () => {
  /** Without a cause the bytes are sound. */
  const CASES: [name: string, spec: string, cause?: RegExp][] = [
    ['one-wrong-value', 'leb128', /428 in place of 300/],
    ['second-of-two-wrong', 'leb128', /index 1 is wrong: 151/],
    ['third-of-five-wrong', 'leb128', /index 2 is wrong: 301/],
    ['negative-as-u32', 'sleb128', /unsigned 32-bit/],
    ['sign-byte-missing', 'sleb128', /only its sign/],
    ['sound-sleb128', 'sleb128'],
    ['sound-negative-int32', 'leb128:signed=on'],
    ['sound-second-differences', 'leb128:gaps=diff2,zigzag=on'],
    ['sound-short-binary', 'leb128'],
    ['sound-high-first', 'vbyte:groups=high-first,stop=1'],
    ['sound-parquet-page', 'parquet-delta'],
    ['sound-roaring64', 'roaring64'],
    ['last-byte-not-shifted', 'gamma', /not shifted into place/],
    ['previous-never-updated', 'leb128:gaps=diff', /never updated/],
    ['count-in-bytes', 'leb128:header=u32', /length in bytes/],
    ['base-reset-per-block', 'leb128:gaps=diff', /each block of 64/],
    ['sign-extended', 'plain', /sign-extended from 8 bits/],
    ['text-mode', 'leb128:gaps=diff', /text mode/],
    ['through-a-string', 'leb128', /ef bf bd/],
    ['zigzag-logical-shift', 'leb128:zigzag=on', /shifts logically/],
    ['wrong-selector-row', 'simple9:gaps=diff', /is 5 \(4×7\) where it should be 6/],
    ['fit-test', 'simple9:gaps=diff', /lets 2\^w through/],
    ['exceptions-from-one', 'fastpfor-fastpfor128', /"position" field is 1 too large/],
  ];

  it('names the cause of golomb-spare-bit with the layout, and cannot tell without', function () {
    const bytes = readFileSync(join(testDataOrSkip(this, 'faults'), 'golomb-spare-bit.bin'));
    const expected = IntList.from([1, 3, 2, 1, 4]);
    const file = rawFile(memorySource(bytes), { spec: 'golomb:b=1,unary=ones,bias=1' });
    assert.match(
      finish(checkExpected({ file }, expected)).cause!.text,
      /Each codeword ends with a 0 too many/,
    );
    assert.equal(verdictOn(bytes, expected).isPass, false);
  });

  for (const [name, spec, cause] of CASES) {
    it(`${cause ? 'names the cause of' : 'passes'} ${name}, with the layout and without`, function () {
      const path = join(testDataOrSkip(this, 'faults'), name);
      const source = memorySource(readFileSync(`${path}.bin`));
      const expected = parseNumbers(readFileSync(`${path}.txt`, 'utf8'));
      const guess = choiceOf(finish(closestLayout(source, expected, {}))!, {});
      const reports = [
        checkUnderAnyLayout({ file: rawFile(source, { spec }) }, expected),
        checkExpected({ file: rawFile(source, guess, true) }, expected),
      ];
      for (const report of reports.map(finish)) {
        if (cause)
          assert.match(
            report.cause?.text ?? 'no cause',
            cause,
            `${report.layout.spec}: ${report.cause?.text}`,
          );
        else assert.deepEqual([report.difference, report.damage], [undefined, undefined]);
      }
    });
  }
});
