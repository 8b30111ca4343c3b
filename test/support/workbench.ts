import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { launchBrowser } from '../../scripts/workbench/browser';
import { type ServerOptions, type Settings, WorkbenchServer } from '../../scripts/workbench/server';
import { WorkbenchWindow } from './workbench-window';

export { WorkbenchWindow };

const ACTION_TIMEOUT_MS = 30_000;

export interface WindowOptions {
  /** The folder to open. By default it is a new, empty one. */
  folder?: string;
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
  /** User settings, such as `workbench.colorTheme`. They also reach windows that are still open. */
  settings?: Settings;
  /** Turns workspace trust on and leaves the folder untrusted, so the window is in Restricted Mode. */
  workspaceTrust?: boolean;
  /** Runs in every frame before its own scripts. */
  initScript?: string;
}

/** A real VS Code server and a browser to drive it. Instances share nothing, so any number may run at once. */
export class Workbench {
  private constructor(
    private readonly server: WorkbenchServer,
    private readonly browser: Browser,
  ) {}

  static async start(options: ServerOptions = {}): Promise<Workbench> {
    // Should this process be killed outright, the server ends by itself after some idle minutes.
    const args = ['--enable-remote-auto-shutdown', ...(options.args ?? [])];
    const server = await WorkbenchServer.start({ ...options, args });
    try {
      return new Workbench(server, await launchBrowser());
    } catch (error) {
      server.stop();
      throw error;
    }
  }

  /** A new, empty folder that is deleted with the workbench. */
  createFolder(): string {
    return mkdtempSync(join(this.server.tempFolder, 'workspace-'));
  }

  /** Opens a window with no remembered state, and waits until its extensions are registered. */
  async openWindow(options: WindowOptions = {}): Promise<WorkbenchWindow> {
    const folder = options.folder ?? this.createFolder();
    const page = await this.newPage(options);
    await page.goto(this.url(folder));
    const window = new WorkbenchWindow(page, folder);
    await window.waitUntilReady();
    return window;
  }

  /** A blank page with browser storage of its own. Most callers want `openWindow`. */
  async newPage(options: WindowOptions = {}): Promise<Page> {
    this.server.writeSettings({
      'security.workspace.trust.enabled': options.workspaceTrust ?? false,
      'security.workspace.trust.startupPrompt': 'never',
      'workbench.reduceMotion': 'on',
      ...options.settings,
    });
    const page = await this.browser.newPage({
      viewport: options.viewport ?? { width: 1440, height: 900 },
      deviceScaleFactor: options.deviceScaleFactor,
      locale: 'en-US',
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    page.setDefaultTimeout(ACTION_TIMEOUT_MS);
    // tsx wraps named functions in `__name`, also inside callbacks that `evaluate` sends to the page.
    await page.addInitScript('globalThis.__name = (target) => target;');
    if (options.initScript) await page.addInitScript(options.initScript);
    return page;
  }

  /** The address of a window on `folder`. `paths` are start-up options such as `extensionTestsPath`. */
  url(folder: string, paths: Record<string, string> = {}): string {
    const payload = Object.entries(paths).map(([key, path]) => [key, this.remoteUri(path)]);
    return this.server.url({ folder: this.remoteUri(folder), payload: JSON.stringify(payload) });
  }

  async stop(): Promise<void> {
    try {
      await this.browser.close();
    } finally {
      this.server.stop();
    }
  }

  private remoteUri(path: string): string {
    return `vscode-remote://${this.server.authority}${pathToFileURL(path).pathname}`;
  }
}
