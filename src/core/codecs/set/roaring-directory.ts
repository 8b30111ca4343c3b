import { openDecoder } from '../../decode/decoder-cursor';
import type { Note } from '../../decode/explainer';
import { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import { type Directory, type Entry, hopBefore } from '../shared/directory-cursor';
import { openBitmap } from './bitvector';
import { CHUNK_BITMAP_BYTES, CHUNK_VALUES, readChunkKey, reportUnsorted } from './keyed-groups';
import { ARRAY, RUNS } from './roaring-containers';
import { describeSubset } from './subset';

/** An array of more values would be larger than a bitmap. */
const MAX_ARRAY_VALUES = 4096;

export type ContainerType = 'array' | 'bitmap' | 'run';

/** The type of a container that does not hold runs. */
export function typeFor(count: number): ContainerType {
  return count <= MAX_ARRAY_VALUES ? 'array' : 'bitmap';
}

export function bodyBytes(type: ContainerType, count: number, runs = 0): number {
  if (type === 'run') return 2 + 4 * runs;
  return type === 'array' ? 2 * count : CHUNK_BITMAP_BYTES;
}

/** The number of containers, and the bit positions of the tables in front of them. */
interface Tables {
  readonly containers: number;
  readonly runFlags: number | undefined;
  readonly keys: number;
  readonly offsets: number | undefined;
  readonly bodies: number;
}

interface ContainerEntry extends Entry {
  readonly key: number;
  readonly previousKey: number;
  readonly type: ContainerType;
  /** Where the container before it ends. */
  readonly previousEnd: number;
}

/** `header` is the reader of the whole list, from whose start the offsets count. */
export function roaringDirectory(header: Reader, tables: Tables): Directory<ContainerEntry> {
  const { containers, runFlags, keys, offsets, bodies } = tables;
  const origin = header.start;
  const silent = Reader.over(header.raw.fork());
  const dataEnd = silent.raw.end;

  function wordAt(position: number): number {
    silent.position = position;
    return silent.raw.word(2);
  }

  function readOffset(r: Reader, number: number): number | undefined {
    if (offsets === undefined || number === containers) return undefined;
    r.position = offsets + number * 32;
    return origin + 8 * r.uint(32, 'little', 'offset', offsetNote);
  }

  /** The size of a run container can be trusted only if its runs add up. */
  function hasSoundSize({ type, start, end, count }: ContainerEntry): boolean {
    if (type !== 'run') return true;
    if (end > dataEnd) return false;
    let total = 0;
    for (let run = start + 16; run < end; run += 32) total += wordAt(run + 16) + 1;
    return total === count;
  }

  /**
   * Nothing but the cardinality says whether a container is an array or a bitmap. An encoder that chose the
   * other shows in the room that it left, and in the bits themselves.
   */
  function actualType(number: number, start: number, count: number): ContainerType {
    const end = readOffset(silent, number + 1) ?? dataEnd;
    const [type, room] = [typeFor(count), (end - start) / 8];
    if (room !== bodyBytes(type === 'array' ? 'bitmap' : 'array', count) || end > dataEnd) return type;
    const isBitmap = room >= CHUNK_BITMAP_BYTES && silent.raw.fork(start).countOnes(CHUNK_VALUES) === count;
    const isArray = room >= 2 * count && increases(start, count);
    if (isArray === isBitmap) return type;
    return isArray ? 'array' : 'bitmap';
  }

  function increases(start: number, count: number): boolean {
    for (let word = start + 16; word < start + count * 16; word += 16) {
      if (wordAt(word - 16) >= wordAt(word)) return false;
    }
    return true;
  }

  /** Explains and checks what the tables say about a container. */
  function readEntry(r: Reader, { number, previousKey, count, type, previousEnd }: ContainerEntry): void {
    if (runFlags !== undefined)
      r.at(runFlags + number).bits(1, 'run flag', (flag) => runFlagNote(flag, count));
    const table = r.at(keys + number * 32, { lane: 'key' });
    const { key } = readChunkKey(table);
    if (key.value <= previousKey) reportUnsorted(r, 'keys', previousKey, key.value, key.span);
    if (type !== 'run' && type !== typeFor(count)) {
      const message = `A container of ${plural(count, 'value')} has the wrong type, so other readers will misread it.`;
      table.report('container-type', message, { expected: `type ${typeFor(count)}`, found: `type ${type}` });
    }
    const stored = readOffset(table, number) ?? previousEnd;
    if (stored === previousEnd) return;
    const sides = { expected: (previousEnd - origin) / 8, found: (stored - origin) / 8 };
    table.report('offset', 'The offset of a container disagrees with where the data before it ends.', sides);
  }

  let total = 0;
  for (let number = 0; number < containers; number++) total += wordAt(keys + number * 32 + 16) + 1;

  return {
    count: total,
    next(previous) {
      const number = previous ? previous.number + 1 : 0;
      if (number === containers) return undefined;
      const key = wordAt(keys + number * 32);
      const count = wordAt(keys + number * 32 + 16) + 1;
      const previousEnd = previous?.end ?? bodies;
      const stored = readOffset(silent, number) ?? previousEnd;
      // Readers go by the sizes of the containers. The offsets take over where a size cannot be trusted.
      const start = stored === previousEnd || !previous || hasSoundSize(previous) ? previousEnd : stored;
      const isRun = runFlags !== undefined && silent.raw.fork(runFlags + number).read(1) === 1;
      const type = isRun ? 'run' : actualType(number, start, count);
      const runs = isRun && start + 16 <= dataEnd ? wordAt(start) : 0;
      const end = start + 8 * bodyBytes(type, count, runs);
      const first = previous ? previous.first + previous.count : 0;
      const max = (key + 1) * CHUNK_VALUES - 1;
      const previousKey = previous?.key ?? -1;
      return { number, first, count, max, start, end, key, previousKey, type, previousEnd };
    },
    open(entry, r) {
      const { number, key, count, type, start } = entry;
      const base = key * CHUNK_VALUES;
      r.explain?.unit(`Container ${formatInt(number)}`, { shape: 'block', caption: captionOf(entry) });
      readEntry(r, entry);
      if (type === 'bitmap') return openBitmap(r.raw, { start, length: CHUNK_VALUES, base }, count);
      const runs = type === 'run' ? r.uint(16, 'little', 'runs', runsNote) : 0;
      return openDecoder(type === 'run' ? RUNS : ARRAY, { reader: r.raw, count }, { base, count, runs });
    },
    lastBefore(target, from, log) {
      const passed = hopBefore(this, target, from);
      log?.step(
        `Read keys and cardinalities: the containers up to key ${formatInt(passed.key)} hold ${plural(passed.first + passed.count, 'value')}, all before the target. Skip to container ${formatInt(passed.number + 1)}.`,
        [silent.span(keys + from.number * 32, (passed.number - from.number + 2) * 32)],
      );
      return passed;
    },
  };
}

function runFlagNote(flag: number, count: number): Note {
  const meaning = `the container holds ${flag === 1 ? 'runs' : 'no runs'}`;
  return { role: 'selector', label: '', meaning, tag: flag, governs: count, lane: 'run flag' };
}

function offsetNote(offset: number): Note {
  const meaning = `the container starts at byte ${formatInt(offset)} of the bitmap`;
  return { role: 'pointer', label: `at ${formatInt(offset)}`, meaning, lane: 'offset' };
}

function runsNote(runs: number): Note {
  return {
    role: 'header',
    label: plural(runs, 'run'),
    meaning: `${plural(runs, 'run')} of consecutive values`,
  };
}

function captionOf({ key, type, count, start, end }: ContainerEntry): string {
  const content = describeSubset({ count, base: key * CHUNK_VALUES, universe: CHUNK_VALUES });
  const plain = typeFor(count);
  const [name, relation] = plain === 'array' ? ['an array', 'at most'] : ['a bitmap', 'over'];
  if (type === plain)
    return `${content}: ${name}, because they are ${relation} ${formatInt(MAX_ARRAY_VALUES)}`;
  if (type !== 'run') return `${content}: ${type}, against the rule`;
  return `${content}: runs, ${plural((end - start) / 8, 'byte')}, where ${name} takes ${formatInt(bodyBytes(plain, count))}`;
}
