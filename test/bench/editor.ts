// The editor's figures, from the packaged extension in the real workbench.
import { mkdtempSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageExtension } from '../../scripts/package';
import { postingList } from '../../scripts/samples/invented-lists';
import { Inspector, cli, pickCodec } from '../support/inspector';
import { Workbench, type WorkbenchWindow } from '../support/workbench';
import { valueAt, writeLargeContainer, writeLargeStream } from './large-files';
import {
  FIRST_CONTENT_PROBE,
  type Frames,
  countPromptCards,
  recordFrames,
  spinWheel,
  timeOpening,
  timeTyping,
} from './probes';
import { median, printTable, quantile, verdict } from './report';

const OPENINGS = 5;
const BASELINE = 'a.baseline';
const LONG_WAIT = { timeout: 600_000 };
const FILES = {
  '4 KB container': 'small.idx',
  'all of gcide': 'gcide.idx',
  '1 GB container': 'giga.idx',
  '1 GB raw VByte': 'raw.idx',
};

class EditorBench {
  constructor(
    private readonly workbench: Workbench,
    private readonly folder: string,
    private readonly hostLogs: string,
  ) {}

  async opening(): Promise<void> {
    const names = [BASELINE, ...Object.values(FILES)];
    const [first, later] = [0, 1].map(() => new Map(names.map((name) => [name, [] as number[]])));
    for (let round = 0; round < OPENINGS; round++) {
      for (const name of names) {
        await this.inWindow(async (window) => {
          first.get(name)?.push(await timeOpening(window, name));
          await Inspector.closeAll(window);
          await window.page.waitForTimeout(400);
          later.get(name)?.push(await timeOpening(window, name));
        });
      }
    }

    for (const [title, times] of [
      ['in a new window', first],
      ['opened a second time', later],
    ] as const) {
      const rows = Object.entries(FILES).map(([file, name]) => {
        const [own, baseline] = [name, BASELINE].map((opened) => median(times.get(opened) ?? []));
        return [
          file,
          own.toFixed(0),
          baseline.toFixed(0),
          (own / baseline).toFixed(2),
          verdict(own / baseline <= 1.15),
        ];
      });
      printTable(
        `Click to first decoded bits, ${title}`,
        ['file', 'ms', 'baseline ms', 'ratio', 'at most 1.15'],
        rows,
      );
    }
  }

  async moving(): Promise<void> {
    const frameRows: string[][] = [];
    const timeRows: string[][] = [];
    const addFrames = (title: string, { intervals, longestBlank }: Frames) => {
      const share = intervals.filter((interval) => interval <= 17).length / intervals.length;
      frameRows.push([
        title,
        `${(100 * share).toFixed(1)}%`,
        quantile(intervals, 0.95).toFixed(1),
        longestBlank.toFixed(0),
        verdict(share >= 0.95 && longestBlank <= 100),
      ]);
    };
    const addTimes = (title: string, times: number[]) =>
      timeRows.push([
        title,
        median(times).toFixed(0),
        Math.max(...times).toFixed(0),
        verdict(median(times) <= 100),
      ]);

    await this.inWindow(async (window) => {
      const gcide = await Inspector.open(window, 'gcide.idx');
      await gcide.frame.getByText('216,928 lists').waitFor();
      await window.page.waitForTimeout(1000);
      const filter = { box: '.list-pane input', pressesEnter: false };
      const words = ['water', 'fire', 'the', 'zoo', 'of', 'stone', 'king', 'bread', 'and'];
      addTimes(
        'filter 216,928 names',
        await inTurn(words, (text) =>
          timeTyping(gcide.frame, { ...filter, text, result: '.list-row:nth-child(2) .name', shows: text }),
        ),
      );
      const firstIds = words.map(
        (name) =>
          cli('decode', join(this.folder, 'gcide.idx'), '--name', name, '--limit', '3').trim().split('\n')[2],
      );
      addTimes(
        'filter, then show that list',
        await inTurn(words, (text, at) =>
          timeTyping(gcide.frame, {
            ...filter,
            text,
            pressesEnter: true,
            result: '.value[data-index="2"]',
            shows: firstIds[at],
          }),
        ),
      );
      await window.page.waitForTimeout(500);
      console.log(`\nHover cards ready in the next frame: ${await countPromptCards(gcide.frame)} of 100.`);
      addFrames(
        'wheel, Simple-9, "and" of gcide',
        await recordFrames(gcide.frame, () => spinWheel(gcide.frame, 400, 40)),
      );

      for (const title of ['1 GB container', '1 GB raw VByte'] as const) {
        const inspector = await Inspector.open(window, FILES[title]);
        await waitForIndex(inspector);
        addFrames(
          `wheel, ${title}`,
          await recordFrames(inspector.frame, () => spinWheel(inspector.frame, 400, 40)),
        );
        addFrames(
          `drag to the end, ${title}`,
          await recordFrames(inspector.frame, () => dragToEnd(inspector)),
        );
        if (title !== '1 GB container') continue;
        const indexes = Array.from({ length: 9 }, (_, at) => 99_999_989 * (at + 1));
        const goTo = (text: string, index: number) =>
          timeTyping(inspector.frame, {
            box: '.go-to',
            text,
            pressesEnter: true,
            result: `.value[data-index="${index}"]`,
            shows: String(valueAt(index)),
          });
        addTimes('go to an index, of 10^9', await inTurn(indexes, (index) => goTo(`#${index}`, index)));
        addTimes(
          'go to a value, of 10^9',
          await inTurn(indexes, (index) => goTo(`=${valueAt(index - 5_000_000)}`, index - 5_000_000)),
        );
      }
    });
    printTable(
      'Scrolling',
      ['work', 'frames within 17 ms', '95th percentile, ms', 'longest blank, ms', 'target'],
      frameRows,
    );
    printTable('Going somewhere', ['work', 'median ms', 'slowest ms', 'at most 100 ms'], timeRows);
  }

