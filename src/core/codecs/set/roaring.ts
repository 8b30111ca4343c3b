import type { BitReader } from '../../bits/reader';
import { LSB_FIRST } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { CursorInput } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import { readPadding } from '../../decode/padding';
import type { Sink } from '../../decode/sink';
import { MAX_UINT32, roundUp } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { choice } from '../options';
import { openDirectory } from '../shared/directory-cursor';
import { type Body, HeadedCursor } from '../shared/headed-cursor';
import { noteHeader } from '../shared/header-codes';
import { checkStoredCount, mismatch } from '../shared/mismatch';
import { writeBitmap } from './bitmap';
import { CHUNK_VALUES, type Group, groupsOf, writeLowWords } from './keyed-groups';
import { type ContainerType, RoaringDirectory, bodyBytes, typeFor } from './roaring-directory';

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
  const saved = bodyBytes(plain, values.length, 0) - bodyBytes('run', values.length, runStarts.length);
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
function readCookie(reader: BitReader, out: Sink): boolean {
  const hasRuns = reader.fork().word(2) === RUNS_COOKIE;
  const cookie = reader.word(hasRuns ? 2 : 4);
  if (!hasRuns && cookie !== COOKIE) {
    const sides = { expected: `${formatInt(COOKIE)} or ${formatInt(RUNS_COOKIE)}`, found: cookie };
    throw new Damage(
      mismatch('header', 'The data does not start as portable Roaring does.', sides, reader.last),
    );
  }
  const meaning = `portable Roaring, ${hasRuns ? 'with' : 'without'} run containers`;
  noteHeader(reader, out, () => ({ name: 'cookie', label: String(cookie), meaning }));
  return hasRuns;
}

function readContainerCount(reader: BitReader, hasRuns: boolean, out: Sink): number {
  const containers = hasRuns ? reader.word(2) + 1 : reader.word(4);
  noteHeader(reader, out, () => ({
    name: 'containers',
    label: plural(containers, 'container'),
    meaning: `${hasRuns ? `${formatInt(containers - 1)} + 1 = ` : ''}${plural(containers, 'container')}, one for each key in use`,
  }));
  if (containers <= CHUNK_VALUES) return containers;
  const sides = { expected: `at most ${formatInt(CHUNK_VALUES)}`, found: containers };
  throw new Damage(mismatch('header', 'There are more containers than keys.', sides, reader.last));
}

function readHeader({ reader, count: given }: CursorInput, out: Sink): Body {
  const origin = reader.position;
  out.trace?.unit('Header', { shape: 'block' });
  const hasRuns = readCookie(reader, out);
  const containers = readContainerCount(reader, hasRuns, out);
  const runFlags = hasRuns ? reader.position : undefined;
  const keys = reader.position + (hasRuns ? roundUp(containers, 8) : 0);
  const hasOffsets = !hasRuns || containers >= MIN_CONTAINERS_WITH_OFFSETS;
  const offsets = hasOffsets ? keys + containers * 32 : undefined;
  const bodies = keys + containers * (hasOffsets ? 64 : 32);
  reader.require(bodies - reader.position, 'the table of containers');
  if (hasRuns)
    readPadding(reader.fork(reader.position + containers), keys - reader.position - containers, out, {
      lane: 'run flag',
    });

  let count = 0;
  for (let number = 0; number < containers; number++) {
    reader.position = keys + number * 32 + 16;
    count += reader.word(2) + 1;
  }
  checkStoredCount(given, count, reader.span(keys, containers * 32), out);
  reader.position = bodies;
  const directory = new RoaringDirectory(reader, {
    containers,
    count,
    origin,
    runFlags,
    keys,
    offsets,
    bodies,
  });
  return { cursor: openDirectory(reader, directory) };
}

/**
 *     [ u32 12346 ] [ u32 K ]   or   [ u16 12347 ] [ u16 K − 1 ] [ a run flag for each container ]
 *     K × [ u16 key ] [ u16 cardinality − 1 ]
 *     K × [ u32 offset ]             unless there are run flags and K < 4
 *     K × [ array of u16 | bitmap of 2^16 bits | u16 count and that many runs ]
 */
export const roaring = defineCodec({
  id: 'roaring',
  title: 'Roaring',
  family: 'set',
  summary: 'Values grouped by their high 16 bits into arrays, bitmaps or runs, in the portable format.',
  traits: { optionKinds: { runs: 'compared', ties: 'encoder-only' } },
  options: {
    runs: choice(['off', 'on'], 'Whether the encoder stores a container as runs where that is smaller.'),
    ties: choice(
      ['runs', 'array'],
      'With runs=on, the container written where runs and an array take the same room, as for 1, 2, 3. CRoaring writes runs up to version 4.3.2, and an array from 4.3.3.',
    ),
  },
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
      else if (container.type === 'array') writeLowWords(out, container, 2);
      else writeBitmap(out, container.values, container.base, CHUNK_VALUES);
    }
  },
  open: (input) => new HeadedCursor(input, readHeader),
});
