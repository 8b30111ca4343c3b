import type { BitReader } from '../../bits/reader';
import { LSB_FIRST } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import { Reader } from '../../decode/reader';
import { MAX_UINT32, roundUp } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { choice } from '../options';
import { CHUNKS, type DirectoryState, enterDirectory } from '../shared/directory-cursor';
import { writeBitmap } from './bitvector';
import { CHUNK_VALUES, type Group, groupsOf, writeLowWords } from './keyed-groups';
import { type ContainerType, bodyBytes, roaringDirectory, typeFor } from './roaring-directory';

/**
 * Roaring (Chambi et al., 2016; Lemire et al., 2018), as in Pibiri's lecture "List Compressors". The values that
 * share their high 16 bits, the key, go into one container, which stores their low 16 bits. For K containers:
 *
 *     [ u32 12346 ] [ u32 K ]   or   [ u16 12347 ] [ u16 K − 1 ] [ a run flag for each container ]
 *     K × [ u16 key ] [ u16 cardinality − 1 ]
 *     K × [ u32 offset ]             unless there are run flags and K < 4
 *     K × [ array of u16 | bitmap of 2^16 bits | u16 count and that many runs ]
 */
export const COOKIE = 12_346;
export const RUNS_COOKIE = 12_347;
/** With run containers, fewer containers than this go without offsets. */
const MIN_CONTAINERS_WITH_OFFSETS = 4;

interface Planned extends Group {
  readonly type: ContainerType;
  /** The index at which each run of consecutive values starts. */
  readonly runStarts: readonly number[];
}

function plan(group: Group, mayUseRuns: boolean, doRunsWinTies: boolean): Planned {
  const { values } = group;
  const plain = typeFor(values.length);
  const runStarts = [];
  for (let index = 0; mayUseRuns && index < values.length; index++) {
    if (index === 0 || values[index] !== values[index - 1] + 1) runStarts.push(index);
  }
  const saved = bodyBytes(plain, values.length) - bodyBytes('run', values.length, runStarts.length);
  const isRun = mayUseRuns && (saved > 0 || (saved === 0 && doRunsWinTies));
  return { ...group, type: isRun ? 'run' : plain, runStarts };
}

function writeTables(out: BitWriter, containers: readonly Planned[]): void {
  const origin = out.length;
  const hasRuns = containers.some(({ type }) => type === 'run');
  if (hasRuns) {
    out.word(RUNS_COOKIE, 2);
    out.word(containers.length - 1, 2);
    for (const { type } of containers) out.write(type === 'run' ? 1 : 0, 1);
    out.align(8);
  } else {
    out.word(COOKIE, 4);
    out.word(containers.length, 4);
  }
  for (const { key, values } of containers) {
    out.word(key, 2);
    out.word(values.length - 1, 2);
  }
  if (hasRuns && containers.length < MIN_CONTAINERS_WITH_OFFSETS) return;
  let offset = (out.length - origin) / 8 + 4 * containers.length;
  for (const { type, values, runStarts } of containers) {
    out.word(offset, 4);
    offset += bodyBytes(type, values.length, runStarts.length);
  }
}

function writeRuns(out: BitWriter, { base, values, runStarts }: Planned): void {
  out.word(runStarts.length, 2);
  runStarts.forEach((start, run) => {
    out.word(values[start] - base, 2);
    out.word((runStarts.at(run + 1) ?? values.length) - start - 1, 2);
  });
}

/** Returns whether run flags follow. */
function readCookie(r: Reader): boolean {
  const hasRuns = r.raw.fork().word(2) === RUNS_COOKIE;
  if (!hasRuns && r.raw.fork().word(4) !== COOKIE) {
    const sides = { expected: `${formatInt(COOKIE)} or ${formatInt(RUNS_COOKIE)}`, found: r.raw.word(4) };
    throw r.damage('header', 'The data does not start as portable Roaring does.', sides);
  }
  r.uint(hasRuns ? 16 : 32, 'little', 'cookie', (cookie) => ({
    label: String(cookie),
    meaning: `portable Roaring, ${hasRuns ? 'with' : 'without'} run containers`,
  }));
  return hasRuns;
}

