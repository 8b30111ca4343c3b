import type { BitReader } from '../../bits/reader';
import type { IntList } from '../../int-list';
import { powerOfTwo } from '../../integers';
import { PageBits, MAX_PAGE_READ } from '../shared/page-bits';

export const MAX_VALUE_BITS = 64;
export const BATCH_VALUES = 512;
/** Plain numbers are exact to here. */
const EXACT_BITS = 53;

/** Where one level's arrays lie: C, a chunk for each of its values, then B, a bit for each. */
export interface Level {
  readonly chunks: number;
  readonly flags: number;
  readonly count: number;
}

/** No sizes are stored: a level has as many values as the level before it has ones. */
export function findLevels(source: BitReader, count: number, width: number): Level[] {
  const levels: Level[] = [];
  const reader = source.fork();
  for (let size = count; size > 0 && levels.length * width < MAX_VALUE_BITS;) {
    const level = { chunks: reader.position, flags: reader.position + size * width, count: size };
    levels.push(level);
    reader.position = level.flags;
    size = reader.countOnes(Math.min(size, reader.remaining));
    reader.position = level.flags + level.count;
  }
  return levels;
}

/** Where in the output the values lie that reach the level being read. */
const owners = new Int32Array(BATCH_VALUES);

/** One level of the tuned loop, from some rank on. */
class LevelReader {
  /** The values of the level that have been read, less those of a batch that may still be dropped. */
  taken = 0;
  /** How many can be read before a page or the data ends; Infinity if all can. */
  readonly readable: number;
  private readonly chunks: PageBits;
  private readonly flags: PageBits;

  constructor(
    reader: BitReader,
    { chunks, flags, count }: Level,
    rank: number,
    private readonly width: number,
  ) {
    this.chunks = new PageBits(reader, chunks + rank * width);
    this.flags = new PageBits(reader, flags + rank);
    const readable = Math.min(Math.floor(this.chunks.length / width), this.flags.length);
    this.readable = readable >= count - rank ? Infinity : readable;
  }

  /** Adds a chunk to `count` owners. Returns how many go on, or −1 if one ends in a needless zero chunk. */
  read(data: Float64Array, count: number, scale: number): number {
    const { chunks, flags } = this;
    const width = this.width | 0;
    const mask = (1 << width) - 1;
    // One read takes several chunks.
    const perRead = (MAX_PAGE_READ / width) | 0;
    const places = owners;
    let goingOn = 0;
    let allNeeded = 1;
    for (let first = 0; first < count; first += perRead) {
      const end = Math.min(count, first + perRead) | 0;
      const rank = (this.taken + first) | 0;
      const group = chunks.read(chunks.first + rank * width, perRead * width);
      let word = flags.readFirstBitLowest(flags.first + rank, perRead);
      let shift = chunks.isMsbFirst ? (perRead - 1) * width : 0;
      const stride = chunks.isMsbFirst ? -width | 0 : width;
      for (let place = first; place < end; place++, shift += stride, word >>= 1) {
        const chunk = (group >> shift) & mask;
        const owner = places[place];
        data[owner] += chunk * scale;
        // Without branches, which would often be missed: the sign bit is set unless both are zero.
        allNeeded &= (0 - (chunk | (word & 1))) >>> 31;
        places[goingOn] = owner;
        goingOn += word & 1;
      }
    }
    return allNeeded === 0 && scale > 1 ? -1 : goingOn;
  }
}

/**
 * The tuned loop: writes up to `wanted` values past the end of `into`, a batch at a time and level by
 * level, and moves `ranks` on. `isSound` is false if the next batch holds a value that needs a step.
 */
export function decodeLevels(
  reader: BitReader,
  { levels, width }: { levels: readonly Level[]; width: number },
  ranks: number[],
  into: IntList,
  wanted: number,
): { count: number; isSound: boolean } {
  if (width > MAX_PAGE_READ || reader.packing.swap !== 1) return { count: 0, isSound: false };
  const exact = levels.slice(0, Math.floor(EXACT_BITS / width));
  const readers = exact.map((level, depth) => new LevelReader(reader, level, ranks[depth], width));
  let count = 0;
  let isSound = true;
  while (isSound) {
    const size = Math.min(
      BATCH_VALUES,
      wanted - count,
      ...readers.map(({ readable, taken }) => readable - taken),
    );
    if (size === 0) break;
    isSound = decodeBatch(readers, width, into.reserve(count + size), into.length + count, size);
    if (isSound) count += size;
  }
  readers.forEach(({ taken }, depth) => (ranks[depth] += taken));
  return { count, isSound };
}

function decodeBatch(
  readers: LevelReader[],
  width: number,
  data: Float64Array,
  first: number,
  size: number,
): boolean {
  for (let place = 0; place < size; place++) owners[place] = first + place;
  data.fill(0, first, first + size);
  const sizes = [];
  let left = size;
  for (let depth = 0; depth < readers.length && left > 0; depth++) {
    sizes.push(left);
    left = readers[depth].read(data, left, powerOfTwo(depth * width));
  }
  if (left === 0) sizes.forEach((count, depth) => (readers[depth].taken += count));
  return left === 0;
}
