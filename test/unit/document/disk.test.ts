import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { MAX_SNAPSHOT_BYTES } from '../../../src/node/file-source';
import { gzippedLongCiff } from '../../support/ciff-writer';
import { scratchFolder } from '../../support/programs';
import { TestWorker } from '../../support/worker';

const AS_BYTES = { choice: { spec: 'plain:width=8' }, origin: 'chosen' };
const LARGE = MAX_SNAPSHOT_BYTES + 2 ** 23;
const SIZES = { small: 1000, large: LARGE };
const IS_WINDOWS = process.platform === 'win32';

describe('the worker and the disk', () => {
  let worker: TestWorker;
  let folder: string;
  let path: string;
  before(() => (worker = new TestWorker()));
  after(() => worker.stop());
  beforeEach(() => (path = join((folder = scratchFolder()), 'out.bin')));

  function openFilled(size: number) {
    fs.writeFileSync(path, Buffer.alloc(size, 7));
    return worker.open(path, AS_BYTES);
  }

  /** As a careful encoder writes its output. */
  function replaceWith(size: number, byte: number): void {
    fs.writeFileSync(`${path}.new`, Buffer.alloc(size, byte));
    fs.renameSync(`${path}.new`, path);
  }

  function descriptorsInFolder(): string[] {
    if (process.platform !== 'linux') return [];
    const links = fs.readdirSync('/proc/self/fd').map((name) => `/proc/self/fd/${name}`);
    const targets = links.filter((link) => fs.existsSync(link)).map((link) => fs.readlinkSync(link));
    return targets.filter((target) => target.startsWith(folder));
  }

  for (const [word, size] of Object.entries(SIZES)) {
    it(`lets another program replace a ${word} file that is in view`, async () => {
      const document = await openFilled(size);
      assert.equal(await document.values(size - 1, size), '7');
      assert.deepEqual(descriptorsInFolder(), []);
      replaceWith(size, 9);
      await document.load();
      assert.equal(await document.values(size - 1, size), '9');
    });

    it(`saves a ${word} file onto itself, again after an undo, and leaves nothing beside it`, async () => {
      const document = await openFilled(size);
      await document.call('flipBit', { byte: 1, bit: 3 });
      await document.save();
      assert.deepEqual([...fs.readFileSync(path).subarray(0, 3)], [7, 15, 7]);
      await document.call('checkout', { revision: 0 });
      await document.save();
      assert.ok(fs.readFileSync(path).equals(Buffer.alloc(size, 7)));
      assert.deepEqual(fs.readdirSync(folder), ['out.bin']);
    });

    it(`keeps the edits to a ${word} file that is replaced meanwhile`, async () => {
      const document = await openFilled(size);
      await document.call('flipBit', { byte: 0, bit: 3 });
      replaceWith(size, 9);
      await document.save(join(folder, 'mine.bin'));
      assert.ok(fs.readFileSync(join(folder, 'mine.bin')).equals(Buffer.alloc(size, 7).fill(15, 0, 1)));
    });
  }

  it('never mixes the pages of two versions of a file', async () => {
    const document = await openFilled(LARGE);
    replaceWith(LARGE, 9);
    await assert.rejects(
      document.values(LARGE / 2, LARGE / 2 + 1),
      /out\.bin: another program has changed it/,
    );
  });

  it('writes back a small file that was deleted, and says that a large one is gone', async () => {
    const small = await openFilled(3);
    fs.rmSync(path);
    await small.save();
    assert.deepEqual([...fs.readFileSync(path)], [7, 7, 7]);
    const large = await openFilled(LARGE);
    fs.rmSync(path);
    await assert.rejects(large.save(), /Cannot read .*out\.bin: there is no such file/);
    assert.deepEqual(fs.readdirSync(folder), []);
  });

  it('saves once another reader lets go of the file', async () => {
    const document = await openFilled(3);
    await document.call('flipBit', { byte: 0, bit: 3 });
    const reader = fs.openSync(path, 'r');
    const letGo = new Promise((done) => setTimeout(() => done(fs.closeSync(reader)), 600));
    await Promise.all([document.save(), letGo]);
    assert.deepEqual([...fs.readFileSync(path)], [15, 7, 7]);
  });

  it('gives up on a file that another program keeps open on Windows, and leaves it whole', async function () {
    if (!IS_WINDOWS) this.skip();
    const document = await openFilled(3);
    await document.call('flipBit', { byte: 0, bit: 3 });
    const reader = fs.openSync(path, 'r');
    await assert.rejects(document.save(), /another program holds it open.*Nothing was changed/);
    fs.closeSync(reader);
    assert.deepEqual([[...fs.readFileSync(path)], fs.readdirSync(folder)], [[7, 7, 7], ['out.bin']]);
  });

  it('neither reads nor writes a pipe, takes none for a companion, and goes on answering', async function () {
    if (IS_WINDOWS) this.skip();
    const document = await openFilled(3);
    const pipe = join(folder, 'a.term');
    execFileSync('mkfifo', [pipe]);
    await assert.rejects(worker.open(pipe), /a\.term: it is a pipe, not a regular file/);
    await assert.rejects(document.save(pipe), /it is a pipe/);
    await assert.rejects(worker.open('/dev/zero'), /it is a device/);
    fs.writeFileSync(join(folder, 'a.idx'), Uint8Array.of(5));
    assert.equal(await (await worker.open(join(folder, 'a.idx'), AS_BYTES)).values(0, 1), '5');
    assert.equal(await document.values(0, 1), '7');
  });

  it('inflates a gzipped CIFF file past the limit for memory, with progress, and can be cancelled', async () => {
    const gzipped = join(folder, 'long.ciff.gz');
    const { bytes, lists } = gzippedLongCiff();
    fs.writeFileSync(gzipped, bytes);
    const document = worker.create(gzipped);
    await assert.rejects(
      document.load((cancel) => cancel()),
      /Cancelled/,
    );
    await document.load();
    assert.equal((await document.call<{ listCount: number }>('summary')).listCount, lists);
    assert.equal(await document.call('listName', { list: lists - 1 }), 'last');
  });
});
