// What the editor's benchmarks share: the files, and a new window for each measurement.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { postingList } from '../../../scripts/samples/invented-lists';
import { Inspector, cli } from '../../support/inspector';
import type { Workbench, WorkbenchWindow } from '../../support/workbench';
import { readComparedList } from '../gcide';
import { writeLargeContainer, writeLargeStream } from './large-files';
import { FIRST_CONTENT_PROBE } from './probes';

export const BASELINE = 'a.baseline';
export const LONG_WAIT = { timeout: 600_000 };
export const FILES = {
  '4 KB container': 'small.idx',
  'all of gcide': 'gcide.idx',
  '1 GB container': 'giga.idx',
  '1 GB raw VByte': 'raw.idx',
};

const SETTINGS = { 'workbench.editorAssociations': { '*.hex': 'hexEditor.hexedit' } };

export class EditorBench {
  constructor(
    private readonly workbench: Workbench,
    readonly folder: string,
    readonly hostLogs: string,
    /** Whether Microsoft's Hex Editor is installed, to open `.hex` files. */
    readonly hasHexEditor: boolean,
  ) {}

  /** Each window has an extension host of its own. */
  async inWindow<Result>(work: (window: WorkbenchWindow) => Promise<Result>): Promise<Result> {
    const window = await this.workbench.openWindow({
      folder: this.folder,
      initScript: FIRST_CONTENT_PROBE,
      settings: this.hasHexEditor ? SETTINGS : {},
    });
    await window.page.waitForTimeout(3000);
    const result = await work(window);
    await Inspector.closeAll(window);
    await window.close();
    return result;
  }
}

export async function waitForIndex({ frame }: Inspector): Promise<void> {
  await frame.locator('.profile svg').waitFor();
  await frame.getByText('Indexing').waitFor({ state: 'hidden', ...LONG_WAIT });
}

export async function dragToEnd({ frame, window }: Inspector): Promise<void> {
  const { x, y, height } = (await frame.getByRole('scrollbar').boundingBox())!;
  await window.page.mouse.move(x + 5, y + 8);
  await window.page.mouse.down();
  await window.page.mouse.move(x + 5, y + height + 5, { steps: 200 });
  await window.page.mouse.up();
  await window.page.waitForTimeout(300);
}

export function writeFiles(folder: string, gcide: string): void {
  writeFileSync(join(folder, BASELINE), 'x');
  writeFileSync(join(folder, 'small.txt'), [...postingList(4500, 24, 1)].join('\n'));
  cli('encode', join(folder, 'small.txt'), '--codec', 'simple9', '-o', join(folder, 'small.idx'));
  copyFileSync(join(folder, 'small.idx'), join(folder, 'small.hex'));
  cli('encode', gcide, '--codec', 'simple9', '-o', join(folder, 'gcide.idx'));
  writeFileSync(join(folder, 'compared.txt'), readComparedList(gcide).join('\n'));
  cli('encode', join(folder, 'compared.txt'), '--codec', 'simple9', '-o', join(folder, 'compared.idx'));
  writeLargeContainer(join(folder, 'mega.idx'), 1, 1e8);
  writeLargeContainer(join(folder, 'giga.idx'), 1, 1e9);
  writeLargeContainer(join(folder, 'huge.idx'), 5, 1e9);
  writeLargeStream(join(folder, 'raw.idx'), 1e9);
}
