// What the editor's benchmarks share: the files, and a new window for each measurement.
import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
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
/** The machine is at rest when its processors have been this idle for this long. */
const REST = { idleShare: 0.75, milliseconds: 700, attempts: 8 };

function writeList(path: string, values: Iterable<unknown>): void {
  writeFileSync(`${path}.txt`, [...values].join('\n'));
  cli('encode', `${path}.txt`, '--codec', 'simple9', '-o', path);
}

const WRITERS: Record<string, (path: string, gcide: string) => void> = {
  [BASELINE]: (path) => writeFileSync(path, 'x'),
  'small.idx': (path) => writeList(path, postingList(4500, 24, 1)),
  'small.hex': (path) => copyFileSync(path.replace(/hex$/, 'idx'), path),
  'gcide.idx': (path, gcide) => cli('encode', gcide, '--codec', 'simple9', '-o', path),
  'compared.idx': (path, gcide) => writeList(path, readComparedList(gcide)),
  'mega.idx': (path) => writeLargeContainer(path, 1, 1e8),
  'giga.idx': (path) => writeLargeContainer(path, 1, 1e9),
  'huge.idx': (path) => writeLargeContainer(path, 5, 1e9),
  'raw.idx': (path) => writeLargeStream(path, 1e9),
};

export class EditorBench {
  readonly folder: string;

  constructor(
    private readonly workbench: Workbench,
    private readonly gcide: string,
    readonly hostLogs: string,
    /** Whether Microsoft's Hex Editor is installed, to open `.hex` files. */
    readonly hasHexEditor: boolean,
  ) {
    this.folder = workbench.createFolder();
  }

  /** Writes those of the named files that are made here and are still missing. Some take gigabytes. */
  write(...names: string[]): void {
    for (const name of names) {
      const path = join(this.folder, name);
      if (!existsSync(path)) WRITERS[name]?.(path, this.gcide);
    }
  }

  /** Each window has an extension host of its own. */
  async inWindow<Result>(work: (window: WorkbenchWindow) => Promise<Result>): Promise<Result> {
    const window = await this.workbench.openWindow({
      folder: this.folder,
      initScript: FIRST_CONTENT_PROBE,
      settings: this.hasHexEditor ? SETTINGS : {},
    });
    await waitForRest(window);
    const result = await work(window);
    // The host of a closed window lingers, and would go on with an editor's work.
    await Inspector.closeAll(window);
    await window.close();
    return result;
  }
}

/** A new window is busy for a while. On a machine that never comes to rest, the measurement goes ahead. */
async function waitForRest({ page }: WorkbenchWindow): Promise<void> {
  const idleMilliseconds = () => cpus().reduce((sum, { times }) => sum + times.idle, 0) / cpus().length;
  for (let attempt = 0; attempt < REST.attempts; attempt++) {
    const before = idleMilliseconds();
    await page.waitForTimeout(REST.milliseconds);
    if (idleMilliseconds() - before >= REST.idleShare * REST.milliseconds) return;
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
