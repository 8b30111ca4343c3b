// Decoding speed beside the peers, and the time to compare all codecs.
import { join } from 'node:path';
import { formatInt } from '../../../src/core/wording';
import { bundle, onOneCore, runForJson } from '../child';
import { COMPARED_VALUES, countValues, readLongLists } from '../gcide';
import { median, printTable } from '../report';
import type { CompareTimes } from './compare-once';
import { PEER_VERSIONS, installPeers } from './install-peers';
import type { Race } from './race';
import { DecodeTables, type Results } from './tables';

const COMPARE_RUNS = 5;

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
  const efforts = { quick: '`compare --quick`', thorough: '`compare`' };
  printTable(
    `Comparing all codecs on ${formatInt(COMPARED_VALUES)} values in a new process, in ms`,
    ['as in', 'rows', 'sizes', 'first row', 'all rows', 'final figures'],
    Object.entries(efforts).map(([effort, title]) => {
      const runs = Array.from({ length: COMPARE_RUNS }, () =>
        runForJson<CompareTimes>(program, [gcide, effort]),
      );
      const total = median(runs.map(({ totalMs }) => totalMs));
      return [
        title,
        runs[0].rows,
        runs[0].isSampled ? 'from a sample' : 'exact',
        median(runs.map(({ firstRowMs }) => firstRowMs)).toFixed(0),
        median(runs.map(({ lastRowMs }) => lastRowMs)).toFixed(0),
        total.toFixed(0),
      ];
    }),
  );
}

export async function benchDecode(scratch: string, gcide: string, only?: string): Promise<void> {
  if (only !== 'compare') await benchCodecs(scratch, gcide);
  if (only !== 'codecs') benchCompare(scratch, gcide);
}
