// Commands over a whole index of many short lists, and over one of ten times as many.
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { testData } from '../support/testdata';
import { builtCli, measured } from './child';
import { ROUNDS, median, printTable } from './report';

const TIMES = 10;
const { BITSTREAM_OTHER_CLI: OTHER_CLI, BITSTREAM_LUCENE_JAR: LUCENE_JAR } = process.env;

interface Index {
  simple9: string;
  vbyte: string;
  lucene: string | undefined;
}

/** The arguments of each work, unless the index lacks what it needs. */
const WORKS: Record<string, (index: Index) => string[] | undefined> = {
  'check, Simple-9 container': ({ simple9 }) => ['check', simple9],
  'convert it to VByte': ({ simple9 }) => ['encode', simple9, '--codec', 'vbyte', '-o', `${simple9}.out`],
  'diff of the two': ({ simple9, vbyte }) => ['diff', simple9, vbyte],
  'compare, Simple-9 container': ({ simple9 }) => ['compare', simple9],
  'check, Lucene index': ({ lucene }) => (lucene ? ['check', lucene] : undefined),
  'info, Lucene index': ({ lucene }) => (lucene ? ['info', lucene] : undefined),
};

/** The collection with every list `TIMES` times over, under a name of its own. Returns its `.docs` file. */
function multiplied(stem: string, scratch: string): string {
  const larger = join(scratch, 'larger');
  const [docs, freqs] = ['docs', 'freqs'].map((extension) => readFileSync(`${stem}.${extension}`));
  const terms = readFileSync(`${stem}.terms`, 'utf8');
  writeFileSync(`${larger}.docs`, docs.subarray(0, 8));
  for (let copy = 0; copy < TIMES; copy++) {
    appendFileSync(`${larger}.docs`, docs.subarray(8));
    appendFileSync(`${larger}.freqs`, freqs);
    appendFileSync(`${larger}.terms`, terms.replaceAll('\n', `~${copy}\n`));
  }
  return `${larger}.docs`;
}

/** Seconds for Lucene's own check, on a copy, since it takes a lock in the folder. */
function timeCheckIndex(jar: string, lucene: string, scratch: string): number {
  const copy = join(scratch, 'checked-lucene');
  cpSync(lucene, copy, { recursive: true });
  const started = performance.now();
  const { status } = spawnSync('java', [
    '-cp',
    jar,
    'org.apache.lucene.index.CheckIndex',
    copy,
    '-level',
    '2',
  ]);
  return status === 0 ? (performance.now() - started) / 1000 : NaN;
}

export async function benchIndexes(scratch: string, gcide: string, only = ''): Promise<void> {
  const cli = builtCli();
  const stem = gcide.replace(/\.docs$/, '');
  const indexOf = (collection: string, name: string, lucene: string | undefined): Index => {
    const [simple9, vbyte] = ['simple9', 'vbyte'].map((codec) => {
      const path = join(scratch, `${name}-${codec}.idx`);
      measured(cli, ['encode', collection, '--codec', codec, '-o', path]);
      return path;
    });
    return { simple9, vbyte, lucene };
  };
  const index = indexOf(gcide, 'gcide', testData('lucene/gcide'));
  const larger = indexOf(multiplied(stem, scratch), 'larger', process.env.BITSTREAM_LARGE_INDEX);

  const rows = Object.entries(WORKS).flatMap(([title, argumentsFor]) => {
    const [args, largerArgs] = [index, larger].map(argumentsFor);
    if (!args || !new RegExp(only).test(title)) return [];
    const isCheckOfLucene = args[0] === 'check' && args[1] === index.lucene;
    const rounds = Array.from({ length: ROUNDS }, () => ({
      own: measured(cli, args),
      larger: largerArgs && measured(cli, largerArgs),
      other: OTHER_CLI ? measured(OTHER_CLI, args) : undefined,
      checkIndex: LUCENE_JAR && isCheckOfLucene ? timeCheckIndex(LUCENE_JAR, args[1], scratch) : NaN,
    }));
    const medianOf = (figure: (round: (typeof rounds)[0]) => number | undefined) =>
      median(rounds.map((round) => figure(round) ?? NaN));
    const seconds = medianOf(({ own }) => own?.seconds);
    const cell = (figure: number, digits: number) => (Number.isNaN(figure) ? '' : figure.toFixed(digits));
    const row = [
      title,
      cell(seconds, 2),
      cell(
        medianOf(({ own }) => own?.megabytes),
        0,
      ),
      cell(medianOf(({ larger }) => larger?.seconds) / seconds, 1),
      cell(
        medianOf(({ larger }) => larger?.megabytes),
        0,
      ),
      cell(seconds / medianOf(({ checkIndex }) => checkIndex), 2),
      cell(medianOf(({ other }) => other?.seconds) / seconds, 1),
    ];
    return [row];
  });
  printTable(
    `All of gcide, with frequencies and names; medians of ${ROUNDS}`,
    [
      'work',
      'seconds',
      'peak MB',
      `${TIMES} × the lists: growth in time`,
      'peak MB',
      "share of CheckIndex's time",
      'times as fast as the other build',
    ],
    rows,
  );
}
