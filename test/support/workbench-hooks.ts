// Importing this file adds root hooks: one server for the whole mocha run, with the packaged extension.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, afterEach, before } from 'mocha';
import { packageExtension } from '../../scripts/package';
import { PROJECT_ROOT } from '../../scripts/run';
import { type WindowOptions, Workbench, type WorkbenchWindow } from './workbench';

/** The first run installs the workbench. */
const START_TIMEOUT_MS = 600_000;
const WINDOW_TIMEOUT_MS = 180_000;

let workbench: Workbench | undefined;

async function startWithPackagedExtension(): Promise<Workbench> {
  const release = process.argv.includes('--oldest') ? 'oldest' : 'current';
  const readyMade = process.env.BITSTREAM_VSIX;
  if (readyMade) return Workbench.start({ release, vsixFiles: [resolve(readyMade)] });

  const folder = mkdtempSync(join(tmpdir(), 'bitstream-vsix-'));
  try {
    const vsix = join(folder, 'bitstream-inspector.vsix');
    await packageExtension(vsix);
    return await Workbench.start({ release, vsixFiles: [vsix] });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

before('start the workbench', async function () {
  this.timeout(START_TIMEOUT_MS);
  workbench = await startWithPackagedExtension();
});

after('stop the workbench', () => workbench?.stop());

export function sharedWorkbench(): Workbench {
  if (!workbench) throw new Error('The workbench runs only during tests and their hooks.');
  return workbench;
}

/** A failed test of the enclosing `describe` leaves a screenshot in test-results/. */
export function photographFailures(windowOf: () => WorkbenchWindow | undefined): void {
  afterEach('photograph a failure', async function () {
    if (this.currentTest?.state !== 'failed') return;
    const name = this.currentTest.fullTitle().replace(/\W+/g, '-').slice(0, 120);
    await windowOf()?.page.screenshot({ path: join(PROJECT_ROOT, 'test-results', `${name}.png`) });
  });
}

/** Gives the enclosing `describe` a fresh window on an empty folder, and returns a getter for it. */
export function useWindow(options: WindowOptions = {}): () => WorkbenchWindow {
  let window: WorkbenchWindow | undefined;

  before('open a window', async function () {
    this.timeout(WINDOW_TIMEOUT_MS);
    window = await sharedWorkbench().openWindow(options);
  });

  photographFailures(() => window);
  after('close the window', () => window?.close());

  return () => {
    if (!window) throw new Error('The window is open only during the tests of its suite.');
    return window;
  };
}
