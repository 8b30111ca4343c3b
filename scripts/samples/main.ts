// `npm run samples`: writes the containers under samples/, from invented lists and the worked examples.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readBytes } from '../../src/core/bits/source';
import { CODECS } from '../../src/core/codecs/registry';
import { IntList } from '../../src/core/int-list';
import { PROJECT_ROOT } from '../run';
import { containerOf } from './container-of';
import { orchard } from './home-made';
import { postingList } from './invented-lists';
import { WORKED_EXAMPLES } from './worked-examples';

const SAMPLES = join(PROJECT_ROOT, 'samples');
/** These take a bit for every id that is absent, so they get a dense list. */
const FOR_DENSE_LISTS = ['unary', 'bitvector'];
const TOUR_FIRST = ['simple9', 'vbyte', 'elias-fano', 'gamma'];

function write(path: string, lists: Parameters<typeof containerOf>[0]): void {
  const source = containerOf(lists);
  writeFileSync(join(SAMPLES, path), readBytes(source, 0, source.length));
}

function listFor(id: string, length: number): IntList {
  return postingList(length, FOR_DENSE_LISTS.includes(id) ? 1.5 : 24, 9);
}

const ids = CODECS.map(({ id }) => id);
const tour = [...TOUR_FIRST, ...ids.filter((id) => !TOUR_FIRST.includes(id))];
write('tour.idx', tour.map((id) => ({ name: id, spec: id, values: listFor(id, 1200) })));
write('worked-examples.idx', WORKED_EXAMPLES.map(({ name, spec, values }) => ({ name, spec, values: IntList.from(values) })));

rmSync(join(SAMPLES, 'codecs'), { recursive: true, force: true });
mkdirSync(join(SAMPLES, 'codecs'));
for (const id of ids) write(`codecs/${id}.idx`, [{ spec: id, values: listFor(id, 400) }]);

const { index, lexicon } = orchard();
writeFileSync(join(SAMPLES, 'home-made/orchard.idx'), index);
writeFileSync(join(SAMPLES, 'home-made/orchard.lex'), lexicon);

writeFileSync(join(SAMPLES, 'faulty/ids.txt'), `${[...postingList(300, 40, 4)].join('\n')}\n`);
execFileSync(process.execPath, [join(SAMPLES, 'faulty/encode.mjs')]);
