// What a user can do with an open file, with random arguments.
import assert from 'node:assert/strict';
import type { Random } from '../../scripts/detection/random';
import { SORT_KEYS } from '../../src/core/analysis/overview/report';
import { ROLES } from '../../src/core/analysis/roles';
import { CODECS } from '../../src/core/codecs/registry';
import { batchesOf } from '../../src/core/decode/stream';
import { type IndexFile, countLists } from '../../src/core/formats/format';
import type { StreamRef } from '../../src/document/requests';
import { assertTiled } from '../support/index-checks';
import { Session } from './session';

/** A few bytes can rightly stand for billions of values. Up to these sizes, all work must come to its end. */
const MAX_FINISHED_LISTS = 2000;
const MAX_FINISHED_VALUES = 50_000;
const PAUSES_IN_LARGE_FILES = 12;
/** The other two take a bit for every absent id, so that one large value rightly fills memory. */
const COMPACT_CODECS = CODECS.map(({ id }) => id).filter((id) => id !== 'unary' && id !== 'bitvector');

function isSmall(file: IndexFile): boolean {
  if (countLists(file) > MAX_FINISHED_LISTS) return false;
  let values = 0;
  for (let list = 0; list < file.listCount; list++) {
    for (const { id: part } of file.parts) {
      for (const batch of batchesOf(file.streamOf(list, part), [])) {
        values += batch.length;
        if (values > MAX_FINISHED_VALUES) return false;
      }
    }
  }
  return true;
}

/** `sound` is the same file before it was damaged. */
export function driveDocument(session: Session, sound: Session, random: Random): void {
  const summary = session.call('summary', {});
  const { file } = session.document.reading;
  if (!summary || !file) return;
  const areSmall = (): boolean => [file, sound.document.reading.file].every((each) => !each || isSmall(each));
  if (!session.meter.attempt('decoding', areSmall)) session.maxPauses = PAUSES_IN_LARGE_FILES;

  session.call('lists', { filter: random.pick(['', '', 'a', '#1']), from: 0, count: 100 });
  session.call('check', {});
  session.meter.attempt('regions', () => assertTiled(file.regions()));
  if (summary.hasHeader) view(session, { list: 0, isHeader: true }, random);
  survey(session, file, random);
  const anyList = (): StreamRef => ({ list: random.below(file.listCount), part: random.pick(file.parts).id });
  view(session, anyList(), random);
  const ref = anyList();
  const count = view(session, ref, random);
  search(session, ref, count, random);
  contrast(session, sound, ref, random);
  convert(session, ref, count, random);
}

function survey(session: Session, file: IndexFile, random: Random): void {
  const maps = session.call('fileOverview', {})?.byteMaps ?? [];
  for (const { bytes, shares } of maps)
    assert.equal(
      shares.reduce((sum, share) => sum + share.bytes, 0),
      bytes,
    );
  const order = { sort: random.pick(SORT_KEYS), isDescending: random.below(2) === 0 };
  session.call('listTree', { order, toggled: [random.below(4)], from: 0, count: 50 });
  if (maps.length === 0) return;
  const found = session.call('locateRegion', { list: 0, region: random.below(file.regions().length) });
  if (found) session.call('windows', { ref: found.ref, index: 0, direction: 1 });
}

/** Returns the number of values, as the view would estimate it. */
function view(session: Session, ref: StreamRef, random: Random): number {
  const stated = session.call('stream', { ref })?.count ?? 0;
  // Before the profile there are no checkpoints, so this seeks through the layout's own structure.
  session.call('windows', { ref, index: random.below(stated), direction: random.pick([1, 0, -1] as const) });
  const count = session.call('profile', { ref })?.count ?? stated;
  session.call('windows', { ref, index: random.pick([0, Math.max(0, count - 1)]), direction: 0 });
  return count;
}

function search(session: Session, ref: StreamRef, count: number, random: Random): void {
  const index = random.below(count + 1);
  const value = random.below(2 ** random.below(40));
  const byte = random.below(session.document.source.length);
  for (const query of [
    `access ${index}`,
    `succ ${value}`,
    `${random.pick(['and', 'or'])} #${random.below(2)}`,
  ])
    session.call('query', { ref, query });
  session.call('locate', {
    ref,
    query: random.pick([`#${index}`, `=${value}`, `@${byte}`, `b${byte * 8 + 3}`]),
  });
  const query = random.pick([`${value}`, `gap >${value}`, random.pick(ROLES)]);
  session.call('find', { ref, query, from: index, direction: random.pick([1, -1] as const) });
  session.call('countMatches', { ref, query });
  const range = { from: index, to: index + random.below(600) };
  session.call('copy', { ref, range, kind: random.pick(['values', 'hex', 'bits'] as const) });
}

function contrast(session: Session, sound: Session, ref: StreamRef, random: Random): void {
  session.other = sound;
  session.call('compareWith', { other: 1 });
  session.call('diffFiles', {});
  session.call('diffLists', { left: ref, right: ref });
  // These two try many layouts, and would take most of the fuzzer's time.
  if (random.below(4) === 0) {
    const content = sound.call('copy', { ref, range: { from: 0, to: 5000 }, kind: 'values' });
    session.call('setExpected', { content: content ?? '1 2 3' });
    session.call('expectation', { ref });
  }
  if (random.below(16) === 0)
    session.call('compare', {
      scope: { lists: [ref.list] },
      part: 'values',
      sizesOnly: random.below(2) === 0,
    });
}

function convert(session: Session, { list }: StreamRef, count: number, random: Random): void {
  const from = random.below(count);
  const scope = random.pick([{}, { lists: [list] }, { lists: [list], from, to: from + random.below(300) }]);
  const reencoding = { scope, part: 'values', spec: random.pick(COMPACT_CODECS) } as const;
  const output = new Session(session.meter);
  output.other = session;
  output.maxPauses = session.maxPauses;
  output.call(random.pick(['fillWithContainer', 'fillWithRaw'] as const), { source: 0, ...reencoding });
  const format = random.pick(['text', 'csv', 'json'] as const);
  output.call('fillWithValues', { source: 0, scope, part: 'values', format });
  session.call('encodeAsText', {
    ...reencoding,
    format: random.pick(['hex', 'base64', 'bits', 'c'] as const),
  });
  session.call('reencodeInPlace', reencoding);
  session.call('flipBit', { byte: random.below(session.document.source.length), bit: random.below(8) });
  session.call('windows', { ref: { list, part: 'values' }, index: 0, direction: 1 });
}
