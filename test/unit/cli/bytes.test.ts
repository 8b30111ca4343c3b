import assert from 'node:assert/strict';
import { drawList } from '../../../scripts/detection/lists';
import { Random } from '../../../scripts/detection/random';
import { encode } from '../../support/codec-checks';
import { Sandbox, lines } from './program';

describe('bytes on the command line', () => {
  let box: Sandbox;
  before(() => (box = new Sandbox()));

  it('stand in place of the file in every reading command', () => {
    const raw = '--bytes 079601ac02 --codec leb128';
    assert.equal(box.output(`decode ${raw}`), lines([7, 150, 300]));
    assert.equal(box.output('decode --codec leb128 --bytes -', '<<172, 2>>\n'), lines([300]));
    assert.equal(box.output(`query access 2 ${raw}`), lines([300]));
    assert.match(box.output(`lists ${raw}`), /40 +leb128/);
    assert.match(box.output(`explain ${raw}`), /= 150/);
    assert.match(box.output(`compare ${raw} --quick --only gamma`), /3 values/);
    assert.match(box.output(`check ${raw} --values 7,150,300`), /holds the 3 values/);
    box.output('encode --bytes=079601ac02 --input-codec leb128 --codec gamma -o out.idx');
    assert.match(
      box.output(`diff out.idx ${raw}`),
      /same values[^]*A: 3 values, gamma[^]*B: 3 values, leb128/,
    );
  });

  it('keep the length of a string of bits', () => {
    assert.equal(box.output('decode --bytes 1.010.00101 --codec gamma'), lines([1, 2, 5]));
    assert.match(box.output('lists --bytes 1.010.00101 --codec gamma'), / 9 +gamma/);
  });

  it('are refused with the place and a way out', () => {
    box.refuses('decode --bytes ac0g', /--bytes: Line 1, column 1.*not hexadecimal/);
    box.refuses('decode --bytes 10,20', /hex or as decimal.*word "hex" or "decimal"/);
    box.refuses('decode --bytes ac 02', /Put quotes around/);
    box.refuses('check --bytes ac02 --values 3,x', /--values: Line 1/);
  });

  it('show their readings, and print no values, until a layout is named', () => {
    const readings = /300, 150, 7 +ends exactly +--codec leb128\n.*150, 75, -4.*\n.*5634, 2817, 7/;
    box.refuses('decode --bytes ac02960107', readings);
    assert.match(box.output('detect --bytes ac02960107'), readings);
    assert.match(box.output('detect --bytes ac02 --values 300'), /^1.00 +--codec leb128\n/);
    box.refuses('decode -', /100, 50, 70, 90/, 'd2FZ');
    assert.equal(box.output('query - access 0', '300'), lines([300]));
  });

  it('are named in a warning when a file only spells them', () => {
    for (const text of ['ac 02\n', 'ac02'])
      assert.match(box.run('decode - --codec leb128', text).stderr, /looks like hex.*--bytes/);
    assert.equal(box.run('decode - --codec leb128', 'd2FZ').stderr, '');
  });
});

describe('a guessed layout on the command line', () => {
  it('is named as a possible cause of any problem', () => {
    const box = new Sandbox();
    box.write(
      'cut.bin',
      encode('fastpfor-simple16', drawList('clustered', 600, new Random(3))).subarray(0, -6),
    );
    for (const line of ['decode', 'explain --from 590', 'check', 'encode --codec vbyte -o out.idx']) {
      const { status, stdout, stderr } = box.run(`${line} cut.bin`);
      assert.match(stdout + stderr, /cannot show gaps/, line);
      assert.match(stdout + stderr, /guess may be at fault/, line);
      assert.equal(status, 1, line);
    }
  });

  it('is withdrawn before any value is printed, when later bytes refute it', () => {
    const random = new Random(7);
    const values = Array.from({ length: 200_000 }, (_, at) =>
      at >= 111_111 && at < 111_171 ? 128 + random.below(300) : 1 + random.below(1 + random.below(30)),
    );
    const { stdout, stderr } = new Sandbox().run('decode -', encode('vlq', values));
    assert.match(stderr, /starts like leb128, but later bytes refute/);
    assert.ok(stdout === lines(values), stderr);
  });
});
