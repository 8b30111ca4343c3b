// Commands over a whole index of many short lists. BITSTREAM_OTHER_CLI names another build to run beside this one.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { testData } from '../support/testdata';
import { bundle } from './child';
import { median, printTable } from './report';

const RUNS = 3;

function run(program: string, args: string[]): { seconds: number; lastLine: string } | undefined {
  const started = performance.now();
  const { status, stdout } = spawnSync(process.execPath, [program, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  // A diff of two encodings exits with 1. Status 2 means that this build cannot do the work.
  if (status !== 0 && status !== 1) return undefined;
  return { seconds: (performance.now() - started) / 1000, lastLine: stdout.trim().split('\n').at(-1) ?? '' };
}

export async function benchIndexes(scratch: string, gcide: string, only = ''): Promise<void> {
  const cli = bundle(join(__dirname, 'measured-cli.ts'), scratch);
  const other = process.env.BITSTREAM_OTHER_CLI;
  const [simple9, vbyte] = ['simple9', 'vbyte'].map((codec) => {
    const path = join(scratch, `${codec}.idx`);
    run(cli, ['encode', gcide, '--codec', codec, '-o', path]);
    return path;
  });
  const lucene = testData('lucene/gcide');
  const works: Record<string, string[]> = {
    'check, Simple-9 container': ['check', simple9],
    'convert it to VByte': ['encode', simple9, '--codec', 'vbyte', '-o', join(scratch, 'converted.idx')],
    'diff of the two': ['diff', simple9, vbyte],
    'compare, Simple-9 container': ['compare', simple9],
    ...(lucene && { 'check, Lucene index': ['check', lucene], 'info, Lucene index': ['info', lucene] }),
  };

  const rows = Object.entries(works)
    .filter(([title]) => new RegExp(only).test(title))
    .map(([title, args]) => {
      const rounds = Array.from({ length: RUNS }, () => ({
        own: run(cli, args),
        other: other ? run(other, args) : undefined,
      }));
      const [own, others] = (['own', 'other'] as const).map((side) =>
        median(rounds.map((round) => round[side]?.seconds ?? NaN)),
      );
      const megabytes = median(rounds.map((round) => Number(round.own?.lastLine)));
      const beside = Number.isNaN(others) ? ['', ''] : [others.toFixed(2), (others / own).toFixed(1)];
      return [title, own.toFixed(2), megabytes.toFixed(0), ...(other ? beside : [])];
    });
  printTable(
    `All of gcide, with frequencies and names; medians of ${RUNS}`,
    ['work', 'seconds', 'peak MB', ...(other ? ['other build', 'times as fast'] : [])],
    rows,
  );
}
