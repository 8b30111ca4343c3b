import { Inspector } from '../../support/inspector';
import type { WorkbenchWindow } from '../../support/workbench';
import { ROUNDS, median, printTable } from '../report';
import { BASELINE, type EditorBench, FILES } from './bench';
import { timeOpening } from './probes';

const OCCASIONS = ['as the first editor of a window', 'opened again'];

/** In a browser, a new webview waits about a second for the service worker of the one before to retire. */
async function closeWithServiceWorker(window: WorkbenchWindow): Promise<void> {
  await Inspector.closeAll(window);
  await window.page.evaluate(async () => {
    for (const worker of await navigator.serviceWorker.getRegistrations()) await worker.unregister();
  });
  await window.page.waitForTimeout(1000);
}

export async function benchOpening(bench: EditorBench): Promise<void> {
  const yardsticks = {
    ...(bench.hasHexEditor && { "Microsoft's Hex Editor on 4 KB": 'small.hex' }),
    'an editor of one line': BASELINE,
  };
  const files = { ...FILES, ...yardsticks };
  const names = Object.values(files);
  bench.write(...names);
  const runs = Object.fromEntries(names.map((name) => [name, [] as number[][]]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of round % 2 === 0 ? names : names.toReversed()) {
      await bench.inWindow(async (window) => {
        const first = await timeOpening(window, name);
        await closeWithServiceWorker(window);
        runs[name].push([first, await timeOpening(window, name)]);
      });
    }
  }

  for (const [at, occasion] of OCCASIONS.entries()) {
    const timesOf = (name: string) => runs[name].map((run) => run[at]);
    printTable(
      `Click to first bits, ${occasion}; medians of ${ROUNDS}`,
      ['file', 'ms', 'least', 'most', ...Object.keys(yardsticks).map((title) => `against ${title}`)],
      Object.entries(files).map(([title, name]) => {
        const times = timesOf(name);
        return [
          title,
          ...[median(times), Math.min(...times), Math.max(...times)].map((time) => time.toFixed(0)),
          ...Object.values(yardsticks).map((other) => (median(times) / median(timesOf(other))).toFixed(2)),
        ];
      }),
    );
  }
}
