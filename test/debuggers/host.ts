// Importing this file adds root hooks: one window for the whole run, with our extension and the adapters'.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { json } from 'node:stream/consumers';
import { after, afterEach, before } from 'mocha';
import { packageExtension } from '../../scripts/package';
import { PROJECT_ROOT } from '../../scripts/run';
import { Workbench, type WorkbenchWindow } from '../support/workbench';
import { waitFor } from '../support/workbench-window';
import { type Program, launchOf } from './programs';

/** The first run installs the workbench and the adapters. */
export const INSTALL_TIMEOUT_MS = 600_000;

const scratch = mkdtempSync(join(tmpdir(), 'bitstream-debuggers-'));
const socketPath = join(scratch, 'host');
let workbench: Workbench | undefined;
export let window: WorkbenchWindow;

before('start the workbench', async function () {
  this.timeout(INSTALL_TIMEOUT_MS);
  const vsix = resolve(process.env.BITSTREAM_VSIX ?? join(scratch, 'bitstream-inspector.vsix'));
  if (!process.env.BITSTREAM_VSIX) await packageExtension(vsix);
  workbench = await Workbench.start({
    vsixFiles: [vsix],
    extensionFolders: [join(__dirname, 'extension')],
    env: { BITSTREAM_TEST_SOCKET: socketPath },
  });
  window = await workbench.openWindow({
    settings: {
      'debug.internalConsoleOptions': 'neverOpen',
      'debug.inlineValues': 'off',
      'debug.openDebug': 'openOnDebugBreak',
    },
  });
  await waitFor('the extension with the adapters', async () => existsSync(socketPath));
});

afterEach('photograph a failure', async function () {
  if (this.currentTest?.state !== 'failed') return;
  const name = this.currentTest.fullTitle().replace(/\W+/g, '-').slice(0, 120);
  await window?.page.screenshot({ path: join(PROJECT_ROOT, 'test-results', `${name}.png`) });
});

after('stop the workbench', async () => {
  await workbench?.stop();
  rmSync(scratch, { recursive: true, force: true });
});

/** Runs one of the calls of extension/main.cjs inside the extension host. */
export async function host<Result = string>(name: string, ...args: unknown[]): Promise<Result> {
  const call = request({ socketPath, method: 'POST', agent: false }).end(JSON.stringify([name, ...args]));
  const [response] = await once(call, 'response');
  const { result, error } = (await json(response)) as { result: Result; error?: string };
  if (error !== undefined) throw new Error(error);
  return result;
}

export async function startDebugging(program: Program): Promise<void> {
  const { configuration, source, stops } = await launchOf(program);
  await host('start', configuration, source, stops);
}

export async function endDebugging(): Promise<void> {
  await host('end');
  await host('command', 'workbench.action.closeAllEditors');
}

/** Pauses the program at its first stop for the tests of the enclosing `describe`. */
export function useProgram(program: Program): void {
  before('start debugging', function () {
    this.timeout(INSTALL_TIMEOUT_MS);
    return startDebugging(program);
  });
  after('end debugging', endDebugging);
}

/** The source stays open, since VS Code would otherwise show it at the next stop in place of an inspector. */
export async function closeInspectors(): Promise<void> {
  await host('closeInspectors');
}

/** Returns the buffer's URI. */
export async function inspect(args: object): Promise<string> {
  // An inspector opens beside the active editor.
  await host('command', 'workbench.action.focusFirstEditorGroup');
  return host('command', 'bitstream.inspectMemory', args);
}

/** The host sends a digest in place of many bytes. */
export function digestOf(hex: string): string {
  return hex.length > 2048 ? createHash('sha256').update(Buffer.from(hex, 'hex')).digest('hex') : hex;
}

export async function expectBytes(uri: string, hex: string): Promise<void> {
  const expected = digestOf(hex);
  let found = '';
  await waitFor('the bytes', async () => (found = await host('read', uri)) === expected).catch(() =>
    assert.equal(found, expected),
  );
}

/** Chooses Inspect Memory… in the context menu of a row of the Variables view. */
export async function inspectRow(name: string): Promise<void> {
  const view = window.page.locator('.debug-variables');
  const row = view.locator('.name').getByText(new RegExp(`^${name}( =|:)?\\s*$`));
  const scope = view.locator('.monaco-list-row[aria-level="1"]').first();
  if ((await scope.getAttribute('aria-expanded')) === 'false') await scope.click();
  await view.locator('.name').first().waitFor();
  // Only the rows in view exist.
  await waitFor(`the variable ${name}`, async () => {
    if ((await row.count()) > 0) return true;
    await view.hover();
    await window.page.mouse.wheel(0, 200);
    return false;
  });
  const question = window.page.locator('.quick-input-message:visible');
  const outcome = question.or(window.notifications).or(window.activeTab.filter({ hasText: '.bin' }));
  await window.chooseInContextMenu(row.first(), 'Inspect Memory…', outcome);
}
