// Runs test/host inside a real extension host: that of the current workbench, with --oldest that of the
// oldest we allow, or with --desktop that of desktop VS Code.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect, parseArgs } from 'node:util';
import { runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { buildExtension } from '../../scripts/package';
import { PROJECT_ROOT, runScript } from '../../scripts/run';
import type { Release } from '../../scripts/workbench/releases';
import { Workbench } from './workbench';

const SUITE_TIMEOUT_MS = 5 * 60_000;

/** What the workbench logs on every start, mostly about the native modules that it runs without. */
const WORKBENCH_CHATTER = [
  /^(Resolv(ing|ed) connection token|Creating a socket|\[reconnection-grace-time\]|\[AgentHost|ChatSessionStore|\[AccountPolicyGate\]|\[Service Worker\])/,
  /additional builtin extensions|authentication provider 'github'/,
  /native-watchdog|@vscode.(spdlog|ripgrep)/,
];

type Environment = Record<string, string>;

function temporaryFolder(prefix: string): string {
  const folder = mkdtempSync(prefix);
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Returns the path of the suite's entry. */
async function bundleSuite(): Promise<string> {
  // Inside the project, so that VS Code gives the tests the same API object as the extension, and
  // as deep as test/host, so that paths built from __dirname still reach the project's root.
  const cache = join(PROJECT_ROOT, '.cache');
  mkdirSync(cache, { recursive: true });
  const outdir = temporaryFolder(join(cache, 'host-'));
  await build({
    absWorkingDir: PROJECT_ROOT,
    entryPoints: ['test/host/index.ts', 'test/host/*.test.ts'],
    outdir,
    bundle: true,
    platform: 'node',
    packages: 'external',
  });
  return join(outdir, 'index.js');
}

function printHostOutput(_level: string, args: unknown[]): void {
  const text = args.map((arg) => (typeof arg === 'string' ? arg : inspect(arg))).join(' ');
  if (!WORKBENCH_CHATTER.some((pattern) => pattern.test(text))) console.log(text);
}

async function runInWorkbench(
  extensionTestsPath: string,
  env: Environment,
  release: Release,
): Promise<number> {
  // Without this flag the workbench ignores the paths of the extension and its tests.
  const workbench = await Workbench.start({ release, env, args: ['--enable-smoke-test-driver'] });
  try {
    const page = await workbench.newPage();
    await page.exposeFunction('codeAutomationLog', printHostOutput);
    const paths = { extensionDevelopmentPath: PROJECT_ROOT, extensionTestsPath };
    const url = workbench.url(workbench.createFolder(), paths);
    return await new Promise<number>((finish, fail) => {
      setTimeout(() => fail(new Error('The host tests did not finish in time.')), SUITE_TIMEOUT_MS).unref();
      page.on('crash', () => fail(new Error('The browser page crashed.')));
      page
        .exposeFunction('codeAutomationExit', finish)
        .then(() => page.goto(url))
        .catch(fail);
    });
  } finally {
    await workbench.stop();
  }
}

function runInDesktop(extensionTestsPath: string, extensionTestsEnv: Environment): Promise<number> {
  const workspace = temporaryFolder(join(tmpdir(), 'bitstream-workspace-'));
  return runTests({
    extensionDevelopmentPath: PROJECT_ROOT,
    extensionTestsPath,
    extensionTestsEnv,
    launchArgs: [workspace, '--disable-extensions'],
  });
}

runScript(async () => {
  const { values } = parseArgs({
    options: {
      desktop: { type: 'boolean' },
      oldest: { type: 'boolean' },
      grep: { type: 'string', short: 'g' },
    },
  });
  await buildExtension();
  const suite = await bundleSuite();
  const env = { BITSTREAM_GREP: values.grep ?? '' };
  process.exitCode = await (values.desktop
    ? runInDesktop(suite, env)
    : runInWorkbench(suite, env, values.oldest ? 'oldest' : 'current'));
});
