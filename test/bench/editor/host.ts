// The extension host's memory and stalls during long work. BITSTREAM_WORK is a pattern that chooses among the rows,
// and BITSTREAM_LARGE_INDEX names the file of one more index to compare and to survey.
import { readFileSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Inspector, cli, pickCodec } from '../../support/inspector';
import { testData } from '../../support/testdata';
import { ROUNDS, median, printTable } from '../report';
import { BASELINE, type EditorBench, LONG_WAIT, dragToEnd, waitForIndex } from './bench';
import { compareWholeFile, timeOverview } from './index-probes';
import { timeOpening } from './probes';

/** The period of the baseline extension's log. */
const SAMPLE_MS = 250;

/** What only some works measure. `seconds` is for one that times itself within the page. */
interface Timed {
  seconds?: number;
  longestWait?: number;
  checkSeconds?: number;
}

interface Load extends Timed {
  megabytes: number;
  stall: number;
}

type Activity = (inspector: Inspector, path: string) => Promise<Timed> | Promise<void>;
type Row = [title: string, file: string, work: Activity];

const COLUMNS: [title: string, figure: (load: Load) => number | undefined, digits: number][] = [
  ['seconds', ({ seconds }) => seconds, 2],
  ['against `bitstream check`', ({ seconds = 0, checkSeconds }) => checkSeconds && seconds / checkSeconds, 2],
  ['MB above idle', ({ megabytes }) => megabytes, 0],
  ['longest stall of the host, ms', ({ stall }) => stall, 0],
  ['longest wait for another list, ms', ({ longestWait }) => longestWait, 0],
];

function chosenRows(): Row[] {
  const indexes = {
    'gcide in a container': 'gcide.idx',
    'gcide as a Lucene index': testData('lucene/gcide/segments_1'),
    'the large index': process.env.BITSTREAM_LARGE_INDEX && resolve(process.env.BITSTREAM_LARGE_INDEX),
  };
  const rows: Row[] = [
    ['index 100 MB, one list of 10^8 values', 'mega.idx', indexAndDrag],
    ['index 1 GB, one list of 10^9 values', 'giga.idx', indexAndDrag],
    ['index 1 GB of raw VByte', 'raw.idx', indexAndDrag],
    ['index a list in a file of 5.2 GB', 'huge.idx', indexAndDrag],
    ['convert gcide in a container', 'gcide.idx', convertGcide],
  ];
  for (const [title, file] of Object.entries(indexes)) {
    if (file)
      rows.push([`compare ${title}`, file, compareWholeFile], [`overview of ${title}`, file, overview]);
  }
  return rows.filter(([title]) => new RegExp(process.env.BITSTREAM_WORK ?? '').test(title));
}

export async function benchHost(bench: EditorBench): Promise<void> {
  const rows = chosenRows();
  bench.write(BASELINE, ...rows.map(([, file]) => file));
  const loads = rows.map((): Load[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, [, file, work]] of rows.entries()) loads[at].push(await measure(bench, file, work));
  }
  printTable(
    `The extension host and its worker; medians of ${ROUNDS}, with the most in brackets`,
    ['work', ...COLUMNS.map(([title]) => title)],
    rows.map(([title], at) => [
      title,
      ...COLUMNS.map(([, figureOf, digits]) => {
        const figures = loads[at].flatMap((load) => figureOf(load) ?? []);
        if (figures.length === 0) return '';
        return `${median(figures).toFixed(digits)} (${Math.max(...figures).toFixed(digits)})`;
      }),
    ]),
  );
}

function measure(bench: EditorBench, file: string, work: Activity): Promise<Load> {
  return bench.inWindow(async (window) => {
    await timeOpening(window, BASELINE);
    const idle = hostSamples(bench, Date.now() - 1000).at(-1)?.megabytes ?? NaN;
    const inspector = await Inspector.open(window, file);
    const started = Date.now();
    const timed = await work(inspector, resolve(bench.folder, file));
    const seconds = (Date.now() - started) / 1000;
    await window.page.waitForTimeout(2 * SAMPLE_MS);
    // The first sample may reach back into the opening of the file.
    const samples = hostSamples(bench, started).slice(1);
    return {
      seconds,
      ...timed,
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
  rmSync(join(window.folder, 'gcide.pef.idx'), { force: true });
  await window.runCommand('Bitstream: Re-encode to a File or the Clipboard…');
  await window.pick('The whole file');
  await window.pick('Beside the original');
  await pickCodec(window, 'pef');
  await window.activeTab.filter({ hasText: 'gcide.pef.idx' }).waitFor(LONG_WAIT);
}

async function overview(inspector: Inspector, path: string): Promise<Timed> {
  const seconds = await timeOverview(inspector);
  const started = performance.now();
  cli('check', path);
  return { seconds, checkSeconds: (performance.now() - started) / 1000 };
}
