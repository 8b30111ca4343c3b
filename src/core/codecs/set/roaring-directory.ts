import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import type { Cursor, Target } from '../../decode/cursor';
import type { Reader } from '../../decode/reader';
import type { Sink } from '../../decode/sink';
import type { QueryLog, Trace } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { type Directory, type Entry, hopBefore } from '../shared/directory-cursor';
import { noteHeader } from '../shared/header-codes';
import { mismatch } from '../shared/mismatch';
import { BitmapCursor, rangeText } from './bitmap';
import { ArrayCursor, CHUNK_BITMAP_BYTES, CHUNK_VALUES, checkKeyOrder, explainKey } from './keyed-groups';
import { RunsCursor } from './roaring-runs';

/** An array of more values would be larger than a bitmap. */
export const MAX_ARRAY_VALUES = 4096;

export type ContainerType = 'array' | 'bitmap' | 'run';

/** Bit positions of the tables in front of the containers. */
export interface RoaringTables {
  readonly containers: number;
  readonly count: number;
  /** Where the data begins. Offsets count from here. */
  readonly origin: number;
  readonly runFlags: number | undefined;
  readonly keys: number;
  readonly offsets: number | undefined;
  readonly bodies: number;
}

interface Container extends Entry {
  readonly key: number;
  readonly previousKey: number;
  readonly type: ContainerType;
  /** Where the container before it ends. */
  readonly expectedStart: number;
}

export function typeFor(count: number): ContainerType {
  return count <= MAX_ARRAY_VALUES ? 'array' : 'bitmap';
}

export function bodyBytes(type: ContainerType, count: number, runs: number): number {
  if (type === 'run') return 2 + 4 * runs;
  return type === 'array' ? 2 * count : CHUNK_BITMAP_BYTES;
}

export class RoaringDirectory implements Directory<Container> {
  readonly count: number;
  /** Every read sets the position first, so forks of a cursor can share it. */
  private readonly reader: BitReader;

  constructor(
    reader: BitReader,
    private readonly tables: RoaringTables,
  ) {
    this.reader = reader.fork();
    this.count = tables.count;
  }

  next(previous: Container | undefined): Container | undefined {
    const { containers, keys, runFlags, bodies } = this.tables;
    const number = previous ? previous.number + 1 : 0;
    if (number === containers) return undefined;
    const key = this.wordAt(keys + number * 32, 2);
    const count = this.reader.word(2) + 1;
    const expectedStart = previous?.end ?? bodies;
    const stored = this.storedStart(number) ?? expectedStart;
    // Readers go by the sizes of the containers. The offsets take over where a size cannot be trusted.
    const start = stored === expectedStart || !previous || this.isSound(previous) ? expectedStart : stored;
    const isRun = runFlags !== undefined && this.reader.fork(runFlags + number).read(1) === 1;
    const type = isRun ? 'run' : this.actualType(number, start, count);
    const runs = isRun && start + 16 <= this.reader.end ? this.wordAt(start, 2) : 0;
    return {
      number,
      first: previous ? previous.first + previous.count : 0,
      count,
      max: (key + 1) * CHUNK_VALUES - 1,
      start,
      end: start + 8 * bodyBytes(type, count, runs),
      key,
      previousKey: previous?.key ?? -1,
      type,
      expectedStart,
    };
  }

  open(container: Container, { raw: reader, sink: out }: Reader): Cursor {
    const { key, count, type, start } = container;
    const base = key * CHUNK_VALUES;
    if (out.trace) this.explain(container, out.trace, out.index);
    this.check(container, out);
    if (type === 'array') return new ArrayCursor(reader, base, count);
    if (type === 'bitmap') return new BitmapCursor(reader, { start, length: CHUNK_VALUES, base, count });
    const runs = reader.word(2);
    noteHeader(reader, out, () => ({
      name: 'runs',
      label: plural(runs, 'run'),
      meaning: `${plural(runs, 'run')} of consecutive values`,
    }));
    return new RunsCursor(reader, { base, count, runs });
  }

  lastBefore(target: Target, from: Container, log?: QueryLog): Container {
    const passed = hopBefore(this, target, from);
    const keys = this.reader.span(
      this.tables.keys + from.number * 32,
      (passed.number - from.number + 2) * 32,
    );
    log?.step(
      `Read keys and cardinalities: the containers up to key ${formatInt(passed.key)} hold ${plural(passed.first + passed.count, 'value')}, all before the target. Skip to container ${formatInt(passed.number + 1)}.`,
      [keys],
    );
    return passed;
  }

  private wordAt(position: number, bytes: number): number {
    this.reader.position = position;
    return this.reader.word(bytes);
  }

