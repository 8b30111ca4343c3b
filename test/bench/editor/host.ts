import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Inspector, pickCodec } from '../../support/inspector';
import { median, printTable, verdict } from '../report';
import { BASELINE, type EditorBench, LONG_WAIT, dragToEnd, waitForIndex } from './bench';
import { timeOpening } from './probes';

const RUNS = 5;
const MAX_MEGABYTES = 200;
const MAX_STALL_MS = 50;

type Activity = (inspector: Inspector) => Promise<void>;

const WORKS: [title: string, file: string, work: Activity][] = [
  ['index 100 MB, one list of 10^8 values', 'mega.idx', indexAndDrag],
  ['index 1 GB, one list of 10^9 values', 'giga.idx', indexAndDrag],
  ['index 1 GB of raw VByte', 'raw.idx', indexAndDrag],
  ['index a list in a file of 5.2 GB', 'huge.idx', indexAndDrag],
  ['compare and convert all of gcide', 'gcide.idx', convertGcide],
];

interface Load {
  seconds: number;
  megabytes: number;
  stall: number;
}

export async function benchHost(bench: EditorBench): Promise<void> {
  const loads = WORKS.map((): Load[] => []);
  for (let run = 0; run < RUNS; run++) {
    for (const [at, [, file, work]] of WORKS.entries()) loads[at].push(await measure(bench, file, work));
  }
  const cells = (figures: number[], limit: number) => [
    median(figures).toFixed(0),
    Math.max(...figures).toFixed(0),
    verdict(median(figures) <= limit),
  ];
  printTable(
    `The extension host and its worker, medians of ${RUNS}`,
    [
      'work',
      'seconds',
      'MB above idle',
      'most',
      `at most ${MAX_MEGABYTES}`,
      'longest stall, ms',
      'most',
      `at most ${MAX_STALL_MS}`,
    ],
    WORKS.map(([title], at) => [
      title,
      median(loads[at].map(({ seconds }) => seconds)).toFixed(0),
      ...cells(
        loads[at].map(({ megabytes }) => megabytes),
        MAX_MEGABYTES,
      ),
      ...cells(
        loads[at].map(({ stall }) => stall),
        MAX_STALL_MS,
      ),
    ]),
  );
}

function measure(bench: EditorBench, file: string, work: Activity): Promise<Load> {
  return bench.inWindow(async (window) => {
    await timeOpening(window, BASELINE);
    const idle = hostSamples(bench, Date.now() - 1000).at(-1)?.megabytes ?? NaN;
    const inspector = await Inspector.open(window, file);
    const started = Date.now();
    await work(inspector);
    // The first sample may reach back into the opening of the file.
    const samples = hostSamples(bench, started).slice(1);
    return {
      seconds: (Date.now() - started) / 1000,
      megabytes: Math.max(...samples.map(({ megabytes }) => megabytes)) - idle,
      stall: Math.max(...samples.map(({ stall }) => stall)),
    };
  });
}

function hostSamples(
  { hostLogs }: EditorBench,
  since: number,
): { time: number; megabytes: number; stall: number }[] {
  const newest = readdirSync(hostLogs).sort().at(-1) ?? '';
  return readFileSync(join(hostLogs, newest), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .filter(({ time }) => time >= since);
}

async function indexAndDrag(inspector: Inspector): Promise<void> {
  await waitForIndex(inspector);
  await dragToEnd(inspector);
}

async function convertGcide({ window }: Inspector): Promise<void> {
  await window.runCommand('Bitstream: Re-encode to a File or the Clipboard…');
  await window.pick('The whole file');
  await window.pick('Beside the original');
  await pickCodec(window, 'pef');
  await window.activeTab.filter({ hasText: 'gcide.pef.idx' }).waitFor(LONG_WAIT);
}
