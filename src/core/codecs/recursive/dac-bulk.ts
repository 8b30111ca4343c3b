import type { BitReader } from '../../bits/reader';
import type { Batch } from '../../decode/batch';
import { powerOfTwo } from '../../integers';
import { MAX_PAGE_READ, PageBits } from '../shared/page-bits';

/** Where one level's arrays lie: C, a chunk for each of its values, then B, a control bit for each. */
export interface Level {
  readonly chunks: number;
  readonly flags: number;
  readonly count: number;
  /** The number of its values that the decoder has passed. */
  passed: number;
}

export interface DacState {
  readonly width: number;
  readonly levels: readonly Level[];
  /** The tuned loop rests until this index, because a value lies before it that only `unit` can take. */
  bulkFrom: number;
}

/** Fewer values than this do not repay the set-up of the loop. */
const MIN_VALUES = 16;
/** The loop takes this many values at a time through all the levels. */
const ROUND_VALUES = 512;
/** Plain numbers are exact to here. */
const EXACT_BITS = 53;

/** Where in the output the values lie that reach the level being read. */
const owners = new Int32Array(ROUND_VALUES);

/** One level of the tuned loop, from its next value on. */
class LevelReader {
  /** The values of the level that have been read, less those of a round that may still be dropped. */
  taken = 0;
  /** How many can be read before a page or the data ends; Infinity if all can. */
  readonly readable: number;
  private readonly chunks: PageBits;
  private readonly flags: PageBits;

  constructor(
    reader: BitReader,
    { chunks, flags, count, passed }: Level,
    private readonly width: number,
  ) {
    this.chunks = new PageBits(reader, chunks + passed * width);
    this.flags = new PageBits(reader, flags + passed);
    const readable = Math.min(Math.floor(this.chunks.length / width), this.flags.length);
    this.readable = readable >= count - passed ? Infinity : readable;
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

/** The last value is left to `unit`, which ends the list. */
export function bulkDac(batch: Batch, state: DacState): void {
  const { levels, width } = state;
  const { data, filled: first } = batch;
  const stop = Math.min(batch.stop, first + batch.left - 1);
  if (stop - first < MIN_VALUES || batch.index < state.bulkFrom || width > MAX_PAGE_READ) return;
  const exact = levels.slice(0, Math.floor(EXACT_BITS / width));
  const readers = exact.map((level) => new LevelReader(batch.reader, level, width));
  for (;;) {
    const size = Math.min(
      ROUND_VALUES,
      stop - batch.filled,
      ...readers.map(({ readable, taken }) => readable - taken),
    );
    if (size === 0) break;
    if (!decodeRound(readers, width, data, batch.filled, size)) {
      state.bulkFrom = batch.index + batch.filled - first + ROUND_VALUES;
      break;
    }
    batch.filled = (batch.filled + size) | 0;
  }
  readers.forEach(({ taken }, depth) => (levels[depth].passed += taken));
}

/** Returns false, with nothing taken, if a value is overlong or too wide for a plain number. */
function decodeRound(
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
