import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { SAMPLE, gzippedLongCiff } from '../../support/ciff-writer';
import { Sandbox, lines, writeCollection } from './program';

const IS_WINDOWS = process.platform === 'win32';
const ENCODE = 'encode ids.txt --codec vbyte --raw -o';
/** Loaded into the program, it prints the most memory that it took, in kB. */
const REPORT_MEMORY = `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`;

describe('the command line and the file system', () => {
  let box: Sandbox;
  beforeEach(() => {
    box = new Sandbox();
    box.write('ids.txt', '65 66');
    writeCollection(box, 'tiny');
  });

  it('writes a name that is as long as the system allows, in any script', () => {
    // Windows limits the whole path, and other systems the bytes of a name.
    const name = `${'索'.repeat(83)}.bin`;
    box.output(`${ENCODE} ${name}`);
    assert.equal(box.read(name).toString(), 'AB');
  });

  it('replaces its own input, also one that is read by pages', () => {
    box.write('big.bin', Buffer.alloc(2 ** 24 + 8, 1));
    box.output('encode big.bin --input-codec plain:width=32 --from 4194300 --codec vbyte -o big.bin');
    assert.equal(box.output('decode big.bin'), lines(Array(6).fill(0x01010101)));
  });

  it('says that the other names of a hard link keep the old bytes', () => {
    box.write('a.bin', 'old');
    fs.linkSync(box.path('a.bin'), box.path('b.bin'));
    const { status, stderr } = box.run(`${ENCODE} a.bin`);
    assert.match(stderr, /warning: a\.bin was a hard link.*1 other name keeps the old bytes/);
    assert.deepEqual([status, box.read('a.bin').toString(), box.read('b.bin').toString()], [0, 'AB', 'old']);
  });

  it('reads a gzipped CIFF file past the limit for memory', () => {
    const { bytes, lists } = gzippedLongCiff();
    box.write('long.ciff.gz', bytes);
    assert.equal(box.output(`decode long.ciff.gz --list ${lists - 1}`), lines([3, 7]));
    box.refuses('encode long.ciff.gz --codec vbyte -o long.ciff.gz', /never rewritten/);
  });

  it('writes over no file of a collection, whichever of them is read', () => {
    box.write('tiny.sizes', new Uint8Array(Uint32Array.of(2, 10, 20).buffer));
    for (const call of ['tiny.freqs -o tiny.docs', 'tiny.sizes -o tiny.docs', 'tiny.docs -o tiny.sizes'])
      box.refuses(`encode --codec gamma ${call}`, /never rewritten/);
  });

  it('answers a query on a damaged file with the damage and status 1', () => {
    const packed = gzipSync(SAMPLE);
    packed[packed.length - 6] ^= 1;
    box.write('a.ciff.gz', packed);
    const { status, stdout, stderr } = box.run('query a.ciff.gz access 1 --list 0');
    assert.match(stderr, /CRC-32/);
    assert.deepEqual([status, stdout], [1, '7\n']);
  });

  it('writes to the null device, and makes no file', () => {
    const before = fs.readdirSync(box.folder);
    box.output(`${ENCODE} ${IS_WINDOWS ? 'NUL' : '/dev/null'}`);
    assert.deepEqual(fs.readdirSync(box.folder), before);
  });

  describe('the names of a collection', () => {
    const namesOf = (call: string) =>
      JSON.parse(box.output(`lists ${call} --json`)).map(({ name }: { name?: string }) => name);
    beforeEach(() => {
      for (const folder of ['forward', 'inverted']) fs.mkdirSync(box.path(folder));
      writeCollection(box, 'inverted/x');
      fs.renameSync(box.path('inverted/x.terms'), box.path('forward/x.terms'));
    });

    it("are found where PISA's guide puts them, unless some lie beside it", () => {
      assert.deepEqual(namesOf('inverted/x.docs'), ['sea', 'water', 'ice']);
      box.refuses('encode inverted/x.docs --codec vbyte -o forward/x.terms', /never rewritten/);
      box.write('inverted/x.terms', lines(['a', 'b', 'c']));
      assert.deepEqual(namesOf('inverted/x.docs'), ['a', 'b', 'c']);
    });

    it('come from the file that --terms names', () => {
      box.write('mine.txt', 'one\r\ntwo\r\nthree\r\n');
      assert.deepEqual(namesOf('inverted/x.docs --terms mine.txt'), ['one', 'two', 'three']);
      assert.equal(box.output('decode inverted/x.docs --terms mine.txt --name three'), lines([0]));
      box.refuses('lists inverted/x.docs --terms none.txt', /Cannot read none\.txt/);
      box.refuses('encode inverted/x.docs --terms mine.txt --codec vbyte -o mine.txt', /never rewritten/);
      assert.match(box.run('decode ids.txt --text --terms mine.txt').stderr, /--terms does not apply/);
    });

    it('are doubted by check when there are too few or too many', () => {
      for (const [names, found] of [
        ['a\nb\n', '2 names'],
        ['a\nb\nc\nd\n', 'more'],
      ]) {
        box.write('mine.txt', names);
        const { ok, diagnostics } = JSON.parse(box.output('check inverted/x.docs --terms mine.txt --json'));
        assert.deepEqual([ok, diagnostics[0].severity, diagnostics[0].found], [true, 'warning', found]);
      }
      box.write('mine.txt', 'a\nb\nc\n\n');
      assert.deepEqual(
        JSON.parse(box.output('check inverted/x.docs --terms mine.txt --json')).diagnostics,
        [],
      );
    });

    it('are not stored or listed without a warning when they are in a legacy code page', () => {
      box.write('mine.txt', Buffer.from('a\nbär\nc\n', 'latin1'));
      for (const call of ['check', 'lists', 'encode --codec vbyte -o out.idx']) {
        const { status, stdout, stderr } = box.run(`${call} inverted/x.docs --terms mine.txt`);
        assert.match(stdout + stderr, /Line 2 of mine\.txt cannot be read whole/, call);
        assert.equal(status, 0);
      }
    });

    it('are not given to the lengths of the documents', () => {
      box.write('tiny.sizes', new Uint8Array(Uint32Array.of(2, 10, 20).buffer));
      assert.doesNotMatch(box.output('lists tiny.sizes'), /sea/);
      assert.equal(box.output('decode tiny.sizes'), lines([10, 20]));
    });
  });

  describe('on a POSIX system', () => {
    before(function () {
      if (IS_WINDOWS) this.skip();
    });

    function peakMegabytes(script: string): { megabytes: number; stdout: string; stderr: string } {
      box.write('memory.cjs', REPORT_MEMORY);
      const { stdout, stderr } = box.shell(`export NODE_OPTIONS='--require ./memory.cjs'; ${script}`);
      return { megabytes: Number(/peak (\d+)/.exec(stderr)![1]) / 1000, stdout, stderr };
    }

    it('adds to the file behind a descriptor, however the descriptor is named', () => {
      box.write('log', 'start ');
      fs.symlinkSync('/dev/stdout', box.path('out'));
      const calls = ['/dev/stdout >> log', '/dev/fd/3 3>> log', '/dev/stderr 2>> log', 'out >> log'];
      box.shell(calls.map((call) => `bitstream ${ENCODE} ${call}`).join('\n'));
      assert.equal(box.read('log').toString(), 'start ABABABAB');
      box.shell(`{ printf '<'; bitstream ${ENCODE} /dev/stdout; printf '>'; } > log`);
      assert.equal(box.read('log').toString(), '<AB>');
    });

    it('refuses a descriptor that the shell has not opened, and takes a pipe that it has', () => {
      for (let descriptor = 3; descriptor < 20; descriptor++)
        box.refuses(`${ENCODE} /dev/fd/${descriptor}`, /Cannot write/);
      assert.equal(box.shell(`bitstream ${ENCODE} /dev/fd/3 3>&1 >/dev/null | cat`).stdout, 'AB');
    });

    it('follows ".." after a linked folder as the system does', () => {
      box.shell(
        'mkdir -p real/sub real/forward; ln -s real/sub s; ln -s s/../x.bin link.bin; echo mine > x.bin',
      );
      box.output(`${ENCODE} link.bin`);
      box.output(`${ENCODE} s/../y.bin`);
      const contents = ['x.bin', 'real/x.bin', 'real/y.bin'].map((name) => box.read(name).toString());
      assert.deepEqual(contents, ['mine\n', 'AB', 'AB']);
      box.shell('mv tiny.docs s; mv tiny.terms real/forward');
      assert.match(box.output('lists s/tiny.docs'), /water/);
    });

    it('writes into a pipe, and leaves it a pipe', () => {
      assert.equal(box.shell(`mkfifo pipe; bitstream ${ENCODE} pipe & cat pipe; wait`).stdout, 'AB');
      assert.ok(fs.statSync(box.path('pipe')).isFIFO());
    });

    it('guards an index through links, and when it comes on standard input', () => {
      const before = [box.read('tiny.docs'), box.read('tiny.freqs')];
      fs.symlinkSync('tiny.docs', box.path('link.docs'));
      for (const call of ['tiny.docs -o link.docs', 'link.docs -o tiny.freqs', '- -o tiny.docs < tiny.docs'])
        assert.match(box.shell(`bitstream encode --codec vbyte ${call}`).stderr, /never rewritten/, call);
      assert.deepEqual([box.read('tiny.docs'), box.read('tiny.freqs')], before);
    });

    it('keeps a large input from a pipe on disk, not in memory', () => {
      const { megabytes, stdout } = peakMegabytes(
        'head -c 400000000 /dev/zero | bitstream decode /dev/fd/0 --codec plain:width=8 --from 399999999',
      );
      assert.equal(stdout, '0\n');
      assert.ok(megabytes < 300, `${megabytes} MB`);
    });

    it('refuses a text over the limit without reading it', () => {
      box.write('huge.txt', '1\n'.repeat(20_000));
      fs.truncateSync(box.path('huge.txt'), 740_000_000);
      const { megabytes, stderr } = peakMegabytes(
        'bitstream encode huge.txt --text --codec vbyte -o out.idx',
      );
      assert.match(stderr, /over 500 MiB/);
      assert.ok(megabytes < 300, `${megabytes} MB`);
    });

    it("keeps the group of another member's file, and warns where it cannot", function () {
      if (process.getuid?.() !== 0) this.skip();
      const [owner, member, team] = [54_321, 54_322, 54_323];
      // The usual folders of these tests are closed to other users.
      const folder = fs.mkdtempSync('/tmp/bitstream-team-');
      try {
        fs.chmodSync(folder, 0o777);
        fs.copyFileSync(box.program, `${folder}/cli.js`);
        const saveAsMemberOf = (groups: number[], mode: number) => {
          fs.writeFileSync(`${folder}/a.bin`, 'old');
          fs.chownSync(`${folder}/a.bin`, owner, team);
          fs.chmodSync(`${folder}/a.bin`, mode);
          const become = `process.setgroups([${groups}]); process.setgid(${member}); process.setuid(${member});`;
          fs.writeFileSync(`${folder}/become.cjs`, become);
          const call = '--require ./become.cjs cli.js encode - --codec vbyte --raw -o a.bin'.split(' ');
          const { stderr } = spawnSync(process.execPath, call, {
            cwd: folder,
            input: '65',
            encoding: 'utf8',
          });
          assert.equal(fs.readFileSync(`${folder}/a.bin`, 'utf8'), 'A', stderr);
          return [fs.statSync(`${folder}/a.bin`).gid, /no longer belongs to group 54323/.test(stderr)];
        };
        assert.deepEqual(saveAsMemberOf([team], 0o660), [team, false]);
        assert.deepEqual(saveAsMemberOf([], 0o666), [member, true]);
      } finally {
        fs.rmSync(folder, { recursive: true });
      }
    });
  });
});

