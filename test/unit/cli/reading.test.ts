import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CODECS } from '../../../src/core/codecs/registry';
import { encode } from '../../support/codec-checks';
import { testDataOrSkip } from '../../support/testdata';
import { containerBytes, ids } from '../analysis/files';
import { Sandbox, lines, writeCollection } from './program';

const IDS = ids(1000, 300);

describe('the command line, reading', () => {
  let box: Sandbox;
  beforeEach(() => {
    box = new Sandbox();
    box.write('ids.txt', lines(IDS));
    box.write('ids.idx', containerBytes('vbyte', [{ values: IDS }]));
    writeCollection(box, 'tiny');
  });

  it('calls the fields of a header what the first release called them', () => {
    const namesIn = (path: string): string =>
      JSON.parse(box.output(`explain ${path} --header --json`))
        .fields.map(({ name }: { name: string }) => name)
        .join();
    assert.match(
      namesIn('ids.idx'),
      /^magic,version,flags,width,lists,documents,layout bytes,name bytes,tables CRC,header CRC,/,
    );
    assert.match(box.output('explain ids.idx --header'), / tables CRC: 0x/);
    box.write('forest.idx', readFileSync(join(__dirname, '../../../samples/pisa/forest.idx')));
    assert.match(namesIn('forest.idx'), /^flags,z0,z1,r0,r1,q,lists,documents,bits,words,.*,bytes,/);
  });

  it('has help with examples, and exits 2 on a wrong call', () => {
    assert.match(box.output('--help'), /Examples:\n {2}seq/);
    assert.match(box.output('query --help'), /Examples:\n {2}bitstream query/);
    box.refuses('', /Usage: bitstream/);
    box.refuses('decod ids.idx', /Did you mean decode/);
    box.refuses('decode ids.idx --from -1', /whole number/);
    box.refuses('decode absent.idx', /no such file/);
    box.refuses('decode ids.idx --list 1', /There is no list 1/);
    box.refuses('decode ids.idx --freqs', /no frequencies/);
  });

  it('lists the codecs and their options', () => {
    const listed = JSON.parse(box.output('codecs --json')) as { id: string }[];
    assert.deepEqual(
      listed.map(({ id }) => id),
      CODECS.map(({ id }) => id),
    );
    assert.match(box.output('codecs simple9'), /endian +little +little or big/);
  });

  it('decodes a list, a slice and standard input', () => {
    assert.equal(box.output('decode ids.idx'), lines(IDS));
    assert.equal(box.output('decode - --from 998 --limit 5', box.read('ids.idx')), lines(IDS.slice(998)));
    assert.equal(box.output('decode tiny.docs --name water --freqs'), lines([3, 1, 1, 8]));
  });

  it('exports lists with names and frequencies', () => {
    assert.equal(
      box.output('decode tiny.docs --list 1 --from 2 --format csv'),
      lines(['list,name,index,value,frequency', '1,"water",2,70,1', '1,"water",3,99,8']),
    );
    const all = JSON.parse(box.output('decode tiny.docs --all --format json')) as unknown[];
    assert.deepEqual([all.length, all[2]], [3, { index: 2, name: 'ice', values: [0], frequencies: [4] }]);
    assert.match(box.output('lists tiny.docs'), /^ +1 +4 +128 .* water$/m);
  });

  it('keeps values and frequencies in step through a long CSV', () => {
    const values = ids(140_000);
    box.write(
      'long.idx',
      containerBytes('simple9', [{ values, frequencies: values.map((id) => (id % 7) + 1) }]),
    );
    const rows = values.map((id, index) => `0,,${index},${id},${(id % 7) + 1}`);
    assert.ok(box.output('decode long.idx --format csv').endsWith(`frequency\n${lines(rows)}`));
  });

  it('reads a stretch of any file as a raw stream, and a container as itself', () => {
    box.write('framed.bin', Uint8Array.of(0xff, 0xff, ...encode('vbyte', [1, 300]), 0xff));
    assert.equal(box.output('decode framed.bin --codec vbyte --offset 2 --length 3'), lines([1, 300]));
    assert.equal(box.output('decode ids.txt --codec vbyte --limit 1'), lines([String(IDS[0]).charCodeAt(0)]));
    assert.equal(box.output('decode ids.idx --codec gamma --limit 1'), lines([IDS[0]]));
    assert.equal(box.output('decode ids.idx --codec vbyte --offset 1 --length 1'), lines([0x42]));
    box.refuses('decode framed.bin --codec elias-fano:first=low', /--count/);
  });

  it('guesses the layout of raw bytes and says so, or exits 2', () => {
    box.write('ids.bin', encode('fastpfor-simple9', IDS));
    const { status, stdout, stderr } = box.run('decode ids.bin');
    assert.deepEqual([status, stdout], [0, lines(IDS)]);
    assert.match(stderr, /guess: --codec \S*simple9/);
    box.write('empty.bin', '');
    box.refuses('decode empty.bin', /is empty/);
  });

  it('names plain text and other programs’ files, and reads text integers only on request', () => {
    box.write('book.idx', '\\indexentry{water}{1}\n');
    for (const command of ['decode', 'explain', 'check', 'detect']) {
      box.refuses(`${command} book.idx`, /LaTeX index/);
      box.refuses(`${command} ids.txt`, /plain text/);
    }
    assert.equal(box.output('decode - --text', '[0x10, 2]'), lines([16, 2]));
  });

  it('prints what it can of a cut file, and exits 1', () => {
    box.write('cut.idx', box.read('ids.idx').subarray(0, 500));
    const { status, stdout, stderr } = box.run('decode cut.idx');
    assert.ok(status === 1 && stdout.length > 100 && lines(IDS).startsWith(stdout));
    assert.match(stderr, /error: At byte \d+/);
  });

  it('exits 0 on a warning, and keeps notes out of decode', () => {
    const warned = box.run('decode - --codec simple9', encode('simple9', [1, 2, 3]));
    assert.equal(warned.status, 0);
    assert.match(warned.stderr, /warning: .*may be spare/);
    box.write('sparse.bin', encode('elias-fano:low=0', [1, 500]));
    assert.equal(box.run('decode sparse.bin --codec elias-fano:low=0').stderr, '');
    assert.match(box.output('check sparse.bin --codec elias-fano:low=0'), /note \(long-run\)/);
  });

  it('explains a slice', () => {
    box.write('gamma.bin', encode('gamma', [8, 6, 3]));
    const { fields, values } = JSON.parse(
      box.output('explain gamma.bin --codec gamma --from 1 --limit 1 --json'),
    ) as {
      fields: { offset: number; bits: string; role: string; meaning: string }[];
      values: { value: string }[];
    };
    assert.deepEqual(
      [fields[0].offset, fields.map(({ bits }) => bits).join(''), values[0].value],
      [7, '00110', '6'],
    );
    assert.ok(fields.every(({ role, meaning }) => role && meaning));
    assert.match(box.run('explain ids.idx').stderr, /--from 256/);
    assert.match(box.output('explain ids.idx --header'), /version/);
  });

  it('lets no control code of a name reach the terminal', () => {
    writeCollection(box, 'odd', ['\x1b[2Jsea\x07', '\x9b31m\u202ewater', 'i\rce']);
    box.output('encode odd.docs --codec vbyte -o odd.idx');
    for (const line of [
      'lists odd.idx',
      'lists odd.idx --json',
      'decode odd.idx --all',
      'decode odd.idx --all --format csv',
      'diff odd.idx tiny.docs',
    ]) {
      const { stdout, stderr } = box.run(line);
      assert.match(stdout, /31m/);
      assert.doesNotMatch(stdout + stderr, /[^\P{Cc}\n]|\u202e/u, line);
    }
  });

  it('gives a slow reader all of a large output, and ends quietly when the reader leaves', function () {
    if (process.platform === 'win32') this.skip();
    box.write('many.bin', new Uint8Array(2_000_000).fill(1));
    const decode = 'bitstream decode many.bin --codec vbyte:gaps=diff';
    assert.equal(box.shell(`${decode} | (sleep 0.5; tail -n 1)`).stdout, '2000000\n');
    const { stdout, stderr } = box.shell(`(${decode}; echo "status $?" >&2) | head -n 1`);
    assert.deepEqual([stdout, stderr], ['1\n', 'status 0\n']);
  });

  it('names the encoding of a PISA index', function () {
    const path = testDataOrSkip(this, 'indexes/pisa/sample.block_optpfor.idx');
    assert.match((JSON.parse(box.output(`detect ${path} --json`)) as { spec: string }[])[0].spec, /optpfor/);
  });
});
