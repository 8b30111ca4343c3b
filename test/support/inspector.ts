import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Frame, Locator } from 'playwright-core';
import { PROJECT_ROOT } from '../../scripts/run';
import { type WorkbenchWindow, waitFor } from './workbench-window';

export const SAMPLES = join(PROJECT_ROOT, 'samples');

/** Runs the built command line, and returns what it printed. */
export function cli(...args: string[]): string {
  return execFileSync(process.execPath, [join(PROJECT_ROOT, 'dist/cli.js'), ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    stdio: 'pipe',
  });
}

export function git(cwd: string, ...args: string[]): void {
  execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.org', ...args], {
    cwd,
    stdio: 'pipe',
  });
}

export function decodeWithCli(...args: string[]): number[] {
  return cli('decode', ...args)
    .split('\n')
    .filter(Boolean)
    .map(Number);
}

/** The offset of the byte that holds the first bit explained for a value. */
export function byteOfValue(path: string, name: string, index: number): number {
  const { fields } = JSON.parse(
    cli('explain', path, '--name', name, '--from', String(index), '--limit', '1', '--json'),
  );
  return Math.floor(fields[0].offset / 8);
}

/** Waits until an element's text matches, and fails with the text it last had. */
export async function expectText(locator: Locator, expected: string | RegExp): Promise<void> {
  let text = '';
  const matches = () => (typeof expected === 'string' ? text.includes(expected) : expected.test(text));
  await waitFor(`the text ${expected}`, async () => {
    text = (await locator.allTextContents()).join('\n');
    return matches();
  }).catch(() => assert.fail(`expected ${expected}, found ${JSON.stringify(text.slice(0, 600))}`));
}

/** One inspector on screen, used as a person would. */
export class Inspector {
  constructor(
    readonly window: WorkbenchWindow,
    readonly frame: Frame,
  ) {}

  /** Opens a file alone in the window, by command unless it is an .idx. */
  static async open(window: WorkbenchWindow, path: string): Promise<Inspector> {
    await Inspector.closeAll(window);
    if (path.endsWith('.idx')) {
      await window.openFile(path);
    } else {
      await window.runCommand('Bitstream: Open File in Inspector…');
      await window.chooseFile(path);
    }
    return Inspector.at(window);
  }

  static async at(window: WorkbenchWindow, index = 0): Promise<Inspector> {
    const frame = await waitFor('the inspector', async () => {
      const found = await window.webview(index);
      return (
        (await found
          .locator('.toolbar, h1, [role=alert]')
          .count()
          .catch(() => 0)) > 0 && found
      );
    });
    return new Inspector(window, frame);
  }

  static async closeAll(window: WorkbenchWindow): Promise<void> {
    const tabs = window.page.locator('.tabs-container .tab');
    for (let open = await tabs.count(); open > 0; open--) {
      await window.runCommand('View: Revert and Close Editor');
      await waitFor('a tab to close', async () => (await tabs.count()) < open);
    }
  }

  get layout(): Locator {
    return this.frame.locator('.toolbar .spec');
  }

  get card(): Locator {
    return this.frame.getByRole('tooltip');
  }

  get pane(): Locator {
    return this.frame.getByRole('tabpanel');
  }

  get banners(): Locator {
    return this.frame.locator('.banners');
  }

  get rows(): Locator {
    return this.frame.locator('.rows');
  }

  field(index: number, role?: string): Locator {
    return this.frame.locator(`.field[data-index="${index}"]${role ? `[data-role="${role}"]` : ''}`).first();
  }

  /** The decoded value beside the bits. */
  value(index: number): Locator {
    return this.frame.locator(`.value[data-index="${index}"]`);
  }

  button(name: string | RegExp): Locator {
    return this.frame.getByRole('button', { name, exact: true });
  }

  async showList(name: string): Promise<void> {
    await this.frame.getByPlaceholder('Filter lists').fill(name);
    await this.frame.getByPlaceholder('Filter lists').press('Enter');
    await this.frame
      .locator('[role=option][aria-selected=true] .name')
      .getByText(name, { exact: true })
      .waitFor();
  }

  async goTo(place: string): Promise<void> {
    const box = this.frame.getByPlaceholder('Go to');
    await box.fill(place);
    await box.press('Enter');
  }

  async expectValue(index: number, value: number | string): Promise<void> {
    await expectText(this.value(index), new RegExp(`^${value}$`));
  }

  /** Selects the values `[from, to]` by click and shift-click. */
  async select(from: number, to: number): Promise<void> {
    await this.field(from).click();
    await this.field(to).click({ modifiers: ['Shift'] });
    await expectText(this.frame.locator('.selection-size'), `${to - from + 1} values selected`);
  }

  /** Runs a command that copies, and returns the clipboard once it has changed. */
  async copy(title: string): Promise<string> {
    await this.window.page.evaluate(() => navigator.clipboard.writeText('unset'));
    await this.window.runCommand(`Bitstream: ${title}`);
    return waitFor('the clipboard', async () => {
      const text = await this.window.clipboardText();
      return text !== 'unset' && text;
    });
  }

  expectDirty(isDirty: boolean): Promise<unknown> {
    const hasDot = async () =>
      ((await this.window.activeTab.getAttribute('class')) ?? '').split(' ').includes('dirty');
    return waitFor(`the tab to be ${isDirty ? 'dirty' : 'clean'}`, async () => (await hasDot()) === isDirty);
  }
}

/** Chooses a codec in the re-encode picker, once it has been measured. */
export async function pickCodec(window: WorkbenchWindow, spec: string): Promise<void> {
  await window.quickPickRows.filter({ hasText: 'bits/value' }).first().waitFor();
  await window.page.locator('.quick-input-progress.active').waitFor({ state: 'hidden' });
  await window.quickInput.fill(spec);
  await window.pick(spec);
}
