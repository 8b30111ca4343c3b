// A program: times every decoder in turn, round after round, so that noise falls on all of them alike.
// All codecs share this process, as they share the editor's worker, which makes their common calls slower.
import { runScript } from '../../../scripts/run';
import { LONG_LIST, countValues, readLongLists } from '../gcide';
import { median } from '../report';
import type { Contender, Figures } from './contender';
import { startFastPfor } from './fastpfor';
import type { PeerPaths } from './install-peers';
import { npmContenders } from './npm-peers';
import { ownContenders } from './own-codecs';

const WARM_ROUNDS = 6;
const TIMED_ROUNDS = 31;

export interface Race {
  readonly gcide: string;
  readonly peers: PeerPaths;
  readonly fastPforScript: string;
}

async function race(contenders: Contender[], values: number): Promise<Record<string, Figures>> {
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < WARM_ROUNDS + TIMED_ROUNDS; round++) {
    for (const [at, contender] of contenders.entries()) times[at].push(await contender.time());
  }
  return Object.fromEntries(
    contenders.map(({ name, bits }, at) => [
      name,
      { bitsPerValue: bits / values, nsPerValue: median(times[at].slice(WARM_ROUNDS)) / values },
    ]),
  );
}

runScript(async () => {
  const { gcide, peers, fastPforScript }: Race = JSON.parse(process.argv[2]);
  const lists = readLongLists(gcide);
  const python = peers.pyfastpfor;
  const fastPfor = python
    ? await startFastPfor([python, fastPforScript, gcide, String(LONG_LIST)])
    : undefined;
  const contenders = [
    ...ownContenders(lists),
    ...npmContenders(lists, peers),
    ...(fastPfor?.contenders ?? []),
  ];
  console.log(JSON.stringify(await race(contenders, countValues(lists))));
  fastPfor?.stop();
});