function readContainerCount(r: Reader, hasRuns: boolean): number {
  const bias = hasRuns ? 1 : 0;
  const stored = r.uint(hasRuns ? 16 : 32, 'little', 'containers', (stored) => {
    const label = plural(stored + bias, 'container');
    return {
      label,
      meaning: `${hasRuns ? `${formatInt(stored)} + 1 = ` : ''}${label}, one for each key in use`,
    };
  });
  if (stored <= CHUNK_VALUES) return stored + bias;
  const sides = { expected: `at most ${formatInt(CHUNK_VALUES)}`, found: stored };
  throw r.damage('header', 'There are more containers than keys.', sides);
}

/** Finds the tables. Their entries are explained later, each with its container. */
function readHeader(r: Reader): DirectoryState {
  r.explain?.unit('Header', { shape: 'block' });
  const hasRuns = readCookie(r);
  const containers = readContainerCount(r, hasRuns);
  const runFlags = hasRuns ? r.position : undefined;
  const keys = r.position + (hasRuns ? roundUp(containers, 8) : 0);
  const hasOffsets = !hasRuns || containers >= MIN_CONTAINERS_WITH_OFFSETS;
  const offsets = hasOffsets ? keys + containers * 32 : undefined;
  const bodies = keys + containers * (hasOffsets ? 64 : 32);
  r.need(bodies - r.position, 'the table of containers');
  if (hasRuns) r.at(r.position + containers).padding(keys - r.position - containers, 'padding', 'run flag');
  r.position = bodies;
  const directory = roaringDirectory(r, { containers, runFlags, keys, offsets, bodies });
  r.checkCount(directory.count, r.span(keys, containers * 32));
  return enterDirectory(r, directory);
}

export interface RoaringExtent {
  readonly count: number;
  readonly containers: number;
  /** The first bit after the bitmap. */
  readonly end: number;
}

/** Walks the containers of the bitmap at the reader's position, without decoding them. May throw `Damage`. */
export function measureRoaring(raw: BitReader): RoaringExtent {
  const r = Reader.over(raw.fork());
  const { directory } = readHeader(r);
  let [containers, end] = [0, r.position];
  for (let entry = directory.next(undefined); entry; entry = directory.next(entry)) {
    containers++;
    end = entry.end;
  }
  r.need(end - r.position, 'the containers');
  return { count: directory.count, containers, end };
}

export const ROARING_OPTIONS = {
  runs: choice(['off', 'on'], 'Whether the encoder stores a container as runs where that is smaller.'),
  ties: choice(
    ['runs', 'array'],
    'With runs=on, the container written where runs and an array take the same room, as for 1, 2, 3. CRoaring writes runs up to version 4.3.2, and an array from 4.3.3.',
  ),
};

export const roaring = defineCodec({
  id: 'roaring',
  title: 'Roaring',
  family: 'set',
  summary: 'Values grouped by their high 16 bits into arrays, bitmaps or runs, in the portable format.',
  traits: { hasLargeUnits: true, optionKinds: { runs: 'compared', ties: 'encoder-only' } },
  options: ROARING_OPTIONS,
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'increasing' }),
  countSource: () => 'stored',
  packing: () => LSB_FIRST,
  encode(values, out, { runs, ties }) {
    const containers = groupsOf(values.numbers(), CHUNK_VALUES).map((group) =>
      plan(group, runs === 'on', ties === 'runs'),
    );
    writeTables(out, containers);
    for (const container of containers) {
      if (container.type === 'run') writeRuns(out, container);
      else if (container.type === 'array') writeLowWords(out, container, 16);
      else writeBitmap(out, container.values, container.base, CHUNK_VALUES);
    }
  },
  ...CHUNKS,
  start: readHeader,
});
