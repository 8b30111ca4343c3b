import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Frame, Locator, Page } from 'playwright-core';

const STARTUP_TIMEOUT_MS = 120_000;
const POLL_TIMEOUT_MS = 30_000;
const PALETTE_TIMEOUT_MS = 4000;
const MENU_TIMEOUT_MS = 5000;
const MENU_ATTEMPTS = 4;
const POLL_INTERVAL_MS = 50;

/** Asks `probe` until it answers with something other than undefined or false. */
export async function waitFor<T>(what: string, probe: () => Promise<T | undefined | false>): Promise<T> {
  const deadline = Date.now() + POLL_TIMEOUT_MS;
  while (Date.now() < deadline) {
    const answer = await probe();
    if (answer !== undefined && answer !== false) return answer;
    await new Promise((wake) => setTimeout(wake, POLL_INTERVAL_MS));
  }
  throw new Error(`Timed out waiting for ${what}.`);
}

/** One window of the workbench, driven by keyboard and mouse as a person would. */
export class WorkbenchWindow {
  constructor(
    readonly page: Page,
    /** The workspace folder. Relative paths in the methods below start here. */
    readonly folder: string,
  ) {}

  /** The text box of the palette, a quick pick or an input box. */
  get quickInput(): Locator {
    return this.page.locator('.quick-input-widget .quick-input-box input');
  }

  /** The rows that the open quick pick shows. */
  get quickPickRows(): Locator {
    return this.page.locator('.quick-input-list .monaco-list-row:visible');
  }

  get activeTab(): Locator {
    return this.page.locator('.editor-group-container.active .tab.active');
  }

  get notifications(): Locator {
    return this.page.locator('.notifications-toasts .notification-list-item');
  }

  /** Writes a file into the workspace and returns its full path. */
  writeFile(path: string, content: string | Uint8Array): string {
    const target = resolve(this.folder, path);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, content);
    return target;
  }

  /** Puts a writable copy of a file into the workspace and returns its full path. */
  copyFile(source: string, name = basename(source)): string {
    const target = resolve(this.folder, name);
    copyFileSync(source, target);
    chmodSync(target, 0o644);
    return target;
  }

  /** Until extensions are registered, VS Code opens every file in its text editor. */
  async waitUntilReady(): Promise<void> {
    const marks = ['code/didStartWorkbench', 'code/didLoadExtensions'];
    await this.page.waitForFunction(
      (names) => names.every((name) => performance.getEntriesByName(name).length > 0),
      marks,
      { timeout: STARTUP_TIMEOUT_MS, polling: POLL_INTERVAL_MS },
    );
    // The workbench makes its service for custom editors when it is next idle. Idle callbacks run in order.
    await this.page.evaluate(() => new Promise<void>((idle) => requestIdleCallback(() => idle())));
  }

  /** Opens a file in its default editor. */
  async openFile(path: string): Promise<void> {
    const name = basename(path);
    // Quick Open finds a full path without a search, which the server has no program for.
    await this.chooseInPalette(resolve(this.folder, path), name);
    await this.activeTab.filter({ hasText: name }).waitFor();
  }

  /** Runs a command by its title in the palette, such as "View: Close All Editors". */
  async runCommand(title: string): Promise<void> {
    await this.chooseInPalette(`>${title}`, title);
  }

  /** Clicks the row of the open quick pick whose label is `label`, else the first row that contains it. */
  async pick(label: string | RegExp): Promise<void> {
    const containing = this.quickPickRows.filter({ hasText: label });
    await containing.first().waitFor();
    const exact = this.rowsLabelled(label);
    await ((await exact.count()) > 0 ? exact : containing).first().click();
  }

  /**
   * Chooses an item in the context menu of `target`, until `outcome` shows. The workbench moves the focus a moment after
   * a debugger stops, which closes a menu that is open by then.
   */
  async chooseInContextMenu(target: Locator, item: string, outcome: Locator): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        await target.click({ button: 'right' });
        await this.page.getByRole('menuitem', { name: item }).click({ delay: 300, timeout: MENU_TIMEOUT_MS });
        return await outcome.first().waitFor({ timeout: 2 * MENU_TIMEOUT_MS });
      } catch (error) {
        if (attempt === MENU_ATTEMPTS) throw error;
      }
    }
  }

  /** Types into the open input box or quick pick, and presses Enter. */
  async answer(text: string): Promise<void> {
    await this.quickInput.fill(text);
    await this.quickInput.press('Enter');
  }

  /** Gives a path to the open file dialog, which rewrites its box while it loads a folder. */
  async chooseFile(path: string): Promise<void> {
    const target = resolve(this.folder, path);
    await this.quickPickRows.filter({ hasText: '..' }).first().waitFor();
    await waitFor('the file dialog to take the path', async () => {
      if (!(await this.quickInput.isVisible())) return true;
      await this.quickInput.fill(target);
      await this.page.waitForTimeout(400);
      if ((await this.quickInput.inputValue()) !== target) return false;
      await this.quickInput.press('Enter');
      return this.quickInput.waitFor({ state: 'hidden', timeout: PALETTE_TIMEOUT_MS }).then(
        () => true,
        () => false,
      );
    });
  }

  /**
   * The content of a visible webview, counted from the left, then from the top. VS Code makes a new
   * frame when a hidden webview shows again, so ask again after switching tabs or reloading.
   */
  webview(index = 0): Promise<Frame> {
    return waitFor(`webview ${index}`, async () => {
      const outer = (await this.visibleWebviews()).at(index);
      // A frame can go away while it is being asked.
      const element = await outer?.$('#active-frame').catch(() => undefined);
      return (await element?.contentFrame()) ?? undefined;
    });
  }

  async reload(): Promise<void> {
    const loaded = this.page.waitForEvent('load', { timeout: STARTUP_TIMEOUT_MS });
    await Promise.all([loaded, this.runCommand('Developer: Reload Window')]);
    await this.waitUntilReady();
  }

  clipboardText(): Promise<string> {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  async close(): Promise<void> {
    await this.page.context().close();
  }

  private rowsLabelled(label: string | RegExp): Locator {
    const whole = typeof label === 'string' ? new RegExp(`^${label.replace(/[^\w ]/g, '\\$&')}$`) : label;
    return this.quickPickRows.filter({ has: this.page.locator('.label-name', { hasText: whole }) });
  }

  /** An editor that takes the focus swallows the key or closes the palette, so this tries until the row is clicked. */
  private async chooseInPalette(text: string, label: string): Promise<void> {
    const timeout = PALETTE_TIMEOUT_MS;
    await waitFor(`"${label}" in the palette`, async () => {
      try {
        await this.page.keyboard.press('F1');
        await this.quickInput.fill(text, { timeout });
        // By its whole label: until the list is filtered, "File: Save" also finds "File: Save As...".
        await this.rowsLabelled(label).first().click({ timeout });
        return true;
      } catch {
        return false;
      }
    });
  }

  private async visibleWebviews(): Promise<Frame[]> {
    const placed: { frame: Frame; x: number; y: number }[] = [];
    for (const element of await this.page.locator('iframe.webview:visible').elementHandles()) {
      const [frame, box] = await Promise.all([element.contentFrame(), element.boundingBox()]);
      if (frame && box) placed.push({ frame, ...box });
    }
    return placed.sort((left, right) => left.x - right.x || left.y - right.y).map(({ frame }) => frame);
  }
}
