// Decoding speed beside the peers, and the time to compare all codecs.
import { join } from 'node:path';
import { formatInt } from '../../../src/core/wording';
import { bundle, onOneCore, runForJson } from '../child';
import { countValues, readLongLists } from '../gcide';
import { median, printTable, verdict } from '../report';
import type { CompareTimes } from './compare-once';
import { PEER_VERSIONS, installPeers } from './install-peers';
import type { Race } from './race';
import { DecodeTables, type Results } from './tables';

const COMPARED_VALUES = 100_000;
const COMPARE_RUNS = 5;
const MAX_COMPARE_MS = 1000;

async function benchCodecs(scratch: string, gcide: string): Promise<void> {
  const race: Race = {
    gcide,
    peers: await installPeers(scratch),
    fastPforScript: join(__dirname, 'fastpfor.py'),
  };
  const results = runForJson<Results>(
    bundle(join(__dirname, 'race.ts'), scratch),
    [JSON.stringify(race)],
    onOneCore(),
  );
  const lists = readLongLists(gcide);
  const versions = Object.entries(PEER_VERSIONS).map((peer) => peer.join(' '));
  console.log(
    `\nMedians over ${lists.length} lists, of ${formatInt(countValues(lists))} ids in all. Peers: ${versions.join(', ')}.`,
  );
  new DecodeTables(results).print();
}

function benchCompare(scratch: string, gcide: string): void {
  const program = bundle(join(__dirname, 'compare-once.ts'), scratch);
  const efforts = { editor: 'the editor', quick: '`compare --quick`', thorough: '`compare`' };
  printTable(
    `Comparing all codecs on ${formatInt(COMPARED_VALUES)} values, in a new process`,
    [
      'as in',
      'rows',
      'final sizes',
      'first row, ms',
      'all rows, ms',
      'with times and breakdowns, ms',
      'final figures, ms',
      'whole rows under a second',
    ],
    Object.entries(efforts).map(([effort, title]) => {
      const runs = Array.from({ length: COMPARE_RUNS }, () =>
        runForJson<CompareTimes>(program, [gcide, String(COMPARED_VALUES), effort]),
      );
      const [detailed, total] = [
        median(runs.map((run) => run.lastDetailsMs)),
        median(runs.map((run) => run.totalMs)),
      ];
      return [
        title,
        runs[0].rows,
        runs[0].isSampled ? 'from a sample' : 'exact',
        median(runs.map(({ firstRowMs }) => firstRowMs)).toFixed(0),
        median(runs.map(({ lastRowMs }) => lastRowMs)).toFixed(0),
        detailed.toFixed(0),
        total.toFixed(0),
        // The command line prints nothing before the final figures.
        verdict((effort === 'editor' ? detailed : total) < MAX_COMPARE_MS),
      ];
    }),
  );
}

export async function benchDecode(scratch: string, gcide: string, only?: string): Promise<void> {
  if (only !== 'compare') await benchCodecs(scratch, gcide);
  if (only !== 'codecs') benchCompare(scratch, gcide);
}