  async host(): Promise<void> {
    const index = async (inspector: Inspector) => {
      await waitForIndex(inspector);
      await dragToEnd(inspector);
    };
    const works: [title: string, file: string, work: (inspector: Inspector) => Promise<void>][] = [
      ['index 100 MB, one list of 10^8 values', 'mega.idx', index],
      ['index 1 GB, one list of 10^9 values', 'giga.idx', index],
      ['index 1 GB of raw VByte', 'raw.idx', index],
      ['index a list in a file of 5.2 GB', 'huge.idx', index],
      ['compare and convert all of gcide', 'gcide.idx', convertGcide],
    ];
    const rows: string[][] = [];
    for (const [title, file, work] of works) {
      await this.inWindow(async (window) => {
        await timeOpening(window, BASELINE);
        const idle = this.hostSamples(Date.now() - 1000).at(-1)?.megabytes ?? NaN;
        const inspector = await Inspector.open(window, file);
        const started = Date.now();
        await work(inspector);
        // The first sample may reach back into the opening of the file.
        const samples = this.hostSamples(started).slice(1);
        const [growth, stall] = [
          Math.max(...samples.map(({ megabytes }) => megabytes)) - idle,
          Math.max(...samples.map((sample) => sample.stall)),
        ];
        rows.push([
          title,
          ((Date.now() - started) / 1000).toFixed(0),
          growth.toFixed(0),
          verdict(growth <= 200),
          stall.toFixed(0),
          verdict(stall <= 50),
        ]);
      });
    }
    printTable(
      'The extension host and its worker',
      ['work', 'seconds', 'MB above idle', 'at most 200', 'longest stall, ms', 'at most 50'],
      rows,
    );
  }

  private hostSamples(since: number): { time: number; megabytes: number; stall: number }[] {
    const newest = readdirSync(this.hostLogs).sort().at(-1) ?? '';
    return readFileSync(join(this.hostLogs, newest), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .filter(({ time }) => time >= since);
  }

  /** Each window has an extension host of its own. */
  private async inWindow(work: (window: WorkbenchWindow) => Promise<void>): Promise<void> {
    const window = await this.workbench.openWindow({ folder: this.folder, initScript: FIRST_CONTENT_PROBE });
    await window.page.waitForTimeout(3000);
    await work(window);
    await Inspector.closeAll(window);
    await window.close();
  }
}

async function inTurn<Item>(
  items: Item[],
  time: (item: Item, at: number) => Promise<number>,
): Promise<number[]> {
  const times: number[] = [];
  for (const [at, item] of items.entries()) {
    times.push(await time(item, at));
    await new Promise((wake) => setTimeout(wake, 300));
  }
  return times;
}

async function waitForIndex({ frame }: Inspector): Promise<void> {
  await frame.locator('.overview svg').waitFor();
  await frame.getByText('Indexing').waitFor({ state: 'hidden', ...LONG_WAIT });
}

async function dragToEnd({ frame, window }: Inspector): Promise<void> {
  const { x, y, height } = (await frame.getByRole('scrollbar').boundingBox())!;
  await window.page.mouse.move(x + 5, y + 8);
  await window.page.mouse.down();
  await window.page.mouse.move(x + 5, y + height + 5, { steps: 200 });
  await window.page.mouse.up();
  await window.page.waitForTimeout(300);
}

async function convertGcide({ window }: Inspector): Promise<void> {
  await window.runCommand('Bitstream: Re-encode to a File or the Clipboard…');
  await window.pick('The whole file');
  await window.pick('Beside the original');
  await pickCodec(window, 'pef');
  await window.activeTab.filter({ hasText: 'gcide.pef.idx' }).waitFor(LONG_WAIT);
}

function writeFiles(folder: string, gcide: string): void {
  writeFileSync(join(folder, BASELINE), 'x');
  writeFileSync(join(folder, 'small.txt'), [...postingList(4500, 24, 1)].join('\n'));
  cli('encode', join(folder, 'small.txt'), '--codec', 'simple9', '-o', join(folder, 'small.idx'));
  cli('encode', gcide, '--codec', 'simple9', '-o', join(folder, 'gcide.idx'));
  writeLargeContainer(join(folder, 'mega.idx'), 1, 1e8);
  writeLargeContainer(join(folder, 'giga.idx'), 1, 1e9);
  writeLargeContainer(join(folder, 'huge.idx'), 5, 1e9);
  writeLargeStream(join(folder, 'raw.idx'), 1e9);
}

export async function benchEditor(scratch: string, gcide: string, only?: string): Promise<void> {
  const vsix = join(scratch, 'inspector.vsix');
  const hostLogs = mkdtempSync(join(scratch, 'hosts-'));
  await packageExtension(vsix);
  const workbench = await Workbench.start({
    vsixFiles: [vsix],
    extensionFolders: [join(__dirname, 'baseline-editor')],
    env: { BITSTREAM_HOST_LOGS: hostLogs },
  });
  try {
    const folder = workbench.createFolder();
    writeFiles(folder, gcide);
    const bench = new EditorBench(workbench, folder, hostLogs);
    for (const part of ['opening', 'moving', 'host'] as const)
      if (!only || only === part) await bench[part]();
  } finally {
    await workbench.stop();
  }
}
