import assert from 'node:assert/strict';
import { encode } from '../../support/codec-checks';
import { containerBytes, ids } from '../analysis/files';
import { Sandbox, lines, writeCollection } from './program';

const IDS = ids(500, 300);

describe('the command line, analysing', () => {
  let box: Sandbox;
  beforeEach(() => {
    box = new Sandbox();
    box.write('ids.txt', lines(IDS));
    box.write('ids.idx', containerBytes('elias-fano', [{ values: IDS }]));
    box.write('ids.bin', encode('simple9:endian=big,gaps=diff', IDS));
    writeCollection(box, 'tiny');
  });

  it('detects a layout that decodes to the expected values', () => {
    const [best] = JSON.parse(box.output('detect ids.bin --expect ids.txt --json')) as {
      spec: string;
      count: number;
    }[];
    assert.equal(box.output(`decode ids.bin --codec ${best.spec} --count ${best.count}`), lines(IDS));
  });

  it('says what a recognised file is', () => {
    assert.match(box.output('detect tiny.docs'), /^Binary collection: 3 lists, with frequencies/);
    assert.equal(
      (JSON.parse(box.output('detect ids.idx --json')) as { spec: string }[])[0].spec,
      'elias-fano',
    );
  });

  it('checks a file, and exits 1 on damage', () => {
    assert.match(box.output('check tiny.docs'), /^3 lists, 8 values: 0 errors/);
    const { status, stdout } = box.run('check - --codec vbyte --json', Uint8Array.of(5, 0x80));
    const { ok, diagnostics } = JSON.parse(stdout) as {
      ok: boolean;
      diagnostics: { kind: string; bitOffset: number }[];
    };
    assert.deepEqual(
      [status, ok, diagnostics[0].kind, diagnostics[0].bitOffset],
      [1, false, 'dangling-continuation', 8],
    );
  });

  it('exits 0 when a check finds only warnings', () => {
    const dirtyPadding = Uint8Array.of(0b0110_0001);
    const { status, stdout } = box.run('check - --codec gamma --count 1 --json', dirtyPadding);
    const { ok, totals } = JSON.parse(stdout) as { ok: boolean; totals: object };
    assert.deepEqual([status, ok, totals], [0, true, { error: 0, warning: 1, note: 0 }]);
    assert.equal(box.output('decode - --codec gamma --count 1', dirtyPadding), '3\n');
  });

  it('does not let "0 errors" stand alone above values that differ', () => {
    const summaryOf = (values: string) =>
      box.run(`check --bytes ac02 --codec leb128 --values ${values}`).stdout.split('\n')[0];
    assert.equal(summaryOf('300'), '1 list, 1 value: 0 errors, 0 warnings, 0 notes.');
    assert.match(summaryOf('301'), /0 notes\. The check fails: the values are not those expected\.$/);
  });

  it('checks against expected values, and prints a fix that works', () => {
    const { status, stdout } = box.run('check ids.bin --codec simple9:gaps=diff --expect ids.txt');
    assert.equal(status, 1);
    assert.match(
      stdout,
      new RegExp(`First difference at index 0: expected ${IDS[0]}, found .*bit offset \\d+`),
    );
    assert.match(stdout, /Cause: The bytes are in the other order/);
    assert.match(
      box.output(`check ids.bin ${/^Fix: (.*)$/m.exec(stdout)![1]} --expect ids.txt`),
      /holds the 500 values/,
    );
  });

  it('gives the first difference in a named list as JSON', () => {
    const { status, stdout } = box.run('check tiny.docs --name water --expect - --json', '5 9 71 99');
    const { index, expected, found, bitOffset } = (
      JSON.parse(stdout) as { difference: Record<string, unknown> }
    ).difference;
    assert.deepEqual(
      [status, index, expected, found, Math.floor(Number(bitOffset) / 32)],
      [1, 2, '71', '70', 9],
    );
  });

  it('compares codecs, best first, with refusals apart', () => {
    const { codecs, refused } = JSON.parse(box.output('compare - --json --quick', '9 3 200')) as Record<
      string,
      { spec: string; bits: number; bitsPerValue: number }[]
    >;
    assert.ok(
      codecs.every(
        ({ bits, bitsPerValue }, at) => bitsPerValue === bits / 3 && bits >= (codecs[at - 1]?.bits ?? 0),
      ),
    );
    assert.equal(codecs.find(({ spec }) => spec === 'vbyte')?.bits, 32);
    assert.ok(refused.some(({ spec }) => spec === 'elias-fano'));
    assert.match(box.output('compare tiny.docs --only vbyte'), /^vbyte +64 +8\.000/m);
  });

  it('tells identical files, the same values and different values apart', () => {
    assert.match(box.output('diff ids.idx ids.idx'), /^identical/);
    const acrossCodecs = 'diff ids.idx ids.bin --codec-b simple9:endian=big,gaps=diff --count 500';
    assert.match(box.output(acrossCodecs), /^same values, different bits[^]*bits first differ/);
    assert.equal(box.run(`${acrossCodecs} --bits`).status, 1);
    const { status, stdout } = box.run('diff ids.idx -', lines(IDS.toSpliced(7, 1)));
    assert.equal(status, 1);
    assert.match(
      stdout,
      new RegExp(`^different values[^]*deleted at index 7 of A, 7 of B\n {2}- ${IDS[7]}\n$`),
    );
  });

  it('compares whole files list by list, or one chosen list', () => {
    box.output('encode tiny.docs --codec gamma --list 0,1 -o two.idx');
    const { status, stdout } = box.run('diff tiny.docs two.idx');
    assert.equal(status, 1);
    assert.match(stdout, /2 {2}same values[^]*List 2 \("ice"\): only in A/);
    assert.match(box.output('diff tiny.docs - --name water', '5 9 70 99'), /^same values/);
  });

  it('answers queries', () => {
    assert.equal(box.output('query ids.idx access 3'), lines([IDS[3]]));
    assert.equal(box.output(`query ids.txt succ ${IDS[99] + 1}`), lines([IDS[100]]));
    assert.equal(box.output('query ids.idx succ 999999999'), '');
    assert.equal(box.output('query tiny.docs and --name sea --name water'), lines([5, 9]));
    assert.deepEqual(
      (JSON.parse(box.output('query tiny.docs or 0 2 --json')) as { values: string[] }).values,
      ['0', '1', '5', '9'],
    );
    assert.match(
      box.output('query - access 4 --as dac:chunk=3 --trace', '2 7 12 5 13 142 61 129'),
      /^13\n[^]*001·101 = 13/,
    );
    box.refuses('query ids.idx access 500', /has 500 values/);
    box.refuses('query ids.idx and', /two lists/);
  });
});
