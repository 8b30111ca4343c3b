import { unzipSync } from 'fflate';
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import manifest from '../../package.json';
import { PROJECT_ROOT } from '../../scripts/run';

const MAX_VSIX_BYTES = 1_000_000;
const NOT_CHECKED_OUT = /^(node_modules|dist|test-results|\.git|\.cache|\.vscode-test|.*\.(vsix|tgz))$/;
const NOTICES = 'dist/THIRD-PARTY-NOTICES.txt';

function shell(command: string, cwd: string): string {
  return execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });
}

function assertNotices(text: string): void {
  for (const name of [
    '@preact/signals',
    'acorn',
    'commander',
    'crc-32',
    'pako',
    'picomatch',
    'preact',
    'valibot',
  ])
    assert.match(text, new RegExp(`^${name} \\d`, 'm'));
  assert.match(text, /^@vscode\/codicons \S+ \(CC-BY-4\.0\)/m);
  assert.match(text, /Permission is hereby granted/);
  assert.doesNotMatch(text, /^(mocha|typescript) \d/m);
}

describe('the packages', function () {
  this.timeout(300_000);
  let folder: string;
  /** A copy of the sources, so that a build does not disturb whatever uses dist/ meanwhile. */
  let checkout: string;

  before(() => {
    folder = fs.mkdtempSync(join(tmpdir(), 'bitstream-package-'));
    checkout = join(folder, 'checkout');
    for (const name of fs.readdirSync(PROJECT_ROOT).filter((entry) => !NOT_CHECKED_OUT.test(entry)))
      fs.cpSync(join(PROJECT_ROOT, name), join(checkout, name), { recursive: true });
    fs.symlinkSync(join(PROJECT_ROOT, 'node_modules'), join(checkout, 'node_modules'), 'junction');
  });

  after(() => fs.rmSync(folder, { recursive: true, force: true }));

  describe('npm pack, installed elsewhere,', () => {
    let consumer: string;
    let installed: string;

    before(() => {
      consumer = join(folder, 'consumer');
      installed = join(consumer, 'node_modules', manifest.name);
      fs.mkdirSync(consumer);
      fs.writeFileSync(join(consumer, 'package.json'), '{ "private": true }');
      shell('npm pack --pack-destination ..', checkout);
      shell(
        `npm install --offline --no-audit --no-fund ../${manifest.name}-${manifest.version}.tgz`,
        consumer,
      );
    });

    it('gives the bitstream command', () => {
      const command = join('node_modules', '.bin', 'bitstream');
      assert.match(shell(`${command} --help`, consumer), /^Usage: bitstream[^]*Examples:/);
    });

    it("compiles the examples of the library's page strictly, and runs them by import and by require", () => {
      const page = fs.readFileSync(join(PROJECT_ROOT, 'docs', 'library.md'), 'utf8');
      const examples = [...page.matchAll(/```ts\n([^]*?)```[^]*?```text\n([^]*?)```/g)];
      const wrongCall =
        '// @ts-expect-error: a spec is a string\nexport const wrong = () => decode(new Uint8Array(), { codec: 2 });\n';
      examples.forEach(([, example], at) => {
        for (const ending of ['mts', 'cts'])
          fs.writeFileSync(join(consumer, `example${at}.${ending}`), example + wrongCall);
      });
      const sources = fs.readdirSync(consumer).filter((name) => name.startsWith('example'));
      const tsc = `"${process.execPath}" "${require.resolve('typescript/bin/tsc')}"`;
      shell(`${tsc} --strict --module node16 --target es2022 ${sources.join(' ')}`, consumer);
      examples.forEach(([, , output], at) => {
        for (const ending of ['mjs', 'cjs'])
          assert.equal(shell(`"${process.execPath}" example${at}.${ending}`, consumer), output);
      });
    });

    it('loads a plugin, and has the types that the sample plugins are written against', () => {
      fs.cpSync(join(PROJECT_ROOT, 'samples/plugins'), consumer, { recursive: true });
      const command = join('node_modules', '.bin', 'bitstream');
      assert.match(shell(`${command} codecs my-codec --plugin template.mjs`, consumer), /^my-codec: Gaps/);
      const tsc = `"${process.execPath}" "${require.resolve('typescript/bin/tsc')}"`;
      const samples = fs.readdirSync(join(PROJECT_ROOT, 'samples/plugins')).join(' ');
      shell(`${tsc} --allowJs --checkJs --noEmit --module node16 --target es2022 ${samples}`, consumer);
    });

    it('holds the licences, and no sources or other packages', () => {
      assertNotices(fs.readFileSync(join(installed, NOTICES), 'utf8'));
      assert.deepEqual(fs.readdirSync(installed).sort(), [
        'LICENSE',
        'README.md',
        'dist',
        'docs',
        'package.json',
      ]);
      const packages = fs.readdirSync(join(consumer, 'node_modules')).filter((name) => !name.startsWith('.'));
      assert.deepEqual(packages, [manifest.name]);
    });
  });

  describe('the .vsix of a bare "vsce package"', () => {
    let archive: Buffer;
    let files: Map<string, Uint8Array>;

    before(() => {
      fs.rmSync(join(checkout, 'dist'), { recursive: true, force: true });
      shell(`${join('node_modules', '.bin', 'vsce')} package`, checkout);
      archive = fs.readFileSync(join(checkout, `${manifest.name}-${manifest.version}.vsix`));
      const entries = Object.entries(unzipSync(archive)).filter(([path]) => path.startsWith('extension/'));
      files = new Map(entries.map(([path, bytes]) => [path.slice('extension/'.length), bytes]));
    });

    it('is under 1 MB', () => assert.ok(archive.length < MAX_VSIX_BYTES, `it has ${archive.length} bytes`));

    it('holds only what runs', () => {
      const besideSamplesAndPictures = [...files.keys()].filter(
        (path) => !/^(samples\/|media\/.*\.png$|changelog\.md$)/i.test(path),
      );
      assert.deepEqual(besideSamplesAndPictures.sort(), [
        'LICENSE.txt',
        NOTICES,
        'dist/bitstream-plugin.d.ts',
        'dist/compile.js',
        'dist/extension.js',
        'dist/web/extension.js',
        'dist/webview/main.css',
        'dist/webview/main.js',
        'dist/worker.js',
        'package.json',
        'readme.md',
      ]);
      assertNotices(Buffer.from(files.get(NOTICES)!).toString());
    });

    it('has a page for someone who has installed it, with no link or picture to break', () => {
      const page = Buffer.from(files.get('readme.md')!).toString().replace(/\s+/g, ' ');
      assert.doesNotMatch(page, /\]\(|<img|<a |https?:|\bclone\b|\bnpm\b/);
      const named = [...page.matchAll(/\*\*Bitstream: (.*?)\*\*/g)].map(([, title]) => title);
      const titles = manifest.contributes.commands.map(({ title }) => title);
      assert.ok(named.length >= 5);
      assert.deepEqual(
        named.filter((title) => !titles.includes(title)),
        [],
      );
    });

    it('holds every file that the manifest gives to VS Code', () => {
      const { main, browser, icon, contributes } = manifest;
      const media = JSON.stringify(contributes).match(/media\/[\w./-]+/g) ?? [];
      const paths = [main, browser, icon, ...media, 'samples/tour.idx'].map((path) => path.replace('./', ''));
      assert.deepEqual(
        paths.filter((path) => !files.has(path)),
        [],
      );
      assert.equal(main, './dist/extension.js');
    });
  });
});
