// `npm run test:windows`: the tests of the command line, the worker and saving, under Windows' Node.js in Wine.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, openSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'esbuild';
import { PROJECT_ROOT, findOnPath, run, runScript } from '../../scripts/run';
import { cachedNode } from '../../scripts/workbench/releases';
import { bundled, scratchFolder } from './programs';

const NODE_VERSION = '20.19.0';
const SUITES = ['cli', 'document'];

/** Wine's drive Z is the root of the file system. */
function windowsPath(path: string): string {
  return `Z:${path.replaceAll('/', '\\')}`;
}

/** Returns the bundles' paths from the project's root. */
async function bundleTests(outdir: string): Promise<string[]> {
  await build({
    absWorkingDir: PROJECT_ROOT,
    entryPoints: SUITES.map((suite) => `test/unit/${suite}/*.test.ts`),
    outdir,
    bundle: true,
    platform: 'node',
    external: ['esbuild', 'mocha'],
  });
  return SUITES.flatMap((suite) =>
    readdirSync(join(outdir, suite)).map((name) => relative(PROJECT_ROOT, join(outdir, suite, name))),
  );
}

runScript(async () => {
  const wine = findOnPath('wine');
  if (!wine) throw new Error('These tests need Wine. On Windows itself, run "npm run test:unit".');
  const node = await cachedNode(NODE_VERSION, 'win32', 'x64');

  // Inside the project, for its packages, and as deep as test/unit, for paths that are built from __dirname.
  mkdirSync(join(PROJECT_ROOT, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(PROJECT_ROOT, '.cache', 'windows-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const tests = await bundleTests(folder);
  for (const program of ['cli', 'worker'] as const) bundled(program, folder);

  const { BITSTREAM_TESTDATA: data } = process.env;
  const env = {
    ...process.env,
    WINEPREFIX: scratchFolder(),
    WINEDEBUG: '-all',
    // Keeps Wine from offering to download .NET and a browser engine.
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
    // Wine converts file names through the locale.
    LC_ALL: 'C.UTF-8',
    BITSTREAM_PROGRAMS: windowsPath(folder),
    BITSTREAM_TESTDATA: data && windowsPath(data),
  };
  await run(wine, ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
  const mocha = ['node_modules/mocha/bin/mocha.js', '--no-config', '--timeout', '180000', '--fail-zero'];
  // Under Wine, Node.js cannot make a stream of a Linux pipe, but it can of a file.
  const log = join(folder, 'output.txt');
  const output = openSync(log, 'a');
  const child = spawn(wine, [node, ...mocha, ...process.argv.slice(2), ...tests], {
    cwd: PROJECT_ROOT,
    env,
    stdio: ['ignore', output, output],
  });
  await once(child, 'close');
  console.log(readFileSync(log, 'utf8'));
  await run('wineserver', ['--wait'], { env });
  process.exitCode = child.exitCode ?? 1;
});
