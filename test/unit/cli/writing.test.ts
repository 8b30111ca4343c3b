import assert from 'node:assert/strict';
import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { ids } from '../analysis/files';
import { Sandbox, lines, writeCollection } from './program';

const IDS = ids(5000, 300);

/** Loaded into the program, it kills it once the first bytes of the output are on disk. */
const KILL_IN_MID_WRITE = `
const fs = require('node:fs');
const { writeFileSync } = fs;
fs.writeFileSync = (...parts) => {
  writeFileSync(...parts);
  process.kill(process.pid, 'SIGKILL');
};`;

describe('the command line, encoding', () => {
  let box: Sandbox;
  beforeEach(() => {
    box = new Sandbox();
    writeCollection(box, 'tiny');
  });

  it('writes only the layout’s bytes with --raw, and no gaps unless asked', () => {
    box.output('encode - --codec vbyte --raw -o out.bin', '5 824\n');
    assert.equal(box.read('out.bin').toString('hex'), '05b806');
    assert.equal(box.output('encode - --codec vbyte:gaps=diff --raw -o -', '65\n131\n'), 'AB');
  });

  it('round-trips 64-bit values, one value and none', () => {
    for (const values of [[2n ** 64n - 1n, 0n], [7n], []]) {
      box.output('encode - --codec vbyte -o out.idx', lines(values));
      assert.equal(box.output('decode out.idx'), lines(values));
    }
  });

  it('converts every list with its name and frequencies, or the chosen ones', () => {
    box.output('encode tiny.docs --codec elias-fano -o all.idx');
    assert.equal(
      box.output('decode all.idx --all --format csv'),
      box.output('decode tiny.docs --all --format csv'),
    );
    box.output('encode all.idx --codec gamma --list 2 --name sea -o some.idx');
    assert.match(box.output('lists some.idx'), /ice\n.*sea\n$/);
    box.refuses('encode all.idx --codec vbyte --raw -o out.bin', /holds one list/);
  });

  it('takes a raw input through --input-codec', () => {
    assert.match(box.run('encode - --codec simple9 --raw -o in.bin', '1 2 3').stderr, /--count 3/);
    box.output('encode in.bin --input-codec simple9 --count 3 --codec gamma -o out.idx');
    assert.equal(box.output('decode out.idx'), lines([1, 2, 3]));
  });

  it('asks which column of a table to take', () => {
    const table = 'id,count\n3,1\n8,2\n9,5\n';
    box.refuses('encode - --codec vbyte -o out.idx', /several columns.*--column/, table);
    box.output('encode - --codec vbyte --column count -o out.idx', table);
    assert.equal(box.output('decode out.idx'), lines([1, 2, 5]));
  });

  it('reads a table with stray control codes as text, and says when there are no numbers', () => {
    const table = 'term,doc id\n\x1b[32msea\x1b[0m,3\nwater\0,1700\nice,1234567\nsalt,29\n';
    box.output('encode - --codec vbyte -o out.idx', table);
    assert.equal(box.output('decode out.idx'), lines([3, 1700, 1234567, 29]));
    assert.match(box.run('encode - --codec vbyte -o out.idx').stderr, /holds no numbers/);
  });

  it('names the line of a bad number and the index of a value out of range, and writes nothing', () => {
    box.refuses('encode - --codec vbyte -o out.idx', /Line 2, column 1/, '1\n2.5\n3\n');
    box.refuses('encode - --codec simple9 --raw -o out.idx', /index 1 .*2\^28/, '1\n300000000\n');
    box.refuses('encode - --codec simple10 -o out.idx', /no codec "simple10"/, '1\n');
    assert.ok(!readdirSync(box.folder).includes('out.idx'));
  });

  it('never writes over another program’s index that is its input', () => {
    const before = [box.read('tiny.docs'), box.read('tiny.freqs')];
    for (const rest of ['-o tiny.docs', '-o tiny.freqs', '--input-codec plain -o ./tiny.docs']) {
      box.refuses(`encode tiny.docs --codec vbyte ${rest}`, /never rewritten/);
    }
    assert.deepEqual([box.read('tiny.docs'), box.read('tiny.freqs')], before);
  });

  describe('onto a file that exists', () => {
    const REWRITE = 'encode ids.idx --codec gamma -o ids.idx';
    let original: Buffer;
    beforeEach(() => {
      box.output('encode - --codec vbyte -o ids.idx', lines(IDS));
      original = box.read('ids.idx');
    });
    const leftovers = () => readdirSync(box.folder).filter((name) => name.endsWith('.tmp'));

    it('replaces its own input', () => {
      box.output(REWRITE);
      assert.match(box.output('lists ids.idx'), /gamma/);
      assert.deepEqual([box.output('decode ids.idx'), leftovers()], [lines(IDS), []]);
    });

    it('replaces its own input through a link, and keeps the permissions', function () {
      if (process.platform === 'win32') this.skip();
      chmodSync(box.path('ids.idx'), 0o640);
      symlinkSync('ids.idx', box.path('link.idx'));
      box.output('encode link.idx --codec gamma -o link.idx');
      assert.ok(lstatSync(box.path('link.idx')).isSymbolicLink());
      assert.equal(statSync(box.path('ids.idx')).mode & 0o777, 0o640);
      assert.match(box.output('lists ids.idx'), /gamma/);
      assert.equal(box.output('decode ids.idx'), lines(IDS));
    });

    it('leaves it whole when killed in mid-write', () => {
      box.write('kill.cjs', KILL_IN_MID_WRITE);
      assert.notEqual(box.run(REWRITE, '', ['--require', box.path('kill.cjs')]).status, 0);
      assert.ok(box.read(leftovers()[0]).length > 0);
      assert.deepEqual(box.read('ids.idx'), original);
    });

    it('leaves it whole when the write fails', function () {
      if (process.platform === 'win32') this.skip();
      const { status, stderr } = box.shell(`ulimit -f 2; bitstream ${REWRITE}`);
      assert.match(stderr, /size limit. Nothing was changed/);
      assert.deepEqual([status, box.read('ids.idx'), leftovers()], [2, original, []]);
    });

    it('refuses a read-only one', () => {
      chmodSync(box.path('ids.idx'), 0o444);
      box.refuses(REWRITE, /read-only/);
      assert.deepEqual(box.read('ids.idx'), original);
    });

    it('gives damaged values no fresh checksum', () => {
      original[1000] ^= 1;
      box.write('ids.idx', original);
      const { status, stderr } = box.run(REWRITE);
      assert.match(stderr, /damaged, so nothing was written/);
      assert.deepEqual([status, box.read('ids.idx')], [1, original]);
    });
  });
});