describe('the command line, interrupted', () => {
  it('leaves no temporary file, and no half of an output', function () {
    if (IS_WINDOWS) this.skip();
    const box = new Sandbox();
    box.write('ids.txt', '1 2 3');
    box.write(
      'stop.cjs',
      `const fs = require('node:fs'); const { fsyncSync } = fs;
      fs.fsyncSync = (file) => { process.kill(process.pid, 'SIGINT'); fsyncSync(file); };`,
    );
    const { status } = box.run(`${ENCODE} out.bin`, undefined, ['--require', './stop.cjs']);
    assert.deepEqual([status, fs.readdirSync(box.folder).sort()], [130, ['ids.txt', 'out.bin', 'stop.cjs']]);
    assert.deepEqual([...box.read('out.bin')], [1, 2, 3]);
  });

  it('shows the progress of long work on a terminal and clears it, and shows none in a pipe', () => {
    const box = new Sandbox();
    box.write('ids.txt', '1 2 3');
    const slowClock = 'let now = 0; performance.now = () => (now += 1000);';
    box.write('slow.cjs', slowClock);
    box.write('terminal.cjs', `${slowClock} require('node:tty').isatty = (descriptor) => descriptor === 2;`);
    const [inPipe, onTerminal] = ['slow', 'terminal'].map((name) =>
      box.run(`${ENCODE} out.bin`, undefined, ['--require', `./${name}.cjs`]),
    );
    assert.doesNotMatch(inPipe.stderr, /%|\r/);
    assert.match(onTerminal.stderr, /\rEncoding: \d+%\r +\r/);
  });
});