  private wordSpan(position: number, bytes: number): Span {
    this.wordAt(position, bytes);
    return this.reader.last;
  }

  private storedStart(number: number): number | undefined {
    const { offsets, origin, containers } = this.tables;
    if (offsets === undefined || number === containers) return undefined;
    return origin + 8 * this.wordAt(offsets + number * 32, 4);
  }

  /** Whether a container's size can be trusted, as that of runs can only if they add up. */
  private isSound({ type, start, end, count }: Container): boolean {
    if (type !== 'run') return true;
    if (end > this.reader.end) return false;
    let total = 0;
    for (let run = start + 16; run < end; run += 32) total += this.wordAt(run + 16, 2) + 1;
    return total === count;
  }

  /**
   * Nothing but the cardinality says which of the two a container is. An encoder that chose otherwise shows
   * in the room that it left, and in a bitmap's ones.
   */
  private actualType(number: number, start: number, count: number): ContainerType {
    const room = ((this.storedStart(number + 1) ?? this.reader.end) - start) / 8;
    const type = typeFor(count);
    const other = type === 'array' ? 'bitmap' : 'array';
    if (room !== bodyBytes(other, count, 0) || start + 8 * room > this.reader.end) return type;
    const isBitmap = room >= CHUNK_BITMAP_BYTES && this.reader.fork(start).countOnes(CHUNK_VALUES) === count;
    const isArray = room >= 2 * count && this.increases(start, count);
    if (isArray === isBitmap) return type;
    return isArray ? 'array' : 'bitmap';
  }

  private increases(start: number, count: number): boolean {
    for (let index = 1; index < count; index++) {
      if (this.wordAt(start + (index - 1) * 16, 2) >= this.reader.word(2)) return false;
    }
    return true;
  }

  private check({ number, key, previousKey, count, type, expectedStart }: Container, out: Sink): void {
    const { keys, offsets, origin } = this.tables;
    checkKeyOrder(key, previousKey, this.wordSpan(keys + number * 32, 2), out);
    if (type !== 'run' && type !== typeFor(count)) {
      const message = `A container of ${plural(count, 'value')} has the wrong type, so other readers will misread it.`;
      const sides = { expected: `type ${typeFor(count)}`, found: `type ${type}` };
      out.report(mismatch('container-type', message, sides, this.wordSpan(keys + number * 32 + 16, 2)));
    }
    const stored = this.storedStart(number) ?? expectedStart;
    if (offsets === undefined || stored === expectedStart) return;
    const message = 'The offset of a container disagrees with where the data before it ends.';
    const sides = { expected: (expectedStart - origin) / 8, found: (stored - origin) / 8 };
    out.report(mismatch('offset', message, sides, this.wordSpan(offsets + number * 32, 4)));
  }

  private explain(container: Container, trace: Trace, first: number): void {
    const { runFlags, keys, offsets, origin } = this.tables;
    const { number, key, count, type } = container;
    const caption = `${plural(count, 'value')} in ${rangeText(key * CHUNK_VALUES, CHUNK_VALUES)}: ${reasonFor(container)}`;
    trace.unit(`Container ${formatInt(number)}`, { shape: 'block', caption });
    if (runFlags !== undefined) {
      trace.field(this.reader.span(runFlags + number, 1), {
        role: 'selector',
        name: 'run flag',
        label: '',
        meaning: type === 'run' ? 'the container holds runs' : 'the container holds no runs',
        tag: type === 'run' ? 1 : 0,
        governs: { first, count },
        lane: 'run flag',
      });
    }
    explainKey(this.reader.fork(keys + number * 32), trace, first, 'key');
    if (offsets === undefined) return;
    const offset = formatInt(((this.storedStart(number) ?? origin) - origin) / 8);
    const meaning = `the container starts at byte ${offset} of the bitmap`;
    trace.field(this.reader.last, {
      role: 'pointer',
      name: 'offset',
      label: `at ${offset}`,
      meaning,
      lane: 'offset',
    });
  }
}

function reasonFor({ type, count, start, end }: Container): string {
  const plain = typeFor(count);
  const limit = formatInt(MAX_ARRAY_VALUES);
  if (type === 'run') {
    const rival = `${plain === 'array' ? 'an' : 'a'} ${plain} takes ${formatInt(bodyBytes(plain, count, 0))}`;
    return `runs, ${plural((end - start) / 8, 'byte')}, where ${rival}`;
  }
  if (type !== plain) return `${type}, against the rule`;
  return type === 'array'
    ? `an array, because they are at most ${limit}`
    : `a bitmap, because they are over ${limit}`;
}
