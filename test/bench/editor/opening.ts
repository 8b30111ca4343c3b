import { Inspector } from '../../support/inspector';
import type { WorkbenchWindow } from '../../support/workbench';
import { median, printTable, verdict } from '../report';
import { BASELINE, type EditorBench, FILES } from './bench';
import { timeOpening } from './probes';

const ROUNDS = 9;
const MAX_RATIO = 1.15;
const HEX_EDITOR = { "Microsoft's Hex Editor, 4 KB": 'small.hex' };

/** One window goes through these in order. Each prepares an opening. */
const OCCASIONS: Record<string, (window: WorkbenchWindow) => Promise<void>> = {
  'as the first editor of a window': async () => undefined,
  'opened again': async (window) => {
    await Inspector.closeAll(window);
    await window.page.waitForTimeout(400);
  },
  // A new webview waits about a second for the browser to retire the service worker of the one before.
  "opened again, without the workbench's wait": async (window) => {
    await Inspector.closeAll(window);
    await window.page.evaluate(async () => {
      for (const worker of await navigator.serviceWorker.getRegistrations()) await worker.unregister();
    });
    await window.page.waitForTimeout(1000);
  },
};

export async function benchOpening(bench: EditorBench): Promise<void> {
  const files = { ...FILES, ...(bench.hasHexEditor && HEX_EDITOR) };
  const names = [BASELINE, ...Object.values(files)];
  const times = Object.keys(OCCASIONS).map(() => new Map(names.map((name) => [name, [] as number[]])));
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of names) {
      await bench.inWindow(async (window) => {
        for (const [at, prepare] of Object.values(OCCASIONS).entries()) {
          await prepare(window);
          times[at].get(name)?.push(await timeOpening(window, name));
        }
      });
    }
  }

  for (const [at, occasion] of Object.keys(OCCASIONS).entries()) {
    const rows = Object.entries(files).map(([title, name]) => {
      const [own, baseline] = [name, BASELINE].map((opened) => median(times[at].get(opened) ?? []));
      const ratio = own / baseline;
      return [
        title,
        own.toFixed(0),
        baseline.toFixed(0),
        ratio.toFixed(2),
        title in FILES ? verdict(ratio <= MAX_RATIO) : '',
      ];
    });
    printTable(
      `Click to first decoded bits, ${occasion}`,
      ['file', 'ms', 'baseline ms', 'ratio', `at most ${MAX_RATIO}`],
      rows,
    );
  }
}
